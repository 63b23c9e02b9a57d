/** The roll's commands, and what its other keys do. */
import { VARIATIONS } from '../../../core/formats/ac7/model';
import { addNotes, allNotesOf, canMoveSelected, changeVelocities, isAmong } from '../../../core/formats/ac7/passage';
import { moveSelected, paintRow, quantiseEnds, quantiseStarts } from '../../../core/formats/ac7/passage';
import { resizeSelected, selectWhere, type Passage } from '../../../core/formats/ac7/passage';
import { FREE_STEP, isInRange, rangeOfSteps, stepAfter, stepAtOrBefore } from '../../../core/formats/ac7/time-grid';
import { steppedGrid, type TimeGrid } from '../../../core/formats/ac7/time-grid';
import type { CommandHandlers } from '../../documents/editor-commands';
import type { NOTE_COMMANDS } from './commands';
import { TOOLS, type RollPoint, type RollState } from './roll-state';
import type { RollView } from './roll-view';

const ZOOM_FACTOR = 1.5;
const VELOCITY_STEP = 8;
const ARROWS = { Left: [-1, 0], Right: [1, 0], Up: [0, 1], Down: [0, -1] } as const;

/** Returns the step after or before a tick, or the tick itself if the direction is 0. */
export function stepFrom(tick: number, direction: number, grid: TimeGrid): number {
  if (direction === 0) return tick;
  return direction > 0 ? stepAfter(tick, grid) : stepAtOrBefore(tick - 1, grid);
}

/** Returns a test for the notes that sound in the box between two points. */
export function isInBox(
  roll: RollState,
  from: RollPoint,
  to: RollPoint,
): (note: RollPoint & { length: number }) => boolean {
  return (each) =>
    isInRange(each.note, { start: Math.min(from.note, to.note), end: Math.max(from.note, to.note) + 1 }) &&
    each.tick <= Math.max(from.tick, to.tick) &&
    each.tick + roll.shownLengthOf(each) > Math.min(from.tick, to.tick);
}

export class RollActions {
  /** Shift and the arrow keys select from this point, for as long as the cursor is where they left it. */
  private box: { readonly anchor: RollPoint; readonly cursor: RollPoint } | undefined;

  constructor(
    private readonly roll: RollState,
    private readonly view: RollView,
  ) {}

  /** Changes the selected notes, or else the note under the cursor. */
  private change(edit: (passage: Passage) => Passage): void {
    const { target, hasSelection } = this.roll;
    if (!target) return;
    const edited = edit(target);
    this.roll.commit(hasSelection.value ? edited : selectWhere(edited, () => false));
  }

  private move(ticks: number, semitones: number): void {
    const { roll } = this;
    const { target } = roll;
    const { end } = roll.grid.value;
    if (!target || !canMoveSelected(target, ticks, semitones, end)) return;
    const moved = moveSelected(target, ticks, semitones, end);
    const first = moved.selected[0]!;
    roll.commit(moved);
    roll.moveCursor(first);
    this.view.reveal(first);
    if (semitones !== 0) void roll.playback.previewNote(first);
  }

  /** Adds a note at a point, or removes the one that is there. */
  toggleNote(point = this.roll.cursor.value): void {
    const { roll } = this;
    const hit = roll.noteAt(point);
    if (hit) return roll.commit({ ...selectWhere(roll.settled.value, isAmong([hit])), selected: [] });
    const note = roll.newNoteAt(point);
    roll.commit(selectWhere(addNotes(roll.settled.value, [note]), () => false));
    void roll.playback.previewNote(note);
  }

  /** Puts a note on each step of the cursor's row, within the selected stretch of time if there is one. */
  private fillRow(): void {
    const { roll } = this;
    const grid = steppedGrid(roll.grid.value);
    const range = roll.range.value ?? { start: 0, end: grid.end };
    roll.commit(paintRow(roll.settled.value, roll.newNoteAt(roll.cursor.value), range, grid));
  }

  /** With nothing selected, the whole track is quantised. */
  private quantise(edit: (passage: Passage) => Passage): void {
    const { roll } = this;
    if (roll.hasSelection.value) return roll.commit(edit(roll.passage.value));
    roll.commit(selectWhere(edit(selectWhere(roll.settled.value, () => true)), () => false));
  }

