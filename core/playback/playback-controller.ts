/**
 * Plays songs and rhythms as plain-data requests ask, wherever the output is: on the audio thread, or beside a MIDI
 * port.
 */
import { RhythmPlayer } from '../formats/ac7/rhythm-player';
import { chordName, parseProgression } from '../formats/ac7/chords';
import { TICKS_PER_QUARTER } from '../formats/ac7/model';
import { readRhythm } from '../formats/ac7/read';
import { Status, type Message } from '../midi/messages';
import { timelineSource, Scheduler, type MessageSource } from '../midi/scheduler';
import type { TimedMessage, Timeline } from '../midi/sequence';

/**
 * A song waits this long after a reset: the 50 ms that the documents ask for, and the time that the message takes to
 * arrive.
 */
const RESET_SECONDS = 0.06;

/** These are changes to a rhythm while it plays. */
export interface RhythmChanges {
  /** The bytes are an AC7 file. */
  readonly bytes?: Uint8Array;
  readonly element?: number;
  /** The chords are a progression as it is typed. A single chord takes effect at once. */
  readonly chords?: string;
}

/** These say how a rhythm is listened to, and are no part of its file. */
export interface RhythmMonitoring {
  readonly mutedParts?: readonly number[];
  readonly clicks?: boolean;
  /** The element repeats, even if it is an intro, a fill or an ending. */
  readonly loops?: boolean;
}

interface RhythmStart extends Required<RhythmChanges>, RhythmMonitoring {
  readonly kind: 'rhythm';
  readonly variation: number;
  readonly countInBars?: number;
}

/** Ties a place in a playing rhythm to the time of day, so that a key's press can be placed however late it is told. */
export interface RhythmClock {
  /** The ticks since the start, with their fraction. They are negative during a count-in. */
  readonly elapsed: number;
  /** This is when the player was there, in milliseconds as `Date.now` gives them. */
  readonly time: number;
  readonly ticksPerSecond: number;
}

export type PlayRequest =
  | { readonly kind: 'send'; readonly bytes: Message }
  | { readonly kind: 'play'; readonly timeline: Timeline; readonly from: number; readonly loops: boolean }
  | RhythmStart
  | ({ readonly kind: 'steer' } & RhythmChanges & RhythmMonitoring)
  | { readonly kind: 'stop' };

export interface PlayState {
  readonly isPlaying: boolean;
  /** This is the position in the song. */
  readonly seconds: number;
  readonly rhythm?: {
    readonly element: number;
    readonly queued?: number;
    readonly tick: number;
    readonly chord: string;
    readonly clock: RhythmClock;
  };
}

class RhythmSource implements MessageSource {
  /** The player's next tick is due at this time. */
  private seconds = 0;

  constructor(readonly player: RhythmPlayer) {}

  pull(until: number): TimedMessage[] | undefined {
    const { player } = this;
    if (player.isOver) return undefined;
    const due: TimedMessage[] = [];
    for (; this.seconds < until && !player.isOver; this.seconds += 60 / (player.bpm * TICKS_PER_QUARTER))
      for (const bytes of player.step()) due.push({ seconds: this.seconds, bytes });
    return due;
  }

  /** The player runs ahead of what is heard, so its lead is taken off. */
  clockAt(position: number): RhythmClock {
    const ticksPerSecond = (this.player.bpm * TICKS_PER_QUARTER) / 60;
    const elapsed = this.player.elapsed - (this.seconds - position) * ticksPerSecond;
    return { elapsed, time: Date.now(), ticksPerSecond };
  }
}

export class PlaybackController {
  /** Whether MIDI clock is sent, together with Start and Stop. */
  sendsClock = false;
  /** This message is sent before each song, which then waits for the device to carry it out. */
  reset: Message | undefined;
  private readonly scheduler: Scheduler;
  private song: Extract<PlayRequest, { kind: 'play' }> | undefined;
  private rhythm: RhythmSource | undefined;
  private hasSentStart = false;

  constructor(
    now: () => number,
    private readonly send: (message: Message) => void,
  ) {
    this.scheduler = new Scheduler(now, (message) => {
      if (message[0] !== Status.Clock || this.hasSentStart) send(message);
    });
  }

  get state(): PlayState {
    const { isPlaying } = this.scheduler;
    const position = Math.max(0, this.scheduler.position);
    if (this.rhythm && isPlaying) {
      const { element, queued, tick, chord } = this.rhythm.player;
      const clock = this.rhythm.clockAt(this.scheduler.position);
      return { isPlaying, seconds: position, rhythm: { element, queued, tick, chord: chordName(chord), clock } };
    }
    if (!this.song || !isPlaying) return { isPlaying, seconds: 0 };
    const { loopStart, loopEnd } = this.song.timeline;
    const seconds = this.song.from + position;
    const hasLooped = this.song.loops && this.song.from < loopEnd && seconds > loopEnd && loopEnd > loopStart;
    return { isPlaying, seconds: hasLooped ? loopStart + ((seconds - loopEnd) % (loopEnd - loopStart)) : seconds };
  }

  handle(request: PlayRequest): void {
    if (request.kind === 'send') return this.send(request.bytes);
    if (request.kind === 'steer') return this.changeRhythm(request);
    this.stop();
    if (request.kind === 'stop') return;
    if (request.kind === 'play') this.song = request;
    else {
      this.rhythm = new RhythmSource(new RhythmPlayer(readRhythm(request.bytes), request.element, request.variation));
      this.rhythm.player.countIn(request.countInBars ?? 0);
      this.changeRhythm({ ...request, bytes: undefined, element: undefined });
    }
    const source = this.song ? timelineSource(this.song.timeline, this.song) : this.rhythm!;
    this.scheduler.start(source, this.reset ? RESET_SECONDS : 0);
    this.hasSentStart = this.sendsClock;
    if (this.sendsClock) this.send([Status.Start]);
    if (this.reset) this.send(this.reset);
  }

  private changeRhythm({ bytes, element, chords, mutedParts, clicks, loops }: RhythmChanges & RhythmMonitoring): void {
    const player = this.rhythm?.player;
    if (!player) return;
    if (bytes) player.setRhythm(readRhythm(bytes));
    player.queued = element ?? player.queued;
    player.clicks = clicks ?? player.clicks;
    player.loops = loops ?? player.loops;
    if (mutedParts) player.setMutedParts(mutedParts);
    if (chords === undefined) return;
    const progression = parseProgression(chords);
    if (progression.flat().length === 1) player.setChord(progression[0]![0]!);
    else player.setProgression(progression);
  }

  private stop(): void {
    const { hasSentStart } = this;
    this.song = undefined;
    this.rhythm = undefined;
    this.hasSentStart = false;
    this.scheduler.stop();
    if (hasSentStart) this.send([Status.Stop]);
  }

  /** Sends what is due. Returns the seconds until it should be called again, or undefined if nothing is playing. */
  tick(): number | undefined {
    const wait = this.scheduler.tick();
    if (wait === undefined) this.stop();
    return wait;
  }
}
