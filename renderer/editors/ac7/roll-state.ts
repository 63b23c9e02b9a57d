/** The notes of the chosen track: which are selected, where the cursor is, and the edits to them. */
import { computed, ref, shallowRef, triggerRef, watch } from 'vue';
import { sameBytes } from '../../../core/base/binary/equal';
import { clamp } from '../../../core/base/clamp';
import { counted } from '../../../core/base/text/wording';
import { withLength } from '../../../core/formats/ac7/edit';
import { SIXTEENTH, type TrackNote } from '../../../core/formats/ac7/events';
import { isLaneEvent } from '../../../core/formats/ac7/lanes';
import { isDrumPart, KIT_BANK, MAX_MEASURES, measuresOf, metreOf, placeOf } from '../../../core/formats/ac7/model';
import { ticksIn, type Element, type Track } from '../../../core/formats/ac7/model';
import { copyNotes, pasteNotes, rangeOfNotes, ticksNeededBy, type NoteClip } from '../../../core/formats/ac7/note-clip';
import { allNotesOf, isAmong, passageOf, selectWhere, withPassage } from '../../../core/formats/ac7/passage';
import type { Passage } from '../../../core/formats/ac7/passage';
import {
  isInRange,
  stepAtOrBefore,
  steppedGrid,
  timeGridOf,
  type TickRange,
} from '../../../core/formats/ac7/time-grid';
import { drumName } from '../../../core/midi/general-midi';
import { noteName } from '../../../core/midi/messages';
import { useNotices } from '../../base/notices';
import { clipboard } from './clipboard';
import type { RhythmEditorState } from './editor-state';
import type { RhythmPlayback } from './rhythm-playback';

export const TOOLS = ['Select', 'Draw', 'Paint'] as const;

export type Tool = (typeof TOOLS)[number];

export interface RollPoint {
  readonly tick: number;
  readonly note: number;
}

export class RollState {
  readonly step = ref(SIXTEENTH);
  /** New notes get this velocity. */
  readonly velocity = ref(100);
  readonly cursor = shallowRef<RollPoint>({ tick: 0, note: 60 });
  /** This is the index of the lane that is shown, or -1 for the velocities. */
  readonly laneIndex = ref(-1);
  /** A drag shows its result here, and changes the rhythm only when it ends. */
  readonly draft = shallowRef<Passage>();
  /** If the selection is a stretch of time, this is it. */
  readonly range = shallowRef<TickRange>();
  private readonly tools = ref<Record<'drums' | 'pitches', Tool>>({ drums: 'Paint', pitches: 'Draw' });
  /** Each version of a track remembers its selection and the notes under that, so that undo brings them back too. */
  private readonly passages = shallowRef(new WeakMap<Track, Passage>());

  private readonly track = computed(() => this.state.track);
  readonly grid = computed(() => timeGridOf(this.state.element, this.step.value));
  readonly isDrums = computed(() => {
    const part = this.state.part.value;
    return isDrumPart(part) || this.state.element.mixer[part]!.bank === KIT_BANK;
  });

  /** This is what the track's bytes hold. */
  private readonly written = computed(() => passageOf(this.track.value, this.grid.value.end));
  /** Edits start from this. */
  readonly passage = computed(() => this.passages.value.get(this.track.value) ?? this.written.value);
  /** This is what the track's bytes hold, with the selection. */
  readonly settled = computed(() => selectWhere(this.written.value, isAmong(this.passage.value.selected)));
  readonly shown = computed(() => this.draft.value ?? this.settled.value);
  readonly hasSelection = computed(() => this.passage.value.selected.length > 0);

  constructor(
    readonly state: RhythmEditorState,
    readonly playback: RhythmPlayback,
  ) {
    watch(this.track, () => (this.range.value = undefined), { flush: 'sync' });
    watch(this.grid, ({ end }) => this.cursor.value.tick > end && this.moveCursor({ tick: 0 }));
  }

  get tool(): Tool {
    return this.tools.value[this.isDrums.value ? 'drums' : 'pitches'];
  }

  set tool(tool: Tool) {
    this.tools.value[this.isDrums.value ? 'drums' : 'pitches'] = tool;
  }

  nameOf(note: number): string {
    return this.isDrums.value ? `${note} ${drumName(note) ?? ''}`.trim() : noteName(note);
  }

  /** A drum's stroke is shown no longer than a step, whatever its length. */
  shownLengthOf({ length }: Pick<TrackNote, 'length'>): number {
    return this.isDrums.value ? Math.min(steppedGrid(this.grid.value).step, SIXTEENTH) : length;
  }

