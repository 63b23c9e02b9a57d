<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import ModalDialog from '../widgets/ModalDialog.vue';
import { matchesWords } from '../widgets/search';
import type { Choice } from './dialogs';

const MAX_SHOWN = 100;
const { choices } = defineProps<{ title: string; choices: readonly Choice[] }>();
const emit = defineEmits<{ finish: [choice?: Choice] }>();
const query = ref('');
const selected = ref(0);

/** Those whose label matches come first. */
const shown = computed(() => {
  const byLabel = choices.filter(({ label }) => matchesWords(label, query.value));
  const byAll = choices.filter(({ label, detail = '' }) => matchesWords(`${detail}/${label}`, query.value));
  return [...new Set([...byLabel, ...byAll])].slice(0, MAX_SHOWN);
});
watch(query, () => (selected.value = 0));

function move(by: number): void {
  selected.value = (selected.value + by + shown.value.length) % Math.max(1, shown.value.length);
  document.getElementById(`choice-${selected.value}`)?.scrollIntoView({ block: 'nearest' });
}
</script>

<template>
  <ModalDialog :label="title" is-light @cancel="emit('finish')">
    <div class="column picker">
      <input
        v-model="query"
        class="field"
        role="combobox"
        aria-expanded="true"
        aria-controls="choices"
        :aria-activedescendant="shown.length > 0 ? `choice-${selected}` : undefined"
        :aria-label="title"
        :placeholder="title"
        @keydown.down.prevent="move(1)"
        @keydown.up.prevent="move(-1)"
        @keydown.enter.prevent="shown[selected] && emit('finish', shown[selected])"
      />
      <div id="choices" role="listbox" :aria-label="title" tabindex="-1">
        <div
          v-for="(choice, index) in shown"
          :id="`choice-${index}`"
          :key="index"
          class="row choice"
          role="option"
          :aria-selected="index === selected"
          @click="emit('finish', choice)"
        >
          <span>{{ choice.label }}</span>
          <span class="dim grow clip">{{ choice.detail }}</span>
        </div>
      </div>
      <p v-if="shown.length === 0" class="empty">Nothing matches.</p>
    </div>
  </ModalDialog>
</template>

<style scoped>
.picker {
  gap: 6px;
  padding: 8px;
}
#choices {
  max-height: 50vh;
  overflow: auto;
}
.choice {
  gap: 16px;
  padding: 4px 8px;
  border-radius: 4px;
  cursor: default;
}
.choice .dim {
  text-align: right;
}
.choice:hover {
  background: var(--raised);
}
.choice[aria-selected='true'] {
  background: var(--chosen);
}
</style>
