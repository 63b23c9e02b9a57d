/** What the pointer does in the grid of cells. */
import { shallowRef } from 'vue';
import { shiftBlock, type CellBlock } from '../../../core/formats/ac7/cells';
import type { CellPlace } from '../../../core/formats/ac7/fit';
import { PARTS } from '../../../core/formats/ac7/model';
import { runCommand } from '../../base/commands';
import { hasModifier, startDrag } from '../../widgets/drag';
import type { RhythmEditorState } from './editor-state';
import { isInBlock, type GridState } from './grid-state';

/** A heading has only an element or only a part. */
export type GridPlace = Partial<CellPlace>;

function placeUnder({ clientX, clientY }: PointerEvent): GridPlace | undefined {
  const box = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>('[data-column], [data-row]');
  const numberOf = (text?: string): number | undefined => (text === undefined ? undefined : Number(text));
  return box ? { element: numberOf(box.dataset.column), part: numberOf(box.dataset.row) } : undefined;
}

export class GridGestures {
  /** The dragged cells would land here. */
  readonly landing = shallowRef<{ readonly block: CellBlock; readonly copies: boolean }>();

  constructor(
    private readonly state: RhythmEditorState,
    private readonly grid: GridState,
  ) {}

  private blockOf({ element, part }: GridPlace): CellBlock {
    return {
      elements: element === undefined ? this.grid.columns.value : [element],
      parts: part === undefined ? PARTS : [part],
    };
  }

  /** Selects a cell, or the whole part or element of a heading. */
  select(place: GridPlace): void {
    this.grid.select(this.blockOf(place));
  }

  /** Selects a place unless the selection already has all of it. */
  include(place: GridPlace): void {
    const { elements, parts } = this.blockOf(place);
    const selection = this.grid.selection.value;
    if (!elements.every((element) => parts.every((part) => isInBlock(selection, { element, part }))))
      this.select(place);
  }

  private extendTo(place: GridPlace): void {
    const { chosen } = this.grid;
    this.grid.extendTo({ element: place.element ?? chosen.element, part: place.part ?? chosen.part });
    const { elements, parts } = this.grid.selection.value;
    this.grid.select({
      elements: place.element === undefined ? this.grid.columns.value : elements,
      parts: place.part === undefined ? PARTS : parts,
    });
  }

  press(event: PointerEvent, place: GridPlace): void {
    if (event.button !== 0) return;
    if (event.shiftKey) return this.dragSelection(event, place);
    this.include(place);
    const copiesWith = (keys: PointerEvent): boolean => hasModifier(keys) || keys.altKey;
    startDrag(event, {
      move: (moved) => {
        const block = this.landingOf(place, placeUnder(moved));
        this.landing.value = block && { block, copies: copiesWith(moved) };
      },
      finish: (released, hasMoved) => {
        const block = this.landing.value?.block;
        this.landing.value = undefined;
        if (!hasMoved) this.select(place);
        else if (block)
          void runCommand({ label: 'Drag Cells', run: () => this.grid.drop(block, copiesWith(released)) });
      },
      cancel: () => (this.landing.value = undefined),
    });
  }

  private dragSelection(event: PointerEvent, place: GridPlace): void {
    const before = this.grid.selection.value;
    this.extendTo(place);
    startDrag(event, {
      move: (moved) => {
        const under = placeUnder(moved);
        if (under) this.extendTo(under);
      },
      finish: () => undefined,
      cancel: () => this.grid.select(before),
    });
  }

  private landingOf(from: GridPlace, to: GridPlace | undefined): CellBlock | undefined {
    if (!to) return undefined;
    const distance = (all: readonly number[], start?: number, end?: number): number =>
      start === undefined || end === undefined ? 0 : all.indexOf(end) - all.indexOf(start);
    const columns = distance(this.grid.columns.value, from.element, to.element);
    return shiftBlock(this.state.rhythm, this.grid.selection.value, columns, distance(PARTS, from.part, to.part));
  }
}
