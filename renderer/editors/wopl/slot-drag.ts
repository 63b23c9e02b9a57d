/** Dragging copies the selected instruments, in one file or to another. With Shift it moves them within their file. */
import { shallowRef, type Ref } from 'vue';
import type { Slot } from '../../../core/formats/wopl/model';
import {
  blanksFor,
  isSameBank,
  placeAround,
  placeAtOwnNumbers,
  slotKey,
  takeInstruments,
} from '../../../core/formats/wopl/placement';
import type { BankPlace, PlacedInstrument } from '../../../core/formats/wopl/placement';
import type { SlotSelection } from './slot-selection';

const DRAG_TYPE = 'application/x-romsmith-opl-instruments';

interface Dragged {
  readonly origin: SlotSelection;
  readonly query: string;
  readonly instruments: readonly PlacedInstrument[];
  readonly grabbed: Slot;
}

/** All open banks share this, because a drag may end in another tab. */
let dragged: Dragged | undefined;

export interface SlotDrag {
  /** These are the keys of the slots that a drop would fill. */
  readonly targets: Ref<ReadonlySet<string> | undefined>;
  start(event: DragEvent, slot: Slot): void;
  /** The instruments keep their numbers over a bank, and gather around the pointer over a slot. */
  over(event: DragEvent, place: BankPlace | Slot): void;
  drop(event: DragEvent, place: BankPlace | Slot): void;
  leave(): void;
}

const draggedBy = ({ dataTransfer }: DragEvent): Dragged | undefined =>
  dataTransfer?.types.includes(DRAG_TYPE) ? dragged : undefined;

const placementOf = ({ instruments, grabbed }: Dragged, place: BankPlace | Slot): PlacedInstrument[] | undefined =>
  'number' in place ? placeAround(instruments, grabbed, place) : placeAtOwnNumbers(instruments, place);

/** `put` makes the edit, in which `vacated` is applied before `placed`. */
export function useSlotDrag(
  selection: SlotSelection,
  put: (placed: readonly PlacedInstrument[], vacated: readonly PlacedInstrument[]) => void,
): SlotDrag {
  const targets = shallowRef<ReadonlySet<string>>();
  const isMove = (event: DragEvent, { origin }: Dragged): boolean => event.shiftKey && origin === selection;

  function leave(): void {
    targets.value = undefined;
  }

  function end(): void {
    leave();
    if (!dragged) return;
    // Nothing was dropped, so the list goes back from any bank that the drag has passed over.
    selection.query.value = dragged.query;
    selection.reveal(dragged.instruments.map(({ slot }) => slot));
    selection.moveCursor(dragged.grabbed);
    dragged = undefined;
  }

  return {
    targets,
    leave,
    start(event, grabbed) {
      if (!selection.has(grabbed)) selection.goTo(grabbed);
      const instruments = takeInstruments(selection.file.value, selection.slots.value);
      dragged = { origin: selection, query: selection.query.value, instruments, grabbed };
      event.dataTransfer!.setData(DRAG_TYPE, String(instruments.length));
      event.dataTransfer!.effectAllowed = 'copyMove';
      // The row may have scrolled off the page by the end of the drag, and then its event does not bubble.
      event.target!.addEventListener('dragend', end, { once: true });
    },
    over(event, place) {
      const current = draggedBy(event);
      if (!current) return;
      const isOverBank = !('number' in place);
      if (isOverBank && (selection.isSearching.value || !isSameBank(place, selection.cursor.value)))
        selection.showBank(place);
      const placed = placementOf(current, place);
      targets.value = new Set(placed?.map(({ slot }) => slotKey(slot)));
      if (!placed) return;
      event.preventDefault();
      event.dataTransfer!.dropEffect = isMove(event, current) ? 'move' : 'copy';
    },
    drop(event, place) {
      const current = draggedBy(event);
      const placed = current && placementOf(current, place);
      leave();
      if (!placed) return;
      dragged = undefined;
      put(placed, isMove(event, current) ? blanksFor(current.instruments.map(({ slot }) => slot)) : []);
    },
  };
}
