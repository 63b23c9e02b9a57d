import { computed, ref, shallowRef } from 'vue';
import type { NamedFile } from '../../../core/base/archives/zip';
import { MAX_VOLUME } from '../../../core/formats/dcs/board/mixer';
import type { Take } from '../../../core/formats/dcs/scene/write-scene';
import { SAMPLE_RATE } from '../../../core/formats/dcs/stream/frame';
import { useNotices } from '../../base/notices';
import { outputAt, useTransport, type Player } from '../../playback/transport';
import { BOARD_PROCESSOR } from './board-messages';
import type { BoardEvent, BoardRequest, BoardState, ChannelState, Engine, Replay } from './board-messages';
import workletUrl from './board-worklet?worker&url';

const MAX_LOG_LENGTH = 200;
const OVERFLOW_SHOWN_MILLISECONDS = 1500;

export interface PortEntry {
  readonly id: number;
  readonly direction: 'to the board' | 'from the board';
  readonly bytes: readonly number[];
  readonly time: Date;
}

/** A channel's state, with the names and the program line that the user knows it by. */
export interface ChannelView extends ChannelState {
  readonly streamName?: string;
  readonly line?: { readonly text: string; show(): unknown };
}

export type Chips = readonly NamedFile[];

let workletLoaded: Promise<void> | undefined;

/** Controls a sound board that runs on the audio thread. */
export class LiveBoard {
  /** The newest entry comes first. */
  readonly log = shallowRef<readonly PortEntry[]>([]);
  readonly volume = ref(MAX_VOLUME);
  readonly isOverflowing = ref(false);
  private readonly state = shallowRef<BoardState>();
  readonly channels = computed(() => this.state.value?.channels ?? []);
  readonly engine = ref<Engine>('model');
  readonly dsp = computed(() => this.state.value?.dsp);
  readonly isAuditioning = computed(() => Boolean(this.state.value?.isAuditioning && !this.state.value.isIdle));
  readonly replayFrame = computed(() => this.state.value?.replayFrame);
  readonly recording = computed(() => this.state.value?.recording);
  private onReplayed: (() => void) | undefined;
  private onRecorded: ((take?: Take) => void) | undefined;
  private readonly loadedChips = shallowRef<Chips>();
  private loadedTwinChips: Chips | undefined;
  private connection: Promise<{ node: AudioWorkletNode; player: Player }> | undefined;
  private requestsSent = 0;
  private overflowTimer: number | undefined;

  private async connect(): Promise<{ node: AudioWorkletNode; player: Player }> {
    const output = outputAt(SAMPLE_RATE);
    workletLoaded ??= output.context.audioWorklet.addModule(workletUrl);
    await workletLoaded;
    const node = new AudioWorkletNode(output.context, BOARD_PROCESSOR, { numberOfInputs: 0, outputChannelCount: [1] });
    const stop = (): void => {
      this.onReplayed = undefined;
      this.request(node, { kind: 'reset' });
    };
    const player = { label: 'Live board', output, stop };
    node.port.onmessage = ({ data }: MessageEvent<BoardState | BoardEvent>) => {
      if (!('event' in data)) this.receive(data, player);
      else if (data.event === 'replayed') this.onReplayed?.();
      else this.onRecorded?.(data.take);
    };
    node.connect(output);
    return { node, player };
  }

  private request(node: AudioWorkletNode, request: BoardRequest): void {
    this.requestsSent++;
    node.port.postMessage(request);
  }

  private addToLog(direction: PortEntry['direction'], bytes: readonly number[]): void {
    const entry = { id: (this.log.value[0]?.id ?? 0) + 1, direction, bytes, time: new Date() };
    this.log.value = [entry, ...this.log.value].slice(0, MAX_LOG_LENGTH);
  }

  private receive(state: BoardState, player: Player): void {
    for (const { byte } of state.replies) this.addToLog('from the board', [byte]);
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

  /** Sends a request that makes sound. New chips restart the board, as swapping them would on a real one. */
  private async play(request: BoardRequest, chips = this.loadedChips.value, twinChips?: Chips): Promise<void> {
    this.connection ??= this.connect();
    const { node, player } = await this.connection;
    useTransport().claim(player);
    const isNew = chips !== this.loadedChips.value || twinChips !== this.loadedTwinChips;
    if (chips && isNew) this.request(node, { kind: 'load', chips, twinChips });
    this.loadedTwinChips = twinChips;
    this.loadedChips.value = chips;
    this.request(node, request);
  }

  async send(bytes: readonly number[], chips?: Chips, twinChips = this.loadedTwinChips): Promise<void> {
    await this.play({ kind: 'send', bytes }, chips, twinChips);
    this.addToLog('to the board', bytes);
  }

  audition(pointer: number, frameCount: number, chips: Chips, twinChips?: Chips): Promise<void> {
    return this.play({ kind: 'audition', pointer, frameCount }, chips, twinChips);
  }

  /** `onEnd` is called only if the replay reaches its end. */
  replay(replay: Replay, chips: Chips, onEnd: () => void): Promise<void> {
    this.onReplayed = onEnd;
    return this.play({ kind: 'replay', ...replay }, chips);
  }

  /** Records until the board is stopped. Resolves to undefined if nothing was played. */
  async record(chips: Chips): Promise<Take | undefined> {
    const take = new Promise<Take | undefined>((resolve) => (this.onRecorded = resolve));
    await this.play({ kind: 'record' }, chips);
    return take;
  }

  /** Sends a request that makes no sound of its own. */
  private async tell(request: BoardRequest): Promise<void> {
    this.connection ??= this.connect();
    this.request((await this.connection).node, request);
  }

  hearTwin(hearsTwin: boolean): Promise<void> {
    return this.tell({ kind: 'hear', hearsTwin });
  }

  silence(track: number, channel: number): Promise<void> {
    return this.tell({ kind: 'silence', track, channel });
  }

  /** Whatever is playing stops, since the other engine could not take it over. */
  async chooseEngine(engine: Engine): Promise<void> {
    this.engine.value = engine;
    await this.tell({ kind: 'engine', engine });
  }

  get hasSet(): boolean {
    return this.loadedChips.value !== undefined;
  }

  dispose(): void {
    this.onReplayed = undefined;
    void this.connection?.then(({ node, player }) => {
      useTransport().release(player);
      this.request(node, { kind: 'eject' });
      node.disconnect();
    });
  }
}
