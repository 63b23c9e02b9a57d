/**
 * XM, little-endian. The parts are kept as they are stored, so that writing changes nothing that was not edited.
 *   header      0 ID   17 title   37 $1A   38 tracker   58 version   60 size from here   64 song length   66 restart
 *               68 channels   70 patterns   72 instruments   74 flags   76 speed   78 BPM   80 orders
 *   pattern     0 header size   4 packing   5 rows   7 packed size
 *               In version $0102, byte 5 holds the rows less 1, and the packed size is at 6.
 *   instrument  0 size   4 name   27 samples   29 size of a sample header   33 keymap, envelopes, vibrato
 *   sample      0 length   4 loop start   8 loop length   12 volume   13 finetune   14 type   15 panning
 *               16 relative note   17 $AD for ADPCM   18 name
 * A field that lies past the end of its header is 0.
 */
import { InputError } from '../../base/problems/problem';
import { joinBytes } from '../../base/binary/join';
import { ByteReader, littleEndian } from '../../base/binary/reader';
import { decodeLatin1 } from '../../base/text/encoding';
import { ByteWriter } from '../../base/binary/writer';
import { sumOf } from '../../base/sum';
import { checkMissingSamples } from './missing-bytes';

export type HeaderField = readonly [offset: number, size: number];

export const ID = 'Extended Module: ';
export const VERSION = 0x0104;
export const SAMPLE_HEADER_SIZE = 40;
export const INSTRUMENT_SIZE = 263;
export const ADPCM_MARK = 0xad;
export const ADPCM_TABLE_SIZE = 16;
export const ORDERS_OFFSET = 80;
const MAX_CHANNELS = 128;
const MAX_COUNT = 256;
const MAX_ROWS = 1024;

export const SongHeader = {
  id: [0, 17],
  title: [17, 20],
  escape: [37, 1],
  tracker: [38, 20],
  version: [58, 2],
  size: [60, 4],
  songLength: [64, 2],
  restart: [66, 2],
  channels: [68, 2],
  patterns: [70, 2],
  instruments: [72, 2],
  flags: [74, 2],
  speed: [76, 2],
  bpm: [78, 2],
} as const;
export const InstrumentHeader = { size: [0, 4], name: [4, 22], samples: [27, 2], sampleHeaderSize: [29, 4] } as const;
export const SampleHeader = {
  length: [0, 4],
  loopStart: [4, 4],
  loopLength: [8, 4],
  volume: [12, 1],
  finetune: [13, 1],
  type: [14, 1],
  panning: [15, 1],
  relativeNote: [16, 1],
  packing: [17, 1],
  name: [18, 22],
} as const;
export const SampleType = { Loop: 3, SixteenBit: 0x10, Stereo: 0x20 } as const;

/** A pattern or a sample, as the file stores it. */
export interface StoredPart {
  readonly header: Uint8Array;
  readonly data: Uint8Array;
}

export interface Pattern extends StoredPart {
  readonly rows: number;
}

export interface Instrument {
  readonly header: Uint8Array;
  readonly samples: readonly StoredPart[];
}

export interface XmModule {
  readonly header: Uint8Array;
  readonly patterns: readonly Pattern[];
  /** There are fewer instruments than the header says if the file ends before the last ones. */
  readonly instruments: readonly Instrument[];
  /** The trailer is whatever a tracker has appended, such as a message, names or settings. */
  readonly trailer: Uint8Array;
  /** The file lacked this many bytes at the end of its samples, which have been filled in. */
  readonly missingBytes?: number;
}

const bytesOf = (header: Uint8Array, [offset, size]: HeaderField): Uint8Array => header.subarray(offset, offset + size);
export const numberOf = (header: Uint8Array, field: HeaderField): number => littleEndian(bytesOf(header, field));
export const textOf = (header: Uint8Array, field: HeaderField): string =>
  decodeLatin1(bytesOf(header, field))
    .replace(/\p{Cc}/gu, ' ')
    .trimEnd();

