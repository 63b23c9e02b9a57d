<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { TabsList, TabsRoot, TabsTrigger } from 'reka-ui';
import { nextTick, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { isUnsaved, type Tab } from '../documents/tab';
import { useTabs } from '../documents/tabs';
import ContextMenu from '../widgets/ContextMenu.vue';
import { commitTyping } from '../widgets/typing';
import { tabMenuOf } from './file-commands';

const TAB_DRAG_TYPE = 'application/x-romsmith-tab';

const tabs = useTabs();
const bar = useTemplateRef('bar');
const menuTab = shallowRef<Tab>();
const dragged = shallowRef<Tab>();
/** A dragged tab would be dropped before the tab with this index. */
const gap = ref<number>();

/** Arrow keys show a tab and leave the focus in the bar. A click or Enter also moves the focus into the view. */
function show(key: string): void {
  commitTyping();
  tabs.active = tabs.find(key);
}

function startDrag({ dataTransfer }: DragEvent, tab: Tab): void {
  dragged.value = tab;
  dataTransfer!.setData(TAB_DRAG_TYPE, tab.key);
  dataTransfer!.effectAllowed = 'move';
}

function aim({ clientX }: DragEvent): void {
  if (!dragged.value) return;
  const boxes = [...bar.value!.querySelectorAll('[role=tab]')].map((element) => element.getBoundingClientRect());
  gap.value = boxes.filter(({ left, width }) => left + width / 2 < clientX).length;
}

function endDrag(): void {
  dragged.value = undefined;
  gap.value = undefined;
}

function drop(event: DragEvent): void {
  aim(event);
  const tab = dragged.value;
  if (tab && gap.value !== undefined) tabs.moveTo(tab, gap.value > tabs.all.indexOf(tab) ? gap.value - 1 : gap.value);
  endDrag();
}

watch(
  () => tabs.active,
  () => nextTick(() => bar.value?.querySelector('[aria-selected=true]')?.scrollIntoView({ inline: 'nearest' })),
);
</script>

<template>
  <div
    ref="bar"
    data-area
    @contextmenu.capture="menuTab = undefined"
    @dragenter.prevent
    @dragover.prevent="aim"
    @dragleave="gap = undefined"
    @drop.prevent="drop"
    @dragend="endDrag"
  >
    <ContextMenu :commands="() => tabMenuOf(menuTab)">
      <TabsRoot :model-value="tabs.active?.key ?? ''" @update:model-value="show">
        <TabsList class="bar" aria-label="Open files">
          <TabsTrigger
            v-for="(tab, index) in tabs.all"
            :key="tab.key"
            as="div"
            class="tab row"
            :class="{ before: gap === index, after: gap === tabs.all.length && index === gap - 1 }"
            draggable="true"
            :value="tab.key"
            :tabindex="tab === tabs.active ? 0 : -1"
            :title="tab.path"
            :aria-label="tab.title + (isUnsaved(tab) ? ', unsaved' : '')"
            @click="tabs.activate(tab)"
            @contextmenu="menuTab = tab"
            @dragstart="startDrag($event, tab)"
            @dragenter="dragged || tabs.activate(tab)"
            @mousedown.middle.prevent
            @click.middle="tabs.close(tab)"
            @keydown.enter.prevent="tabs.activate(tab)"
            @keydown.delete="tabs.close(tab)"
          >
            <component :is="tab.editor.icon" class="dim" />
            <span class="clip">{{ tab.title }}</span>
            <span
              class="close"
              :class="{ dirty: isUnsaved(tab) }"
              title="Close"
              aria-hidden="true"
              @mousedown.prevent.stop
              @click.stop="tabs.close(tab)"
            >
              <X />
            </span>
          </TabsTrigger>
        </TabsList> </TabsRoot
    ></ContextMenu>
  </div>
</template>

<style scoped>
.bar {
  display: flex;
  overflow-x: auto;
  background: var(--panel);
  box-shadow: inset 0 -1px var(--line);
  scrollbar-width: thin;
}
.tab {
  flex: none;
  gap: 6px;
  max-width: 240px;
  height: 34px;
  padding: 0 6px 0 12px;
  border-right: 1px solid var(--line);
  color: var(--dim);
  cursor: default;
  user-select: none;
}
.tab[aria-selected='true'] {
  background: var(--page);
  box-shadow: inset 0 2px var(--accent);
  color: var(--text);
}
.tab.before {
  box-shadow: inset 2px 0 var(--accent);
}
.tab.after {
  box-shadow: inset -2px 0 var(--accent);
}
.close {
  display: grid;
  flex: none;
  place-items: center;
  width: 20px;
  height: 20px;
  border-radius: 4px;
}
.close:hover {
  background: var(--hover);
}
.dirty:not(:hover) {
  background: radial-gradient(var(--accent) 4px, transparent 4.5px);
  color: transparent;
}
</style>
