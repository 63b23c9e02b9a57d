<script setup lang="ts">
/** Draws the regions over their texture, and takes the pointer's gestures. */
import { computed, onUnmounted, useId, useTemplateRef } from 'vue';
import { boundsOf, boxOf, cellsOf } from '../../../../core/formats/vircon32/regions/region';
import type { Point, Region, Size } from '../../../../core/formats/vircon32/regions/region';
import { moveWithin, regionAt, spriteAt } from '../../../../core/formats/vircon32/regions/region-edits';
import type { StoredRegion } from '../../../../core/formats/vircon32/regions/region-file';
import { useNotices } from '../../../base/notices';
import { startDrag } from '../../../widgets/drag';
import { drawnBox, handlesOf, hotspotHandle, pixelAt, snapped, type Handle } from './region-drags';
import type { RegionEditorState } from './region-editor-state';

/** These are in pixels of the screen. */
const HANDLE_SIZE = 8;
const CROSS_SIZE = 8;
const REPEAT_GAP = 14;
const LEAST_GRID_SQUARE = 6;
const LEAST_LABELLED_CELL = 28;

const { state, pixels, size, zoom, step } = defineProps<{
  state: RegionEditorState;
  pixels: Uint8Array;
  size: Size;
  zoom: number;
  /** Drags snap to a grid of this many pixels. */
  step: number;
}>();
const overlay = useTemplateRef('overlay');
const patternId = useId();
let cancelDrag: (() => void) | undefined;

function shapesOf(
  region: Region,
  firstId: number,
): { outline: string; hotspots: string; labels: (Point & { id: number })[] } {
  const cells = cellsOf(region);
  const boxes = cells.map(boxOf);
  const arm = CROSS_SIZE / 2;
  const cross = (x: number, y: number): string => `M${x - arm} ${y}h${2 * arm}M${x} ${y - arm}v${2 * arm}`;
  const isRoomy = Math.min(boxes[0]!.width, boxes[0]!.height) * zoom >= LEAST_LABELLED_CELL;
  return {
    outline: boxes
      .map(({ x, y, width, height }) => `M${x * zoom} ${y * zoom}h${width * zoom}v${height * zoom}h${-width * zoom}z`)
      .join(''),
    hotspots: cells.map((cell) => cross((cell.hotspotX + 0.5) * zoom, (cell.hotspotY + 0.5) * zoom)).join(''),
    labels: isRoomy
      ? boxes.map(({ x, y, width }, at) => ({ x: (x + width) * zoom, y: y * zoom, id: firstId + at }))
      : [],
  };
}

const shapes = computed(() => state.shown.map((region, at) => shapesOf(region, state.firstIds.value[at]!)));
const handles = computed(() => (state.selected.length === 1 ? handlesOf(state.current!, REPEAT_GAP / zoom) : []));

function pointOf({ clientX, clientY }: MouseEvent): Point {
  const { left, top } = overlay.value!.getBoundingClientRect();
  return { x: (clientX - left) / zoom, y: (clientY - top) / zoom };
}

function attempt(edit: () => void): void {
  try {
    edit();
  } catch (error) {
    useNotices().report(error);
  }
}

interface Drag {
  preview(to: Point): readonly StoredRegion[];
  commit(regions: readonly StoredRegion[]): void;
  /** This runs in place of the others if the pointer does not move. */
  click?(): void;
}

/** Nothing is stored until the button is released, so a drag is one step of undo and Escape can cancel it. */
function follow(start: PointerEvent, drag: Drag): void {
  cancelDrag = startDrag(start, {
    isCancelledByAnyKey: true,
    move: (event) => (state.preview.value = drag.preview(pointOf(event))),
    finish() {
      const regions = state.preview.value;
      state.preview.value = undefined;
      attempt(() => (regions ? drag.commit(regions) : drag.click?.()));
    },
    cancel: () => (state.preview.value = undefined),
  });
}

function dragHandle(event: PointerEvent, handle: Handle): void {
  const preview = (to: Point): StoredRegion[] => state.withSelected(() => [handle.drag(to, size, step)]);
  const click = (): void => state.commitSelected(preview(pointOf(event)));
  follow(event, {
    preview,
    commit: (regions) => state.commitSelected(regions),
    click: event.altKey ? click : undefined,
  });
}

