/** Copies, pastes and clears cells: the tracks and the sound of one part in one element. */
import { counted } from '../../base/text/wording';
import { blankTrack } from './blank';
import { addAtoms, delaySendsOf, dropAtoms, withDelaySend, withElement, withLength } from './edit';
import { countNotes } from './events';
import { barsOf, countNotesPastBar, refitTrack, rehomeTrack, withBarsRepeated, type CellPlace } from './fit';
import { resizeTrack } from './length';
import { FIRST_CHANNEL } from './messages';
import { AtomType, measuresOf, metreName, metreOf, PARTS, payloadOf, placeOf, PLAYING_ORDER } from './model';
import { ticksIn, VARIATIONS, type Atom, type Element, type Rhythm, type Track } from './model';

/** These atoms shape one part's sound. Each names its channel in this byte of its payload. */
const CHANNEL_BYTES: Readonly<Record<number, number>> = {
  [AtomType.DrumSwap]: 0,
  [AtomType.DrumAdjustment]: 1,
  [AtomType.DrumEq]: 0,
  [AtomType.PartEq]: 0,
  [AtomType.Dsp]: 1,
};

/** A rectangle of the grid. Its elements are in playing order. */
export interface CellBlock {
  readonly elements: readonly number[];
  readonly parts: readonly number[];
}

/** A rhythm never changes, so a copy is the rhythm and a block of it. */
export interface CellClip extends CellBlock {
  readonly rhythm: Rhythm;
}

export interface PastedCells {
  readonly rhythm: Rhythm;
  readonly block: CellBlock;
  /** These sentences tell what was done to make the cells fit. */
  readonly remarks: readonly string[];
}

/** The first of a pair is copied to the second. */
type Pair = readonly [from: number, to: number];

export const columnsOf = (rhythm: Rhythm): number[] => PLAYING_ORDER.filter((each) => each < rhythm.elements.length);

const tracksOf = (element: Element, part: number): Track[] => element.tracks.filter((track) => track.part === part);

export function withCellTracks(element: Element, part: number, tracks: readonly Track[]): Element {
  const others = element.tracks.filter((track) => track.part !== part);
  return { ...element, tracks: [...others, ...tracks].sort((a, b) => a.part - b.part) };
}

/** Leaves a blank track in each cell, because a CT-X needs one. The cells' sounds stay. */
export function clearCells(rhythm: Rhythm, { elements, parts }: CellBlock): Rhythm {
  const clear = (element: Element, index: number): Element =>
    parts.reduce((cleared, part) => withCellTracks(cleared, part, [blankTrack(index, part)]), element);
  return { ...rhythm, elements: rhythm.elements.map((each, at) => (elements.includes(at) ? clear(each, at) : each)) };
}

function isSoundAtomOf(part: number): (each: Atom) => boolean {
  return ({ type, payload }) => type in CHANNEL_BYTES && payload[CHANNEL_BYTES[type]!] === FIRST_CHANNEL + part;
}

/** Copies a part's tone, mix and effects, as far as the target's family has them. */
function withSoundOf(source: Element, part: number, target: Element, remarks: Set<string>): Element {
  let element: Element = { ...target, mixer: target.mixer.with(part, source.mixer[part]!) };
  if (payloadOf(target, AtomType.DelaySends)) element = withDelaySend(element, part, delaySendsOf(source)[part]!);
  const atoms = source.atoms.filter(isSoundAtomOf(part));
  if (payloadOf(target, AtomType.DspStart)) return addAtoms(dropAtoms(element, isSoundAtomOf(part)), atoms);
  if (atoms.length > 0) remarks.add('DSP, EQ and drum edits were left out, since only a CT-X rhythm holds them.');
  return element;
}

/** Gives an element the length that it should have once it has taken these parts of another. */
function sizedFor(source: Element, rhythm: Rhythm, index: number, parts: readonly Pair[]): Element {
  const target = rhythm.elements[index]!;
  const isWhole = parts.length === PARTS.length && parts.every(([from, to]) => from === to);
  const hasNotes = parts.some(([from]) => countNotes(tracksOf(source, from)) > 0);
  const hasUsualMetre = metreName(metreOf(target)) === metreName(metreOf(rhythm));
  const isUntouched = countNotes(target.tracks) === 0 && measuresOf(target) === 1 && hasUsualMetre;
  if (isWhole || (hasNotes && isUntouched)) return withLength(target, metreOf(source), measuresOf(source));
  const grows = hasNotes && VARIATIONS.includes(index) && measuresOf(source) > measuresOf(target);
  return grows ? withBarsRepeated(target, measuresOf(source)) : target;
}

