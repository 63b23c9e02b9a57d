/** Some sequencers put End of Track, or a stray event, minutes after the music. */
import { warning, type Finding } from '../base/problems/problem';
import { grouped } from '../base/text/wording';
import { channelOf, Control, DRUM_CHANNEL, isNoteOff, isNoteOn, kindOf, Status } from './messages';
import { DEFAULT_BPM, eventsIn, type Sequence, type SequenceEvent } from './sequence';

const MAX_SILENT_SECONDS = 30;

interface Moment {
  readonly tick: number;
  readonly seconds: number;
}

/** The pedal, and a marker that ends a loop or a section, belong to the music if they come soon after its last note. */
function closesMusic(event: SequenceEvent): boolean {
  if (event.kind === 'marker') return true;
  return event.kind === 'message' && kindOf(event.bytes) === Status.Control && event.bytes[1] === Control.Hold;
}

/** Returns the end of the music and of the sequence, or undefined if it has no notes or holds one to its end. */
function findEnds(sequence: Sequence): { music: Moment; seconds: number } | undefined {
  const heldByChannel = new Map<number | undefined, Set<number>>();
  let now: Moment = { tick: 0, seconds: 0 };
  let bpm = DEFAULT_BPM;
  let lastNote: Moment | undefined;
  let music: Moment | undefined;
  const momentAt = (tick: number): Moment => ({
    tick,
    seconds: now.seconds + ((tick - now.tick) * 60) / (bpm * sequence.ticksPerQuarter),
  });
  for (const event of eventsIn(sequence)) {
    now = momentAt(event.tick);
    if (event.kind === 'tempo') bpm = event.bpm;
    if (lastNote && closesMusic(event) && now.seconds - lastNote.seconds <= MAX_SILENT_SECONDS) music = now;
    if (event.kind !== 'message') continue;
    const { bytes } = event;
    const held = heldByChannel.get(channelOf(bytes)) ?? new Set<number>();
    heldByChannel.set(channelOf(bytes), held);
    const heldBefore = held.size;
    const endsAll = bytes[1] === Control.AllNotesOff || bytes[1] === Control.AllSoundOff;
    if (isNoteOn(bytes)) held.add(bytes[1]!);
    else if (isNoteOff(bytes)) held.delete(bytes[1]!);
    else if (kindOf(bytes) === Status.Control && endsAll) held.clear();
    if (!isNoteOn(bytes) && held.size === heldBefore) continue;
    lastNote = now;
    music = now;
  }
  // A drum dies away by itself, so many files never end its notes.
  const isStillSounding = [...heldByChannel].some(([channel, held]) => channel !== DRUM_CHANNEL && held.size > 0);
  return music && !isStillSounding ? { music, seconds: momentAt(sequence.end).seconds } : undefined;
}

/** Ends a sequence with its music, if over 30 s of silence follow that. */
export function withoutDeadAir(sequence: Sequence, onWarning?: (finding: Finding) => void): Sequence {
  const ends = findEnds(sequence);
  const silence = ends ? ends.seconds - ends.music.seconds : 0;
  if (!ends || silence <= MAX_SILENT_SECONDS) return sequence;
  const end = Math.max(1, ends.music.tick);
  onWarning?.(
    warning(
      'questionable',
      `the ${grouped(Math.round(silence))} s of silence after its last note are left out`,
      `A silence of up to ${MAX_SILENT_SECONDS} s is kept.`,
    ),
  );
  return { ...sequence, tracks: sequence.tracks.map((track) => track.filter(({ tick }) => tick <= end)), end };
}
