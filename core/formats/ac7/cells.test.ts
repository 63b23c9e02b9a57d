import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { blankElement, blankRhythm, blankTrack, defaultChords } from './blank';
import { clearCells, columnsOf, pasteCells, shiftBlock, withCellTracks } from './cells';
import { effectsOn, withChain } from './dsp';
import { withElement, withElementCount, withLength } from './edit';
import { Code, eventsOf, isNote, packNotes } from './events';
import { RHYTHM_HIDING } from './hidden';
import { COMMON_TIME, Flag, measuresOf, metreOf, METRES, PARTS, ticksIn } from './model';
import { passageOf } from './passage';
import { readRhythm } from './read';
import { checkRhythm } from './verify';
import { writeRhythm } from './write';

const WALTZ = { beats: 3, unit: 4 };
const VAR_1 = 1;
const VAR_2 = 2;
const FILL_1 = 3;

/** `ticksByPart` gives the starts of each part's notes. */
function withCells(rhythm, index, ticksByPart, { bars = 1, metre = COMMON_TIME, events = [], flags = 0 } = {}) {
  let element = blankElement(index, metre, bars);
  for (const [key, ticks] of Object.entries(ticksByPart)) {
    const notes = ticks.map((tick) => ({ tick, note: 40, length: 24, velocity: 100 }));
    const track = { ...blankTrack(index, Number(key)), flags, data: packNotes(notes, events, ticksIn(element)) };
    element = withCellTracks(element, Number(key), [track]);
  }
  return withElement(rhythm, index, element);
}
const blank = blankRhythm('Test');
const cell = (element, part) => ({ elements: [element], parts: [part] });
const paste = (rhythm, from, to, source = rhythm) => pasteCells(rhythm, { ...from, rhythm: source }, to);
const trackOf = (rhythm, element, part) => rhythm.elements[element].tracks.find((each) => each.part === part);
const startsOf = (rhythm, element, part) =>
  passageOf(trackOf(rhythm, element, part), ticksIn(rhythm.elements[element])).unselected.map(({ tick }) => tick);

