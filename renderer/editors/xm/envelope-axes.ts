import type { Envelope, EnvelopeKind } from '../../../core/formats/xm/envelopes';

const MAX_TICK_STEPS = 6;
const MIN_TICKS = 8;
const CENTRE = 32;

/** Returns the ticks to label on an envelope's time axis, in round steps from 0 to its last point or beyond. */
export function tickMarksOf({ points }: Envelope): number[] {
  const last = Math.max(MIN_TICKS, points.at(-1)?.tick ?? 0);
  const decade = 10 ** Math.floor(Math.log10(last / MAX_TICK_STEPS));
  const step = decade * [1, 2, 5, 10].find((factor) => last <= decade * factor * MAX_TICK_STEPS)!;
  return Array.from({ length: Math.ceil(last / step) + 1 }, (_, index) => index * step);
}

/** Panning is shown as its distance to the left or the right of the note's own. */
export function describeValue(kind: EnvelopeKind, value: number): string {
  if (kind === 'volume') return String(value);
  if (value === CENTRE) return '0';
  return value < CENTRE ? `L${CENTRE - value}` : `R${value - CENTRE}`;
}

/** Tells all that the graph shows, for those who cannot see it. */
export function describeEnvelope(kind: EnvelopeKind, { isOn, points, sustain, loop }: Envelope): string {
  const listed = points.map(({ tick, value }) => `${describeValue(kind, value)} at tick ${tick}`);
  const sentences = [
    ...(isOn ? [] : ['Off']),
    listed.join(', '),
    ...(sustain ? [`Sustain at tick ${sustain.tick}`] : []),
    ...(loop ? [`Loop from tick ${loop.start.tick} to ${loop.end.tick}`] : []),
  ];
  return `${sentences.join('. ')}.`;
}
