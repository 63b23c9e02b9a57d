/** The commands that edit the song's order, at the cursor's pattern. */
import { cloneOrder, ordersSharing, unshareTracks, unusedTracks } from '../../../core/formats/tbm/edit';
import { CHANNELS, MAX_ORDERS, type Song } from '../../../core/formats/tbm/model';
import type { CommandHandlers } from '../../documents/editor-commands';
import type { ORDER_COMMANDS } from './commands';
import type { Cursor } from './cursor';
import type { TrackerEditorState } from './editor-state';

export function orderHandlers(
  tracker: TrackerEditorState,
  cursor: Cursor,
): CommandHandlers<keyof typeof ORDER_COMMANDS> {
  const { song } = tracker;
  const { order } = song;
  const position = cursor.orderIndex.value;
  const ids = order[position]!;
  const hasRoom = order.length < MAX_ORDERS;
  const hasPrevious = position > 0;
  const hasNext = position < order.length - 1;

  /** Edits the song, and moves the cursor by this many patterns. */
  function change(changes: Partial<Song>, by: number): void {
    tracker.editSong(changes);
    cursor.moveTo({ order: position + by });
  }

  const insert = (added: readonly number[]): void => change({ order: order.toSpliced(position + 1, 0, added) }, 1);
  const move = (by: number): void =>
    change({ order: order.toSpliced(position, 1).toSpliced(position + by, 0, ids) }, by);
  const isShared = ordersSharing(song, position, CHANNELS).length > 0;
  return {
    add: hasRoom ? () => insert(unusedTracks(song)) : undefined,
    repeat: hasRoom ? () => insert(ids) : undefined,
    clone: hasRoom ? () => change(cloneOrder(song, position), 1) : undefined,
    unshare: isShared ? () => change(unshareTracks(song, position, CHANNELS), 0) : undefined,
    moveUp: hasPrevious ? () => move(-1) : undefined,
    moveDown: hasNext ? () => move(1) : undefined,
    remove: order.length > 1 ? () => change({ order: order.toSpliced(position, 1) }, hasNext ? 0 : -1) : undefined,
    previous: hasPrevious ? () => cursor.moveTo({ order: position - 1 }) : undefined,
    next: hasNext ? () => cursor.moveTo({ order: position + 1 }) : undefined,
  };
}
