/** The cursor, the mutes and the playing of one open song. None of it is saved in the file. */
import { computed, ref, shallowRef, watch, type Ref } from 'vue';
import { clamp } from '../../../core/base/clamp';
import { patternAt } from '../../../core/formats/xm/cells';
import { channelCountOf } from '../../../core/formats/xm/edit';
import type { SongPlace } from '../../../core/formats/xm/live/live-player';
import { ordersOf, type Pattern, type XmModule } from '../../../core/formats/xm/module';
import { playableBytesOf } from '../../../core/formats/xm/variants';
import type { WorkletPlayer } from '../../playback/worklet-player';
import type { SongRequest, SongState } from './song-messages';

export interface Cursor extends SongPlace {
  readonly channel: number;
}

type SongPlayer = Pick<WorkletPlayer<SongRequest, SongState>, 'state' | 'post' | 'play'>;

export class XmViewState {
  /** While this is on, the cursor goes with the playing row, and moving the cursor moves the song. */
  readonly follows = ref(true);
  readonly repeats = ref(false);
  readonly muted = shallowRef<readonly number[]>([]);
  readonly channelCount = computed(() => channelCountOf(this.module.value));
  /** These are the patterns' numbers, in their order. A song that lists none plays pattern 0. */
  readonly orders = computed(() => {
    const orders = ordersOf(this.module.value);
    return orders.length > 0 ? orders : [0];
  });
  private readonly wantedCursor = shallowRef<Cursor>({ order: 0, row: 0, channel: 0 });
  readonly cursor = computed(() => this.withinSong(this.wantedCursor.value));
  readonly pattern = computed(() => this.patternOfOrder(this.cursor.value.order));
  /** The worklet reports many times in a row, and this changes only with the row. */
  readonly playing = computed<SongPlace | undefined>((previous) => {
    const place = this.player.state.value?.place;
    return place?.order === previous?.order && place?.row === previous?.row ? previous : place;
  });
  readonly isFollowing = computed(() => this.follows.value && this.playing.value !== undefined);
  /** A solo goes back to these mutes. */
  private mutedBeforeSolo: readonly number[] = [];

  constructor(
    readonly module: Readonly<Ref<XmModule>>,
    private readonly player: SongPlayer,
  ) {
    const atOnce = { flush: 'sync' } as const;
    watch(module, (song) => player.post({ kind: 'load', bytes: playableBytesOf(song) }), { immediate: true });
    watch(this.muted, (channels) => player.post({ kind: 'mute', channels }), atOnce);
    watch(this.repeats, (repeats) => player.post({ kind: 'repeat', repeats }), atOnce);
    watch([this.playing, this.follows], ([place, follows]) => follows && place && this.setCursor(place), atOnce);
    watch(
      () => player.state.value?.hasEnded,
      (hasEnded) => hasEnded && this.follows.value && this.setCursor({ order: 0, row: 0 }),
      atOnce,
    );
  }

  private patternOfOrder(order: number): Pattern {
    return patternAt(this.module.value, this.orders.value[order]!);
  }

  private withinSong({ order, row, channel }: Cursor): Cursor {
    const nearestOrder = clamp(order, 0, this.orders.value.length - 1);
    return {
      order: nearestOrder,
      row: clamp(row, 0, this.patternOfOrder(nearestOrder).rows - 1),
      channel: clamp(channel, 0, this.channelCount.value - 1),
    };
  }

  /** Moves the cursor, and leaves the song where it is. */
  setCursor(to: Partial<Cursor>): void {
    this.wantedCursor.value = this.withinSong({ ...this.cursor.value, ...to });
  }

  /** Moves the cursor, and takes the song along if the cursor is following it. */
  moveTo(to: Partial<Cursor>): void {
    const before = this.cursor.value;
    this.setCursor(to);
    const { order, row } = this.cursor.value;
    const hasMoved = order !== before.order || row !== before.row;
    if (hasMoved && this.isFollowing.value) this.play();
  }

  /** Moves by rows, on into the orders before and after. */
  moveRows(count: number): void {
    let { order, row } = this.cursor.value;
    row += count;
    while (row < 0 && order > 0) row += this.patternOfOrder(--order).rows;
    while (row >= this.patternOfOrder(order).rows && order < this.orders.value.length - 1)
      row -= this.patternOfOrder(order++).rows;
    this.moveTo({ order, row });
  }

  moveOrders(count: number): void {
    const order = this.cursor.value.order + count;
    if (order >= 0 && order < this.orders.value.length) this.moveTo({ order, row: 0 });
  }

  play({ order, row }: SongPlace = this.cursor.value): void {
    this.player.play({ kind: 'play', from: { order, row } });
  }

  isMuted(channel: number): boolean {
    return this.muted.value.includes(channel);
  }

  isSolo(channel: number): boolean {
    const others = this.channelsOtherThan(channel);
    return others.length > 0 && !this.isMuted(channel) && others.every((other) => this.isMuted(other));
  }

  toggleMute(channel: number): void {
    const others = this.muted.value.filter((each) => each !== channel);
    this.muted.value = this.isMuted(channel) ? others : [...others, channel];
    this.mutedBeforeSolo = [];
  }

  /** Ending a solo brings back the mutes from before it, even if it has moved to another channel meanwhile. */
  toggleSolo(channel: number): void {
    if (this.isSolo(channel)) {
      this.muted.value = this.mutedBeforeSolo;
      return;
    }
    const others = this.channelsOtherThan(channel);
    if (!others.some((other) => this.isSolo(other))) this.mutedBeforeSolo = this.muted.value;
    this.muted.value = others;
  }

  unmuteAll(): void {
    this.muted.value = [];
  }

  private channelsOtherThan(channel: number): number[] {
    return Array.from({ length: this.channelCount.value }, (_, each) => each).filter((each) => each !== channel);
  }
}
