/**
 * Sketches a CZ's waves with the DCW fully open. A CZ reads a cosine at an uneven speed, and each wave is one way of
 * bending that phase. The sketches show the shapes, and are not measured from a synthesiser.
 */

export const RESONANCE = 6;
export const NO_WINDOW = 0;
export const SAW_WINDOW = 1;
export const NO_SECOND_WAVE = -1;

export interface PanelWave {
  readonly name: string;
  readonly code: number;
  /** Only the resonant waves have a window. The two waves of a line share it. */
  readonly window?: number;
}

/** These are waves 1 to 8 of the panel. */
export const PANEL_WAVES: readonly PanelWave[] = [
  { name: 'Saw', code: 0 },
  { name: 'Square', code: 1 },
  { name: 'Pulse', code: 2 },
  { name: 'Double sine', code: 4 },
  { name: 'Saw pulse', code: 5 },
  { name: 'Resonant saw', code: RESONANCE, window: SAW_WINDOW },
  { name: 'Resonant triangle', code: RESONANCE, window: 2 },
  { name: 'Resonant trapezoid', code: RESONANCE, window: 3 },
];

/** A steep edge takes this part of a cycle. */
const EDGE = 0.05;
const RESONANT_CYCLES = 6;

/** Returns how far a time has come between two others, from 0 to 1. */
const ramp = (time: number, from: number, to: number): number => Math.min(1, Math.max(0, (time - from) / (to - from)));

/** For each wave code, this maps the time in a cycle to the cosine's phase, both counted in cycles. */
const PHASES: readonly ((time: number) => number)[] = [
  (time) => (ramp(time, 0, EDGE) + ramp(time, EDGE, 1)) / 2,
  (time) => (ramp(time, 0, EDGE) + ramp(time, 0.5, 0.5 + EDGE)) / 2,
  (time) => ramp(time, 0, 3 * EDGE),
  () => 0,
  (time) => ramp(time, 0, 3 * EDGE) + ramp(time, 3 * EDGE, 1),
  (time) => (ramp(time, 0, 0.5) + ramp(time, 0.5, 0.5 + EDGE)) / 2,
  (time) => time * RESONANT_CYCLES,
  (time) => ramp(time, 0, 3 * EDGE) + ramp(time, 0.5, 0.5 + 3 * EDGE),
];

const WINDOWS: readonly ((time: number) => number)[] = [
  () => 1,
  (time) => 1 - time,
  (time) => 1 - Math.abs(2 * time - 1),
  (time) => 1 - ramp(time, 0.5, 1),
];

/** Returns one cycle as levels from 0 to 1, or undefined for a window whose shape no document gives. */
export function sketchWave(code: number, window: number, pointCount: number): number[] | undefined {
  const phaseAt = PHASES[code];
  const windowAt = WINDOWS[window];
  if (!phaseAt || !windowAt) return undefined;
  return Array.from({ length: pointCount }, (_, at) => {
    const time = at / (pointCount - 1);
    return (windowAt(time) * (1 - Math.cos(2 * Math.PI * phaseAt(time)))) / 2;
  });
}
