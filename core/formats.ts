/** The one table of formats. Input is recognised by content, output by extension. */
import { isAiff, readAiff } from './audio/aiff';
import { describeSound } from './audio/describe';
import { isFlac, readFlac } from './audio/flac';
import { isMp3, readMp3 } from './audio/mp3';
import { isOgg, readOgg } from './audio/ogg';
import { skipId3 } from './audio/packed';
import { forEachBlock, monoSound, type Sound } from './audio/sound';
import { readCommonTags, type Tags } from './audio/tags';
import { isWav, readWav, writeWav } from './audio/wav';
import type { Description } from './bytes/description';
import { InputError, type Finding } from './bytes/errors';
import { hasText } from './bytes/reader';
import { listed } from './bytes/wording';
import { isZip, readZip } from './bytes/zip';
import { convertToStreamFile } from './dcs/convert';
import { checkHeadroom, describeSet, describeStreamFile } from './dcs/describe';
import { readContents, streamPlace } from './dcs/rom/contents';
import { RomSet } from './dcs/rom/rom-set';
import { verifySet } from './dcs/rom/verify';
import { decodeStreams } from './dcs/stream/decode';
import { isStreamFile, readStreamFile } from './dcs/stream/file';
import { SAMPLE_RATE } from './dcs/stream/frame';
import { streamFileSound, type SourceSettings } from './dcs/stream/source';
import { measureStream } from './dcs/stream/stream-reader';
import { Flag, isWavPack } from './wavpack/blocks';
import { describeWavPack, readWavPack, surveyWavPack } from './wavpack/read';
import { writeWavPack } from './wavpack/write';
import { describeXm, verifyXm } from './xm/describe';
import { Head, isXm, readXm, textOf, writeXm } from './xm/module';
import { renderXm, type SongOptions } from './xm/render';
import { toVariant, type Variant } from './xm/variants';

export type ConvertOptions = Partial<SourceSettings> & SongOptions & { readonly variant?: Variant };
type Eventually<T> = T | Promise<T>;

export interface Input {
  readonly bytes: Uint8Array;
  /** The .wvc beside a WavPack file. */
  readonly correction?: Uint8Array;
}

export interface Converted {
  readonly bytes: Uint8Array;
  readonly findings: readonly Finding[];
}

export interface Format {
  /** As `info --json` gives it. */
  readonly id: string;
  readonly title: string;
  readonly extension: string;
  detect(bytes: Uint8Array): boolean;
  describe(input: Input): Eventually<Description>;
  /** May throw an InputError for a file that cannot be read at all. */
  verify(input: Input): Eventually<Finding[]>;
  readonly isSong?: boolean;
  /** Present if the format is a source of sound. */
  readonly readSound?: (input: Input, options: SongOptions) => Eventually<Sound>;
  readonly readTags?: (bytes: Uint8Array) => Eventually<Tags>;
  /** Present if it can be made from a file of this or another format. */
  readonly convertFrom?: (input: Input, options: ConvertOptions) => Eventually<Converted>;
}

function commonAudio(
  id: string,
  title: string,
  detect: Format['detect'],
  read: (bytes: Uint8Array) => Eventually<Sound>,
): Format {
  return {
    ...{ id, title, extension: `.${id}`, detect, readTags: readCommonTags },
    readSound: ({ bytes }) => read(bytes),
    describe: async ({ bytes }) => describeSound(await read(bytes), await readCommonTags(bytes)),
    async verify({ bytes }) {
      forEachBlock(await read(bytes), () => undefined);
      return [];
    },
  };
}

/** A stream as the board plays it: 16 samples late, and one frame longer. */
async function readAsPlayed(input: Input, options: SongOptions): Promise<Sound> {
  if (!isStreamFile(input.bytes)) return readSound(input, options);
  const { stream, format } = readStreamFile(input.bytes);
  return monoSound(decodeStreams([stream], format).samples, SAMPLE_RATE);
}

const WAV: Format = {
  ...commonAudio('wav', 'WAV audio', isWav, readWav),
  // A WAV file keeps its other chunks.
  convertFrom: async (input, options) =>
    isWav(input.bytes)
      ? { bytes: input.bytes, findings: await WAV.verify(input) }
      : { bytes: writeWav(await readAsPlayed(input, options)), findings: [] },
};

const WAVPACK: Format = {
  id: 'wavpack',
  title: 'WavPack audio',
  extension: '.wv',
  detect: (bytes) => isWavPack(bytes, skipId3(bytes)),
  describe: ({ bytes, correction }) => describeWavPack(bytes, correction),
  verify({ bytes, correction }) {
    if (surveyWavPack(bytes).flags & Flag.Dsd)
      return [
        {
          severity: 'warning',
          problem: 'its blocks are sound, but its DSD audio was not decoded',
          remedy: 'wvunpack -v checks that.',
        },
      ];
    readWavPack(bytes, correction);
    return [];
  },
  readSound: ({ bytes, correction }) => readWavPack(bytes, correction),
  readTags: (bytes) => surveyWavPack(bytes).tags,
  async convertFrom(input, options) {
    const sound = await readAsPlayed(input, options);
    // A WavPack file stays as it is, with its pictures and the header of its WAV file.
    if (WAVPACK.detect(input.bytes) && !input.correction) return { bytes: input.bytes, findings: [] };
    const wav = isWav(input.bytes) ? input.bytes : writeWav(sound);
    return {
      bytes: writeWavPack(readWav(wav), await detectFormat(input.bytes).readTags?.(input.bytes), wav),
      findings: [],
    };
  },
};

