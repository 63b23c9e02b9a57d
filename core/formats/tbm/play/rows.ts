/** The first stage of playing: it decides which row starts on which tick. */
import { MAX_SPEED, MIN_SPEED, SPEED_UNIT, type Song } from '../model';

export interface SongPosition {
  readonly order: number;
  readonly row: number;
}

export class RowClock implements SongPosition {
  order: number;
  row: number;
  speed: number;
  isHalted = false;
  /** Whether the row that has just started was reached from another pattern, or by a jump. */
  hasEnteredPattern = true;
  /** While this is set, that pattern repeats, whatever would come next. */
  repeatedOrder: number | undefined;
  private counter = 0;
  private hasStarted = false;
  /** This is where an effect has asked the song to go after this row. */
  private next: SongPosition | 'halt' | undefined;

  constructor(
    public song: Song,
    { order, row }: SongPosition = { order: 0, row: 0 },
  ) {
    this.order = order;
    this.row = row;
    this.speed = song.speed;
  }

  /** Returns the share of the row that has been played, from 0 to 1. */
  get fraction(): number {
    return this.counter < SPEED_UNIT && this.hasStarted ? 1 : this.counter / this.speed;
  }

  /** Goes on with an edited song. A change to its speed takes hold at once. */
  replaceSong(song: Song): void {
    if (song.speed !== this.song.speed) {
      this.speed = song.speed;
      // If the row has already lasted as long as it now should, the next one starts with the next tick.
      if (this.counter >= this.speed) this.counter = 0;
    }
    this.song = song;
  }

  /** Begins a tick, and returns true if a row starts with it. */
  startTick(): boolean {
    if (this.counter >= SPEED_UNIT) return false;
    if (this.hasStarted) this.advance();
    this.hasStarted = true;
    return !this.isHalted;
  }

  private advance(): void {
    const { next } = this;
    const { order: orders, rowsPerTrack } = this.song;
    this.next = undefined;
    if (next === 'halt') {
      this.isHalted = true;
      return;
    }
    const place = next ?? (this.row + 1 < rowsPerTrack ? undefined : { order: this.order + 1, row: 0 });
    this.hasEnteredPattern = place !== undefined;
    // An edit may have shortened the order while it plays.
    this.order = Math.min(this.order, orders.length - 1);
    if (!place) this.row++;
    else if (this.repeatedOrder !== undefined) {
      this.order = Math.min(this.repeatedOrder, orders.length - 1);
      this.row = 0;
    } else {
      this.order = place.order < orders.length ? place.order : 0;
      this.row = Math.min(place.row, rowsPerTrack - 1);
    }
  }

  endTick(): void {
    this.counter += SPEED_UNIT;
    if (this.counter >= this.speed) this.counter -= this.speed;
  }

  /** Applies an effect if it is one that changes the speed or the position. */
  apply(letter: string, parameter: number): void {
    if (letter === 'C') this.next = 'halt';
    else if (letter === 'F' && parameter >= MIN_SPEED && parameter <= MAX_SPEED) {
      this.speed = parameter;
      this.counter = Math.min(this.counter, parameter - SPEED_UNIT);
    } else if (this.next === 'halt') return;
    else if (letter === 'B') this.next = { order: Math.min(parameter, this.song.order.length - 1), row: 0 };
    else if (letter === 'D') this.next = { order: this.order + 1, row: parameter };
  }
}