export function resized(header: Uint8Array, size: number): Uint8Array {
  const copy = new Uint8Array(size);
  copy.set(header.subarray(0, size));
  return copy;
}

/** Copies a header with some fields changed. Text is cut to fit, and has a ? for any character that Latin-1 lacks. */
export function withFields(header: Uint8Array, ...changes: (readonly [HeaderField, number | string])[]): Uint8Array {
  const copy = header.slice();
  for (const [[offset, size], value] of changes) {
    const writer = new ByteWriter(copy, 'little', offset);
    if (typeof value === 'number') writer.unsigned(size, value);
    else {
      const latin1 = value.normalize().replace(/[^ -\xff]/gu, '?');
      writer.text(latin1.slice(0, size).padEnd(size, '\0'));
    }
  }
  return copy;
}

export const isStripped = ({ header }: Pick<XmModule, 'header'>): boolean => numberOf(header, SongHeader.version) === 0;
/** Before version $0104, the instruments come first, then the patterns, and then the samples' data. */
const hasOldOrder = (header: Uint8Array): boolean =>
  !isStripped({ header }) && numberOf(header, SongHeader.version) < VERSION;
export const ordersOf = ({ header }: XmModule): number[] => [
  ...header.subarray(ORDERS_OFFSET, ORDERS_OFFSET + numberOf(header, SongHeader.songLength)),
];

export const isAdpcm = (header: Uint8Array): boolean =>
  numberOf(header, SampleHeader.packing) === ADPCM_MARK &&
  !(numberOf(header, SampleHeader.type) & (SampleType.SixteenBit | SampleType.Stereo));

/** Recognises an XM file by its ID. A stripped file has none, so it is recognised by a plausible header. */
export function isXm(bytes: Uint8Array): boolean {
  if (decodeLatin1(bytesOf(bytes, SongHeader.id)).toLowerCase() === ID.toLowerCase()) return true;
  const within = (field: HeaderField, lowest: number, highest: number): boolean =>
    numberOf(bytes, field) >= lowest && numberOf(bytes, field) <= highest;
  const songLength = numberOf(bytes, SongHeader.songLength);
  return (
    [0, VERSION].includes(numberOf(bytes, SongHeader.version)) &&
    within(SongHeader.size, 20 + songLength, Math.min(1024, bytes.length - 60)) &&
    [SongHeader.songLength, SongHeader.channels, SongHeader.patterns, SongHeader.speed].every((field) =>
      within(field, 1, MAX_COUNT),
    ) &&
    within(SongHeader.bpm, 32, 1000)
  );
}

function refuse(offset: number, problem: string): never {
  throw new InputError({
    code: 'malformed',
    place: `byte ${offset}`,
    problem,
    remedy: 'Copy the file again, or save it anew from a tracker.',
  });
}

function readPattern(bytes: Uint8Array, reader: ByteReader, version: number): Pattern {
  const start = reader.offset;
  const isShort = version === 0x0102;
  const header = reader.take(Math.max(isShort ? 8 : 9, numberOf(bytes, [start, 4])), 'a pattern');
  const rows = isShort ? header[5]! + 1 : numberOf(header, [5, 2]) || 64;
  if (rows > MAX_ROWS) refuse(start, `a pattern has ${rows} rows`);
  return { header, rows, data: reader.take(numberOf(header, [isShort ? 6 : 7, 2]), 'a pattern') };
}

function storedSizeOf(header: Uint8Array): number {
  const length = numberOf(header, SampleHeader.length);
  return isAdpcm(header) ? ADPCM_TABLE_SIZE + Math.ceil(length / 2) : length;
}

function readSampleData(reader: ByteReader, header: Uint8Array): StoredPart {
  return { header, data: reader.take(Math.min(storedSizeOf(header), reader.remaining), 'a sample') };
}

