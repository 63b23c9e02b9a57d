<script setup lang="ts">
import { ref, useTemplateRef } from 'vue';
import type { Answer, Question } from '../base/dialogs';
import ModalDialog from '../widgets/ModalDialog.vue';
import { useRefusal } from '../widgets/refusal';

const { question } = defineProps<{ question: Question }>();
const emit = defineEmits<{ finish: [answer?: Answer] }>();
const text = ref(question.input?.value ?? '');
const refusal = useRefusal(useTemplateRef('field'));
let isAnswering = false;

function selectText(field: HTMLInputElement): void {
  const { value, selection } = question.input!;
  if (selection && field.value === value) field.setSelectionRange(selection.start, selection.end);
  else field.select();
}

function checkInput(): unknown {
  const { label, accept } = question.input!;
  if (text.value.trim() === '') throw new Error(`Give the ${label.toLowerCase()}.`);
  return accept?.(text.value);
}

async function answer(button: string): Promise<void> {
  if (isAnswering) return;
  isAnswering = true;
  if (!question.input || (await refusal.attempt(checkInput))) emit('finish', { button, text: text.value });
  isAnswering = false;
}
</script>

<template>
  <ModalDialog :label="question.title" @cancel="emit('finish')">
    <form class="column padded" @submit.prevent="answer(question.buttons[0]!)">
      <h2>{{ question.title }}</h2>
      <p v-if="question.message" class="dim">{{ question.message }}</p>
      <label v-if="question.input" class="row entry">
        {{ question.input.label }}
        <input
          ref="field"
          v-model="text"
          class="field grow"
          :aria-label="question.input.label"
          @input="refusal.clear()"
          @focus="selectText($event.target as HTMLInputElement)"
        />
      </label>
      <div class="row buttons">
        <button class="button primary">{{ question.buttons[0] }}</button>
        <button
          v-for="button in question.buttons.slice(1)"
          :key="button"
          type="button"
          class="button"
          @click="answer(button)"
        >
          {{ button }}
        </button>
        <button type="button" class="button" @click="emit('finish')">Cancel</button>
      </div>
    </form>
  </ModalDialog>
</template>

<style scoped>
.entry {
  flex-wrap: wrap;
}
/* A floating reason would cover the buttons. */
.entry :deep(.refusal) {
  position: static;
  width: 100%;
  max-width: none;
}
</style>
