import { ref } from 'vue';
import { sameBytes } from '../../../../core/base/binary/equal';
import type { StreamFormat } from '../../../../core/formats/dcs/stream/frame';
import type { TimelineStream } from '../../../../core/formats/dcs/timeline/stream-catalog';
import { Waveform } from '../../../../core/formats/dcs/timeline/waveform';

const MAX_KEPT = 100;
const SLICE_MILLISECONDS = 8;
const FRAMES_PER_STEP = 32;

/** Decodes the streams that are drawn in short slices of time, and keeps their peaks from one build to the next. */
export class Waveforms {
  private readonly revision = ref(0);
  private readonly byStream = new WeakMap<TimelineStream, Waveform>();
  private recent: Waveform[] = [];
  private readonly unfinished = new Set<Waveform>();

  /** An effect that calls this runs again as more of the peaks arrive. */
  peaksOf(stream: TimelineStream, format: StreamFormat): Float32Array | undefined {
    void this.revision.value;
    if (stream.parts.length === 0) return undefined;
    if (!this.byStream.has(stream)) this.byStream.set(stream, this.find(stream) ?? this.begin(stream, format));
    return this.byStream.get(stream)!.peaks;
  }

  private find({ parts }: TimelineStream): Waveform | undefined {
    return this.recent.find(
      (known) => known.parts.length === parts.length && known.parts.every((part, at) => sameBytes(part, parts[at]!)),
    );
  }

  private begin({ parts, frameCount }: TimelineStream, format: StreamFormat): Waveform {
    // The parts are copied, so that they do not keep the chips of an old build in memory.
    const copies = parts.map((part) => part.slice());
    const waveform = new Waveform(copies, frameCount, format);
    this.recent = [waveform, ...this.recent].slice(0, MAX_KEPT);
    if (this.unfinished.add(waveform).size === 1) setTimeout(() => this.decodeSlice());
    return waveform;
  }

  private decodeSlice(): void {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    for (const waveform of [...this.unfinished].reverse()) {
      while (!waveform.isDone && performance.now() < deadline) waveform.decode(FRAMES_PER_STEP);
      if (waveform.isDone) this.unfinished.delete(waveform);
    }
    this.revision.value++;
    if (this.unfinished.size > 0) setTimeout(() => this.decodeSlice());
  }
}
