/** Plays a rhythm as a keyboard does, a tick at a time, for a General MIDI synthesiser. */
import { bend, BEND_CENTRE, Control, control, DRUM_CHANNEL, noteOff, noteOn, Status } from '../../midi/messages';
import type { Message } from '../../midi/messages';
import { C_MAJOR, chordName, isMinor, type Chord, type Progression } from './chords';
import { clickAt } from './click';
import { convertNote, type Conversion } from './conversion';
import { Code, eventsOf, isNote, startsNote, type TrackEvent } from './events';
import { FIRST_CHANNEL, messagesOf, MIN_TEMPO, mixerMessages, tempoChangeOf } from './messages';
import { AtomType, BASS, ENDINGS, FILLS, Flag, INTROS, isDrumPart, KIT_BANK, metreOf, playsOver } from './model';
import { tempoOf, TICKS_PER_QUARTER, ticksIn, ticksInBar, valueOf, VARIATIONS } from './model';
import type { Element, Rhythm, Track } from './model';

const DRUMS = DRUM_CHANNEL - FIRST_CHANNEL;
const TICKS_PER_CLOCK = TICKS_PER_QUARTER / 24;

interface PlayingTrack {
  readonly track: Track;
  readonly events: readonly TrackEvent[];
  next: number;
  /** The conversion to other chords. A track that does not follow the chords has none. */
  rules?: Conversion;
  /** Whether the next note must be the chord's root, as some tracks ask after a change of chord. */
  needsRoot: boolean;
}

interface SoundingNote {
  readonly playing: PlayingTrack;
  readonly written: TrackEvent;
  readonly channel: number;
  readonly note: number;
}

export class RhythmPlayer {
  /** The element that is playing. */
  element: number;
  /** The element that takes over at the next bar line. */
  queued: number | undefined;
  /** The position within the element. */
  tick = 0;
  chord = C_MAJOR;
  isOver = false;
  /** The ticks that have been played. It is negative during a count-in. */
  elapsed = 0;
  /** Whether the element repeats, even if it is an intro, a fill or an ending. */
  loops = false;
  /** Whether a click marks the beats. A count-in always clicks. */
  clicks = false;
  private mutedParts: readonly number[] = [];
  /** A chord that is asked for takes effect at the next tick. */
  private nextChord = C_MAJOR;
  private progression: Progression = [];
  private bar = -1;
  private tempoChange = 0;
  private playingTracks: PlayingTrack[] = [];
  private sounding: SoundingNote[] = [];
  private readonly settings = new Map<string, string>();
  private pendingMessages: Message[] = [];

  /** `variation` is the element that an intro leads to. */
  constructor(
    private rhythm: Rhythm,
    first: number,
    private variation = VARIATIONS[0]!,
  ) {
    this.element = first;
    this.enterElement(first);
  }

  get bpm(): number {
    return Math.max(MIN_TEMPO, tempoOf(this.rhythm) + this.tempoChange);
  }

  private get current(): Element {
    return this.rhythm.elements[this.element]!;
  }

  private get barLength(): number {
    return ticksInBar(metreOf(this.current));
  }

  /** Holds one chord from the next tick on, and ends any progression. */
  setChord(chord: Chord): void {
    this.nextChord = chord;
    this.progression = [];
  }

  /**
   * Starts a progression at the next bar. Intros and endings stay on its first chord, since they have chords of their
   * own.
   */
  setProgression(progression: Progression): void {
    this.progression = progression;
    this.bar = -1;
  }

  /** Puts bars of clicks before the first tick. */
  countIn(bars: number): void {
    this.elapsed -= bars * this.barLength;
  }

  /** Silences the notes of these parts. Their controllers go on, so that they come back sounding as they should. */
  setMutedParts(parts: readonly number[]): void {
    this.mutedParts = parts;
    this.release(({ playing }) => parts.includes(playing.track.part));
  }

