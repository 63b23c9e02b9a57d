/** The selected cells of the grid, and the edits to them. The chosen cell is always one of them. */
import { computed, ref, shallowRef } from 'vue';
import { clamp } from '../../../core/base/clamp';
import { clearCells, columnsOf, pasteCells, type CellBlock, type PastedCells } from '../../../core/formats/ac7/cells';
import { withBarsRepeated, type CellPlace } from '../../../core/formats/ac7/fit';
import { measuresOf, PARTS } from '../../../core/formats/ac7/model';
import { writeRhythm } from '../../../core/formats/ac7/write';
import { useNotices } from '../../base/notices';
import { clipboard } from './clipboard';
import type { RhythmEditorState } from './editor-state';

function between(all: readonly number[], one: number, other: number): number[] {
  const ends = [all.indexOf(one), all.indexOf(other)];
  return all.slice(Math.min(...ends), Math.max(...ends) + 1);
}

export const isInBlock = (block: CellBlock | undefined, { element, part }: CellPlace): boolean =>
  block !== undefined && block.elements.includes(element) && block.parts.includes(part);

export class GridState {
  /** A folded grid shows only the chosen part, which leaves more room for its notes. */
  readonly isFolded = ref(false);
  private readonly marked = shallowRef<CellBlock>();
  readonly columns = computed(() => columnsOf(this.state.rhythm));

  readonly selection = computed((): CellBlock => {
    const marked = this.marked.value;
    const isValid =
      isInBlock(marked, this.chosen) && marked!.elements.every((each) => this.columns.value.includes(each));
    return isValid ? marked! : { elements: [this.chosen.element], parts: [this.chosen.part] };
  });

  constructor(private readonly state: RhythmEditorState) {}

  get chosen(): CellPlace {
    return { element: this.state.elementIndex, part: this.state.part.value };
  }

  select(block: CellBlock): void {
    const { element, part } = this.chosen;
    this.marked.value = block;
    this.state.chooseCell(
      block.elements.includes(element) ? element : block.elements[0]!,
      block.parts.includes(part) ? part : block.parts[0]!,
    );
  }

  selectCell({ element, part }: CellPlace): void {
    this.select({ elements: [element], parts: [part] });
  }

  /** Selects the rectangle between the chosen cell and another. */
  extendTo({ element, part }: CellPlace): void {
    const { chosen } = this;
    this.select({
      elements: between(this.columns.value, chosen.element, element),
      parts: between(PARTS, chosen.part, part),
    });
  }

  /** Chooses a cell nearby, or moves the selection's far corner. */
  step(columns: number, rows: number, extendsSelection: boolean): void {
    const { chosen } = this;
    const { elements, parts } = this.selection.value;
    const farEnd = (own: readonly number[], near: number): number => (own[0] === near ? own.at(-1)! : own[0]!);
    const stepIn = (all: readonly number[], from: number, by: number): number =>
      all[clamp(all.indexOf(from) + by, 0, all.length - 1)]!;
    const place = {
      element: stepIn(
        this.columns.value,
        extendsSelection ? farEnd(elements, chosen.element) : chosen.element,
        columns,
      ),
      part: stepIn(PARTS, extendsSelection ? farEnd(parts, chosen.part) : chosen.part, rows),
    };
    if (extendsSelection) this.extendTo(place);
    else this.selectCell(place);
  }

  copy(): void {
    clipboard.value = { cells: { ...this.selection.value, rhythm: this.state.rhythm } };
  }

  clear(): void {
    this.state.content.edit(clearCells(this.state.rhythm, this.selection.value));
  }

  cut(): void {
    this.copy();
    this.clear();
  }

  paste(takesSound = true): void {
    const { cells } = clipboard.value;
    if (cells) this.apply(pasteCells(this.state.rhythm, cells, this.selection.value, takesSound));
  }

  /** Moves or copies the selected cells to another block of the same size. */
  drop(target: CellBlock, copies: boolean): void {
    const { rhythm } = this.state;
    const block = this.selection.value;
    if (target.elements[0] === block.elements[0] && target.parts[0] === block.parts[0]) return;
    this.apply(pasteCells(copies ? rhythm : clearCells(rhythm, block), { ...block, rhythm }, target));
  }

  private apply({ rhythm, block, remarks }: PastedCells): void {
    // Writing refuses more tracks or notes than a file can hold, before anything has changed.
    writeRhythm(rhythm);
    this.state.content.edit(rhythm);
    this.select(block);
    if (remarks.length > 0) useNotices().show(remarks.join(' '));
  }

  doubleElement(): void {
    const { element } = this.state;
    this.state.editElement(withBarsRepeated(element, measuresOf(element) * 2));
  }
}
