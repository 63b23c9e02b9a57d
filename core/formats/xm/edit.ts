import {
  SongHeader,
  InstrumentHeader,
  numberOf,
  resized,
  SAMPLE_HEADER_SIZE,
  SampleHeader,
  withFields,
} from './module';
import type { Instrument, StoredPart, XmModule } from './module';

/** An instrument's header must be this long to hold its name and its count of samples. */
const NAMED_SIZE = 29;

export const renameSong = (module: XmModule, title: string): XmModule => ({
  ...module,
  header: withFields(module.header, [SongHeader.title, title]),
});

const editInstrument = (module: XmModule, index: number, change: (instrument: Instrument) => Instrument): XmModule => ({
  ...module,
  instruments: module.instruments.with(index, change(module.instruments[index]!)),
});

export const renameInstrument = (module: XmModule, index: number, name: string): XmModule =>
  editInstrument(module, index, (instrument) => {
    const size = Math.max(NAMED_SIZE, instrument.header.length);
    return {
      ...instrument,
      header: withFields(
        resized(instrument.header, size),
        [InstrumentHeader.size, size],
        [InstrumentHeader.name, name],
      ),
    };
  });

/** Changes one sample. In a stripped file, the instrument's sample headers first get their full size. */
export const editSample = (
  module: XmModule,
  instrument: number,
  index: number,
  change: (sample: StoredPart) => StoredPart,
): XmModule =>
  editInstrument(module, instrument, ({ header, samples }) => {
    const isShort = samples[0]!.header.length < SAMPLE_HEADER_SIZE;
    const size = Math.max(33, header.length);
    const full = samples.map((sample) =>
      isShort ? { ...sample, header: resized(sample.header, SAMPLE_HEADER_SIZE) } : sample,
    );
    return {
      header: isShort
        ? withFields(
            resized(header, size),
            [InstrumentHeader.size, size],
            [InstrumentHeader.sampleHeaderSize, SAMPLE_HEADER_SIZE],
          )
        : header,
      samples: full.with(index, change(full[index]!)),
    };
  });

export const renameSample = (sample: StoredPart, name: string): StoredPart => ({
  ...sample,
  header: withFields(sample.header, [SampleHeader.name, name]),
});

export const channelCountOf = ({ header }: XmModule): number => numberOf(header, SongHeader.channels);
