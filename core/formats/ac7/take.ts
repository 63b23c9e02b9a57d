/** Turns what is played over a looping element into notes and controller events. */
import { SIXTEENTH, type TrackNote } from './events';
import { withPoints, type Lane } from './lanes';
import { addNotes, selectWhere, type Passage } from './passage';
import { nearestStep, type TimeGrid } from './time-grid';

/** A note that starts this close before the loop's end, and lasts beyond it, was meant for the downbeat. */
const EARLY_TICKS = SIXTEENTH / 2;

interface HeldKey {
  readonly start: number;
  readonly velocity: number;
}

interface LaneMove {
  readonly lane: Lane;
  readonly value: number;
  readonly time: number;
  /** The move replaces what the lane had from this time on. */
  readonly since: number;
}

/** Every time here is in ticks since the loop first started, and is negative during the count-in. */
export class Take {
  private readonly held = new Map<number, HeldKey>();
  /** The ticks of these notes are times too. */
  private finished: TrackNote[] = [];
  private moves: LaneMove[] = [];
  private readonly lastMoves = new Map<Lane, number>();

  /** Notes start on the steps of `grid`, which may change while the take runs. */
  constructor(private readonly grid: () => TimeGrid) {}

  press(note: number, velocity: number, time: number): void {
    this.release(note, time);
    // Playing along with the count-in is not recorded, but a downbeat that comes a little early is.
    if (time >= -Math.max(SIXTEENTH, this.grid().step / 2)) this.held.set(note, { start: time, velocity });
  }

  release(note: number, time: number): void {
    const key = this.held.get(note);
    this.held.delete(note);
    if (key) this.finished.push(this.noteOf(note, key, time));
  }

  releaseAll(time: number): void {
    for (const note of [...this.held.keys()]) this.release(note, time);
  }

  /** While a wheel or knob keeps moving, it replaces what its lane had. */
  move(lane: Lane, value: number, exactTime: number): void {
    const time = Math.max(0, Math.round(exactTime));
    const last = this.lastMoves.get(lane) ?? -Infinity;
    this.moves.push({ lane, value, time, since: time - last <= this.grid().beat ? Math.min(last + 1, time) : time });
    this.lastMoves.set(lane, time);
  }

  private noteOf(note: number, { start, velocity }: HeldKey, time: number): TrackNote {
    const grid = this.grid();
    const snapped = nearestStep(Math.max(0, start), grid);
    const loopEnd = Math.ceil(snapped / grid.end) * grid.end;
    const tick = loopEnd - snapped <= EARLY_TICKS && time > loopEnd + EARLY_TICKS ? loopEnd : snapped;
    return { tick, length: Math.max(1, Math.round(time - start)), note, velocity };
  }

  private intoLoop(note: TrackNote): TrackNote {
    return { ...note, tick: note.tick % this.grid().end };
  }

  /** Returns the notes that are not in the track yet, as far as they have been played. */
  pendingNotes(time: number): TrackNote[] {
    const held = [...this.held].map(([note, key]) => this.noteOf(note, key, time));
    return [...this.finished, ...held].map((note) => this.intoLoop(note));
  }

  hasDue(time: number): boolean {
    return this.moves.length > 0 || this.finished.some(({ tick }) => tick < time);
  }

  /**
   * Adds what has been played to a passage, once. A note that was quantised to a later step waits until that has
   * passed, or it would sound twice.
   */
  writeDue(passage: Passage, time: number): Passage {
    const due = this.finished.filter(({ tick }) => tick < time).map((note) => this.intoLoop(note));
    this.finished = this.finished.filter(({ tick }) => tick >= time);
    let { events } = passage;
    for (const move of this.moves.splice(0)) {
      const tick = move.time % this.grid().end;
      const range = { start: tick - (move.time - move.since), end: tick + 1 };
      events = withPoints(events, move.lane, range, [{ tick, value: move.value }]);
    }
    // Of two notes in one place the first in the list is kept, and that should be the newer.
    return { ...selectWhere(addNotes(passage, due.toReversed()), () => false), events };
  }
}
