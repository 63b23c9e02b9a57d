/** Keeps one input open, meters it, and makes takes of it. It is handed its inputs, so that tests need no browser. */
import { computed, ref, shallowRef } from 'vue';
import type { Block } from './capture-messages';
import { explainInputFailure, isMissingInput } from './input-failure';
import { advanceMeter, METER_AT_REST } from './levels';
import { joinBlocks, makeTake } from './take';
import { TakeList } from './take-list';

/** Takes are held in memory until they are added, which is what these limit. */
export const MAX_TAKE_SECONDS = 120;
export const MAX_TAKES = 20;

export interface AudioInput {
  readonly id: string;
  readonly label: string;
}

export interface MicrophoneListener {
  onBlock(block: Block): void;
  /** The input was unplugged, or the system took it away. */
  onLost(): void;
}

export interface Microphone {
  readonly inputId: string;
  readonly sampleRate: number;
  /** Resolves once the listener has all that was captured up to now. */
  flush(): Promise<void>;
  close(): void;
}

export interface AudioInputs {
  list(): Promise<AudioInput[]>;
  /** With no id, it opens the system's default input. */
  open(inputId: string | undefined, listener: MicrophoneListener): Promise<Microphone>;
  /** Reports when an input comes or goes. Returns a function that stops that. */
  watch(onChange: () => void): () => void;
}

interface Recording {
  readonly sampleRate: number;
  readonly blocks: Block[];
  length: number;
}

export class Recorder {
  readonly takes = new TakeList();
  readonly inputs = shallowRef<readonly AudioInput[]>([]);
  readonly meter = shallowRef(METER_AT_REST);
  readonly isOpening = ref(false);
  /** This says why no input is open. */
  readonly failure = ref('');
  /** This says what went wrong with the latest take, or why it ended by itself. */
  readonly note = ref('');
  readonly recordedSeconds = ref(0);
  private readonly microphone = shallowRef<Microphone>();
  private readonly recording = shallowRef<Recording>();
  readonly inputId = computed(() => this.microphone.value?.inputId);
  readonly isRecording = computed(() => this.recording.value !== undefined);
  /** This counts the requests to open or release an input, so that one which was overtaken can be recognised. */
  private latestRequest = 0;
  private readonly stopWatching: () => void;

  constructor(
    private readonly system: AudioInputs,
    private readonly isInBrowser: boolean,
  ) {
    this.stopWatching = system.watch(() => void this.onInputsChanged());
  }

  /** Opens an input. If it is not there any more, the default one is opened. */
  async open(inputId?: string): Promise<void> {
    this.release();
    const request = this.latestRequest;
    const isWanted = (): boolean => request === this.latestRequest;
    this.isOpening.value = true;
    this.failure.value = '';
    try {
      const microphone = await this.system.open(inputId, {
        onBlock: (block) => isWanted() && this.receive(block),
        onLost: () => isWanted() && this.onLost(),
      });
      if (!isWanted()) return microphone.close();
      this.microphone.value = microphone;
    } catch (error) {
      if (!isWanted()) return;
      if (inputId !== undefined && isMissingInput(error)) return this.open();
      this.failure.value = explainInputFailure(error, this.isInBrowser);
    }
    this.isOpening.value = false;
    // The browser names its inputs only once one has been allowed.
    this.inputs.value = await this.system.list();
  }

  private release(): void {
    this.finish();
    this.latestRequest++;
    this.microphone.value?.close();
    this.microphone.value = undefined;
    this.meter.value = METER_AT_REST;
  }

  /** Only an input that is new is opened unasked. After an unplugging, another microphone must not take over unseen. */
  private async onInputsChanged(): Promise<void> {
    const request = this.latestRequest;
    const inputs = await this.system.list();
    const arrived = inputs.find(({ id }) => !this.inputs.value.some((known) => known.id === id));
    this.inputs.value = inputs;
    if (arrived && this.failure.value && request === this.latestRequest) await this.open(arrived.id);
  }

  private onLost(): void {
    const takeCount = this.takes.all.value.length;
    this.release();
    const kept = this.takes.all.value.length > takeCount ? ' The take is kept up to that moment.' : '';
    this.failure.value = `The microphone was unplugged or turned off.${kept} Plug it in again, or choose another input.`;
  }

  private receive(block: Block): void {
    const sampleRate = this.microphone.value?.sampleRate;
    if (!sampleRate) return;
    this.meter.value = advanceMeter(this.meter.value, block, sampleRate);
    const recording = this.recording.value;
    if (!recording) return;
    const room = MAX_TAKE_SECONDS * sampleRate - recording.length;
    const fitting = block.map((samples) => samples.subarray(0, room));
    recording.blocks.push(fitting);
    recording.length += fitting[0]!.length;
    this.recordedSeconds.value = recording.length / sampleRate;
    if (fitting[0]!.length < room) return;
    this.note.value = `The take has ended at the limit of ${MAX_TAKE_SECONDS} seconds.`;
    this.finish();
  }

  record(): void {
    const microphone = this.microphone.value;
    if (!microphone || this.recording.value) return;
    if (this.takes.all.value.length >= MAX_TAKES) {
      this.note.value = `There are ${MAX_TAKES} takes, which is the limit. Delete one to record another.`;
      return;
    }
    this.note.value = '';
    this.recordedSeconds.value = 0;
    this.recording.value = { sampleRate: microphone.sampleRate, blocks: [], length: 0 };
  }

  /** Waits for the samples that are still on their way, so that a busy page does not cut off the last word. */
  async stop(): Promise<void> {
    const recording = this.recording.value;
    if (!recording) return;
    await this.microphone.value!.flush();
    if (this.recording.value === recording) this.finish();
  }

  private finish(): void {
    const recording = this.recording.value;
    if (!recording) return;
    this.recording.value = undefined;
    const take = makeTake(this.takes.nextNumber, joinBlocks(recording.blocks), recording.sampleRate);
    if (take) this.takes.add(take);
    else
      this.note.value = 'The take was silent, so it is not kept. Check that the input is the right one, and not muted.';
  }

  close(): void {
    this.stopWatching();
    this.recording.value = undefined;
    this.release();
  }
}
