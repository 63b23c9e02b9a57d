import { expect, it } from 'vitest';
import { fixture } from '../../../test/support/fixtures';
import { withLevels } from '../../audio/shape';
import { checkDump } from './check';
import { readDump, voicesOf, writeDump } from './dump';
import { withPart } from './edit';
import { audioOf, shapeOfVoice, voicesSharingAudio, withVoiceShape } from './shape';
import { readVoice, VoiceOffset } from './voice';

const BYTES = fixture('formats/fz', 'bank.fzb');
const DUMP = readDump(BYTES);
const samplesOf = (dump, index) => new Int16Array(audioOf(dump, index).slice().buffer);
const reshape = (dump, changes, loop = 0) =>
  withVoiceShape(dump, 1, loop, samplesOf(DUMP, 1), { ...shapeOfVoice(dump, 1, loop), ...changes });
const voiceOf = (dump) => readVoice(voicesOf(dump)[1]);

it("trims and loops a voice by its pointers alone, counted from the voice's own audio", () => {
  const edited = reshape(DUMP, { start: 10, end: 200, loop: { start: 20, end: 150 } });
  const { waveStart, playStart, playEnd, loops } = voiceOf(edited);
  expect(waveStart).toBeGreaterThan(0);
  expect(
    [playStart, playEnd, loops[0].start, loops[0].end, loops[7].start, loops[7].end].map((at) => at - waveStart),
  ).toEqual([10, 200, 20, 150, 200, 200]);
  expect(edited.wave).toBe(DUMP.wave);
  const voiceOffset = voicesOf(DUMP)[1].byteOffset - DUMP.tables.byteOffset;
  const changed = [...writeDump(edited).keys()].filter((at) => writeDump(edited)[at] !== BYTES[at]);
  expect(
    changed.filter((at) => at < voiceOffset + VoiceOffset.playStart || at >= voiceOffset + VoiceOffset.pitch),
  ).toEqual([]);
  expect(checkDump(readDump(writeDump(edited)))).toEqual([]);
});

it("makes a new loop reachable, cuts it with a trim, and keeps a loop's fine setting and skip bit", () => {
  const marked = voicesOf(DUMP)[1].slice();
  marked[VoiceOffset.loopStarts + 11] = 0x5a;
  marked[VoiceOffset.loopEnds + 11] = 0x80;
  const looped = reshape(withPart(DUMP, voicesOf(DUMP)[1], marked), { loop: { start: 100, end: 180 } }, 2);
  expect(voiceOf(looped).lastLoop).toBe(2);
  const trimmed = reshape(looped, { end: 150, loop: undefined });
  expect(shapeOfVoice(trimmed, 1, 2).loop).toEqual({ start: 100, end: 150 });
  expect([VoiceOffset.loopStarts, VoiceOffset.loopEnds].map((at) => voicesOf(trimmed)[1][at + 11])).toEqual([
    0x5a, 0x80,
  ]);
});

it('applies fades and gain to the original, and leaves the other voices alone', () => {
  const quiet = reshape(DUMP, { gain: -80, fadeIn: 100 });
  const softer = reshape(quiet, { gain: -3 });
  expect(samplesOf(softer, 1)).toEqual(withLevels(samplesOf(DUMP, 1), { ...shapeOfVoice(DUMP, 1, 0), gain: -3 }));
  expect(samplesOf(quiet, 0)).toEqual(samplesOf(DUMP, 0));
  expect(writeDump(reshape(softer, {}))).toEqual(BYTES);
});

it("keeps a gain out of another voice's slice of the same recording", () => {
  const twins = withPart(DUMP, voicesOf(DUMP)[0], voicesOf(DUMP)[1]);
  expect(voicesSharingAudio(twins, 1)).toEqual([0]);
  const edited = reshape(twins, { end: 100, loop: undefined, gain: -20 });
  expect(samplesOf(edited, 1).slice(100)).toEqual(samplesOf(DUMP, 1).slice(100));
  expect(samplesOf(edited, 1).slice(0, 100)).not.toEqual(samplesOf(DUMP, 1).slice(0, 100));
});
