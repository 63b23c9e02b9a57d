import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { songOf } from '../../../test/support/formats/tbm-patterns';
import {
  decodeEnvelope,
  describeEnvelope,
  disableEnvelope,
  enableEnvelope,
  encodeEnvelope,
  traceVolume,
} from './envelope';
import { newInstrument, newModule } from './model';
import { GameBoy } from './play/game-boy';
import { readModule } from './read';
import { parseSequence, sequenceOf } from './text';
import { atRevision, writeModule } from './write';

/** At this rate a period of the note C-6 is exactly 16 samples. */
const RATE = (16 * 131072) / 125;
const instrumentWith = (envelope) => ({ ...newInstrument(0, ''), envelope });

/** Plays a note, and returns a function that measures the height of the square wave at a time. */
function listenTo(envelope, seconds) {
  const module = { ...newModule(), instruments: [instrumentWith(envelope)] };
  const samples = new Float32Array(Math.ceil(seconds * RATE));
  const right = new Float32Array(samples.length);
  new GameBoy(module, songOf(['C-6 00 V02']), RATE).render(samples, right, [true, true, true, true]);
  // The difference across half a period is the wave's height, whatever the output's filter has done to its level.
  const halfPeriod = 8;
  return (time) => {
    const start = Math.round(time * RATE);
    const differences = Array.from({ length: 32 }, (_, at) => samples[start + at] - samples[start + at + halfPeriod]);
    return differences.reduce((sum, each) => sum + Math.abs(each), 0);
  };
}

const fullHeight = listenTo(sequenceOf([0xf0]), 1)(0.5);

/** Compares the trace with the sound wherever the volume stands still for long enough to be measured. */
function expectTrueTrace(envelope) {
  const { seconds, volumes } = traceVolume(envelope, 59.7);
  const heightAt = listenTo(envelope, seconds);
  const isSteady = (at) => at >= 2 && at < volumes.length - 4 && new Set(volumes.slice(at - 2, at + 3)).size === 1;
  const steady = [...volumes.keys()].filter(isSteady);
  const heard = steady.map((at) => Math.round((15 * heightAt(((at + 0.5) * seconds) / volumes.length)) / fullHeight));
  expect(steady.length).toBeGreaterThan(100);
  expect(heard).toEqual(steady.map((at) => volumes[at]));
}

describe("an envelope's trace", () => {
  it('is the volume of the sound that the chip makes, at every rate and in both directions', () => {
    for (const volume of [0x00, 0x60, 0xf0])
      for (let fade = 0; fade < 16; fade++) expectTrueTrace(sequenceOf([volume + fade]));
  });

  it.each(['F1 F1 F1 F1 F1 F1 F1 F1 4B', '| F1 F1 F1 F1 81 81 81 81', 'F0 F0 00 00 00 0A'])('follows %s', (text) => {
    expectTrueTrace(parseSequence(text, 'envelope'));
  });

  it('ends when its description says', () => {
    const { seconds, volumes } = traceVolume(sequenceOf([0xc3]), 59.7);
    expect(describeEnvelope(0xc3)).toBe('It falls from 12 to 0 in 0.56 s.');
    expect((volumes.indexOf(0) * seconds) / volumes.length).toBeCloseTo(0.56, 2);
    expect([0x07, 0x08, 0xf9, 0x09].map(describeEnvelope)).toEqual([
      'It is silent.',
      'It is silent.',
      'It holds volume 15.',
      'It rises from 0 to 15 in 0.23 s.',
    ]);
  });
});

describe('an envelope', () => {
  const savedAs = (major, instrument) =>
    readModule(writeModule({ ...atRevision(newModule(), major), instruments: [instrument] })).instruments[0];

  it('keeps every bit through its fields', () => {
    for (let byte = 0; byte < 256; byte++) expect(encodeEnvelope(decodeEnvelope(byte))).toBe(byte);
  });

  it('keeps its value in a file of revision 1 while it is off', () => {
    const off = savedAs(1, disableEnvelope(instrumentWith(sequenceOf([0xa3]))));
    expect([off.envelope.data, off.storedEnvelope]).toEqual([[], [0, 0xa3]]);
    expect(savedAs(1, enableEnvelope(off, 1)).storedEnvelope).toEqual([1, 0xa3]);
    expect(enableEnvelope(newInstrument(0, ''), 1).envelope.data).toEqual([0xf0]);
  });

  it('comes back whole in revision 2', () => {
    const property = fc.property(fc.array(fc.nat(255), { minLength: 2 }), fc.nat(5), (data, loop) => {
      const envelope = sequenceOf(data, loop);
      const off = disableEnvelope(instrumentWith(envelope));
      expect(savedAs(2, off).envelope.data).toEqual([]);
      expect(savedAs(2, enableEnvelope(off, 256)).envelope).toEqual(envelope);
    });
    fc.assert(property);
  });
});
