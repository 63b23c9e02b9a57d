/** The cursor and selection in the pattern, and what keys do there. */
import { computed, ref, shallowRef, watch } from 'vue';
import { clamp } from '../../../core/base/clamp';
import {
  channelOfField,
  FIELDS_PER_CHANNEL,
  LAST_FIELD,
  mapBlock,
  shiftRows,
  topNoteOf,
  transposeBlock,
  type Block,
} from '../../../core/formats/tbm/edit';
import { effectTypeOf } from '../../../core/formats/tbm/effects';
import { CHANNELS, MAX_ITEMS, NOTE_CUT } from '../../../core/formats/tbm/model';
import type { SongPosition } from '../../../core/formats/tbm/play/rows';
import { semitoneOfKey } from '../../midi/note-keys';
import type { TrackerEditorState } from './editor-state';
import { cursorStopsOf, type CursorStop } from './layout';

export const MIN_OCTAVE = 2;
export const MAX_OCTAVE = 8;
const CUT_KEYS = ['Digit1', 'Backquote'];

export class Cursor {
  readonly octave = ref(4);
  readonly step = ref(1);
  readonly isEditing = ref(true);
  readonly follows = ref(true);
  /** An edit may shorten the song and leave this outside it, so the getters clamp it. */
  private readonly position = shallowRef({ order: 0, row: 0, stop: 0 });
  /** This is the corner of the selection that lies opposite the cursor. */
  private readonly anchor = shallowRef<{ readonly row: number; readonly field: number }>();
  readonly stops = computed(() => cursorStopsOf(this.tracker.song));
  // Commands depend on these two, which change far less often than the position does.
  readonly orderIndex = computed(() => this.order);
  readonly spansRows = computed(() => this.block.bottom > this.block.top);

  constructor(private readonly tracker: TrackerEditorState) {
    watch(tracker.place, (place) => {
      if (place && this.follows.value && (place.order !== this.order || place.row !== this.row)) this.moveTo(place);
    });
    // This runs at once, so that whoever changes the song can then move the cursor within it.
    watch(tracker.songIndex, () => this.moveTo({ order: 0, row: 0 }), { flush: 'sync' });
  }

  get order(): number {
    return clamp(this.position.value.order, 0, this.tracker.song.order.length - 1);
  }

  get row(): number {
    return clamp(this.position.value.row, 0, this.tracker.song.rowsPerTrack - 1);
  }

  private get stopIndex(): number {
    return clamp(this.position.value.stop, 0, this.stops.value.length - 1);
  }

  get stop(): CursorStop {
    return this.stops.value[this.stopIndex]!;
  }

  get channel(): number {
    return channelOfField(this.stop.field);
  }

  get hasSelection(): boolean {
    return this.anchor.value !== undefined;
  }

  /** Returns the selection, or the cursor's field if nothing is selected. */
  get block(): Block {
    const { row, field } = this.anchor.value ?? { row: this.row, field: this.stop.field };
    const top = Math.min(row, this.row);
    const bottom = Math.min(Math.max(row, this.row), this.tracker.song.rowsPerTrack - 1);
    return {
      order: this.order,
      top,
      bottom,
      left: Math.min(field, this.stop.field),
      right: Math.max(field, this.stop.field),
    };
  }

  moveTo(
    { order = this.order, row = this.row, stop = this.stopIndex }: Partial<SongPosition & { stop: number }>,
    selects = false,
  ): void {
    const anchor = this.anchor.value ?? { row: this.row, field: this.stop.field };
    this.anchor.value = selects && order === this.order ? anchor : undefined;
    this.position.value = {
      order,
      row: clamp(row, 0, this.tracker.song.rowsPerTrack - 1),
      stop: clamp(stop, 0, this.stops.value.length - 1),
    };
  }

