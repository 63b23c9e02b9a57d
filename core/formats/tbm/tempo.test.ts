import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { songOf } from '../../../test/support/formats/tbm-patterns';
import { bpmOf, MAX_SPEED, MIN_SPEED, newModule, newSong } from './model';
import { measureSong } from './play/player';
import { RowClock } from './play/rows';
import { bpmText, parseTempo, traceSpeeds } from './tempo';

const SPEEDS = Array.from({ length: MAX_SPEED - MIN_SPEED + 1 }, (_, at) => MIN_SPEED + at);

describe('a typed tempo', () => {
  it('becomes the speed with the nearest tempo', () => {
    const property = fc.property(fc.integer({ min: 600, max: 8950 }), (tenths) => {
      const errorOf = (speed) => Math.abs(bpmOf(59.7, speed, 4) - tenths / 10);
      expect(errorOf(parseTempo(`${tenths / 10} BPM`, 59.7, 4))).toBe(Math.min(...SPEEDS.map(errorOf)));
    });
    fc.assert(property);
  });

  it('gives the same speed when what is shown is typed again', () => {
    expect(SPEEDS.map((speed) => parseTempo(bpmText(bpmOf(59.7, speed, 4)), 59.7, 4))).toEqual(SPEEDS);
  });

  it('is shown as the tempo at which the song really plays', () => {
    const speed = parseTempo('140', 59.7, 4);
    const { ticks } = measureSong(newModule(), { ...newSong(), speed });
    const beats = 16;
    expect([bpmText(bpmOf(59.7, speed, 4)), bpmText((beats * 60 * 59.7) / ticks)]).toEqual(['140.5', '140.5']);
  });

  it.each(['20', '1000', 'fast', ''])('is refused if it is "%s"', (text) => {
    expect(() => parseTempo(text, 59.7, 4)).toThrow('Give 59.7 to 895.5 BPM');
  });
});

describe('the speed', () => {
  it('follows effects and jumps', () => {
    const speedAt = traceSpeeds(songOf(['', 'F30', 'F05 B00', 'F40']));
    expect([0, 1, 2, 3].map((row) => speedAt({ order: 0, row }))).toEqual([0x60, 0x30, 0x30, undefined]);
  });

  it('changes while a song plays', () => {
    const clock = new RowClock(newSong());
    const rows = Array.from({ length: 9 }, (_, tick) => {
      if (tick === 4) clock.replaceSong({ ...newSong(), speed: 0x20 });
      clock.startTick();
      clock.endTick();
      return clock.row;
    });
    expect(rows).toEqual([0, 0, 0, 0, 1, 1, 2, 2, 3]);
  });
});
