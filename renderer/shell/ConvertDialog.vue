<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { extensionOf } from '../../core/base/files/file-name';
import { isCancellation, messageOf } from '../base/errors';
import { typeNamedBy } from '../base/file-types';
import { useJobs, type Job } from '../base/jobs';
import { useNotices } from '../base/notices';
import { freePathBeside, runOperation } from '../base/operations';
import { nameOf, stemOf } from '../base/paths';
import { problemSentence } from '../base/problem-sentence';
import { service } from '../base/service';
import ModalDialog from '../widgets/ModalDialog.vue';
import OptionForm from '../widgets/OptionForm.vue';
import type { Conversion } from './convert';

const { path, choices, standIn, options, onConverted } = defineProps<Conversion>();
const emit = defineEmits<{ close: [] }>();

const extension = ref((choices.find((each) => each.extension !== extensionOf(path)) ?? choices[0]!).extension);
const fields = computed(() => choices.find((each) => each.extension === extension.value)!.fields);
/** What was typed stays here while another format is chosen, and comes back with its field. */
const values = ref<Record<string, string | boolean | undefined>>({ ...options });
const failure = ref('');
const job = shallowRef<Job>();
const otherFiles = shallowRef<readonly string[]>([]);

void service.findFiles().then((all) => (otherFiles.value = all.filter((file) => typeNamedBy(file)?.isVerifiedByName)));
watch([extension, values], () => (failure.value = ''));

function givenOptions(): Record<string, unknown> {
  const entries = fields.value.map(({ name, flagValue }) => {
    const value = values.value[name];
    return [name, typeof value === 'string' ? value.trim() || undefined : value ? flagValue : undefined] as const;
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The operation names an option as programs do, and the user knows it by its label. */
function withLabels(message: string): string {
  const field = fields.value.find(({ name }) => message.startsWith(`the option "${name}"`));
  return field ? message.replace(`the option "${field.name}"`, field.label) : message;
}

async function convert(): Promise<void> {
  if (job.value) return;
  try {
    const { result, findings } = await useJobs().run(`Converting ${nameOf(path)}`, async (running) => {
      job.value = running;
      const output = await freePathBeside(path, stemOf(path), extension.value);
      const input = { ...givenOptions(), input: standIn?.name ?? path, output };
      return runOperation('convert', input, { job: running.id, standIns: standIn && [standIn] });
    });
    useNotices().show([`Saved as ${result.output}.`, ...findings.map(problemSentence)].join(' '));
    await onConverted?.();
    emit('close');
  } catch (error) {
    if (!isCancellation(error)) failure.value = withLabels(messageOf(error));
  } finally {
    job.value = undefined;
  }
}

async function cancel(): Promise<void> {
  if (job.value) await useJobs().cancel(job.value);
  emit('close');
}
</script>

<template>
  <ModalDialog :label="`Convert ${nameOf(path)}`" @cancel="cancel">
    <form class="column padded" @submit.prevent="convert">
      <h2>Convert {{ nameOf(path) }}</h2>
      <p class="dim">The result is written to a new file beside it. Options that are left empty have their defaults.</p>
      <label class="row format">
        <span>Convert to</span>
        <select v-model="extension" class="field grow" aria-label="Convert to">
          <option v-for="choice in choices" :key="choice.extension" :value="choice.extension">
            {{ choice.title }} ({{ choice.extension }})
          </option>
        </select>
      </label>
      <OptionForm v-model="values" class="scrolling" :fields="fields" :paths="otherFiles" />
      <p v-if="failure" class="error" role="alert">{{ failure }}</p>
      <div class="row buttons">
        <span v-if="job" class="dim grow" role="status">Converting…</span>
        <button class="button primary" :aria-disabled="job !== undefined">Convert</button>
        <button type="button" class="button" @click="cancel">Cancel</button>
      </div>
    </form>
  </ModalDialog>
</template>

<style scoped>
.format {
  gap: 10px;
}
.format span {
  width: 96px;
}
.scrolling {
  max-height: 50vh;
  overflow: auto;
}
</style>