/** Fits a track to a cell. Bars past the end of the cell's element are hidden. */
function fitTrack(track: Track, source: Element, from: CellPlace, target: Element, to: CellPlace): Track {
  const { count, ticks } = barsOf(target);
  const whole = { count: countNotes([track]) > 0 ? Math.max(count, measuresOf(source)) : count, ticks };
  const wholeEnd = whole.count * ticks;
  const fitted = rehomeTrack(refitTrack(track, barsOf(source), whole), from, to, wholeEnd);
  return whole.count === count ? fitted : resizeTrack(fitted, wholeEnd, ticksIn(target));
}

function pasteColumn(
  clip: CellClip,
  rhythm: Rhythm,
  [from, to]: Pair,
  parts: readonly Pair[],
  takesSound: boolean,
  remarks: Set<string>,
): Element {
  const source = clip.rhythm.elements[from]!;
  const before = rhythm.elements[to]!;
  let element = sizedFor(source, rhythm, to, parts);
  if (ticksIn(element) !== ticksIn(before))
    remarks.add(`${placeOf(to)} now has ${counted(measuresOf(element), 'bar')} of ${metreName(metreOf(element))}.`);
  let lostNotes = 0;
  for (const [fromPart, toPart] of parts) {
    const tracks = tracksOf(source, fromPart);
    const fitted = tracks.map((track) =>
      fitTrack(track, source, { element: from, part: fromPart }, element, { element: to, part: toPart }),
    );
    for (const track of tracks) lostNotes += countNotesPastBar(track, barsOf(source), barsOf(element));
    element = withCellTracks(element, toPart, fitted.length > 0 ? fitted : [blankTrack(to, toPart)]);
    if (takesSound && fromPart === toPart) element = withSoundOf(source, toPart, element, remarks);
  }
  if (lostNotes > 0) remarks.add(`The shorter bars of ${placeOf(to)} had no room for ${counted(lostNotes, 'note')}.`);
  return element;
}

/**
 * Pairs the copied rows or columns with those that take them. They start at the first target, and repeat through a
 * larger selection. A copy of all of them goes each to its own.
 */
function pair(copied: readonly number[], isAll: boolean, targets: readonly number[], all: readonly number[]): Pair[] {
  if (isAll) return copied.filter((each) => all.includes(each)).map((each) => [each, each]);
  const first = all.indexOf(targets[0]!);
  const taking = all.slice(first, first + Math.max(copied.length, targets.length));
  return taking.map((to, at) => [copied[at % copied.length]!, to]);
}

function pairsFor(rhythm: Rhythm, clip: CellClip, target: CellBlock): { elements: Pair[]; parts: Pair[] } {
  const hasAllElements = clip.elements.length === clip.rhythm.elements.length;
  return {
    elements: pair(clip.elements, hasAllElements, target.elements, columnsOf(rhythm)),
    parts: pair(clip.parts, clip.parts.length === PARTS.length, target.parts, PARTS),
  };
}

/** Replaces cells with a copy. With `takesSound`, a cell that stays in its part brings its tone, mix and effects. */
export function pasteCells(rhythm: Rhythm, clip: CellClip, target: CellBlock, takesSound = true): PastedCells {
  const { elements, parts } = pairsFor(rhythm, clip, target);
  const remarks = new Set<string>();
  if (elements.length < clip.elements.length || parts.length < clip.parts.length)
    remarks.add('Cells that fell outside the grid were left out.');
  const pasted = elements.reduce(
    (sum, each) => withElement(sum, each[1], pasteColumn(clip, rhythm, each, parts, takesSound, remarks)),
    rhythm,
  );
  const block = { elements: elements.map(([, to]) => to), parts: parts.map(([, to]) => to) };
  return { rhythm: pasted, block, remarks: [...remarks] };
}

/** Returns a block that is moved by so many columns and rows, or as far as the grid's edges allow. */
export function shiftBlock(rhythm: Rhythm, block: CellBlock, columns: number, rows: number): CellBlock {
  const shift = (own: readonly number[], all: readonly number[], by: number): number[] => {
    const first = Math.max(0, Math.min(all.indexOf(own[0]!) + by, all.length - own.length));
    return all.slice(first, first + own.length);
  };
  return { elements: shift(block.elements, columnsOf(rhythm), columns), parts: shift(block.parts, PARTS, rows) };
}