  /** Moves up or down, and on into the neighbouring pattern. A selection stays within its pattern. */
  moveRows(by: number, selects = false): void {
    if (selects) return this.moveTo({ row: this.row + by }, true);
    const { order, rowsPerTrack } = this.tracker.song;
    const songRows = order.length * rowsPerTrack;
    const target = this.order * rowsPerTrack + this.row + by;
    const wrapped = ((target % songRows) + songRows) % songRows;
    this.moveTo({ order: Math.floor(wrapped / rowsPerTrack), row: wrapped % rowsPerTrack });
  }

  private moveChannels(by: number): void {
    const channel = (this.channel + by + CHANNELS.length) % CHANNELS.length;
    this.moveTo({ stop: this.stops.value.findIndex(({ field }) => field === channel * FIELDS_PER_CHANNEL) });
  }

  /** A field in a hidden effect column has no stop, so the cursor goes to the last field before it. */
  moveToField(order: number, row: number, field: number): void {
    const shown = this.stops.value.findLast((stop) => stop.field <= field)!;
    this.moveTo({ order, row, stop: this.stops.value.findIndex((stop) => stop.field === shown.field) });
  }

  select({ order, top, bottom, left, right }: Block): void {
    this.moveToField(order, top, left);
    this.anchor.value = { row: bottom, field: right };
  }

  selectAll(): void {
    this.select({ order: this.order, top: 0, bottom: this.tracker.song.rowsPerTrack - 1, left: 0, right: LAST_FIELD });
  }

  transpose(semitones: number): void {
    const noteField = this.channel * FIELDS_PER_CHANNEL;
    const block = this.hasSelection ? this.block : { ...this.block, left: noteField, right: noteField };
    this.tracker.editSong(transposeBlock(this.tracker.song, block, semitones));
  }

  shiftRows(by: 1 | -1): void {
    this.tracker.editSong(shiftRows(this.tracker.song, this.block, by));
  }

  /** Returns the block to copy or clear. A single note takes its instrument with it. */
  get blockWithInstrument(): Block {
    return this.hasSelection || this.stop.field % FIELDS_PER_CHANNEL > 0
      ? this.block
      : { ...this.block, right: this.stop.field + 1 };
  }

  clear(): void {
    this.tracker.editSong(mapBlock(this.tracker.song, this.blockWithInstrument, () => undefined));
  }

  /** Edits neighbouring fields of the cursor's row. Each function maps a field's old bytes to its new ones. */
  private editFields(first: number, ...fields: ((old: readonly number[]) => readonly number[])[]): void {
    const block = { order: this.order, top: this.row, bottom: this.row, left: first, right: first + fields.length - 1 };
    this.tracker.editSong(mapBlock(this.tracker.song, block, (old, _, field) => fields[field - first]!(old)));
  }

  private advance(): void {
    if (!(this.tracker.isPlaying.value && this.follows.value)) this.moveRows(this.step.value);
  }

  /** Enters a note, which sounds until the preview of `key` is ended. Without a `note`, it enters a cut. */
  enterNote(key: unknown, note?: number): void {
    if (note !== undefined && (note < 0 || note > topNoteOf(this.channel))) return;
    if (note !== undefined) this.tracker.preview(key, this.channel, note);
    if (!this.isEditing.value) return;
    const instrument = note === undefined ? 0 : this.tracker.instrumentId.value + 1;
    this.editFields(
      this.channel * FIELDS_PER_CHANNEL,
      () => [note === undefined ? NOTE_CUT : note + 1],
      () => [instrument],
    );
    this.advance();
  }

  /** Sets the type of the effect under the cursor, or else of the channel's first effect. */
  enterEffect(type: number): void {
    const field = Math.max(this.stop.field, this.channel * FIELDS_PER_CHANNEL + 2);
    this.editFields(field, ([, parameter]) => [type, parameter!]);
    this.moveTo({ stop: this.stops.value.findIndex((each) => each.field === field) + 1 });
  }

