<script setup lang="ts">
import { ZoomIn, ZoomOut } from 'lucide-vue-next';
import { computed, nextTick, ref, useTemplateRef } from 'vue';
import { clamp } from '../../../core/base/clamp';
import { inMemory } from '../../../core/base/files/ranged';
import { hex } from '../../../core/base/text/wording';
import { bodyOf, describeShape, heightOf, readShape } from '../../../core/formats/vircon32/assets';
import { useElementSize } from '../../widgets/element-size';
import TextureCanvas from './TextureCanvas.vue';

const MIN_ZOOM = 1 / 8;
const MAX_ZOOM = 32;
const MARGIN = 48;

const { texture } = defineProps<{
  texture: Uint8Array;
  /** A view that is edited with the pointer and the keys has this name. */
  editorLabel?: string;
}>();
/** The default slot lies over the texture, and has its size. */
defineSlots<{ controls?(): unknown; default?(props: { zoom: number }): unknown }>();
const view = useTemplateRef('view');
const size = useElementSize(view);
const shape = computed(() => readShape('texture', inMemory(texture)));
/** While this is undefined, the texture is scaled to fit the view. */
const chosenZoom = ref<number>();
const zoom = computed(() => {
  const fit = Math.min((size.width - MARGIN) / shape.value.width, (size.height - MARGIN) / heightOf(shape.value));
  return chosenZoom.value ?? Math.min(MAX_ZOOM, fit >= 1 ? Math.floor(fit) : Math.max(MIN_ZOOM, fit));
});
const pixelUnderPointer = ref('');

/** Zooms to the next power of two, and keeps the middle of the view in place. */
async function zoomBy(direction: 1 | -1): Promise<void> {
  const element = view.value!;
  const power = Math.log2(zoom.value);
  const centreX = (element.scrollLeft + size.width / 2) / element.scrollWidth;
  const centreY = (element.scrollTop + size.height / 2) / element.scrollHeight;
  chosenZoom.value = clamp(2 ** (direction > 0 ? Math.floor(power) + 1 : Math.ceil(power) - 1), MIN_ZOOM, MAX_ZOOM);
  await nextTick();
  element.scrollTo(centreX * element.scrollWidth - size.width / 2, centreY * element.scrollHeight - size.height / 2);
}

function describePixel({ clientX, clientY, currentTarget }: MouseEvent): void {
  const { left, top } = (currentTarget as Element).getBoundingClientRect();
  const within = (offset: number, side: number): number => clamp(Math.floor(offset / zoom.value), 0, side - 1);
  const x = within(clientX - left, shape.value.width);
  const y = within(clientY - top, heightOf(shape.value));
  const pixel = bodyOf('texture', texture)
    .subarray((y * shape.value.width + x) * 4)
    .subarray(0, 4);
  pixelUnderPointer.value = `${x}, ${y}: #${Array.from(pixel, (channel) => hex(channel, 2)).join('')}`;
}
</script>

<template>
  <div class="row toolbar">
    <button class="button plain" aria-label="Zoom out" :disabled="zoom <= MIN_ZOOM" @click="zoomBy(-1)">
      <ZoomOut />
    </button>
    <span class="mono">{{ Math.round(zoom * 100) }}%</span>
    <button class="button plain" aria-label="Zoom in" :disabled="zoom >= MAX_ZOOM" @click="zoomBy(1)">
      <ZoomIn />
    </button>
    <button class="button" :disabled="chosenZoom === undefined" @click="chosenZoom = undefined">Fit</button>
    <slot name="controls" />
    <span class="grow mono dim clip">{{ pixelUnderPointer }}</span>
    <span class="dim">{{ describeShape(shape) }}</span>
  </div>
  <div
    ref="view"
    class="grow view"
    tabindex="0"
    :role="editorLabel ? 'application' : 'img'"
    :aria-label="editorLabel ?? 'Texture'"
    @wheel.ctrl.prevent="zoomBy($event.deltaY < 0 ? 1 : -1)"
  >
    <div class="sheet" @mousemove="describePixel" @mouseleave="pixelUnderPointer = ''">
      <TextureCanvas :texture="texture" :style="{ width: `${shape.width * zoom}px` }" />
      <slot :zoom="zoom" />
    </div>
  </div>
</template>

<style scoped>
.view {
  display: grid;
  place-items: safe center;
  overflow: auto;
}
.sheet {
  position: relative;
  display: flex;
  margin: 20px;
}
</style>
