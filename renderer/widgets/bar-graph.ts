/** The arithmetic of a bar graph. */
import type { KeyHelp } from './key-help';

const MIN_LABEL_SPACING = 13;

export const BAR_GRAPH_KEY_HELP: KeyHelp = {
  title: 'In a graph',
  actions: {
    Drag: 'Draws values. Escape cancels the stroke.',
    'Left, Right, Home, End': 'Choose a value.',
    'Up, Down, PageUp, PageDown': 'Change the chosen value by 1 or by 4.',
  },
};

export interface Bar {
  readonly index: number;
  readonly value: number;
}

/**
 * Draws a straight line of bars, so that a quick stroke leaves no gaps. If the line lies past the end of the values,
 * the bars up to it come from `filler`.
 */
export function strokeBars(values: readonly number[], filler: readonly number[], from: Bar, to: Bar): number[] {
  const first = Math.min(from.index, to.index);
  const last = Math.max(from.index, to.index);
  return Array.from({ length: Math.max(values.length, last + 1) }, (_, index) => {
    if (index < first || index > last) return values[index] ?? filler[index]!;
    const progress = index === to.index ? 1 : (index - from.index) / (to.index - from.index);
    return Math.round(from.value + (to.value - from.value) * progress);
  });
}

/** Chooses the values that get a label and a line. The steps divide 15, or else an octave. */
export function labelledValues(min: number, max: number, stepHeight: number): number[] {
  const steps = max === 15 ? [1, 3, 5, 15] : [1, 2, 4, 6, 12, 24, 48, 96];
  const step = steps.find((each) => each * stepHeight >= MIN_LABEL_SPACING) ?? steps.at(-1)!;
  return Array.from({ length: max - min + 1 }, (_, at) => min + at).filter((value) => value % step === 0);
}
