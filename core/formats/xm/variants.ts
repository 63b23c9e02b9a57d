/** Converts between regular, ADPCM and stripped files. */
import {
  SongHeader,
  ID,
  INSTRUMENT_SIZE,
  InstrumentHeader,
  isAdpcm,
  isStripped,
  numberOf,
  ORDERS_OFFSET,
  resized,
} from './module';
import {
  SAMPLE_HEADER_SIZE,
  SampleHeader,
  VERSION,
  withFields,
  writeXm,
  type Instrument,
  type StoredPart,
  type XmModule,
} from './module';
import { fromAdpcm, toAdpcm } from './samples';

export const VARIANTS = ['regular', 'adpcm', 'stripped'] as const;
export type Variant = (typeof VARIANTS)[number];

const FULL_HEADER_SIZE = ORDERS_OFFSET + 256;
const EMPTY_INSTRUMENT_SIZE = 29;
const [NAMELESS_SAMPLE_SIZE] = SampleHeader.name;

export function variantOf(module: XmModule): Variant {
  if (isStripped(module)) return 'stripped';
  const hasAdpcm = module.instruments.some(({ samples }) => samples.some(({ header }) => isAdpcm(header)));
  return hasAdpcm ? 'adpcm' : 'regular';
}

const mapSamples = (module: XmModule, change: (sample: StoredPart) => StoredPart): XmModule => ({
  ...module,
  instruments: module.instruments.map((instrument) => ({ ...instrument, samples: instrument.samples.map(change) })),
});

function withSizes({ header, samples }: Instrument, size: number, sampleHeaderSize: number): Instrument {
  const sampleField = samples.length > 0 ? [[InstrumentHeader.sampleHeaderSize, sampleHeaderSize] as const] : [];
  return {
    header: withFields(resized(header, size), [InstrumentHeader.size, size], ...sampleField),
    samples: samples.map((sample) => ({ ...sample, header: resized(sample.header, sampleHeaderSize) })),
  };
}

/**
 * Gives a stripped file the headers that other players expect. Any other file keeps its own, since players tell from
 * them which tracker made it.
 */
export function unstrip(module: XmModule): XmModule {
  const header = withFields(module.header, [SongHeader.id, ID]);
  if (!isStripped(module)) return { ...module, header };
  const size = Math.max(FULL_HEADER_SIZE, header.length);
  return {
    ...module,
    header: withFields(
      resized(header, size),
      [SongHeader.escape, 0x1a],
      [SongHeader.tracker, 'Romsmith'],
      [SongHeader.version, VERSION],
      [SongHeader.size, size - SongHeader.size[0]],
    ),
    instruments: module.instruments.map((each) =>
      withSizes(each, each.samples.length > 0 ? INSTRUMENT_SIZE : EMPTY_INSTRUMENT_SIZE, SAMPLE_HEADER_SIZE),
    ),
  };
}

/** Returns the file that libopenmpt is given for a module, both to render it and to play it live. */
export const playableBytesOf = (module: XmModule): Uint8Array => writeXm(unstrip(module));

/** Drops the IDs, the names of instruments and samples, the trailer, and the zeros that end a header. */
function strip({ header, patterns, instruments }: XmModule): XmModule {
  const size = ORDERS_OFFSET + numberOf(header, SongHeader.songLength);
  const fields = [
    [SongHeader.id, ''],
    [SongHeader.escape, 0],
    [SongHeader.tracker, ''],
    [SongHeader.version, 0],
    [SongHeader.size, size - SongHeader.size[0]],
    [SongHeader.instruments, instruments.length],
  ] as const;
  return {
    header: withFields(resized(header, size), ...fields),
    patterns: patterns.map(({ rows, data }) => ({
      rows,
      data,
      header: withFields(new Uint8Array(9), [[0, 4], 9], [[5, 2], rows], [[7, 2], data.length]),
    })),
    instruments: instruments.map((instrument) => {
      const full = withSizes(instrument, INSTRUMENT_SIZE, NAMELESS_SAMPLE_SIZE);
      const nameless = withFields(full.header, [InstrumentHeader.name, '']);
      const needed = full.samples.length === 0 ? 4 : Math.max(33, nameless.findLastIndex(Boolean) + 1);
      return withSizes({ ...full, header: nameless }, needed, NAMELESS_SAMPLE_SIZE);
    }),
    trailer: new Uint8Array(0),
  };
}

export const toVariant = (module: XmModule, variant: Variant): XmModule =>
  variant === 'stripped' ? strip(module) : mapSamples(unstrip(module), variant === 'adpcm' ? toAdpcm : fromAdpcm);
