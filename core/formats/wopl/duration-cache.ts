/**
 * Finds the instruments of a version 3 bank whose sound has changed since it was opened, and measures their durations
 * again.
 */
import { audibleAspects } from './compare';
import type { Durations } from './durations';
import { instrumentAt, isEmpty, mapInstruments, slotsOf, type BankFile, type Instrument } from './model';

type Measurer = (instruments: Instrument[]) => Promise<Durations[]>;

const keys = new WeakMap<Instrument, string>();

function soundKey(instrument: Instrument): string {
  if (!keys.has(instrument)) keys.set(instrument, JSON.stringify(audibleAspects(instrument, 'percussion')));
  return keys.get(instrument)!;
}

const fullKey = (instrument: Instrument): string =>
  `${soundKey(instrument)} ${instrument.keyOnMs} ${instrument.keyOffMs}`;
const instrumentsOf = (file: BankFile): Instrument[] => slotsOf(file).map((slot) => instrumentAt(file, slot)!);

export class DurationCache {
  private readonly originalKeys: ReadonlySet<string>;
  private readonly measured = new Map<string, Durations>();

  /** Without an `original`, every instrument is measured. */
  constructor(original?: BankFile) {
    this.originalKeys = new Set(original && original.version >= 3 ? instrumentsOf(original).map(fullKey) : []);
  }

  /** Returns an instrument's durations, or undefined if they have yet to be measured. */
  durationsOf(instrument: Instrument): Durations | undefined {
    const { keyOnMs, keyOffMs } = instrument;
    return isEmpty(instrument) || this.originalKeys.has(fullKey(instrument))
      ? { keyOnMs, keyOffMs }
      : this.measured.get(soundKey(instrument));
  }

  /** Tells whether `durationsOf` gives what was measured here. Otherwise it gives what the file stored. */
  isMeasured(instrument: Instrument): boolean {
    const measured = this.measured.get(soundKey(instrument));
    const given = this.durationsOf(instrument);
    return measured !== undefined && measured.keyOnMs === given?.keyOnMs && measured.keyOffMs === given.keyOffMs;
  }

  async measure(file: BankFile, run: Measurer): Promise<void> {
    const stale = file.version >= 3 ? instrumentsOf(file).filter((each) => !this.durationsOf(each)) : [];
    await this.measureInstruments(stale, run);
  }

  /** Measures these instruments whatever the file stored for them. No sound is measured twice. */
  async measureInstruments(instruments: readonly Instrument[], run: Measurer): Promise<void> {
    const unknown = instruments.filter((each) => !isEmpty(each) && !this.measured.has(soundKey(each)));
    const distinct = [...new Map(unknown.map((each) => [soundKey(each), each])).values()];
    if (distinct.length === 0) return;
    const results = await run(distinct);
    for (const [at, durations] of results.entries()) this.measured.set(soundKey(distinct[at]!), durations);
  }

  /** Returns an instrument with its measured durations in place of its stored ones, if it has been measured. */
  withMeasurement(instrument: Instrument): Instrument {
    return isEmpty(instrument) ? instrument : { ...instrument, ...this.measured.get(soundKey(instrument)) };
  }

  apply(file: BankFile): BankFile {
    return mapInstruments(file, (instrument) => ({ ...instrument, ...this.durationsOf(instrument) }));
  }
}
