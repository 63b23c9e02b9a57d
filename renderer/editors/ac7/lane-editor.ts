/** Edits what the lane shows: the notes' velocities, or the events of one bend or controller. */
import { computed } from 'vue';
import { clamp } from '../../../core/base/clamp';
import { Code, type TrackNote } from '../../../core/formats/ac7/events';
import { LANES, valueAt, valueOnLine, withPoints, type LanePoint } from '../../../core/formats/ac7/lanes';
import type { Passage } from '../../../core/formats/ac7/passage';
import { FREE_STEP, isInRange, rangeOfSteps, steppedGrid, stepsIn } from '../../../core/formats/ac7/time-grid';
import type { TickRange } from '../../../core/formats/ac7/time-grid';
import { startDrag } from '../../widgets/drag';
import { stepFrom } from './roll-actions';
import { LANE_MARGIN } from './roll-drawing';
import type { RollState } from './roll-state';
import type { RollView } from './roll-view';

const VELOCITY_LIMITS = { min: 1, max: 127 };
/** A drawn bend, and any curve on a free grid, has an event every so many ticks. */
const FINE_STEP = 3;
/** The pointer snaps to a lane's resting value from this many pixels away, since a pixel is several values. */
const SNAP_PIXELS = 2;
/** PageUp and PageDown cross a lane's range in this many presses. */
const PAGE_STEPS = 16;

export class LaneEditor {
  /** The lane is undefined while the velocities are shown. */
  readonly lane = computed(() => LANES[this.roll.laneIndex.value]);
  readonly limits = computed(() => this.lane.value ?? VELOCITY_LIMITS);

  /** This is the value at the cursor. The velocities have none where no note starts. */
  readonly value = computed(() => {
    const { selected, unselected, events } = this.roll.shown.value;
    if (this.lane.value) return valueAt(events, this.lane.value, this.roll.cursor.value.tick);
    return [...selected, ...unselected].find(({ tick }) => isInRange(tick, this.cursorStep))?.velocity;
  });

  constructor(
    private readonly roll: RollState,
    private readonly view: RollView,
  ) {}

  private get cursorStep(): TickRange {
    const grid = steppedGrid(this.roll.grid.value);
    const tick = Math.min(this.roll.cursor.value.tick, grid.end - 1);
    return rangeOfSteps(tick, tick, grid);
  }

  /** Only the selected notes change their velocities, unless there is one and the change starts elsewhere. */
  private isOnlyForSelected(first: TickRange): boolean {
    const { selected } = this.roll.passage.value;
    return selected.length > 1 || selected.some(({ tick }) => isInRange(tick, first));
  }

  private withVelocities(
    passage: Passage,
    range: TickRange,
    isOnlyForSelected: boolean,
    velocityOf: (note: TrackNote) => number,
  ): Passage {
    const change = (note: TrackNote): TrackNote =>
      isInRange(note.tick, range) ? { ...note, velocity: clamp(velocityOf(note), 1, 127) } : note;
    const unselected = isOnlyForSelected ? passage.unselected : passage.unselected.map(change);
    return { ...passage, selected: passage.selected.map(change), unselected };
  }

  private pointAt(event: PointerEvent, area: Element): LanePoint {
    const { top, height } = area.getBoundingClientRect();
    const { min, max } = this.limits.value;
    const valuesPerPixel = (max - min) / (height - 2 * LANE_MARGIN);
    const exact = max - (event.clientY - top - LANE_MARGIN) * valuesPerPixel;
    const rest = this.lane.value?.rest ?? Infinity;
    const value = Math.abs(exact - rest) <= SNAP_PIXELS * valuesPerPixel ? rest : clamp(Math.round(exact), min, max);
    return { tick: this.view.pointAt(event).tick, value };
  }

