<script setup lang="ts">
import { computed, onUnmounted, ref, shallowReactive } from 'vue';
import { counted } from '../../../core/base/text/wording';
import { guessRole, ROLES, type Role } from '../../../core/formats/dcs/assist/compose';
import { messageOf } from '../../base/errors';
import { isFileOf } from '../../base/file-types';
import { bytesToSend, type IncomingFile } from '../../base/incoming-files';
import { runAsJob, standIn } from '../../base/operations';
import ModalDialog from '../../widgets/ModalDialog.vue';
import { streamParametersOf } from '../audio/edited-file';
import { addSounds } from './add-sounds';
import type { DcsProject } from './project';

const ROLE_LABELS: Readonly<Record<Role, string>> = { music: 'Music loop', effect: 'Effect', callout: 'Callout' };

interface Sound {
  readonly file: IncomingFile;
  readonly seconds: number;
  role: Role;
}

const { project, script, files } = defineProps<{
  project: DcsProject;
  script: string;
  files: readonly IncomingFile[];
}>();
const emit = defineEmits<{ close: [] }>();
const sounds = ref<Sound[]>([]);
const refused = shallowReactive<{ path: string; reason: string }[]>([]);
const isReading = ref(true);
/** WavPack's correction files are copied along with their sounds. */
const corrections = files.filter(({ path }) => isFileOf(path, 'wavpack-correction'));
let isOpen = true;
onUnmounted(() => (isOpen = false));

/** This is the role that all sounds share, or '' if they differ. */
const commonRole = computed({
  get() {
    const first = sounds.value[0]?.role ?? '';
    return sounds.value.every(({ role }) => role === first) ? first : '';
  },
  set: (role) => sounds.value.forEach((sound) => (sound.role = role as Role)),
});

async function measure(file: IncomingFile): Promise<number> {
  if (!isFileOf(file.path, 'any sound')) throw new Error('It is not a sound file.');
  const standIns = standIn(file.path, await bytesToSend(file));
  const { result: seconds } = await runAsJob(
    `Reading ${file.path}`,
    'sound measure',
    { file: file.path },
    { standIns },
  );
  if (seconds === 0) throw new Error('It holds no audio.');
  return seconds;
}

async function readAll(): Promise<void> {
  const found: Sound[] = [];
  for (const file of files.filter((each) => !corrections.includes(each))) {
    if (!isOpen) return;
    await measure(file).then(
      (seconds) => found.push({ file, seconds, role: guessRole(file.path, seconds) }),
      (error: unknown) => refused.push({ path: file.path, reason: messageOf(error) }),
    );
  }
  sounds.value = found;
  isReading.value = false;
}

function add(): Promise<unknown> {
  const withEdits = sounds.value.map(({ file, role }) => ({
    file,
    role,
    parameters: streamParametersOf(file, role === 'music'),
  }));
  const adding = addSounds(project, script, withEdits, corrections);
  emit('close');
  return adding;
}

void readAll();
</script>

<template>
  <ModalDialog label="Add sounds" @cancel="emit('close')">
    <form class="column padded" @submit.prevent="add">
      <h2>Add sounds</h2>
      <p class="dim">
        Each becomes a stream and a track. A music loop plays until it is replaced, an effect plays once, and a callout
        plays once while the music ducks.
      </p>
      <p v-if="isReading" role="status">Reading {{ counted(files.length, 'file') }}…</p>
      <label v-if="sounds.length > 1" class="row">
        <strong class="grow">All sounds</strong>
        <select v-model="commonRole" class="field">
          <option value="" disabled>Mixed</option>
          <option v-for="role in ROLES" :key="role" :value="role">{{ ROLE_LABELS[role] }}</option>
        </select>
      </label>
      <div class="column sounds">
        <label v-for="sound in sounds" :key="sound.file.path" class="row">
          <span class="grow clip">{{ sound.file.path }}</span>
          <span class="dim">{{ sound.seconds.toFixed(1) }} s</span>
          <select v-model="sound.role" class="field" :aria-label="`Role of ${sound.file.path}`">
            <option v-for="role in ROLES" :key="role" :value="role">{{ ROLE_LABELS[role] }}</option>
          </select>
        </label>
        <p v-for="{ path, reason } in refused" :key="path">
          <span class="warning">{{ path }} is left out.</span> <span class="dim">{{ reason }}</span>
        </p>
      </div>
      <div class="row buttons">
        <button class="button primary" :disabled="sounds.length === 0">
          Add {{ counted(sounds.length, 'sound') }}
        </button>
        <button type="button" class="button" @click="emit('close')">Cancel</button>
      </div>
    </form>
  </ModalDialog>
</template>

<style scoped>
.sounds {
  gap: 4px;
  max-height: 42vh;
  overflow: auto;
}
.sounds > * {
  flex: none;
  content-visibility: auto;
  contain-intrinsic-size: auto 26px;
}
</style>
