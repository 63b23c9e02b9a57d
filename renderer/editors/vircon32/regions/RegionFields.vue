<script setup lang="ts">
/** Shows the numbers of the current region. What is typed applies to every selected region. */
import { computed, useTemplateRef } from 'vue';
import { boxOf, constantOf, MAX_GRID_SIDE, MAX_HOTSPOT } from '../../../../core/formats/vircon32/regions/region';
import { MAX_COORDINATE, MIN_HOTSPOT } from '../../../../core/formats/vircon32/regions/region';
import type { Box, Grid, Point, Region } from '../../../../core/formats/vircon32/regions/region';
import { anchorOf, ANCHORS, withAnchor, withBox } from '../../../../core/formats/vircon32/regions/region-edits';
import { withHotspot, type AnchorName } from '../../../../core/formats/vircon32/regions/region-edits';
import ChoiceField from '../../../widgets/ChoiceField.vue';
import NumberField from '../../../widgets/NumberField.vue';
import TextField from '../../../widgets/TextField.vue';
import type { RegionEditorState } from './region-editor-state';

const NO_GRID: Grid = { columns: 1, rows: 1, separation: 0 };
const ELSEWHERE = 'Elsewhere';
const ANCHOR_CHOICES = Object.fromEntries(Object.keys(ANCHORS).map((name) => [name, name]));
const MAX_SIDE = MAX_COORDINATE + 1;

const { state, region } = defineProps<{ state: RegionEditorState; region: Region }>();
const form = useTemplateRef('form');
const box = computed(() => boxOf(region));
const grid = computed(() => region.grid ?? NO_GRID);

const setBox = (change: Partial<Box>): void => state.change((each) => withBox(each, { ...boxOf(each), ...change }));

function setHotspot({ x, y }: Partial<Point>): void {
  state.change((each) =>
    withHotspot(each, {
      x: x === undefined ? each.hotspotX : boxOf(each).x + x,
      y: y === undefined ? each.hotspotY : boxOf(each).y + y,
    }),
  );
}

function setAnchor(name: string): void {
  if (name in ANCHORS) state.change((each) => withAnchor(each, name as AnchorName));
}

function setGrid(change: Partial<Grid>): void {
  state.change((each) => {
    const changed = { ...(each.grid ?? NO_GRID), ...change };
    const isSingle = changed.columns * changed.rows === 1 && changed.separation === 0;
    return { ...each, grid: isSingle ? undefined : changed };
  });
}

function focusName(): void {
  const field = form.value!.querySelector('input')!;
  field.focus();
  field.select();
}

defineExpose({ focusName });
</script>

<template>
  <div ref="form" class="fields" role="group" aria-label="Region">
    <div class="row wide">
      <TextField label="Name" :text="region.name" :title="constantOf(region)" @change="state.rename($event)" />
    </div>
    <NumberField label="X" :value="box.x" :min="0" :max="MAX_COORDINATE" @change="setBox({ x: $event })" />
    <NumberField label="Y" :value="box.y" :min="0" :max="MAX_COORDINATE" @change="setBox({ y: $event })" />
    <NumberField label="Width" :value="box.width" :min="1" :max="MAX_SIDE" @change="setBox({ width: $event })" />
    <NumberField label="Height" :value="box.height" :min="1" :max="MAX_SIDE" @change="setBox({ height: $event })" />
    <NumberField
      label="Columns"
      :value="grid.columns"
      :min="1"
      :max="MAX_GRID_SIDE"
      @change="setGrid({ columns: $event })"
    />
    <NumberField label="Rows" :value="grid.rows" :min="1" :max="MAX_GRID_SIDE" @change="setGrid({ rows: $event })" />
    <NumberField
      label="Gap"
      :value="grid.separation"
      :min="0"
      :max="MAX_GRID_SIDE"
      @change="setGrid({ separation: $event })"
    />
    <div class="row wide">
      <span class="dim grow" aria-hidden="true">Hot spot</span>
      <ChoiceField
        label="Hot spot"
        :value="anchorOf(region) ?? ELSEWHERE"
        :choices="ANCHOR_CHOICES"
        @choose="setAnchor"
      />
    </div>
    <NumberField
      label="Spot X"
      :value="region.hotspotX - box.x"
      :min="MIN_HOTSPOT - box.x"
      :max="MAX_HOTSPOT - box.x"
      @change="setHotspot({ x: $event })"
    />
    <NumberField
      label="Spot Y"
      :value="region.hotspotY - box.y"
      :min="MIN_HOTSPOT - box.y"
      :max="MAX_HOTSPOT - box.y"
      @change="setHotspot({ y: $event })"
    />
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  flex: none;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 6px 12px;
  padding: 10px;
  border-top: 1px solid var(--line);
}
.wide {
  grid-column: 1 / -1;
}
</style>
