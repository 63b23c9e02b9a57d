/**
 * Decodes and encodes samples. They are stored as differences, which wrap around, and stereo as all of the left and
 * then all of the right. ADPCM picks each difference from a table of 16.
 */
import { pcmSound, putSample } from '../../audio/pcm-sound';
import type { Sound } from '../../audio/sound';
import { clamp } from '../../base/clamp';
import {
  ADPCM_MARK,
  ADPCM_TABLE_SIZE,
  isAdpcm,
  numberOf,
  SampleHeader,
  SampleType,
  withFields,
  type StoredPart,
} from './module';

/** The note C-4 plays a sample that is not tuned at this rate. */
const BASE_RATE = 8363;
const FINE_STEPS = 128;
/** C-4 is this MIDI note, which is middle C. */
const C4_NOTE = 60;
/** FastTracker tunes a sample by no more than these numbers of semitones. */
const LOWEST_TUNING = -96;
const HIGHEST_TUNING = 95;
/** This is the table that ModPlug uses. */
const ADPCM_TABLE = [0, 1, 2, 4, 8, 16, 32, 64, -1, -2, -4, -8, -16, -32, -48, -64];

const signed = (byte: number): number => (byte << 24) >> 24;
const hasType = ({ header }: StoredPart, type: number): boolean => (numberOf(header, SampleHeader.type) & type) !== 0;

function deltasOf({ header, data }: StoredPart): Uint8Array {
  if (!isAdpcm(header)) return data;
  return new Uint8Array(numberOf(header, SampleHeader.length)).map(
    (_, at) => data[(data[ADPCM_TABLE_SIZE + (at >> 1)]! >> (at % 2 ? 4 : 0)) & 15]!,
  );
}

export function channelsOf(sample: StoredPart): (Int8Array | Int16Array)[] {
  const deltas = deltasOf(sample);
  const size = hasType(sample, SampleType.SixteenBit) ? 2 : 1;
  const count = hasType(sample, SampleType.Stereo) ? 2 : 1;
  const length = Math.floor(deltas.length / size / count);
  return Array.from({ length: count }, (_, channel) => {
    const values = size === 2 ? new Int16Array(length) : new Int8Array(length);
    for (let i = 0, at = channel * length * size; i < length; i++, at += size)
      values[i] = (i > 0 ? values[i - 1]! : 0) + deltas[at]! + (size === 2 ? deltas[at + 1]! << 8 : 0);
    return values;
  });
}

/** Decodes a sample as a sound, at the rate at which C-4 plays it. That note is therefore its root. */
export function soundOf(sample: StoredPart): Sound {
  const channels = channelsOf(sample);
  const { length, BYTES_PER_ELEMENT: sampleSize } = channels[0]!;
  const bytes = new Uint8Array(length * channels.length * sampleSize);
  channels.forEach((values, channel) =>
    values.forEach((value: number, i: number) => putSample(bytes, i * channels.length + channel, sampleSize, value)),
  );
  const field = (name: keyof typeof SampleHeader): number => numberOf(sample.header, SampleHeader[name]);
  const semitones = signed(field('relativeNote')) + signed(field('finetune')) / FINE_STEPS;
  const frameAt = (offset: number): number => Math.min(length, Math.floor(offset / sampleSize / channels.length));
  const start = frameAt(field('loopStart'));
  const end = frameAt(field('loopStart') + field('loopLength'));
  const hasLoop = hasType(sample, SampleType.Loop) && end > start;
  const loop = hasLoop ? { start, end, isPingPong: (field('type') & 2) !== 0 } : undefined;
  const sampleRate = Math.max(1, Math.round(BASE_RATE * 2 ** (semitones / 12)));
  return pcmSound(
    { bytes, kind: 'integer', sampleSize, bits: sampleSize * 8 },
    { sampleRate, channelCount: channels.length, loop, rootNote: C4_NOTE },
  );
}

/**
 * Replaces a sample's audio with 16-bit mono, tuned so that its root note, or else C-4, plays it as it is. Its name,
 * volume and panning stay.
 */
export function replaceAudio(
  { header }: StoredPart,
  steps: Int16Array,
  { sampleRate, loop, rootNote = C4_NOTE }: Pick<Sound, 'sampleRate' | 'loop' | 'rootNote'>,
): StoredPart {
  const tuning = 12 * Math.log2(sampleRate / BASE_RATE) + C4_NOTE - rootNote;
  const semitones = clamp(tuning, LOWEST_TUNING, HIGHEST_TUNING);
  const start = loop?.start ?? 0;
  const end = loop?.end ?? 0;
  const loopType = loop?.isPingPong ? 2 : 1;
  return {
    data: new Uint8Array(steps.map((step, at) => step - (steps[at - 1] ?? 0)).buffer),
    header: withFields(
      header,
      [SampleHeader.length, steps.length * 2],
      [SampleHeader.loopStart, start * 2],
      [SampleHeader.loopLength, (end - start) * 2],
      [SampleHeader.finetune, Math.round((semitones - Math.round(semitones)) * FINE_STEPS) & 0xff],
      [SampleHeader.type, SampleType.SixteenBit | (loop ? loopType : 0)],
      [SampleHeader.relativeNote, Math.round(semitones) & 0xff],
      [SampleHeader.packing, 0],
    ),
  };
}

export const fromAdpcm = (sample: StoredPart): StoredPart =>
  isAdpcm(sample.header)
    ? { header: withFields(sample.header, [SampleHeader.packing, 0]), data: deltasOf(sample) }
    : sample;

/** Packs a sample as ADPCM, if it is 8-bit mono and would get smaller. */
export function toAdpcm(sample: StoredPart): StoredPart {
  if (
    isAdpcm(sample.header) ||
    hasType(sample, SampleType.SixteenBit | SampleType.Stereo) ||
    sample.data.length <= 2 * ADPCM_TABLE_SIZE + 1
  )
    return sample;
  const data = new Uint8Array(ADPCM_TABLE_SIZE + Math.ceil(sample.data.length / 2));
  data.set(ADPCM_TABLE);
  let level = 0;
  channelsOf(sample)[0]!.forEach((value: number, at: number) => {
    const errors = ADPCM_TABLE.map((delta) => Math.abs(signed(level + delta) - value));
    const code = errors.indexOf(Math.min(...errors));
    level = signed(level + ADPCM_TABLE[code]!);
    data[ADPCM_TABLE_SIZE + (at >> 1)]! |= code << (at % 2 ? 4 : 0);
  });
  return { header: withFields(sample.header, [SampleHeader.packing, ADPCM_MARK]), data };
}
