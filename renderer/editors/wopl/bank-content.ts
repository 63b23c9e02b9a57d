import { ref } from 'vue';
import { readDespiteMissingEnd } from '../../../core/formats/wopl/damage';
import type { Durations } from '../../../core/formats/wopl/durations';
import { kindOfFile } from '../../../core/formats/wopl/exchange';
import { BANK_HIDING } from '../../../core/formats/wopl/hidden';
import {
  bankFileWith,
  instrumentAt,
  LATEST_VERSION,
  type BankFile,
  type Instrument,
  type InstrumentFile,
  type Slot,
} from '../../../core/formats/wopl/model';
import { DurationCache } from '../../../core/formats/wopl/duration-cache';
import { withInstruments } from '../../../core/formats/wopl/placement';
import { isOpli, readOpli, readWopl, writeOpli, writeWopl } from '../../../core/formats/wopl/wopl';
import { coalesce } from '../../base/coalesce';
import { runAsJob } from '../../base/operations';
import { ModelContent } from '../../documents/model-content';
import { warningsAbout } from './open-bank';

/** An OPLI file is edited as a bank whose first instrument is that one. */
export interface EditedBank extends BankFile {
  readonly single?: InstrumentFile;
}

export interface KnownDurations extends Durations {
  /** This is false for durations that are only what the file stored. */
  readonly isMeasured: boolean;
}

async function measureAsJob(given: Instrument[]): Promise<Durations[]> {
  const instruments = given.map((instrument) => writeOpli({ version: LATEST_VERSION, percussion: 0, instrument }));
  return (await runAsJob('Measuring instruments', 'wopl measure', { instruments })).result;
}

function read(path: string, bytes: Uint8Array): EditedBank {
  if (!isOpli(bytes)) return readDespiteMissingEnd(bytes, readWopl, warningsAbout(path)).contents;
  const single = readOpli(bytes);
  return { ...bankFileWith(single.instrument, kindOfFile(single)), version: single.version, single };
}

/** The durations of changed instruments are kept outside the model, so that measuring them is not a step of undo. */
export class BankContent extends ModelContent<EditedBank> {
  private readonly keeper: DurationCache;
  /** The keeper is not reactive, so whatever depends on it reads this counter. */
  private readonly measurementCount = ref(0);

  constructor(path: string, bytes: Uint8Array) {
    super(path, bytes, (stored) => read(path, stored), writeWopl, BANK_HIDING);
    this.keeper = new DurationCache(this.model.value);
  }

  /** The file is always written anew, since recovered bytes may hold durations that are out of date. */
  override serialize(): Uint8Array {
    const file = this.model.value;
    if (!file.single) return writeWopl(this.measured);
    const instrument = instrumentAt(file, { kind: kindOfFile(file.single), bank: 0, number: 0 })!;
    return writeOpli({ ...file.single, version: file.version, instrument });
  }

  get measured(): BankFile {
    void this.measurementCount.value;
    return this.keeper.apply(this.model.value);
  }

  /** Returns undefined while an instrument waits to be measured. */
  durationsOf(instrument: Instrument): KnownDurations | undefined {
    void this.measurementCount.value;
    const durations = this.keeper.durationsOf(instrument);
    return durations && { ...durations, isMeasured: this.keeper.isMeasured(instrument) };
  }

  /** Replaces the stored durations of these slots with measured ones, as one step of undo. */
  async measureSlots(slots: readonly Slot[]): Promise<void> {
    const instruments = slots.map((slot) => instrumentAt(this.model.value, slot)!);
    await this.keeper.measureInstruments(instruments, measureAsJob);
    this.measurementCount.value++;
    // The bank may have been edited meanwhile.
    const file = this.model.value;
    const measured = slots.flatMap((slot) => {
      const instrument = instrumentAt(file, slot);
      return instrument ? { slot, instrument: this.keeper.withMeasurement(instrument) } : [];
    });
    this.edit(withInstruments(file, measured));
  }

  readonly prepareToSave = coalesce(async () => {
    if (!this.model.value.single) await this.keeper.measure(this.model.value, measureAsJob);
    this.measurementCount.value++;
  });
}
