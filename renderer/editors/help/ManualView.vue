<script setup lang="ts">
/** The manual: a list of its pages or of search results, beside the page that is being read. */
import { ArrowLeft, ArrowRight, ListTree } from 'lucide-vue-next';
import { computed, nextTick, onMounted, ref, useTemplateRef, watch } from 'vue';
import { counted } from '../../../core/base/text/wording';
import type { MenuEntry } from '../../base/commands';
import { handleCommands } from '../../documents/editor-commands';
import { provideActions, type Tab } from '../../documents/tab';
import { useTabs } from '../../documents/tabs';
import { menuEntry } from '../../widgets/menu-entries';
import VirtualList from '../../widgets/VirtualList.vue';
import { MANUAL_COMMANDS } from './commands';
import { CONTENTS_PAGE, useHelpHistory } from './history';
import { findPage, PAGES } from './manual';
import ManualPage from './ManualPage.vue';
import { searchManual } from './search';

const MOUSE_BACK_BUTTON = 3;
const MOUSE_FORWARD_BUTTON = 4;
const LISTED_PAGES = [
  ...PAGES.filter(({ name }) => name === CONTENTS_PAGE),
  ...PAGES.filter(({ name }) => name !== CONTENTS_PAGE).sort((a, b) => a.title.localeCompare(b.title)),
];

const { tab } = defineProps<{ tab: Tab }>();
const history = useHelpHistory();
const searchField = useTemplateRef('searchField');
const scroller = useTemplateRef('scroller');
const query = ref('');
const selectedResult = ref(0);
const results = computed(() => (query.value.trim() ? searchManual(PAGES, query.value) : undefined));
const page = computed(() => findPage(history.current?.page ?? CONTENTS_PAGE) ?? LISTED_PAGES[0]!);

const selectedPage = ref(LISTED_PAGES.indexOf(page.value));

const focusPage = (): void => scroller.value?.focus({ preventScroll: true });

function scrollToVisit(): void {
  const { anchor, scrollTop } = history.current ?? {};
  const section = anchor && scroller.value?.querySelector<HTMLElement>(`[data-anchor="${CSS.escape(anchor)}"]`);
  scroller.value?.scrollTo({ top: scrollTop ?? (section ? section.offsetTop : 0) });
}

async function showVisit(): Promise<void> {
  const visit = history.current;
  await nextTick();
  // The link that had the focus is gone, and the keys should go on scrolling the page.
  if (document.activeElement === document.body && useTabs().active === tab) focusPage();
  // Pictures move the text below them as they load, so the position is set again after them.
  const loading = [...scroller.value!.querySelectorAll('img')].filter(({ complete }) => !complete);
  const wantedScrollTop = visit?.scrollTop;
  scrollToVisit();
  if (loading.length === 0) return;
  await Promise.allSettled(loading.map((picture) => picture.decode()));
  if (!visit || visit !== history.current || (!visit.anchor && !wantedScrollTop)) return;
  visit.scrollTop = wantedScrollTop;
  scrollToVisit();
}

function rememberScrollTop(): void {
  if (history.current && useTabs().active === tab) history.current.scrollTop = scroller.value!.scrollTop;
}

function openSelectedResult(): void {
  const result = results.value?.[selectedResult.value];
  if (result) history.visit(result.location);
}

function selectResult(direction: 1 | -1): void {
  if (results.value?.[selectedResult.value + direction]) selectedResult.value += direction;
}

function onMouseUp(event: MouseEvent): void {
  if (event.button === MOUSE_BACK_BUTTON) history.goBack();
  else if (event.button === MOUSE_FORWARD_BUTTON) history.goForward();
  else return;
  // A browser would otherwise leave the app.
  event.preventDefault();
}

watch(page, () => (selectedPage.value = LISTED_PAGES.indexOf(page.value)));
watch(query, () => (selectedResult.value = 0));
watch(() => history.current, showVisit, { flush: 'post' });
onMounted(() => {
  if (useTabs().active === tab) focusPage();
  return showVisit();
});
const menuOf = (location: { page: string } | undefined): MenuEntry[] => [
  location ? menuEntry('Open', () => history.visit(location)) : null,
  null,
  ...Object.values(MANUAL_COMMANDS),
];

provideActions(tab, { focus: focusPage });
handleCommands(tab, MANUAL_COMMANDS, {
  back: history.goBack,
  forward: history.goForward,
  search: () => searchField.value!.select(),
});
</script>

<template>
  <div class="panes grow" @mouseup="onMouseUp">
    <div class="column side-pane" data-area>
      <div class="row toolbar">
        <input
          ref="searchField"
          v-model="query"
          class="field grow"
          type="search"
          placeholder="Search the manual"
          aria-label="Search the manual"
          @keydown.enter="openSelectedResult"
          @keydown.down.prevent="selectResult(1)"
          @keydown.up.prevent="selectResult(-1)"
        />
      </div>
      <template v-if="results">
        <p class="count dim" role="status">{{ counted(results.length, 'section') }} found</p>
        <VirtualList
          v-model="selectedResult"
          label="Search results"
          :items="results"
          :row-height="62"
          :menu-of="(result) => menuOf(result?.location)"
          @activate="history.visit($event.location)"
        >
          <template #default="{ item }">
            <div class="column result" :class="{ chosen: item === results[selectedResult] }" :title="item.excerpt">
              <strong class="clip">{{ item.heading }}</strong>
              <span class="clip">{{ item.pageTitle }}</span>
              <span class="clip dim">{{ item.excerpt }}</span>
            </div>
          </template>
          <template #empty>No section has all of these words.</template>
        </VirtualList>
      </template>
      <VirtualList
        v-else
        v-model="selectedPage"
        label="Pages of the manual"
        :items="LISTED_PAGES"
        :row-height="26"
        :menu-of="(listed) => menuOf(listed && { page: listed.name })"
        @activate="history.visit({ page: $event.name })"
      >
        <template #default="{ item }">
          <div class="clip title" :class="{ chosen: item === page }" :title="item.title">{{ item.title }}</div>
        </template>
      </VirtualList>
    </div>
    <div class="column grow">
      <div class="row toolbar" role="group" aria-label="Manual" data-area>
        <button class="button" :disabled="!history.canGoBack" @click="history.goBack"><ArrowLeft />Back</button>
        <button class="button" :disabled="!history.canGoForward" @click="history.goForward">
          <ArrowRight />Forward
        </button>
        <button class="button" @click="history.visit({ page: CONTENTS_PAGE })"><ListTree />Contents</button>
      </div>
      <div
        ref="scroller"
        class="grow scroller"
        tabindex="0"
        role="document"
        :aria-label="page.title"
        data-area="editor"
        @scroll="rememberScrollTop"
      >
        <ManualPage :key="page.name" :page="page" @navigate="history.visit" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.side-pane {
  width: 260px;
}
.title {
  padding: 0 12px;
  line-height: 26px;
}
.count {
  padding: 4px 12px;
}
.result {
  justify-content: center;
  height: 100%;
  padding: 0 12px;
  font-size: 12px;
}
.scroller {
  position: relative;
  overflow: auto;
  outline: none;
}
</style>
