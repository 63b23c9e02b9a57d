/** The operations behind the app's views of sounds and songs. */
import { downmix } from '../audio/downmix';
import { measureLoudness } from '../audio/loudness';
import type { Shape } from '../audio/shape';
import { SHAPE_SCHEMA } from '../audio/shape-schema';
import { shapedSound } from '../audio/shaped-sound';
import { forEachBlock, gainToDecibels, toInt16Sample, type SoundProperties, type Sound } from '../audio/sound';
import type { Tags } from '../audio/tags';
import { writeWav } from '../audio/wav';
import { inFileAsync, InputError } from '../base/problems/problem';
import type { Source } from '../contracts/format';
import { defineOperation } from '../contracts/operation';
import { customOption, pathOption, required } from '../contracts/options';
import { SONG_OPTIONS } from '../contracts/shared-options';
import { openFile, secondsOf } from '../formats/registry';

export interface DecodedSound extends SoundProperties {
  readonly title: string;
  readonly tags: Tags;
  /** This is how many songs the file has, of which one was decoded. */
  readonly songCount: number;
  /** These are 16-bit samples in the machine's byte order. More than two channels are mixed into one. */
  readonly channels: readonly Uint8Array[];
  /** The peak is in dBFS, and the loudness is in LUFS of the mono mix. Silence has neither. */
  readonly peak?: number;
  readonly loudness?: number;
}

const FILE = required(pathOption({ description: 'An audio file or a song.' }));

const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

function separate(sound: Sound, mono: Float32Array): { channels: Int16Array[]; peak: number } {
  const isStereo = sound.channelCount === 2;
  const channels = isStereo
    ? [new Int16Array(sound.length), new Int16Array(sound.length)]
    : [new Int16Array(mono.length).map((_, at) => toInt16Sample(mono[at]!))];
  let peak = 0;
  forEachBlock(sound, (block, start) => {
    for (let at = 0; at < block.length; at++) {
      peak = Math.max(peak, Math.abs(block[at]!));
      if (isStereo) channels[at & 1]![start + (at >> 1)] = toInt16Sample(block[at]!);
    }
  });
  return { channels, peak };
}

async function decode(source: Source, song: number | undefined): Promise<DecodedSound> {
  const sound = await source.sound({ song });
  if (sound.length === 0)
    throw new InputError({ code: 'empty', problem: 'it holds no audio', remedy: 'Export the sound again.' });
  const mono = downmix(sound);
  const { channels, peak } = separate(sound, mono);
  const { sampleRate, channelCount, encoding, loop, rootNote } = sound;
  return {
    title: source.format.title,
    sampleRate,
    channelCount,
    encoding,
    loop,
    rootNote,
    tags: (await source.format.readTags?.(source.bytes)) ?? {},
    songCount: (await source.format.countSongs?.(source.bytes)) ?? 1,
    channels: channels.map(({ buffer }) => new Uint8Array(buffer)),
    peak: finite(gainToDecibels(peak)),
    loudness: finite(measureLoudness(mono, sampleRate)),
  };
}

const DECODE = defineOperation({
  summary: 'Decode a sound for showing and playing.',
  input: { file: FILE, song: SONG_OPTIONS.song },
  run: ({ file, song }, context): Promise<DecodedSound> =>
    inFileAsync(file, async () => decode(await context.openSource(file), song)),
});

const SHAPE = customOption<Shape>(SHAPE_SCHEMA, {
  description: 'The trim, fades, gain and loop.',
  expected: 'the edits of a sound',
  typeName: 'Shape',
});

const COPY = defineOperation({
  summary: 'Return a WAV file of a sound with its edits applied.',
  input: { file: FILE, song: SONG_OPTIONS.song, shape: SHAPE },
  run: ({ file, song, shape }, context): Promise<Uint8Array> =>
    inFileAsync(file, async () => {
      const sound = await (await context.openSource(file)).sound({ song });
      return writeWav(shape ? shapedSound(sound, shape) : sound);
    }),
});

const MEASURE = defineOperation({
  summary: "Return a sound's length in seconds, without decoding it where that can be done.",
  input: { file: FILE },
  run: ({ file }, { files }): Promise<number> => secondsOf(openFile(file, files)),
});

export const OPERATIONS = { 'sound decode': DECODE, 'sound copy': COPY, 'sound measure': MEASURE };
