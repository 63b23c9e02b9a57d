<script setup lang="ts">
/** Lists the keys that work in the open editor. It is made from the commands, so it cannot fall out of date. */
import { X } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import { isCommandOffered, MENU_NAMES, type Command } from '../base/commands';
import { matchesWords } from '../base/search';
import { describeShortcut } from '../base/shortcuts';
import { visibleKeyHelp } from '../widgets/key-help';
import ModalDialog from '../widgets/ModalDialog.vue';
import { useCommandTable } from './command-table';

const emit = defineEmits<{ close: [] }>();
const query = ref('');

const commands = useCommandTable().all.filter((command) => command.keys && isCommandOffered(command));
const rowOf = ({ label, keys = [] }: Command): { keys: string; text: string } => ({
  keys: keys.map(describeShortcut).join(', '),
  text: label.replace(/…$/, ''),
});
const sections = [
  ...visibleKeyHelp().map(({ title, actions }) => ({
    title,
    rows: Object.entries(actions).map(([keys, text]) => ({ keys: describeShortcut(keys), text })),
  })),
  ...MENU_NAMES.map((title) => ({ title, rows: commands.filter(({ menu }) => menu?.[0] === title).map(rowOf) })),
  { title: 'Other keys', rows: commands.filter(({ menu }) => !menu).map(rowOf) },
];
const shown = computed(() =>
  sections
    .map(({ title, rows }) => ({
      title,
      rows: rows.filter(({ keys, text }) => matchesWords(`${title} ${keys} ${text}`, query.value)),
    }))
    .filter(({ rows }) => rows.length > 0),
);
</script>

<template>
  <ModalDialog class="sheet" label="Keys" closes-on-outside-click @cancel="emit('close')">
    <div class="row toolbar">
      <h2 class="grow">Keys</h2>
      <input v-model="query" class="field" type="search" aria-label="Find a key" placeholder="Find a key" autofocus />
      <button class="button plain" aria-label="Close" @click="emit('close')"><X /></button>
    </div>
    <div class="scroller" tabindex="0" role="region" aria-label="Keys and what they do">
      <div class="sections">
        <section v-for="{ title, rows } in shown" :key="title">
          <h3 class="heading">{{ title }}</h3>
          <dl>
            <template v-for="{ keys, text } in rows" :key="keys + text">
              <dt class="mono">{{ keys }}</dt>
              <dd>{{ text }}</dd>
            </template>
          </dl>
        </section>
      </div>
      <p v-if="shown.length === 0" class="empty">No key matches.</p>
    </div>
  </ModalDialog>
</template>

<style scoped>
dialog.sheet {
  width: min(1060px, 94vw);
  margin-top: 6vh;
}
.scroller {
  max-height: 78vh;
  overflow-y: auto;
}
.sections {
  padding: 14px 18px 0;
  columns: 440px;
  column-gap: 32px;
}
section {
  break-inside: avoid;
}
dl {
  display: grid;
  grid-template-columns: 180px 1fr;
  gap: 2px 12px;
  align-items: baseline;
  margin: 4px 0 14px;
}
dt {
  color: var(--accent);
}
dd {
  margin: 0;
}
</style>
