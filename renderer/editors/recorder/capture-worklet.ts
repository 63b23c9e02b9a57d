/** Hands the microphone's samples to the page unchanged, a block at a time. It runs on the audio thread. */
import { registerWorklet } from '../../playback/worklet-processor';
import { CAPTURE_PROCESSOR, CAPTURED_CHANNELS, type CaptureReport } from './capture-messages';

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

/** This is about 20 ms, which keeps the meter lively. */
const BLOCK_LENGTH = 1024;

class CaptureProcessor extends AudioWorkletProcessor {
  private readonly buffers = Array.from({ length: CAPTURED_CHANNELS }, () => new Float32Array(BLOCK_LENGTH));
  private length = 0;

  constructor() {
    super();
    this.port.onmessage = () => this.report(true);
  }

  private report(isFlush: boolean): void {
    const block = this.buffers.map((buffer) => buffer.slice(0, this.length));
    const report: CaptureReport = { block, isFlush };
    this.port.postMessage(
      report,
      block.map(({ buffer }) => buffer),
    );
    this.length = 0;
  }

  process(inputs: Float32Array[][]): boolean {
    const channels = inputs[0]!;
    // An input has no channels while nothing feeds it.
    const length = channels[0]?.length ?? 0;
    if (this.length + length > BLOCK_LENGTH) this.report(false);
    channels.forEach((samples, channel) => this.buffers[channel]!.set(samples, this.length));
    this.length += length;
    return true;
  }
}

registerWorklet(CAPTURE_PROCESSOR, CaptureProcessor);