  /**
   * Enters a hexadecimal digit. The cursor moves from the high digit to the low one, and from there to the next row.
   */
  private enterDigit(digit: number): void {
    const { field, part } = this.stop;
    const withDigit = (byte: number): number =>
      part === 'high' ? (byte & 0x0f) | (digit << 4) : (byte & 0xf0) | digit;
    const isInstrument = field % FIELDS_PER_CHANNEL === 1;
    if (isInstrument) {
      // A row stores an instrument's id plus one, and 0 for none.
      this.editFields(field, ([stored = 0]) => [Math.min(MAX_ITEMS - 1, withDigit(Math.max(0, stored - 1))) + 1]);
    } else {
      this.editFields(field, ([type = 0, parameter = 0]) => [type || effectTypeOf('0'), withDigit(parameter)]);
    }
    if (part === 'high') return this.moveTo({ stop: this.stopIndex + 1 });
    const stopsToFieldStart = isInstrument ? 1 : 2;
    this.moveTo({ stop: this.stopIndex - stopsToFieldStart });
    this.advance();
  }

  private typeNote(event: KeyboardEvent): boolean {
    if (CUT_KEYS.includes(event.code)) {
      this.enterNote(event.code);
      return true;
    }
    const semitone = semitoneOfKey(event);
    if (semitone === undefined) return false;
    if (!event.repeat) this.enterNote(event.code, (this.octave.value - MIN_OCTAVE) * 12 + semitone);
    return true;
  }

  private typeCharacter(event: KeyboardEvent): boolean {
    const { part } = this.stop;
    if (part === 'note') return this.typeNote(event);
    if (!this.isEditing.value) return false;
    const letter = event.key.toUpperCase();
    if (part === 'type' && effectTypeOf(letter)) this.enterEffect(effectTypeOf(letter));
    else if (part !== 'type' && /^[\dA-F]$/.test(letter)) this.enterDigit(parseInt(letter, 16));
    else return false;
    return true;
  }

  /** Handles a key. Returns false if the pattern has no use for it. */
  handleKey(event: KeyboardEvent): boolean {
    const { shiftKey: selects } = event;
    const { rowsPerMeasure, rowsPerTrack } = this.tracker.song;
    const plainKeys: Readonly<Record<string, () => unknown>> = {
      ArrowUp: () => this.moveRows(-1, selects),
      ArrowDown: () => this.moveRows(1, selects),
      ArrowLeft: () => this.moveTo({ stop: this.stopIndex - 1 }, selects),
      ArrowRight: () => this.moveTo({ stop: this.stopIndex + 1 }, selects),
      PageUp: () => this.moveRows(-rowsPerMeasure, selects),
      PageDown: () => this.moveRows(rowsPerMeasure, selects),
      Home: () => this.moveTo({ row: 0 }, selects),
      End: () => this.moveTo({ row: rowsPerTrack }, selects),
      Tab: () => this.moveChannels(selects ? -1 : 1),
      Escape: () => this.moveTo({}),
      Enter: () =>
        this.tracker.isPlaying.value
          ? this.tracker.chip.post({ kind: 'stop' })
          : this.tracker.play({ order: this.order, row: this.row }),
      Delete: () => this.clear(),
      Insert: () => this.shiftRows(1),
      Backspace: () => this.shiftRows(-1),
      '[': () => (this.octave.value = Math.max(MIN_OCTAVE, this.octave.value - 1)),
      ']': () => (this.octave.value = Math.min(MAX_OCTAVE, this.octave.value + 1)),
    };
    const modifiedKeys: Readonly<Record<string, () => unknown>> = {
      ArrowUp: () => this.transpose(selects ? 12 : 1),
      ArrowDown: () => this.transpose(selects ? -12 : -1),
    };
    const isModified = event.ctrlKey || event.metaKey;
    const action = (isModified ? modifiedKeys : plainKeys)[event.key];
    if (!action) return !isModified && !event.altKey && this.typeCharacter(event);
    action();
    return true;
  }
}
