import { computed, ref, shallowRef } from 'vue';
import { MAX_VOLUME } from '../../../core/dcs/board/mixer';
import { SAMPLE_RATE } from '../../../core/dcs/stream/frame';
import type { DcsSet } from '../../../main/service/api';
import { useNotices } from '../../shell/notices';
import { outputAt, useTransport, type Player } from '../../shell/transport';
import { BOARD_PROCESSOR, type BoardRequest, type BoardState, type ChannelState } from './board-messages';
import workletUrl from './board-worklet?worker&url';

const MAX_LOG_LENGTH = 200;
const OVERFLOW_SHOWN_MILLISECONDS = 1500;

export interface PortEntry {
  readonly id: number;
  readonly direction: 'to the board' | 'from the board';
  readonly bytes: readonly number[];
  readonly time: Date;
}

export interface ChannelView extends ChannelState {
  readonly streamName?: string;
  readonly place?: { readonly file: string; readonly line: number };
}

let workletLoaded: Promise<void> | undefined;

export class LiveBoard {
  /** Newest first. */
  readonly log = shallowRef<readonly PortEntry[]>([]);
  readonly volume = ref(MAX_VOLUME);
  readonly isOverflowing = ref(false);
  private readonly state = shallowRef<BoardState>();
  private readonly loaded = shallowRef<DcsSet>();
  private connection: Promise<{ node: AudioWorkletNode; player: Player }> | undefined;
  private requestsSent = 0;
  private overflowTimer: number | undefined;

  private readonly index = computed(() => ({
    names: new Map(
      this.loaded.value?.report.streams.flatMap(({ name, parts }) => parts.map(({ pointer }) => [pointer, name])),
    ),
    places: new Map(this.loaded.value?.lines.map(({ track, places }) => [track, places])),
  }));

  readonly channels = computed((): ChannelView[] =>
    (this.state.value?.channels ?? []).map((channel) => {
      const place = this.index.value.places.get(channel.track!)?.[channel.step!];
      return {
        ...channel,
        streamName: this.index.value.names.get(channel.stream!),
        place: place && { file: this.loaded.value!.files[place[0]]!, line: place[1] },
      };
    }),
  );

  private async connect(): Promise<{ node: AudioWorkletNode; player: Player }> {
    const output = outputAt(SAMPLE_RATE);
    await (workletLoaded ??= output.context.audioWorklet.addModule(workletUrl));
    const node = new AudioWorkletNode(output.context, BOARD_PROCESSOR, { numberOfInputs: 0, outputChannelCount: [1] });
    const player = { label: 'Live board', output, stop: () => this.request(node, { kind: 'reset' }) };
    node.port.onmessage = ({ data }: MessageEvent<BoardState>) => this.receive(data, player);
    node.connect(output);
    return { node, player };
  }

  private request(node: AudioWorkletNode, request: BoardRequest): void {
    this.requestsSent++;
    node.port.postMessage(request);
  }

  private record(direction: PortEntry['direction'], bytes: readonly number[]): void {
    const entry = { id: (this.log.value[0]?.id ?? 0) + 1, direction, bytes, time: new Date() };
    this.log.value = [entry, ...this.log.value].slice(0, MAX_LOG_LENGTH);
  }

  private receive(state: BoardState, player: Player): void {
    for (const { byte } of state.replies) this.record('from the board', [byte]);
    if (state.error) useNotices().show(state.error, true);
    if (state.hasOverflowed) {
      this.isOverflowing.value = true;
      clearTimeout(this.overflowTimer);
      this.overflowTimer = window.setTimeout(() => (this.isOverflowing.value = false), OVERFLOW_SHOWN_MILLISECONDS);
    }
    if (state.requestsSeen < this.requestsSent) return;
    this.state.value = state;
    this.volume.value = state.volume;
    if (state.isIdle) useTransport().release(player);
  }

  /** A set that differs from the last one restarts the board, as changing its chips would. */
  async send(bytes: readonly number[], set = this.loaded.value): Promise<void> {
    const { node, player } = await (this.connection ??= this.connect());
    useTransport().claim(player);
    if (set && set !== this.loaded.value) this.request(node, { kind: 'load', chips: set.chips });
    this.loaded.value = set;
    this.request(node, { kind: 'send', bytes });
    this.record('to the board', bytes);
  }

  get hasSet(): boolean {
    return this.loaded.value !== undefined;
  }

  dispose(): void {
    void this.connection?.then(({ node, player }) => {
      useTransport().release(player);
      this.request(node, { kind: 'eject' });
      node.disconnect();
    });
  }
}
