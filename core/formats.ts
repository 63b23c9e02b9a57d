/** The one table of formats. Input is recognised by content, output by extension. */
import { forEachBlock, monoSound, type Sound } from './audio/sound';
import { isWav, readWav, writeWav } from './audio/wav';
import type { Description } from './bytes/description';
import { attempt, InputError, type Finding } from './bytes/errors';
import { hasText } from './bytes/reader';
import { counted, grouped, listed } from './bytes/wording';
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

export type ConvertOptions = Partial<SourceSettings>;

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
  describe(bytes: Uint8Array): Description;
  /** May throw an InputError for a file that cannot be read at all. */
  verify(bytes: Uint8Array): Finding[];
  /** Present if the format is a source of sound. */
  readonly readSound?: (bytes: Uint8Array) => Sound;
  /** Present if it can be made from a file of this or another format. */
  readonly convertFrom?: (input: Uint8Array, options: ConvertOptions) => Converted;
}

const WAV: Format = {
  id: 'wav',
  title: 'WAV audio',
  extension: '.wav',
  detect: isWav,
  describe(bytes) {
    const { sampleRate, channelCount, length, encoding } = readWav(bytes);
    return {
      data: { sampleRate, channels: channelCount, samples: length, seconds: length / sampleRate, encoding },
      facts: [
        ['Audio', `${grouped(sampleRate)} Hz, ${counted(channelCount, 'channel')}, ${encoding}`],
        ['Length', `${(length / sampleRate).toFixed(2)} s, ${counted(length, 'sample')}`],
      ],
    };
  },
  verify(bytes) {
    forEachBlock(readWav(bytes), () => undefined);
    return [];
  },
  readSound: readWav,
  convertFrom(input) {
    if (isStreamFile(input)) {
      const { stream, format } = readStreamFile(input);
      return { bytes: writeWav(monoSound(decodeStreams([stream], format).samples, SAMPLE_RATE)), findings: [] };
    }
    const sound = readSound(input);
    // A WAV file keeps its depth and its other chunks.
    return isWav(input) ? { bytes: input, findings: WAV.verify(input) } : { bytes: writeWav(sound), findings: [] };
  },
};

const DCS_STREAM: Format = {
  id: 'dcs-stream',
  title: 'DCS stream',
  extension: '.dcs',
  detect: isStreamFile,
  describe: (bytes) => describeStreamFile(readStreamFile(bytes)),
  verify(bytes) {
    const file = readStreamFile(bytes);
    return checkHeadroom(file, measureStream(file.stream, file.format));
  },
  readSound: streamFileSound,
  convertFrom: (input, options) => convertToStreamFile(input, options, readSound),
};

const DCS_SET: Format = {
  id: 'dcs-set',
  title: 'DCS ROM set',
  extension: '.zip',
  detect: isZip,
  describe: (bytes) => describeSet(RomSet.open(readZip(bytes))),
  verify(bytes) {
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

export const FORMATS: readonly Format[] = [WAV, DCS_STREAM, DCS_SET];

/** Audio that is recognised only in order to say what it is. */
const UNREAD_AUDIO = { MP3: 'ID3', FLAC: 'fLaC', Ogg: 'OggS', AIFF: 'FORM', WavPack: 'wvpk' };

export function detectFormat(bytes: Uint8Array): Format {
  const format = FORMATS.find((each) => each.detect(bytes));
  if (format) return format;
  const audio = Object.entries(UNREAD_AUDIO).find(([, mark]) => hasText(bytes, mark))?.[0];
  if (audio) throw new InputError({ problem: `Romsmith does not read ${audio} audio`, remedy: 'Export it as WAV.' });
  throw new InputError({
    problem: bytes.length === 0 ? 'the file is empty' : 'its format is not one that Romsmith knows',
    remedy: `It reads ${listed(
      FORMATS.map(({ title, extension }) => `${title} (${extension})`),
      'and',
    )}.`,
  });
}

export function readSound(bytes: Uint8Array): Sound {
  const format = detectFormat(bytes);
  if (format.readSound) return format.readSound(bytes);
  throw new InputError({
    problem: `a ${format.title} is not a sound`,
    remedy: 'To record one of its tracks, use `romsmith dcs play`.',
  });
}

export function verifyFile(bytes: Uint8Array): Finding[] {
  const faults: Finding[] = [];
  return (
    attempt(
      () => detectFormat(bytes).verify(bytes),
      (fault) => faults.push({ ...fault, severity: 'error' }),
    ) ?? faults
  );
}

export const writableFormats = (): Format[] => FORMATS.filter(({ convertFrom }) => convertFrom);