describe('pasting cells', () => {
  it('gives an untouched element the length and metre of the copy, and keeps its bytes', () => {
    const events = [{ tick: 5, code: 0x8d, value: 9 }];
    const before = withCells(blank, VAR_1, { 1: [0, 300] }, { bars: 2, metre: WALTZ, events });
    const { rhythm, remarks } = paste(before, cell(VAR_1, 1), cell(VAR_2, 1));
    expect(trackOf(rhythm, VAR_2, 1).data).toEqual(trackOf(before, VAR_1, 1).data);
    expect(remarks).toEqual(['Variation 2 now has 2 bars of 3/4.']);
  });

  it('repeats a shorter copy, and lengthens a variation for a longer one', () => {
    const before = withCells(withCells(blank, VAR_1, { 1: [96] }), VAR_2, { 2: [0, 400] }, { bars: 2 });
    expect(startsOf(paste(before, cell(VAR_1, 1), cell(VAR_2, 1)).rhythm, VAR_2, 1)).toEqual([96, 480]);
    const { rhythm } = paste(before, cell(VAR_2, 2), cell(VAR_1, 2));
    expect([startsOf(rhythm, VAR_1, 1), startsOf(rhythm, VAR_1, 2)]).toEqual([
      [96, 480],
      [0, 400],
    ]);
  });

  it("keeps a fill's length, and hides the rest until there is room", () => {
    const before = withCells(withCells(blank, FILL_1, { 1: [96] }), VAR_1, { 2: [0, 400] }, { bars: 2 });
    const { rhythm } = paste(before, cell(VAR_1, 2), cell(FILL_1, 2));
    expect(startsOf(rhythm, FILL_1, 2)).toEqual([0]);
    expect(RHYTHM_HIDING.find(rhythm)[0].problem).toMatch(/^1 note past the last bar/);
    const longer = withElement(rhythm, FILL_1, withLength(rhythm.elements[FILL_1], COMMON_TIME, 2));
    expect(startsOf(longer, FILL_1, 2)).toEqual([0, 400]);
  });

  it('goes bar by bar into another metre', () => {
    const common = withCells(blank, VAR_1, { 1: [0, 288, 384] }, { bars: 2 });
    const before = withCells(common, VAR_2, { 2: [0, 288] }, { bars: 2, metre: WALTZ });
    const { rhythm, remarks } = paste(before, cell(VAR_1, 1), cell(VAR_2, 1));
    expect(startsOf(rhythm, VAR_2, 1)).toEqual([0, 288]);
    expect(remarks).toEqual(['The shorter bars of Variation 2 had no room for 1 note.']);
    expect(startsOf(paste(before, cell(VAR_2, 2), cell(VAR_1, 2)).rhythm, VAR_1, 2)).toEqual([0, 384]);
  });

  it("follows the chords as the new part does, and keeps that part's tone", () => {
    const events = [
      { tick: 0, code: Code.Table, value: 8 },
      { tick: 0, code: Code.Bend, value: 8 },
    ];
    const before = withCells(blank, VAR_1, { 3: [0] }, { events, flags: Flag.NoChordSync | Flag.MinorOnly });
    const { rhythm } = paste(before, cell(VAR_1, 3), { elements: [VAR_1], parts: [1, 2] });
    expect(trackOf(rhythm, VAR_1, 1).flags).toBe(Flag.MinorOnly);
    expect(eventsOf(trackOf(rhythm, VAR_1, 1)).filter((event) => !isNote(event))).toEqual([events[1]]);
    expect(trackOf(rhythm, VAR_1, 2).chords).toEqual(defaultChords(VAR_1, 2));
    expect(rhythm.elements[VAR_1].mixer).toEqual(before.elements[VAR_1].mixer);
  });

  it("brings an element's sounds into another rhythm, as far as that holds them", () => {
    const plain = withCells(blank, VAR_1, { 3: [0] }, { bars: 3 });
    const element = withChain(plain.elements[VAR_1], 3, [{ slot: 0, effect: 23, parameters: [1] }]);
    const source = withElement(plain, VAR_1, {
      ...element,
      mixer: element.mixer.with(3, { ...element.mixer[3], patch: 9 }),
    });
    const whole = { elements: [VAR_1], parts: PARTS };
    const pasted = paste(blank, whole, cell(FILL_1, 5), source).rhythm.elements[FILL_1];
    expect([measuresOf(pasted), pasted.mixer[3].patch, effectsOn(pasted, 3)]).toEqual([3, 9, ['LFO wah']]);
    const six = paste(withElementCount(blank, 6).rhythm, whole, cell(FILL_1, 0), source);
    expect(effectsOn(six.rhythm.elements[FILL_1], 3)).toEqual([]);
    expect(six.remarks.join()).toMatch(/only a CT-X rhythm holds them/);
  });

  it('pastes a whole part element for element, even among six', () => {
    const source = withCells(blank, FILL_1, { 3: [48] });
    const part = { elements: columnsOf(source), parts: [3] };
    const { rhythm } = paste(withElementCount(blank, 6).rhythm, part, cell(VAR_2, 4), source);
    expect(startsOf(rhythm, FILL_1, 4)).toEqual([48]);
    expect(startsOf(clearCells(rhythm, cell(FILL_1, 4)), FILL_1, 4)).toEqual([]);
  });

  it('always gives a file that verifies, even from a track that would crash a keyboard', () => {
    const place = fc.record({
      element: fc.integer({ min: 0, max: 11 }),
      part: fc.constantFrom(...PARTS),
      bars: fc.integer({ min: 1, max: 4 }),
      metre: fc.constantFrom(...METRES),
      ticks: fc.array(fc.nat(1500), { maxLength: 6 }),
    });
    const rhythmOf = ({ element, part, ticks, ...length }, events) =>
      withCells(blank, element, { [part]: ticks }, { ...length, events });
    const check = (from, to, isWhole, shift) => {
      const source = rhythmOf(from, [{ tick: 3, code: Code.Crash, value: 0 }]);
      const block = { elements: [from.element], parts: isWhole ? PARTS : [from.part] };
      const target = shiftBlock(source, cell(to.element, to.part), 0, shift);
      const { rhythm } = paste(rhythmOf(to, []), block, target, source);
      const read = readRhythm(writeRhythm(rhythm));
      expect(checkRhythm(read)).toEqual([]);
      if (isWhole) expect(metreOf(read.elements[to.element])).toEqual(from.metre);
    };
    fc.assert(fc.property(place, place, fc.boolean(), fc.integer({ min: -2, max: 2 }), check), {
      seed: 1,
      numRuns: 80,
    });
  });
});