const DCS_STREAM: Format = {
  id: 'dcs-stream',
  title: 'DCS stream',
  extension: '.dcs',
  detect: isStreamFile,
  describe: ({ bytes }) => describeStreamFile(readStreamFile(bytes)),
  verify({ bytes }) {
    const file = readStreamFile(bytes);
    return checkHeadroom(file, measureStream(file.stream, file.format));
  },
  readSound: ({ bytes }) => streamFileSound(bytes),
  convertFrom: async (input, options) => convertToStreamFile(input.bytes, options, await openSound(input, options)),
};

const DCS_SET: Format = {
  id: 'dcs-set',
  title: 'DCS ROM set',
  extension: '.zip',
  detect: isZip,
  describe: ({ bytes }) => describeSet(RomSet.open(readZip(bytes))),
  verify({ bytes }) {
    const set = RomSet.open(readZip(bytes));
    const contents = readContents(set);
    const loud = contents.streams.flatMap((stream) =>
      checkHeadroom(
        { stream: stream.bytes, format: set.firmware.format },
        stream,
        streamPlace(stream.pointer, stream.trackNumber),
      ),
    );
    return [...verifySet(set, contents), ...loud];
  },
};

const LOSSES: Readonly<Partial<Record<Variant, string>>> = {
  adpcm: 'ADPCM loses some of the sound of 8-bit samples, and FastTracker cannot read it',
  stripped: 'a stripped file has no names for instruments and samples, and no message, and few players read it',
};

const XM: Format = {
  id: 'xm',
  title: 'XM module',
  extension: '.xm',
  isSong: true,
  detect: isXm,
  describe: ({ bytes }) => describeXm(readXm(bytes)),
  verify: ({ bytes }) => verifyXm(readXm(bytes)),
  readSound: ({ bytes }, options) => renderXm(readXm(bytes), options),
  readTags(bytes): Tags {
    const title = textOf(bytes, Head.title);
    return title ? { Title: title } : {};
  },
  convertFrom({ bytes }, { variant }) {
    if (detectFormat(bytes) !== XM)
      throw new InputError({
        problem: 'only an XM module can become one',
        remedy: 'Give the output another extension.',
      });
    const [module, problem] = [readXm(bytes), variant && LOSSES[variant]];
    const losses: Finding[] = problem ? [{ severity: 'warning', problem, remedy: 'Keep the original.' }] : [];
    return {
      bytes: writeXm(variant ? toVariant(module, variant) : module),
      findings: [...verifyXm(module), ...losses],
    };
  },
};

export const FORMATS: readonly Format[] = [
  WAV,
  commonAudio('aiff', 'AIFF audio', isAiff, readAiff),
  commonAudio('flac', 'FLAC audio', isFlac, readFlac),
  commonAudio('ogg', 'Ogg Vorbis or Opus audio', isOgg, readOgg),
  WAVPACK,
  DCS_STREAM,
  DCS_SET,
  XM,
  // Last, since other formats may also begin with an ID3 tag.
  commonAudio('mp3', 'MP3 audio', isMp3, readMp3),
];

export function detectFormat(bytes: Uint8Array): Format {
  const format = FORMATS.find((each) => each.detect(bytes));
  if (format) return format;
  if (hasText(bytes, 'ftyp', 4))
    throw new InputError({ problem: 'Romsmith does not read MP4 or AAC audio', remedy: 'Export it as WAV.' });
  throw new InputError({
    problem: bytes.length === 0 ? 'the file is empty' : 'its format is not one that Romsmith knows',
    remedy: `It reads ${listed(
      FORMATS.map(({ title, extension }) => `${title} (${extension})`),
      'and',
    )}.`,
  });
}

export async function readSound(input: Input, options: SongOptions = {}): Promise<Sound> {
  const format = detectFormat(input.bytes);
  if (format.readSound) return format.readSound(input, options);
  throw new InputError({
    problem: `a ${format.title} is not a sound`,
    remedy: 'To record one of its tracks, use `romsmith dcs play`.',
  });
}

/** For the DCS encoder, which does not decode a stream that it can use as it is. */
export async function openSound(input: Input, options?: SongOptions): Promise<() => Sound> {
  if (isStreamFile(input.bytes)) return () => streamFileSound(input.bytes);
  const sound = await readSound(input, options);
  return () => sound;
}

export async function verifyFile(input: Input): Promise<Finding[]> {
  try {
    return await detectFormat(input.bytes).verify(input);
  } catch (error) {
    if (error instanceof InputError) return [{ ...error.details, severity: 'error' }];
    throw error;
  }
}

export const writableFormats = (): Format[] => FORMATS.filter(({ convertFrom }) => convertFrom);