  /** Swaps in an edited copy of the rhythm, and goes on from the same place. Notes that it still has are not cut. */
  setRhythm(rhythm: Rhythm): void {
    const before = this.playingTracks;
    const sounding = this.sounding.splice(0);
    this.rhythm = rhythm;
    this.enterElement(this.element, this.tick);
    for (const playing of this.playingTracks) this.catchUp(playing);
    const successorOf = ({ playing, written }: SoundingNote): PlayingTrack | undefined => {
      const successor = this.playingTracks[before.indexOf(playing)];
      const last = successor?.events.findLast(({ tick, code }) => tick < this.tick && code === written.code);
      const isHeld = last && startsNote(last) && last.tick === written.tick;
      return isHeld && successor!.track.part === playing.track.part ? successor : undefined;
    };
    this.sounding = sounding.map((each) => ({ ...each, playing: successorOf(each) ?? each.playing }));
    this.release(({ playing }) => before.includes(playing));
  }

  /** Skips a track's past. Of each setting and controller, only the latest value is carried out. */
  private catchUp(playing: PlayingTrack): void {
    const past = playing.events.filter(({ tick }) => tick < this.tick);
    const latest = new Map(past.filter((event) => !isNote(event)).map((event) => [event.code, event]));
    for (const event of latest.values()) this.play(playing, event);
    playing.next = past.length;
  }

  private isKit(part: number): boolean {
    return isDrumPart(part) || this.current.mixer[part]!.bank === KIT_BANK;
  }

  private levelOf(part: number): number {
    return (Math.min(127, this.current.mixer[part]!.volume) * this.volume) / 127;
  }

  private get volume(): number {
    return Math.min(127, valueOf(this.rhythm, AtomType.Volume) ?? 127);
  }

  private enterElement(element: number, tick = 0): void {
    this.release(() => true);
    this.element = element < this.rhythm.elements.length ? element : VARIATIONS[0]!;
    this.tick = tick;
    this.tempoChange = 0;
    if (VARIATIONS.includes(this.element)) this.variation = this.element;
    else if (FILLS.includes(this.element)) this.variation = VARIATIONS[FILLS.indexOf(this.element)]!;
    this.playingTracks = this.current.tracks.map((track) => {
      const rules = track.flags & Flag.NoChordSync ? undefined : track.chords;
      return { track, events: eventsOf(track), next: 0, rules, needsRoot: false };
    });
    const heard = this.playingTracks.filter(({ events }) => events.length > 0).map(({ track }) => track.part);
    // General MIDI has one drum channel, so the level of each drum part goes into its velocities instead.
    for (const part of new Set(heard.map((each) => (this.isKit(each) ? DRUMS : each)))) {
      const channel = FIRST_CHANNEL + part;
      const volume = part === DRUMS ? 127 : Math.round(this.levelOf(part));
      this.sendIfChanged(`mixer ${part}`, mixerMessages(channel, { ...this.current.mixer[part]!, volume }));
      this.sendIfChanged(`controls ${part}`, [bend(channel, BEND_CENTRE), control(channel, Control.Expression, 127)]);
    }
  }

  /** Sends a group of settings only if it has changed: all of them take 60 ms of a MIDI cable, just at the downbeat. */
  private sendIfChanged(key: string, messages: readonly Message[]): void {
    if (this.settings.get(key) !== messages.join()) this.pendingMessages.push(...messages);
    this.settings.set(key, messages.join());
  }

  private release(isEnded: (sounding: SoundingNote) => boolean): SoundingNote[] {
    const ended = this.sounding.filter(isEnded);
    this.sounding = this.sounding.filter((each) => !ended.includes(each));
    for (const { channel, note } of ended)
      if (!this.sounding.some((each) => each.channel === channel && each.note === note))
        this.pendingMessages.push(noteOff(channel, note));
    return ended;
  }

  private startNote(playing: PlayingTrack, written: TrackEvent): void {
    const { part } = playing.track;
    const { rules } = playing;
    if (this.mutedParts.includes(part) || !playsOver(playing.track, isMinor(this.chord))) return;
    const note = rules ? convertNote(written.code, this.chord, rules, part === BASS, playing.needsRoot) : written.code;
    const channel = this.isKit(part) ? DRUM_CHANNEL : FIRST_CHANNEL + part;
    const velocity = Math.round(Math.min(127, written.value) * (this.isKit(part) ? this.levelOf(part) / 127 : 1));
    playing.needsRoot = false;
    if (velocity === 0) return;
    // Conversion may turn two notes into one. The first is ended here, since a second note-on would need a second
    // note-off.
    if (this.sounding.some((each) => each.channel === channel && each.note === note))
      this.pendingMessages.push(noteOff(channel, note));
    this.sounding.push({ playing, written, channel, note });
    this.pendingMessages.push(noteOn(channel, note, velocity));
  }

