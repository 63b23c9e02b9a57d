import { describe, expect, it } from 'vitest';
import { bend, control } from '../../midi/messages';
import { blankElement, blankRhythm, blankTrack } from './blank';
import { withElementCount } from './edit';
import { Code, packNotes } from './events';
import { LANES, laneValueOf, pointsOf, valueAt, withPoints } from './lanes';
import { copyNotes, pasteNotes, rangeOfNotes } from './note-clip';
import { allNotesOf, moveSelected, paintRow, passageOf, quantiseEnds, quantiseStarts } from './passage';
import { resizeSelected, selectWhere, withPassage } from './passage';
import { Take } from './take';
import { FREE_STEP, stepsIn, timeGridOf } from './time-grid';
import { toneListOf, toneName, tonesFor } from './tones';

const GRID = timeGridOf(blankElement(1), 24);
const BEND = LANES[0];
const note = (tick, pitch = 60, length = 24) => ({ tick, note: pitch, length, velocity: 100 });
const passage = (selected = [], unselected = [], events = []) => ({ selected, unselected, events });
const textOf = (each) =>
  allNotesOf(each)
    .sort((a, b) => a.tick - b.tick)
    .map(({ tick, note: pitch, length }) => `${tick}:${pitch}+${length}`)
    .join(' ');

describe('editing notes', () => {
  it('keeps the events that no lane shows', () => {
    const events = [
      { tick: 0, code: Code.HighestNote, value: 70 },
      { tick: 30, code: 0x8d, value: 200 },
    ];
    const track = { ...blankTrack(1, 3), data: packNotes([note(0)], events, 384) };
    const moved = moveSelected(
      selectWhere(passageOf(track, 384), () => true),
      48,
      2,
      384,
    );
    expect(passageOf(withPassage(track, moved, 384), 384)).toEqual(passage([], [note(48, 62)], events));
  });

  it('moves and sizes notes as one, within the element', () => {
    const both = passage([note(24, 1), note(96, 60)]);
    expect(textOf(moveSelected(both, -96, -12, 384))).toBe('0:0+24 72:59+24');
    expect(textOf(resizeSelected(both, 300, GRID))).toBe('24:1+324 96:60+288');
    expect(textOf(resizeSelected(both, -48, GRID))).toBe('24:1+24 96:60+24');
  });

  it('quantises starts and ends, and wraps only in a loop', () => {
    const loose = passage([note(13, 60, 5), note(380, 62, 4)]);
    expect(textOf(quantiseStarts(loose, GRID, true))).toBe('0:62+4 24:60+5');
    expect(textOf(quantiseEnds(quantiseStarts(loose, GRID, false), GRID))).toBe('24:60+24 360:62+24');
  });

  it('paints the free steps of a row, which start again in each bar', () => {
    const painted = paintRow(passage([], [note(26, 42)]), note(0, 42), { start: 0, end: 72 }, GRID);
    expect(textOf(painted)).toBe('0:42+24 26:42+24 48:42+24');
    const sevenEight = timeGridOf(blankElement(1, { beats: 7, unit: 8 }, 2), 96);
    expect(stepsIn({ start: 200, end: 440 }, sevenEight)).toEqual([192, 288, 336, 432]);
  });

  it('copies in whole steps, beats or bars, with the lanes of a stretch of time', () => {
    const spans = [[note(24)], [note(0), note(48)], [note(0), note(288)]].map((notes) => rangeOfNotes(notes, GRID));
    expect(spans.map(({ start, end }) => end - start)).toEqual([24, 96, 384]);
    const bendAt = (tick, value) => ({ tick, code: Code.Bend, value });
    const source = passage([note(24)], [], [bendAt(30, 1), bendAt(100, 2), bendAt(300, 3)]);
    const pasted = pasteNotes(source, copyNotes(source, { start: 0, end: 96 }, true), 96, 384);
    expect(pasted).toEqual(passage([note(120)], [note(24)], [bendAt(30, 1), bendAt(126, 1), bendAt(300, 3)]));
  });
});

describe('a lane', () => {
  it('stores bends as signed bytes, within their limits and without repeats', () => {
    const points = [-200, -128, 0, 500].map((value, at) => ({ tick: at * 10, value }));
    const events = withPoints([], BEND, { start: 0, end: 40 }, points);
    expect(events.map(({ value }) => value)).toEqual([0x80, 0, 0x7f]);
    expect(valueAt(events, BEND, 15)).toBe(-128);
  });

  it('takes from MIDI only what a track can hold', () => {
    expect(laneValueOf(bend(3, 0))).toEqual({ lane: BEND, value: -128 });
    expect(laneValueOf(control(3, 74, 9))).toMatchObject({ lane: { code: 0xba }, value: 9 });
    expect(laneValueOf(control(3, 64, 127))).toBeUndefined();
  });
});

describe('a take', () => {
  function play(step, presses) {
    const take = new Take(() => ({ ...GRID, step }));
    for (const [pitch, start, end] of presses) {
      take.press(pitch, 100, start);
      take.release(pitch, end);
    }
    return take;
  }

  it('ignores the count-in, takes an early downbeat, and folds each pass into the loop', () => {
    const presses = [
      [50, -96, -80],
      [51, -5, 15],
      [52, 384 + 100, 384 + 120],
      [53, 764, 800],
    ];
    expect(textOf(play(24, presses).writeDue(passage(), 900))).toBe('0:53+36 0:51+20 96:52+20');
    expect(textOf(play(FREE_STEP, presses).writeDue(passage(), 900))).toBe('0:53+36 0:51+20 100:52+20');
  });

  it('holds back a note until its step has passed', () => {
    const take = play(24, [[60, 88, 92]]);
    expect(take.hasDue(93)).toBe(false);
    expect(textOf(take.writeDue(passage([], [note(0)]), 97))).toBe('0:60+24 96:60+4');
    expect(take.hasDue(999)).toBe(false);
  });

  it('replaces a lane only while the wheel moves', () => {
    const old = [10, 110, 300].map((tick) => ({ tick, code: Code.Bend, value: 1 }));
    const take = play(24, []);
    take.move(BEND, -5, 384 + 100);
    take.move(BEND, 0, 384 + 120);
    const { events } = take.writeDue(passage([], [], old), 600);
    expect(pointsOf(events, BEND).map(({ tick, value }) => `${tick}=${value}`)).toEqual([
      '10=1',
      '100=-5',
      '120=0',
      '300=1',
    ]);
  });
});

describe('the names of tones', () => {
  it("are Casio's for a CT-X, and numbers where there is none", () => {
    const list = toneListOf(blankElement(1));
    expect(new Set(list.tones.map(({ bank, patch }) => `${bank}:${patch}`)).size).toBe(800);
    expect(toneName(list, { bank: 1, patch: 0 })).toBe('STAGE PIANO');
    expect(toneName(list, { bank: 120, patch: 40 })).toBe('BRUSH SET');
    expect(toneName(list, { bank: 99, patch: 3 })).toBe('Bank 99, program 3');
    expect(tonesFor(list, 1).every(({ bank }) => bank === 120)).toBe(true);
  });

  it("are not a CT-X's in another family", () => {
    const list = toneListOf(withElementCount(blankRhythm('Six'), 6).rhythm.elements[0]);
    const names = [0, 1, 120].map((bank) => toneName(list, { bank, patch: 0 }));
    expect(names).toEqual(['Acoustic Grand Piano', 'Bank 1, program 0', 'Kit 0']);
  });
});
