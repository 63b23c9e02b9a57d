/**
 * The chunks in which WAV and AIFF keep a loop and a root note.
 *   WAV  "smpl"  12 note   16 fraction of a semitone   28 count of loops   40 type   44 first sample   48 last sample
 *        "inst"  0 note   1 tuning in cents
 *        "acid"  0 flags   4 note
 *   AIFF "INST"  0 note   1 tuning in cents   8 sustain loop   14 release loop; each is a mode and two marker numbers
 *        "MARK"  a count, then for each marker its number, its position (4) and its name, after a byte of length
 */
import { ByteReader, type ByteOrder } from '../base/binary/reader';
import { ByteWriter } from '../base/binary/writer';
import { clamp } from '../base/clamp';
import type { SoundProperties } from './sound';

export type SamplerSettings = Pick<SoundProperties, 'loop' | 'rootNote'>;
export type FindChunk = (tag: string) => Uint8Array | undefined;

const MIDDLE_C = 60;
const HIGHEST_NOTE = 127;
const FRACTION_SCALE = 2 ** 32;
const WAV_PING_PONG = 1;
const ACID_HAS_ROOT_NOTE = 2;
const AIFF_FORWARD = 1;
const AIFF_PING_PONG = 2;
const AIFF_LOOP_OFFSETS = [8, 14];

function fieldsOf(chunk: Uint8Array | undefined, order: ByteOrder) {
  return (offset: number, size: number): number | undefined =>
    chunk && chunk.length >= offset + size ? new ByteReader(chunk, order, offset).unsigned(size, 'a chunk') : undefined;
}

/** Programs that know no root note write 0, so that counts as none. */
export const validRootNote = (note: number | undefined): number | undefined =>
  note !== undefined && note >= 1 && note < HIGHEST_NOTE + 1 ? note : undefined;

/** Returns the loop with its end inside the sound, or undefined if that leaves less than two samples. */
export function loopWithin(length: number, start: number, end: number, isPingPong = false): SoundProperties['loop'] {
  return start >= 0 && start + 1 < Math.min(end, length + 1) && start < length
    ? { start, end: Math.min(end, length), isPingPong }
    : undefined;
}

/** The tuning is what a player must add to reach the note, so the sound itself lies that far the other way. */
function readTunedNote(instrument: Uint8Array | undefined): number | undefined {
  if (!instrument || instrument.length < 2 || !validRootNote(instrument[0])) return undefined;
  return instrument[0]! - new ByteReader(instrument, 'big', 1).signed(1, 'a chunk') / 100;
}

export function readWavSampler(findChunk: FindChunk, length: number): SamplerSettings {
  const sampler = fieldsOf(findChunk('smpl'), 'little');
  const acid = fieldsOf(findChunk('acid'), 'little');
  const note = validRootNote(sampler(12, 4));
  // Four decimal places are finer than anyone hears, and give back the fraction that a program meant to store.
  const samplerNote = note && Number((note + (sampler(16, 4) ?? 0) / FRACTION_SCALE).toFixed(4));
  const acidNote = (acid(0, 4) ?? 0) & ACID_HAS_ROOT_NOTE ? validRootNote(acid(4, 2)) : undefined;
  return {
    loop: sampler(28, 4)
      ? loopWithin(length, sampler(44, 4) ?? 0, (sampler(48, 4) ?? 0) + 1, sampler(40, 4) === WAV_PING_PONG)
      : undefined,
    rootNote: samplerNote ?? readTunedNote(findChunk('inst')) ?? acidNote,
  };
}

function readMarkers(chunk: Uint8Array | undefined): Map<number | undefined, number> {
  const field = fieldsOf(chunk, 'big');
  const positions = new Map<number | undefined, number>();
  for (let left = field(0, 2) ?? 0, at = 2; left > 0; left--) {
    const position = field(at + 2, 4);
    if (position === undefined) break;
    positions.set(field(at, 2), position);
    const nameSize = 1 + (field(at + 6, 1) ?? 0);
    at += 6 + nameSize + (nameSize % 2);
  }
  return positions;
}

/** The loop is the sustain loop, or else the release loop. */
export function readAiffSampler(findChunk: FindChunk, length: number): SamplerSettings {
  const field = fieldsOf(findChunk('INST'), 'big');
  const markers = readMarkers(findChunk('MARK'));
  const loops = AIFF_LOOP_OFFSETS.map((at) => {
    const mode = field(at, 2);
    const start = markers.get(field(at + 2, 2));
    const end = markers.get(field(at + 4, 2));
    if ((mode !== AIFF_FORWARD && mode !== AIFF_PING_PONG) || start === undefined || end === undefined)
      return undefined;
    return loopWithin(length, start, end, mode === AIFF_PING_PONG);
  });
  return { loop: loops.find(Boolean), rootNote: readTunedNote(findChunk('INST')) };
}

/** Returns the data of a "smpl" chunk, or undefined if the sound has nothing to put in one. */
export function writeWavSampler({ loop, rootNote, sampleRate }: SoundProperties): Uint8Array | undefined {
  if (!loop && rootNote === undefined) return undefined;
  const note = clamp(rootNote ?? MIDDLE_C, 0, HIGHEST_NOTE);
  const header = {
    manufacturer: 0,
    product: 0,
    nanosecondsPerSample: Math.round(1e9 / sampleRate),
    rootNote: Math.floor(note),
    pitchFraction: Math.floor((note % 1) * FRACTION_SCALE),
    smpteFormat: 0,
    smpteOffset: 0,
    loopCount: loop ? 1 : 0,
    samplerDataSize: 0,
  };
  const firstLoop = loop && {
    loopId: 0,
    loopType: loop.isPingPong ? WAV_PING_PONG : 0,
    firstSample: loop.start,
    lastSample: loop.end - 1,
    loopFraction: 0,
    playCount: 0,
  };
  const words = Object.values({ ...header, ...firstLoop });
  const writer = new ByteWriter(new Uint8Array(words.length * 4), 'little');
  for (const word of words) writer.unsigned(4, word);
  return writer.bytes;
}