function dragSelection(event: PointerEvent, index: number): void {
  const from = pointOf(event);
  if (!state.selected.includes(index)) state.select([index]);
  follow(event, {
    preview: (to) =>
      state.withSelected((regions) => {
        const { x, y } = boundsOf(regions);
        const offset = { x: snapped(x + to.x - from.x, step) - x, y: snapped(y + to.y - from.y, step) - y };
        return moveWithin(regions, offset, size);
      }),
    commit: (regions) => state.commitSelected(regions),
    click: () => state.select([index]),
  });
}

function drawRegion(event: PointerEvent, index: number): void {
  const from = pointOf(event);
  follow(event, {
    preview: (to) => [...state.regions, state.newRegion(drawnBox(from, to, size, step))],
    commit: (regions) => state.add(regions.slice(-1)),
    click: () => (index < 0 ? state.select([]) : state.toggle(index)),
  });
}

function press(event: PointerEvent, handle?: Handle): void {
  const index = regionAt(state.regions, pixelAt(pointOf(event), size));
  if (event.button !== 0) {
    if (!handle && index >= 0 && !state.selected.includes(index)) state.select([index]);
  } else if (event.altKey && state.selected.length === 1) dragHandle(event, hotspotHandle(state.current!));
  else if (handle) dragHandle(event, handle);
  else if (index < 0 || event.shiftKey || event.ctrlKey || event.metaKey) drawRegion(event, index);
  else dragSelection(event, index);
}

function outlineSprite(event: MouseEvent): void {
  const pixel = pixelAt(pointOf(event), size);
  const box = regionAt(state.regions, pixel) < 0 ? spriteAt(pixels, size, pixel) : undefined;
  if (box) attempt(() => state.add([state.newRegion(box)]));
}

onUnmounted(() => cancelDrag?.());
</script>

<template>
  <svg ref="overlay" aria-hidden="true" @pointerdown="press" @dblclick="outlineSprite">
    <template v-if="step > 1 && step * zoom >= LEAST_GRID_SQUARE">
      <pattern :id="patternId" :width="step * zoom" :height="step * zoom" patternUnits="userSpaceOnUse">
        <path class="grid" :d="`M0.5 ${step * zoom}V0.5H${step * zoom}`" />
      </pattern>
      <rect width="100%" height="100%" :fill="`url(#${patternId})`" />
    </template>
    <g v-for="(shape, index) in shapes" :key="index" :class="{ selected: state.selected.includes(index) }">
      <path class="halo" :d="shape.outline + shape.hotspots" />
      <path class="outline" :d="shape.outline" />
      <path class="cross" :d="shape.hotspots" />
      <text v-for="{ x, y, id } in shape.labels" :key="id" :x="x - 5" :y="y + 14">{{ id }}</text>
    </g>
    <rect
      v-for="(handle, index) in handles"
      :key="index"
      class="handle"
      :class="handle.kind"
      :x="handle.x * zoom - HANDLE_SIZE / 2"
      :y="handle.y * zoom - HANDLE_SIZE / 2"
      :width="HANDLE_SIZE"
      :height="HANDLE_SIZE"
      :style="{ cursor: handle.cursor }"
      @pointerdown.stop="press($event, handle)"
    >
      <title v-if="handle.kind !== 'edge'">
        {{ handle.kind === 'repeat' ? 'Drag to repeat as a grid' : 'Hot spot' }}
      </title>
    </rect>
  </svg>
</template>

<style scoped>
svg {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  overflow: visible;
  cursor: crosshair;
  touch-action: none;
  user-select: none;
}
path {
  fill: none;
}
.grid {
  stroke: var(--dim);
  opacity: 0.45;
}
.halo {
  stroke: var(--page);
  stroke-width: 3;
}
.outline {
  fill: transparent;
  stroke: var(--source);
  cursor: move;
}
.selected .outline {
  fill: color-mix(in srgb, var(--accent) 14%, transparent);
  stroke: var(--accent);
}
.cross {
  stroke: var(--error);
}
text {
  fill: var(--text);
  stroke: var(--page);
  stroke-width: 3;
  paint-order: stroke;
  font: 11px var(--mono);
  text-anchor: end;
  pointer-events: none;
}
.handle {
  fill: var(--accent);
  stroke: var(--page);
}
.repeat {
  fill: var(--good);
}
.hotspot {
  fill: var(--error);
  rx: 50%;
}
</style>
