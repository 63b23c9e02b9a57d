<script setup lang="ts">
import { ref } from 'vue';
import ModalDialog from '../widgets/ModalDialog.vue';
import type { Answer, Question } from './dialogs';

const { question } = defineProps<{ question: Question }>();
const emit = defineEmits<{ finish: [answer?: Answer] }>();
const text = ref(question.input?.value ?? '');
const answer = (button: string): void => emit('finish', { button, text: text.value });
</script>

<template>
  <ModalDialog :label="question.title" @cancel="emit('finish')">
    <form class="column padded" @submit.prevent="answer(question.buttons[0]!)">
      <h2>{{ question.title }}</h2>
      <p v-if="question.message" class="dim">{{ question.message }}</p>
      <label v-if="question.input" class="row">
        {{ question.input.label }}
        <input v-model="text" class="field grow" required @focus="($event.target as HTMLInputElement).select()" />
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