/** Fills in the samples of a file that ends a little too soon. A difference of zero holds the last value. */
function withWholeSamples(module: XmModule, fileSize: number): XmModule {
  const samples = module.instruments.flatMap((instrument) => instrument.samples);
  const declared = sumOf(samples.map(({ header }) => storedSizeOf(header)));
  const missingBytes = declared - sumOf(samples.map(({ data }) => data.length));
  if (missingBytes === 0) return module;
  checkMissingSamples(fileSize, missingBytes, declared);
  const instruments = module.instruments.map((instrument) => ({
    ...instrument,
    samples: instrument.samples.map(({ header, data }) => ({ header, data: resized(data, storedSizeOf(header)) })),
  }));
  return { ...module, instruments, missingBytes };
}

/** Reads an XM module of any variant. */
export function readXm(bytes: Uint8Array): XmModule {
  const reader = new ByteReader(bytes, 'little');
  const header = reader.take(Math.max(ORDERS_OFFSET, 60 + numberOf(bytes, SongHeader.size)), 'the header');
  for (const [name, lowest, highest] of [
    ['channels', 1, MAX_CHANNELS],
    ['patterns', 0, MAX_COUNT],
    ['instruments', 0, MAX_COUNT],
  ] as const) {
    const count = numberOf(header, SongHeader[name]);
    if (count < lowest || count > highest)
      refuse(SongHeader[name][0], `it claims ${count} ${name}, not ${lowest} to ${highest}`);
  }
  const readPatterns = (): Pattern[] =>
    Array.from({ length: numberOf(header, SongHeader.patterns) }, () =>
      readPattern(bytes, reader, numberOf(header, SongHeader.version)),
    );
  const earlyPatterns = hasOldOrder(header) ? undefined : readPatterns();

  const instruments: Instrument[] = [];
  while (instruments.length < numberOf(header, SongHeader.instruments)) {
    const size = Math.max(4, numberOf(bytes, [reader.offset, 4]) || INSTRUMENT_SIZE);
    if (size > reader.remaining) break;
    const instrumentHeader = reader.take(size, 'an instrument');
    const count = numberOf(instrumentHeader, InstrumentHeader.samples);
    if (count > MAX_COUNT) refuse(reader.offset - size, `an instrument claims ${count} samples`);
    // Regular files often have a wrong size in this field, so only a stripped file's is believed.
    const headerSize = isStripped({ header })
      ? numberOf(instrumentHeader, InstrumentHeader.sampleHeaderSize)
      : SAMPLE_HEADER_SIZE;
    if (count * headerSize > reader.remaining) {
      reader.offset -= size;
      break;
    }
    const headers = Array.from({ length: count }, () => reader.take(headerSize, 'a sample header'));
    instruments.push({
      header: instrumentHeader,
      samples: headers.map((each) => (earlyPatterns ? readSampleData(reader, each) : { header: each, data: each })),
    });
  }
  const patterns = earlyPatterns ?? readPatterns();
  const withData = (instrument: Instrument): Instrument => ({
    ...instrument,
    samples: instrument.samples.map((each) => readSampleData(reader, each.header)),
  });
  const module = {
    header,
    patterns,
    instruments: earlyPatterns ? instruments : instruments.map(withData),
    trailer: bytes.subarray(reader.offset),
  };
  return withWholeSamples(module, bytes.length);
}

export function writeXm({ header, patterns, instruments, trailer }: XmModule): Uint8Array {
  const packed = patterns.flatMap((pattern) => [pattern.header, pattern.data]);
  const headersOf = (instrument: Instrument): Uint8Array[] => [
    instrument.header,
    ...instrument.samples.map((sample) => sample.header),
  ];
  const dataOf = ({ samples }: Instrument): Uint8Array[] => samples.map(({ data }) => data);
  const body = hasOldOrder(header)
    ? [...instruments.flatMap(headersOf), ...packed, ...instruments.flatMap(dataOf)]
    : [...packed, ...instruments.flatMap((instrument) => [...headersOf(instrument), ...dataOf(instrument)])];
  return joinBytes([header, ...body, trailer]);
}
