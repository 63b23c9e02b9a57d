/** Relates the samples of a stream's preview to those of its source file, which the waveform editor draws. */
import { loopInside, type Shape } from '../../../core/audio/shape';
import { clamp } from '../../../core/base/clamp';
import { SAMPLE_RATE } from '../../../core/formats/dcs/stream/frame';
import type { PreviewLayout } from '../../../core/formats/dcs/stream/preview';
import type { Route } from '../../widgets/waveform/route';
import type { View } from '../../widgets/waveform/view';

export class StreamTiming {
  /** This is the position in the source at which the preview's intro gives way to the rest. */
  private readonly pivot: number;
  private readonly introLength: number;
  /** This many samples of the preview are one pass through the loop, and back if it is a ping-pong loop. */
  private readonly roundLength: number;
  /** These are the samples of the preview for each sample of the source, before and after the pivot. */
  private readonly introScale: number;
  private readonly scale: number;

  constructor(
    private readonly shape: Shape,
    sampleRate: number,
    private readonly length: number,
    { introLength, passes }: Pick<PreviewLayout, 'introLength' | 'passes'>,
  ) {
    const { loop } = shape;
    this.pivot = loop?.start ?? shape.start;
    this.introLength = introLength;
    this.roundLength = (length - introLength) / passes;
    this.introScale = SAMPLE_RATE / sampleRate;
    this.scale = loop ? this.roundLength / (loop.end - loop.start) / (loop.isPingPong ? 2 : 1) : this.introScale;
  }

  toPreview(position: number): number {
    return this.introLength + (position - this.pivot) * (position < this.pivot ? this.introScale : this.scale);
  }

  readonly toSource = (position: number): number => {
    const { end, loop } = this.shape;
    const offset = position - this.introLength;
    if (offset < 0) return this.pivot + offset / this.introScale;
    const reached = this.pivot + (loop ? offset % this.roundLength : offset) / this.scale;
    return reached > end && loop ? 2 * end - reached : reached;
  };

  /** The preview's samples up to here lie under the source's. Any that follow only repeat them. */
  get drawnLength(): number {
    return Math.min(this.length, Math.round(this.toPreview(this.shape.end)));
  }

  viewOf({ start, length }: View): View {
    return { start: this.toPreview(start), length: this.toPreview(start + length) - this.toPreview(start) };
  }

  /** The stream's own loop is played as the board plays it, with all its passes. Returns undefined outside the stream. */
  routeOf({ start, end, loop, seconds }: Route): Route | undefined {
    const inPreview = (position: number): number => clamp(Math.round(this.toPreview(position)), 0, this.drawnLength);
    const range = { start: inPreview(start), end: inPreview(end) };
    if (range.start >= range.end) return undefined;
    if (!loop) return range;
    const isOwnLoop = loop.start === this.shape.loop?.start && loop.end === this.shape.loop.end;
    if (isOwnLoop) return { ...range, end: this.length, loop: { start: this.introLength, end: this.length }, seconds };
    const looped = loopInside(
      { start: inPreview(loop.start), end: inPreview(loop.end) },
      { start: 0, end: this.length },
    );
    return { ...range, loop: looped, seconds };
  }
}