  private play(playing: PlayingTrack, event: TrackEvent): void {
    const { code, value } = event;
    const { track, rules } = playing;
    if (isNote(event)) {
      this.release((each) => each.playing === playing && each.written.code === code);
      if (value > 0) this.startNote(playing, event);
      return;
    }
    const change = {
      [Code.Table]: { table: value },
      [Code.Inversion]: { inversion: value * 2 },
      [Code.Retrigger]: { retriggers: value !== 2 },
      [Code.HighestNote]: { highestNote: value },
    }[code];
    if (change && rules) playing.rules = { ...rules, ...change };
    if (!playsOver(track, isMinor(this.chord))) return;
    this.tempoChange = tempoChangeOf(event) ?? this.tempoChange;
    if (track.part !== DRUMS && this.isKit(track.part)) return;
    this.pendingMessages.push(...messagesOf(event, FIRST_CHANNEL + track.part));
    this.settings.delete(`controls ${track.part}`);
  }

  private playDueEvents(playing: PlayingTrack): void {
    while ((playing.events[playing.next]?.tick ?? Infinity) <= this.tick) {
      this.play(playing, playing.events[playing.next]!);
      playing.next++;
    }
  }

  private crossBarLine(): void {
    const isAtEnd = this.tick >= ticksIn(this.current);
    if (this.queued !== undefined) this.enterElement(this.queued);
    else if (isAtEnd && this.loops) this.enterElement(this.element);
    else if (isAtEnd && ENDINGS.includes(this.element)) this.isOver = true;
    else if (isAtEnd) this.enterElement(this.variation);
    this.queued = undefined;
    this.bar = [...INTROS, ...ENDINGS].includes(this.element) ? -1 : this.bar + 1;
  }

  private followChord(): void {
    const bar = this.progression[Math.max(0, this.bar) % this.progression.length];
    const share = this.bar < 0 ? 0 : (this.tick % this.barLength) / this.barLength;
    this.nextChord = bar?.[Math.floor(share * bar.length)] ?? this.nextChord;
    if (chordName(this.nextChord) === chordName(this.chord)) return;
    this.chord = this.nextChord;
    const endsNow = ({ playing: { events, next }, written }: SoundingNote): boolean =>
      events.some((event, at) => at >= next && event.tick <= this.tick && event.code === written.code);
    const cut = this.release(
      ({ playing }) => playing.rules !== undefined || !playsOver(playing.track, isMinor(this.chord)),
    );
    for (const playing of this.playingTracks) playing.needsRoot = playing.rules?.forcesRoot ?? false;
    for (const each of cut)
      if (each.playing.rules?.retriggers && !endsNow(each)) this.startNote(each.playing, each.written);
  }

  /** Advances by one tick, and returns its messages, MIDI clock included. */
  step(): Message[] {
    if (this.elapsed < 0) return [...this.pendingMessages.splice(0), ...clickAt(this.elapsed++, metreOf(this.current))];
    if (this.tick % this.barLength === 0 || this.tick >= ticksIn(this.current)) this.crossBarLine();
    if (this.isOver) this.release(() => true);
    else {
      if (this.elapsed % TICKS_PER_CLOCK === 0) this.pendingMessages.unshift([Status.Clock]);
      this.elapsed++;
      this.followChord();
      for (const playing of this.playingTracks) this.playDueEvents(playing);
      if (this.clicks) this.pendingMessages.push(...clickAt(this.tick, metreOf(this.current)));
      this.tick++;
    }
    return this.pendingMessages.splice(0);
  }

  /** Returns the messages that end every sounding note. */
  finish(): Message[] {
    this.release(() => true);
    return this.pendingMessages.splice(0);
  }
}