  /** `leastLength` makes a note that is too short to hit count as longer. */
  noteAt({ tick, note }: RollPoint, leastLength = 1): TrackNote | undefined {
    const covers = (each: TrackNote): boolean =>
      isInRange(tick, { start: each.tick, end: each.tick + Math.max(this.shownLengthOf(each), leastLength) });
    const hits = allNotesOf(this.settled.value).filter((each) => each.note === note && covers(each));
    return hits.sort((a, b) => a.tick - b.tick).at(-1);
  }

  newNoteAt({ tick, note }: RollPoint): TrackNote {
    const grid = this.grid.value;
    const length = this.shownLengthOf({ length: steppedGrid(grid).step });
    return { tick: stepAtOrBefore(Math.min(tick, grid.end - 1), grid), note, length, velocity: this.velocity.value };
  }

  /** The cursor may stand at the very end, where pasting adds bars. */
  moveCursor(changes: Partial<RollPoint>): void {
    const { tick, note } = { ...this.cursor.value, ...changes };
    this.cursor.value = { tick: clamp(tick, 0, this.grid.value.end), note: clamp(note, 0, 127) };
  }

  private remember(track: Track, passage: Passage): void {
    this.passages.value.set(track, passage);
    triggerRef(this.passages);
  }

  select(isSelected: (note: TrackNote) => boolean, range?: TickRange): void {
    this.remember(this.track.value, selectWhere(this.written.value, isSelected));
    this.range.value = range;
  }

  selectRange(range: TickRange): void {
    this.select(({ tick }) => isInRange(tick, range), range);
    this.moveCursor({ tick: range.start });
  }

  /** Writes a passage into the chosen track, as one step of undo. `element` may be a longer copy of the chosen one. */
  commit(passage: Passage, element: Element = this.state.element): void {
    const before = this.state.trackIn(element);
    const track = withPassage(before, passage, ticksIn(element));
    const isUnchanged = element === this.state.element && this.isSameAsWritten(track);
    this.remember(isUnchanged ? before : track, passage);
    if (!isUnchanged) this.state.editTrack(track, element);
  }

  private isSameAsWritten({ data }: Track): boolean {
    return sameBytes(data, withPassage(this.track.value, this.written.value, this.grid.value.end).data);
  }

  /** Ends a drag. */
  commitDraft(): void {
    const draft = this.draft.value;
    this.draft.value = undefined;
    if (draft) this.commit(draft);
  }

  /** Returns what a command acts on: the selection, or else the note under the cursor. */
  get target(): Passage | undefined {
    if (this.hasSelection.value) return this.passage.value;
    const note = this.noteAt(this.cursor.value);
    return note && selectWhere(this.settled.value, isAmong([note]));
  }

  get canCopy(): boolean {
    return this.range.value !== undefined || this.target !== undefined;
  }

  private makeClip(): { clip: NoteClip; range: TickRange } {
    const passage = this.range.value ? this.passage.value : this.target!;
    const range = this.range.value ?? rangeOfNotes(passage.selected, this.grid.value);
    return { clip: copyNotes(passage, range, this.range.value !== undefined), range };
  }

  /** The cursor goes to the copy's start, so that pasting into another cell keeps the notes' time. */
  copy(): void {
    const { clip, range } = this.makeClip();
    clipboard.value = { notes: clip };
    this.moveCursor({ tick: range.start });
  }

  /** Removes the selected notes, and the bends and controllers of a selected stretch of time. */
  remove(passage = this.range.value ? this.passage.value : this.target!): void {
    const range = this.range.value;
    const events = passage.events.filter((event) => !(range && isLaneEvent(event) && isInRange(event.tick, range)));
    this.commit({ ...passage, selected: [], events });
  }

  cut(): void {
    const passage = this.range.value ? this.passage.value : this.target!;
    this.copy();
    this.remove(passage);
  }

  /** Pastes notes, and adds bars to the element if they need them. The cursor goes to their end. */
  paste(clip: NoteClip, at = this.cursor.value.tick): void {
    const { element, elementIndex } = this.state;
    const needed = Math.ceil(ticksNeededBy(clip, at) / this.grid.value.bar);
    if (needed > MAX_MEASURES) throw new Error(`An element holds up to ${MAX_MEASURES} bars. Paste the notes earlier.`);
    const sized = needed > measuresOf(element) ? withLength(element, metreOf(element), needed) : element;
    const end = ticksIn(sized);
    this.commit(pasteNotes(passageOf(this.state.trackIn(sized), end), clip, at, end), sized);
    this.moveCursor({ tick: at + clip.span });
    if (sized !== element) useNotices().show(`${placeOf(elementIndex)} now has ${counted(needed, 'bar')}.`);
  }

  duplicate(): void {
    const isStretch = this.range.value !== undefined;
    const { clip, range } = this.makeClip();
    this.paste(clip, range.end);
    if (isStretch) this.range.value = { start: range.end, end: range.end + clip.span };
  }
}
