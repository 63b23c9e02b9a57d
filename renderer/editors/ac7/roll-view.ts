/** Which part of the roll is in sight, and at what scale. */
import { computed, nextTick, reactive, ref, watch, type Ref } from 'vue';
import { clamp } from '../../../core/base/clamp';
import { SIXTEENTH } from '../../../core/formats/ac7/events';
import { BASS } from '../../../core/formats/ac7/model';
import { allNotesOf, highestOf, lowestOf } from '../../../core/formats/ac7/passage';
import { useElementSize } from '../../widgets/element-size';
import type { RollPoint, RollState } from './roll-state';

/** Until the user zooms, a long element scrolls rather than have its sixteenths narrower than 12 pixels. */
const USUAL_PIXELS_PER_TICK = 12 / SIXTEENTH;
const MAX_PIXELS_PER_TICK = 12;
const ROW_HEIGHTS = { drums: 15, pitches: 12 };
/** An empty track opens with these notes in the middle. */
const USUAL_NOTES = { drums: 43, bass: 40, chords: 64 };

/** A component creates this in its setup. */
export class RollView {
  readonly scroll = reactive({ left: 0, top: 0 });
  readonly size: { readonly width: number; readonly height: number };
  /** This is the scale that the user has zoomed to. */
  private readonly zoom = ref<number>();
  readonly rowHeight = computed(() => ROW_HEIGHTS[this.roll.isDrums.value ? 'drums' : 'pitches']);
  private readonly fittingScale = computed(() => Math.max(1, Math.floor(this.size.width)) / this.roll.grid.value.end);
  readonly pixelsPerTick = computed(() => Math.max(this.fittingScale.value, this.zoom.value ?? USUAL_PIXELS_PER_TICK));

  constructor(
    private readonly roll: RollState,
    private readonly viewport: Readonly<Ref<HTMLElement | null>>,
  ) {
    this.size = useElementSize(viewport);
    // The middle row stays in the middle when the height changes, as it does when the bar for recording appears.
    watch(
      () => this.size.height,
      (height, before) => before > 0 && this.element.scrollBy(0, (before - height) / 2),
    );
  }

  get element(): HTMLElement {
    return this.viewport.value!;
  }

  /** Positions are in pixels from the corner of what is in sight. */
  xOf(tick: number): number {
    return tick * this.pixelsPerTick.value - this.scroll.left;
  }

  yOf(note: number): number {
    return (127 - note) * this.rowHeight.value - this.scroll.top;
  }

  tickAtX(x: number): number {
    return (x + this.scroll.left) / this.pixelsPerTick.value;
  }

  /** Returns the tick and the note under the pointer, or the nearest that there are. */
  pointAt({ clientX, clientY }: MouseEvent): RollPoint {
    this.readScroll();
    const { left, top } = this.element.getBoundingClientRect();
    return {
      tick: clamp(Math.floor(this.tickAtX(clientX - left)), 0, this.roll.grid.value.end - 1),
      note: clamp(127 - Math.floor((clientY - top + this.scroll.top) / this.rowHeight.value), 0, 127),
    };
  }

  readScroll(): void {
    this.scroll.left = this.element.scrollLeft;
    this.scroll.top = this.element.scrollTop;
  }

  /** Zooms around a position, which is the cursor's unless one is given. */
  async zoomBy(factor: number, x = clamp(this.xOf(this.roll.cursor.value.tick), 0, this.size.width)): Promise<void> {
    const tick = this.tickAtX(x);
    const scale = Math.min(this.pixelsPerTick.value * factor, MAX_PIXELS_PER_TICK);
    this.zoom.value = scale > this.fittingScale.value ? scale : 0;
    await nextTick();
    this.element.scrollLeft = tick * this.pixelsPerTick.value - x;
    this.readScroll();
  }

  zoomToFit(): void {
    this.zoom.value = 0;
  }

  /** Scrolls no further than it takes to show a point. */
  reveal({ tick, note }: RollPoint): void {
    const stepWidth = SIXTEENTH * this.pixelsPerTick.value;
    const beyond = (position: number, room: number): number => position - clamp(position, 0, Math.max(0, room));
    this.element.scrollBy(
      beyond(this.xOf(tick), this.size.width - stepWidth),
      beyond(this.yOf(note), this.size.height - this.rowHeight.value),
    );
    this.readScroll();
  }

  /** Turns the page when the playhead has left it. */
  follow(tick: number): void {
    const x = this.xOf(tick);
    if (x < 0 || x > this.size.width) this.element.scrollLeft = tick * this.pixelsPerTick.value;
  }

  /** Shows as many of the track's notes as fit, from the lowest up. */
  scrollToNotes(): void {
    const { roll } = this;
    const pitches = allNotesOf(roll.shown.value).map(({ note }) => note);
    const pitched = roll.state.part.value === BASS ? USUAL_NOTES.bass : USUAL_NOTES.chords;
    const usual = roll.isDrums.value ? USUAL_NOTES.drums : pitched;
    const { clientHeight } = this.element;
    const halfRows = Math.max(0, Math.floor(clientHeight / this.rowHeight.value / 2) - 1);
    const lowest = lowestOf(pitches);
    const middle =
      pitches.length > 0 ? Math.min(Math.round((lowest + highestOf(pitches)) / 2), lowest + halfRows) : usual;
    roll.moveCursor({ note: middle });
    this.element.scrollTop = (127.5 - middle) * this.rowHeight.value - clientHeight / 2;
    this.readScroll();
  }
}
