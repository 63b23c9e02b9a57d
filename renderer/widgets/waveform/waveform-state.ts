/** All that a waveform editor knows besides the sound: its view, its selection, an unfinished edit, and its player. */
import { computed, ref, shallowRef, watch } from 'vue';
import { fitShape, isSameShape, type SampleRange, type Shape } from '../../../core/audio/shape';
import { nearestCrossing, type Channels } from '../../../core/audio/zero-crossings';
import { clamp } from '../../../core/base/clamp';
import type { LoopPlace, ShapeLimits } from './handles';
import { routeFor, seamRoute, type Route } from './route';
import { RoutePlayer, type Performance } from './route-player';
import { roundPosition, type Clock, type TimeUnit } from './ruler';
import { fitView, isInView, revealing, WHOLE_VIEW, zoomed, type View } from './view';

/** Snapping looks this many pixels to each side for a zero crossing. */
const SNAP_PIXELS = 12;

export interface WaveformSound {
  /** These are the samples before any edit. They must hold at least one sample, and must never be changed. */
  readonly channels: Channels;
  readonly sampleRate: number;
  readonly shape: Shape;
  /** The sound is drawn this many dB louder than its shape says, for a change of level that has no handle. */
  readonly levelling?: number;
  readonly loopPlace?: LoopPlace;
  readonly allowsPingPong?: boolean;
  /** These loops are marked on the ruler, but are not the one that is edited. */
  readonly otherLoops?: readonly (SampleRange & { readonly label: string })[];
  /** This replaces the playing of the samples themselves. It returns undefined if there is nothing to play. */
  readonly perform?: (route: Route) => Performance | undefined;
}

export class WaveformState {
  readonly cursor = ref(0);
  readonly selection = shallowRef<SampleRange>();
  /** This is the shape while a gesture lasts, and until the owner has taken it. */
  readonly draft = shallowRef<Shape>();
  readonly snaps = ref(true);
  readonly repeats = ref(false);
  readonly unit = ref<TimeUnit>('seconds');
  /** The editor's view keeps this equal to its width in pixels. */
  readonly width = ref(1);
  readonly player: RoutePlayer;
  private readonly wantedView = shallowRef(WHOLE_VIEW);
  private isPlayingSeam = false;
  /** This counts the shapes that the owner has been given, and has not taken yet. */
  private pendingCount = 0;

  readonly sound = computed(() => this.getSound());
  readonly length = computed(() => this.sound.value.channels[0]!.length);
  readonly shape = computed(() => fitShape(this.draft.value ?? this.sound.value.shape, this.length.value));
  readonly view = computed(() => fitView(this.wantedView.value, this.length.value));
  readonly clock = computed((): Clock => ({ sampleRate: this.sound.value.sampleRate, unit: this.unit.value }));
  readonly samplesPerPixel = computed(() => this.view.value.length / this.width.value);
  readonly limits = computed((): ShapeLimits => ({
    length: this.length.value,
    loopPlace: this.sound.value.loopPlace ?? 'anywhere',
  }));

  /** `onChange` is called once for each gesture. If it returns a promise, the new shape is shown until that settles. */
  constructor(
    label: string,
    private readonly getSound: () => WaveformSound,
    private readonly onChange: (shape: Shape) => unknown,
  ) {
    this.player = new RoutePlayer(label);
    watch(this.length, () => {
      this.select(0);
      this.show(WHOLE_VIEW);
    });
    watch([this.sound, this.repeats], () => this.carryOn());
    watch(this.player.position, (position, before) => {
      // The view turns a page when the playhead leaves it, but stays where the user has scrolled away to.
      const view = this.view.value;
      if (position === undefined || before === undefined || this.draft.value || this.isPlayingSeam) return;
      const isShortLoop = position < before && before - position < view.length;
      if (isInView(view, before) && !isInView(view, position) && !isShortLoop) this.show({ ...view, start: position });
    });
  }

  show(view: View): void {
    this.wantedView.value = view;
  }

  reveal(position: number): void {
    this.show(revealing(this.view.value, position));
  }

  scroll(samples: number): void {
    this.show({ ...this.view.value, start: this.view.value.start + samples });
  }

  /** Without `around`, it zooms around the selection or the cursor if that is in view, and else around the middle. */
  zoom(factor: number, around?: number): void {
    const view = this.view.value;
    const selection = this.selection.value;
    const focus = selection ? (selection.start + selection.end) / 2 : this.cursor.value;
    this.show(zoomed(view, factor, around ?? (isInView(view, focus) ? focus : view.start + view.length / 2)));
  }

  /** Selects from an anchor to the cursor's new place. If the two are equal, nothing is selected. */
  select(anchor: number, to = anchor): void {
    const from = clamp(anchor, 0, this.length.value);
    const cursor = clamp(to, 0, this.length.value);
    this.cursor.value = cursor;
    this.selection.value = from === cursor ? undefined : { start: Math.min(from, cursor), end: Math.max(from, cursor) };
  }

  /** Turns a position under the pointer into a sample: the nearest zero crossing if it snaps, or else a round time. */
  settle(position: number, snaps: boolean, mustRise = false): number {
    const length = this.length.value;
    const samplesPerPixel = this.samplesPerPixel.value;
    if (position < samplesPerPixel / 2) return 0;
    if (position > length - samplesPerPixel / 2) return length;
    const rounded = Math.min(length, roundPosition(position, samplesPerPixel, this.clock.value));
    const reach = Math.ceil(SNAP_PIXELS * samplesPerPixel);
    return snaps ? nearestCrossing(this.sound.value.channels, rounded, reach, mustRise) : rounded;
  }

  /** Hands a shape to the owner, as one step of undo. */
  async commit(shape: Shape): Promise<void> {
    const isAwaitingOwner = this.pendingCount > 0;
    this.draft.value = shape;
    this.pendingCount++;
    try {
      if (isAwaitingOwner || !isSameShape(shape, this.sound.value.shape)) await this.onChange(shape);
    } finally {
      this.pendingCount--;
      if (this.draft.value === shape) this.draft.value = undefined;
    }
  }

  private get route(): Route {
    const choices = { selection: this.selection.value, cursor: this.cursor.value, repeats: this.repeats.value };
    return routeFor(this.shape.value, choices);
  }

  private perform(route: Route): Performance | undefined {
    const { channels, sampleRate, perform } = this.sound.value;
    return perform ? perform(route) : { versions: [channels], sampleRate, route, shape: this.shape.value };
  }

  private playRoute(route: Route, isSeam: boolean): void {
    const performance = this.perform(route);
    this.isPlayingSeam = isSeam;
    if (performance) this.player.play(performance);
  }

  play(): void {
    this.playRoute(this.route, false);
  }

  playSeam(): void {
    const { loop } = this.shape.value;
    if (loop) this.playRoute(seamRoute(loop, this.sound.value.sampleRate), true);
  }

  /** Starts again from the cursor or the selection, if the sound is playing. */
  replay(): void {
    if (this.player.position.value !== undefined) this.play();
  }

  /** An edit is heard at once, from the place that playing has reached. */
  private carryOn(): void {
    if (this.player.position.value === undefined) return;
    if (this.isPlayingSeam) return this.playSeam();
    this.player.carryOn((position) => {
      const { route } = this;
      const first = this.selection.value?.start ?? this.shape.value.start;
      if (position >= first && position < route.end) return this.perform({ ...route, start: Math.round(position) });
      return this.perform(position < first || route.loop ? route : { ...route, start: route.end - 1 });
    });
  }
}
