/**
 * An instrument's volume envelope. Each of its values is a byte for the chip's envelope register:
 *   bits 7 to 4  the starting volume      bit 3  set to rise, clear to fall
 *   bits 2 to 0  the rate: 64ths of a second for each step of the volume, or 0 to hold it
 * On the wave channel the byte is a waveform's id instead.
 */
import { resizeSequence } from './hidden';
import { DEFAULT_ENVELOPE, EMPTY_ROW, newInstrument, newModule, newSong, NO_SEQUENCE, CUSTOM_SYSTEM } from './model';
import type { Instrument, InstrumentSequence } from './model';
import { GameBoy } from './play/game-boy';
import { sequenceOf } from './text';

export const MAX_VOLUME = 15;
export const MAX_ENVELOPE_RATE = 7;
const RISES = 8;
const CLOCKS_PER_SECOND = 64;
/** The slowest fade takes 15 steps of 7 clocks, which is 1.64 s. */
const SECONDS_AFTER_LAST_VALUE = 1.75;
const TRACE_POINTS = 1024;

export interface Envelope {
  readonly volume: number;
  readonly rises: boolean;
  readonly rate: number;
}

export interface VolumeTrace {
  readonly seconds: number;
  /** These are the volumes at the ends of equal slices of that time. */
  readonly volumes: readonly number[];
}

export const decodeEnvelope = (byte: number): Envelope => ({
  volume: byte >> 4,
  rises: (byte & RISES) !== 0,
  rate: byte & MAX_ENVELOPE_RATE,
});

export const encodeEnvelope = ({ volume, rises, rate }: Envelope): number => (volume << 4) | (rises ? RISES : 0) | rate;

/** Says in a sentence what the chip does with an envelope. */
export function describeEnvelope(byte: number): string {
  const { volume, rises, rate } = decodeEnvelope(byte);
  const steps = rate === 0 ? 0 : Math.abs((rises ? MAX_VOLUME : 0) - volume);
  if (steps === 0) return volume === 0 ? 'It is silent.' : `It holds volume ${volume}.`;
  const seconds = ((steps * rate) / CLOCKS_PER_SECOND).toFixed(2);
  return `It ${rises ? 'rises' : 'falls'} from ${volume} to ${rises ? MAX_VOLUME : 0} in ${seconds} s.`;
}

/** Holds a note with this envelope on the emulated chip, and records its volume. */
export function traceVolume(envelope: InstrumentSequence, tickRate: number): VolumeTrace {
  const seconds = Math.ceil(Math.max(0, envelope.data.length - 1) / tickRate + SECONDS_AFTER_LAST_VALUE);
  const instruments = [{ ...newInstrument(0, ''), envelope }];
  const module = { ...newModule(), system: CUSTOM_SYSTEM, customRate: tickRate, instruments };
  const gameBoy = new GameBoy(module, newSong(), TRACE_POINTS / seconds);
  const lowestNoteWithInstrument = EMPTY_ROW.with(0, 1).with(1, 1);
  gameBoy.player.voices[0]!.queueRow(lowestNoteWithInstrument);
  const sample = new Float32Array(1);
  const volumes = Array.from({ length: TRACE_POINTS }, () => {
    gameBoy.render(sample, sample, [false, false, false, false]);
    return gameBoy.apu.volumeOf(0);
  });
  return { seconds, volumes };
}

/** Sets one value of an envelope. An instrument without an envelope gets one of that value. */
export function withEnvelopeValue({ envelope }: Instrument, index: number, byte: number): InstrumentSequence {
  return envelope.data.length === 0 ? sequenceOf([byte]) : { ...envelope, data: envelope.data.with(index, byte) };
}

/**
 * Takes an instrument's envelope away, in such a way that `enableEnvelope` brings it back. Revision 1 stores the value
 * of an envelope that is off. Further values, which only revision 2 has, become hidden values.
 */
export function disableEnvelope(instrument: Instrument): Instrument {
  const { data, hidden } = instrument.envelope;
  if (data.length === 0) return instrument;
  const envelope = data.length > 1 || hidden ? resizeSequence(instrument, 'envelope', 0) : NO_SEQUENCE;
  return { ...instrument, envelope, storedEnvelope: [0, data[0]!] };
}

export function enableEnvelope(instrument: Instrument, maxLength: number): Instrument {
  const { hidden } = instrument.envelope;
  if (hidden)
    return { ...instrument, envelope: resizeSequence(instrument, 'envelope', Math.min(hidden.data.length, maxLength)) };
  // An instrument that never had an envelope stores 0, which would be silent.
  const stored = instrument.storedEnvelope?.[1] ?? 0;
  return { ...instrument, envelope: sequenceOf([stored === 0 ? DEFAULT_ENVELOPE : stored]) };
}