  private moveCursor(changes: Partial<RollPoint>): void {
    this.roll.moveCursor(changes);
    this.view.reveal(this.roll.cursor.value);
  }

  private stepCursor(steps: number, semitones: number): void {
    const { tick, note } = this.roll.cursor.value;
    this.moveCursor({ tick: stepFrom(tick, steps, steppedGrid(this.roll.grid.value)), note: note + semitones });
  }

  private extendBox(steps: number, semitones: number): void {
    const { roll } = this;
    const anchor = this.box?.cursor === roll.cursor.value ? this.box.anchor : roll.cursor.value;
    this.stepCursor(steps, semitones);
    const cursor = roll.cursor.value;
    const { start, end } = rangeOfSteps(anchor.tick, cursor.tick, steppedGrid(roll.grid.value));
    this.box = { anchor, cursor };
    roll.select(isInBox(roll, { tick: start, note: anchor.note }, { tick: end - 1, note: cursor.note }));
  }

  get commandHandlers(): CommandHandlers<keyof typeof NOTE_COMMANDS> {
    const { roll, view } = this;
    const grid = roll.grid.value;
    const when = (isEnabled: boolean, run: () => unknown): (() => unknown) | undefined => (isEnabled ? run : undefined);
    const hasSelection = roll.hasSelection.value;
    const canQuantise = grid.step !== FREE_STEP && allNotesOf(roll.settled.value).length > 0;
    const isLoop = VARIATIONS.includes(roll.state.elementIndex);
    return {
      remove: when(roll.canCopy, () => roll.remove()),
      duplicate: when(roll.canCopy, () => roll.duplicate()),
      selectRow: () => roll.select(({ note }) => note === roll.cursor.value.note),
      fillRow: () => this.fillRow(),
      quantise: when(canQuantise, () => this.quantise((passage) => quantiseStarts(passage, grid, isLoop))),
      quantiseEnds: when(canQuantise, () => this.quantise((passage) => quantiseEnds(passage, grid))),
      earlier: when(hasSelection, () => this.move(-grid.step, 0)),
      later: when(hasSelection, () => this.move(grid.step, 0)),
      up: when(hasSelection, () => this.move(0, 1)),
      down: when(hasSelection, () => this.move(0, -1)),
      octaveUp: when(roll.target !== undefined, () => this.move(0, 12)),
      octaveDown: when(roll.target !== undefined, () => this.move(0, -12)),
      nextTool: () => (roll.tool = TOOLS[(TOOLS.indexOf(roll.tool) + 1) % TOOLS.length]!),
      zoomIn: () => view.zoomBy(ZOOM_FACTOR),
      zoomOut: () => view.zoomBy(1 / ZOOM_FACTOR),
      zoomToFit: () => view.zoomToFit(),
    };
  }

  /** These act when no enabled command has the key. */
  get keyActions(): Record<string, () => unknown> {
    const { roll } = this;
    const grid = roll.grid.value;
    const actions: Record<string, () => unknown> = {
      Enter: () => this.toggleNote(),
      Escape: () => roll.select(() => false),
      Home: () => this.moveCursor({ tick: 0 }),
      End: () => this.moveCursor({ tick: grid.end }),
      PageUp: () => this.stepCursor(0, 12),
      PageDown: () => this.stepCursor(0, -12),
      'Mod+Left': () => this.change((passage) => resizeSelected(passage, -grid.step, grid)),
      'Mod+Right': () => this.change((passage) => resizeSelected(passage, grid.step, grid)),
      'Alt+Left': () => this.move(-1, 0),
      'Alt+Right': () => this.move(1, 0),
      'Alt+Up': () => this.change((passage) => changeVelocities(passage, VELOCITY_STEP)),
      'Alt+Down': () => this.change((passage) => changeVelocities(passage, -VELOCITY_STEP)),
    };
    for (const [key, [steps, semitones]] of Object.entries(ARROWS)) {
      actions[key] = () => this.stepCursor(steps, semitones);
      actions[`Shift+${key}`] = () => this.extendBox(steps, semitones);
    }
    return actions;
  }
}