  /** Draws a straight line into a passage, or erases the events along it. */
  private withLine(
    passage: Passage,
    from: LanePoint,
    to: LanePoint,
    erases: boolean,
    isOnlyForSelected: boolean,
  ): Passage {
    const lane = this.lane.value;
    const rollGrid = this.roll.grid.value;
    const isFine = lane && (lane.code === Code.Bend || rollGrid.step === FREE_STEP);
    const grid = isFine ? { ...rollGrid, step: FINE_STEP } : steppedGrid(rollGrid);
    const range = rangeOfSteps(from.tick, to.tick, grid);
    const lastStep = rangeOfSteps(to.tick, to.tick, grid);
    // The step under the pointer takes the pointer's value, wherever in the step that is.
    const valueOf = (tick: number): number => (isInRange(tick, lastStep) ? to.value : valueOnLine(from, to, tick));
    if (!lane) return this.withVelocities(passage, range, isOnlyForSelected, ({ tick }) => valueOf(tick));
    const points = erases ? [] : stepsIn(range, grid).map((tick) => ({ tick, value: valueOf(tick) }));
    return { ...passage, events: withPoints(passage.events, lane, range, points) };
  }

  press(event: PointerEvent, area: Element): void {
    const { roll } = this;
    const first = this.pointAt(event, area);
    const moveCursor = (tick: number): void =>
      roll.moveCursor({ tick: rangeOfSteps(tick, tick, steppedGrid(roll.grid.value)).start });
    moveCursor(first.tick);
    if (event.button !== 0) return;
    const start = roll.passage.value;
    const isOnlyForSelected = this.isOnlyForSelected(this.cursorStep);
    let last = first;
    const move = (moved: PointerEvent): void => {
      const point = this.pointAt(moved, area);
      const base = event.shiftKey ? start : (roll.draft.value ?? start);
      roll.draft.value = this.withLine(base, event.shiftKey ? first : last, point, event.altKey, isOnlyForSelected);
      last = point;
      moveCursor(point.tick);
    };
    move(event);
    startDrag(event, { move, finish: () => roll.commitDraft(), cancel: () => (roll.draft.value = undefined) });
  }

  /** Replaces the lane's events in a range with one value at its start, or with none. */
  replace(range: TickRange, value?: number): void {
    const lane = this.lane.value;
    const passage = this.roll.passage.value;
    const points = value === undefined ? [] : [{ tick: range.start, value }];
    if (lane) this.roll.commit({ ...passage, events: withPoints(passage.events, lane, range, points) });
  }

  /** Sets the value at the cursor. */
  setValue(value: number): void {
    if (this.lane.value) this.replace(this.cursorStep, value);
    else this.changeVelocities(() => value);
  }

  private changeVelocities(velocityOf: (note: TrackNote) => number): void {
    const { roll, cursorStep } = this;
    roll.commit(this.withVelocities(roll.passage.value, cursorStep, this.isOnlyForSelected(cursorStep), velocityOf));
  }

  private changeValue(change: number): void {
    if (this.lane.value) this.setValue(this.value.value! + change);
    else this.changeVelocities(({ velocity }) => velocity + change);
  }

  rest(): void {
    if (this.lane.value) this.setValue(this.lane.value.rest);
  }

  /** Removes the events of the selected stretch of time, or else of the cursor's step. */
  erase(): void {
    this.replace(this.roll.range.value ?? this.cursorStep);
  }

  private stepCursor(direction: number): void {
    const { roll } = this;
    roll.moveCursor({ tick: stepFrom(roll.cursor.value.tick, direction, steppedGrid(roll.grid.value)) });
    this.view.reveal(roll.cursor.value);
  }

  get keyActions(): Record<string, () => unknown> {
    const { min, max } = this.limits.value;
    const page = Math.ceil((max - min) / PAGE_STEPS);
    return {
      Left: () => this.stepCursor(-1),
      Right: () => this.stepCursor(1),
      Up: () => this.changeValue(1),
      Down: () => this.changeValue(-1),
      PageUp: () => this.changeValue(page),
      PageDown: () => this.changeValue(-page),
      Enter: () => this.rest(),
      Delete: () => this.erase(),
      Backspace: () => this.erase(),
    };
  }
}
