/** The keys of the timeline while it has the focus. */
import { clamp } from '../../../../core/base/clamp';
import { shortcutOf } from '../../../base/shortcuts';
import { actionsOf, nudge, showLine } from './item-actions';
import type { TimelineState } from './timeline-state';

const LARGE_STEP = 10;
const SCROLL_FRACTION = 0.1;

function chooseAt(state: TimelineState, indexFrom: (current: number) => number): Promise<void> {
  const items = state.traced.value?.timeline.items ?? [];
  const item = items[clamp(indexFrom(items.indexOf(state.chosen.value!)), 0, items.length - 1)];
  state.choose(item);
  if (item) state.scrollTo(item.start);
  return showLine(state, 'timeline');
}

/** Returns what a key does, or undefined if it is not the timeline's. */
export function actionOfKey(state: TimelineState, event: KeyboardEvent): (() => unknown) | undefined {
  const item = state.chosen.value;
  const key = shortcutOf(event).replace('Shift+', '');
  const size = event.shiftKey ? LARGE_STEP : 1;
  const amount = /Left|Down/.test(key) ? -size : size;
  switch (key) {
    case 'PageDown':
      return () => chooseAt(state, (index) => index + 1);
    case 'PageUp':
      return () => chooseAt(state, (index) => index - 1);
    case 'Home':
      return () => chooseAt(state, () => 0);
    case 'End':
      return () => chooseAt(state, () => Infinity);
    case 'Left':
    case 'Right':
      return () => (item ? nudge(state, item, 'time', amount) : state.scroll(amount * SCROLL_FRACTION));
    case 'Up':
    case 'Down':
      return item?.kind === 'level' ? () => nudge(state, item, 'level', amount) : undefined;
    case 'Mod+Left':
    case 'Mod+Right':
      return item?.kind === 'level' ? () => nudge(state, item, 'fade', amount) : undefined;
    case 'Enter':
      return actionsOf(state).goToLine;
    case 'Delete':
    case 'Backspace':
      return actionsOf(state).remove;
    case 'Escape':
      return () => (item ? state.choose(undefined) : state.setStart(0));
    case 'S':
      return item && (() => state.setStart(item.start));
    default:
      return undefined;
  }
}
