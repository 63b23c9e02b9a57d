/** What the waveform editor's commands do. An action that cannot be done now is undefined. */
import { findLoop } from '../../../core/audio/find-loop';
import { MIN_LOOP_LENGTH, type SampleRange, type Shape } from '../../../core/audio/shape';
import { FULL_SCALE, gainToDecibels } from '../../../core/audio/sound';
import { nearestCrossing } from '../../../core/audio/zero-crossings';
import type { Command } from '../../base/commands';
import { useNotices } from '../../base/notices';
import { trimmedTo, withLoop, withValue } from './handles';
import { peakOf } from './peaks';
import { MIN_VIEW_LENGTH, viewOf, WHOLE_VIEW } from './view';
import type { WaveformState } from './waveform-state';

const NORMAL_PEAK_DECIBELS = -1;
/** This is half a period of the lowest tone that can be heard. */
const CROSSING_REACH_SECONDS = 0.025;

export type WaveformActionName =
  | 'zoomIn'
  | 'zoomOut'
  | 'zoomToSelection'
  | 'zoomToFit'
  | 'trim'
  | 'keepAll'
  | 'fadeIn'
  | 'fadeOut'
  | 'normalise'
  | 'loopSelection'
  | 'suggestLoop'
  | 'removeLoop'
  | 'selectLoop'
  | 'snapSelection'
  | 'toggleSnap'
  | 'toggleRepeat'
  | 'playSeam';

export type WaveformCommands = Readonly<Record<WaveformActionName, Command>>;

function suggestLoop(state: WaveformState): unknown {
  const { channels, sampleRate } = state.sound.value;
  const shape = state.shape.value;
  const unfaded = { start: shape.start + shape.fadeIn, end: shape.end - shape.fadeOut };
  const loop = findLoop(channels, sampleRate, state.selection.value ?? unfaded);
  if (!loop) return useNotices().show('No loop was found. Select a longer part that is not silent, and try again.');
  state.select(0);
  return state.commit(withLoop(shape, { ...loop, isPingPong: false }, state.limits.value));
}

function normalise(state: WaveformState): unknown {
  const { channels, levelling = 0 } = state.sound.value;
  const shape = state.shape.value;
  const peaks = channels.map((samples) => peakOf(samples, shape.start, shape.end));
  const peak = Math.max(...peaks.flatMap(({ low, high }) => [-low, high]));
  if (peak === 0) return useNotices().show('The sound is silent, so it has no peak to raise.');
  const gain = NORMAL_PEAK_DECIBELS - gainToDecibels(peak / FULL_SCALE) - levelling;
  return state.commit(withValue(shape, 'gain', Math.floor(gain * 10) / 10, state.limits.value));
}

function snapSelection(state: WaveformState, { start, end }: SampleRange): void {
  const { channels, sampleRate } = state.sound.value;
  const snap = (position: number): number =>
    nearestCrossing(channels, position, CROSSING_REACH_SECONDS * sampleRate, true);
  state.select(snap(start), snap(end));
}

export function actionsOf(state: WaveformState): Record<WaveformActionName, (() => unknown) | undefined> {
  const shape = state.shape.value;
  const limits = state.limits.value;
  const selection = state.selection.value;
  const cursor = state.cursor.value;
  const marked = selection ?? { start: cursor, end: cursor };
  const { loop } = shape;
  const { length } = state.view.value;
  const when = (isPossible: boolean, action: () => unknown): (() => unknown) | undefined =>
    isPossible ? action : undefined;
  const commitAndDeselect = (next: Shape): Promise<void> => {
    state.select(0);
    return state.commit(next);
  };
  const isInside = (position: number): boolean => position > shape.start && position < shape.end;
  return {
    zoomIn: when(length > MIN_VIEW_LENGTH, () => state.zoom(1 / 2)),
    zoomOut: when(length < limits.length, () => state.zoom(2)),
    zoomToSelection: selection && (() => state.show(viewOf(selection))),
    zoomToFit: when(length < limits.length, () => state.show(WHOLE_VIEW)),
    trim: selection && (() => commitAndDeselect(trimmedTo(shape, selection, limits))),
    keepAll: when(shape.end - shape.start < limits.length, () =>
      state.commit(trimmedTo(shape, { start: 0, end: limits.length }, limits)),
    ),
    fadeIn: when(isInside(marked.end), () => state.commit({ ...shape, fadeIn: marked.end - shape.start })),
    fadeOut: when(isInside(marked.start), () => state.commit({ ...shape, fadeOut: shape.end - marked.start })),
    normalise: () => normalise(state),
    loopSelection: when(marked.end - marked.start >= MIN_LOOP_LENGTH, () =>
      commitAndDeselect(withLoop(shape, marked, limits)),
    ),
    suggestLoop: () => suggestLoop(state),
    removeLoop: loop && (() => state.commit({ ...shape, loop: undefined })),
    selectLoop: loop && (() => state.select(loop.start, loop.end)),
    snapSelection: () => snapSelection(state, marked),
    toggleSnap: () => (state.snaps.value = !state.snaps.value),
    toggleRepeat: () => (state.repeats.value = !state.repeats.value),
    playSeam: loop && (() => state.playSeam()),
  };
}
