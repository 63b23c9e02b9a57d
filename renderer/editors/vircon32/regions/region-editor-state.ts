/** What the region editor shows and changes. The XML is the document, and every change is one edit of its text. */
import { computed, shallowRef } from 'vue';
import { Diagnostics } from '../../../../core/base/problems/diagnostics';
import { attempt } from '../../../../core/base/problems/problem';
import { encodeText } from '../../../../core/base/text/encoding';
import { grouped } from '../../../../core/base/text/wording';
import { boundsOf, firstIdsOf, identifierOf, inIdOrder } from '../../../../core/formats/vircon32/regions/region';
import { liesWithin, MAX_REGIONS, totalOf } from '../../../../core/formats/vircon32/regions/region';
import type { Box, Point, Size } from '../../../../core/formats/vircon32/regions/region';
import {
  moveWithin,
  regionOfBox,
  splitGrid,
  withFreeNames,
} from '../../../../core/formats/vircon32/regions/region-edits';
import { readRegionFile, writeRegions } from '../../../../core/formats/vircon32/regions/region-file';
import type { StoredRegion } from '../../../../core/formats/vircon32/regions/region-file';
import type { TextContent } from '../../../code-editor/text-content';

const NEW_NAME = 'Sprite';

/** Copied regions can be pasted into the regions of any texture. */
const copied = shallowRef<readonly StoredRegion[]>([]);

export class RegionEditorState {
  /** This is absent until the texture has been read. */
  readonly texture = shallowRef<Size>();
  /** While a drag lasts, this is what it would make of the regions. */
  readonly preview = shallowRef<readonly StoredRegion[]>();
  private readonly selection = shallowRef<readonly number[]>([]);

  readonly parsed = computed(() => {
    // Reading the revision makes every edit parse the text again.
    void this.content.revision.value;
    const diagnostics = new Diagnostics();
    const file = attempt(
      () => readRegionFile(this.path, this.content.serialize(), diagnostics),
      () => undefined,
    );
    return { file, diagnostics: diagnostics.all };
  });
  private readonly existingSelection = computed(() =>
    this.selection.value.filter((index) => index < this.shown.length),
  );
  readonly firstIds = computed(() => firstIdsOf(this.shown));

  constructor(
    private readonly path: string,
    private readonly content: Pick<TextContent, 'revision' | 'serialize' | 'setText'>,
  ) {}

  get regions(): readonly StoredRegion[] {
    return this.parsed.value.file?.regions ?? [];
  }

  get shown(): readonly StoredRegion[] {
    return this.preview.value ?? this.regions;
  }

  /** These are indexes, and the one that was chosen last comes last. */
  get selected(): readonly number[] {
    return this.existingSelection.value;
  }

  get current(): StoredRegion | undefined {
    return this.shown[this.selected.at(-1) ?? -1];
  }

  private get selectedRegions(): StoredRegion[] {
    return this.regions.filter((_, index) => this.selected.includes(index));
  }

  select(indexes: readonly number[]): void {
    this.selection.value = indexes;
  }

  toggle(index: number): void {
    const others = this.selected.filter((each) => each !== index);
    this.select(others.length < this.selected.length ? others : [...others, index]);
  }

  /** Stores the regions, and selects `chosen` among them. It refuses what the console could not hold. */
  commit(regions: readonly StoredRegion[], chosen: readonly StoredRegion[]): void {
    const { file } = this.parsed.value;
    const texture = this.texture.value;
    if (!file) return;
    if (totalOf(regions) > MAX_REGIONS)
      throw new Error(
        `That makes ${grouped(totalOf(regions))} regions, and a texture may have ${grouped(MAX_REGIONS)}.`,
      );
    // A region that was outside already, as after its texture shrank, must stay editable.
    const wasOutside = ({ element }: StoredRegion): boolean =>
      this.regions.some((old) => old.element === element && !liesWithin(old, texture!));
    const outside = texture && chosen.find((region) => !liesWithin(region, texture) && !wasOutside(region));
    if (outside)
      throw new Error(
        `${outside.name} would reach outside the texture, which is ${texture.width} × ${texture.height}.`,
      );
    const text = writeRegions(file, regions);
    const diagnostics = new Diagnostics();
    if (!readRegionFile(this.path, encodeText(text), diagnostics))
      throw new Error(`${diagnostics.all[0]!.problem}. ${diagnostics.all[0]!.remedy}`);
    const ordered = inIdOrder(regions);
    this.content.setText(text);
    this.select(chosen.map((region) => ordered.indexOf(region)));
  }

  /** Returns the regions with the selected ones changed. */
  withSelected(change: (regions: StoredRegion[]) => StoredRegion[]): StoredRegion[] {
    const changed = change(this.selected.map((index) => this.regions[index]!));
    return this.regions.map((region, index) => changed[this.selected.indexOf(index)] ?? region);
  }

  commitSelected(regions: readonly StoredRegion[]): void {
    this.commit(
      regions,
      this.selected.map((index) => regions[index]!),
    );
  }

  change(change: (region: StoredRegion) => StoredRegion): void {
    this.commitSelected(this.withSelected((regions) => regions.map(change)));
  }

  moveBy(offset: Point): void {
    if (this.selected.length > 0)
      this.commitSelected(this.withSelected((regions) => moveWithin(regions, offset, this.texture.value!)));
  }

  rename(name: string): void {
    const { current } = this;
    if (!/^\w+$/.test(name)) throw new Error('A name may have only the letters A to Z, digits and _.');
    if (this.regions.some((other) => other !== current && identifierOf(other.name) === name))
      throw new Error(`Another region is called ${name}.`);
    this.change((region) => (region === current ? { ...region, name } : region));
  }

  newRegion(box: Box): StoredRegion {
    return withFreeNames([regionOfBox(NEW_NAME, box)], this.regions)[0]!;
  }

  add(added: readonly StoredRegion[], kept = this.regions): void {
    const named = withFreeNames(added, kept);
    this.commit([...kept, ...named], named);
  }

  private get unselected(): StoredRegion[] {
    return this.regions.filter((_, index) => !this.selected.includes(index));
  }

  remove(): void {
    this.commit(this.unselected, []);
  }

  splitGrids(): void {
    const singles = this.selectedRegions.flatMap((region) => (region.grid ? splitGrid(region) : region));
    this.add(singles, this.unselected);
  }

  /** Tells whether the current region has a neighbour of its own kind to change ids with. */
  canReorder(direction: 1 | -1): boolean {
    const neighbour = this.regions[this.selected[0]! + direction];
    return this.selected.length === 1 && neighbour !== undefined && !neighbour.grid === !this.current!.grid;
  }

  reorder(direction: 1 | -1): void {
    const index = this.selected[0]!;
    const region = this.regions[index]!;
    this.commit(this.regions.toSpliced(index, 1).toSpliced(index + direction, 0, region), [region]);
  }

  copy(): void {
    copied.value = this.selectedRegions.map((region) => ({ ...region, element: undefined }));
  }

  get canPaste(): boolean {
    return copied.value.length > 0;
  }

  paste(): void {
    this.add(moveWithin(copied.value, { x: 0, y: 0 }, this.texture.value!));
  }

  /** The copies go to the right of their originals, where the next sprite of a sheet is. */
  duplicate(): void {
    const originals = this.selectedRegions;
    this.add(moveWithin(originals, { x: boundsOf(originals).width, y: 0 }, this.texture.value!));
  }
}
