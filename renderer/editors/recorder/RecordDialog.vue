<script lang="ts">
/** The dialog opens the input that was last used, for as long as the window is open. */
let lastInputId: string | undefined;
</script>

<script setup lang="ts">
import { Circle, Square } from 'lucide-vue-next';
import { computed, onUnmounted, ref, useTemplateRef, watch } from 'vue';
import { counted } from '../../../core/base/text/wording';
import { runCommand, type MenuEntry } from '../../base/commands';
import { useDialogs } from '../../base/dialogs';
import { isCancellation, messageOf } from '../../base/errors';
import { desktop } from '../../base/service';
import type { Tab } from '../../documents/tab';
import { useTabs } from '../../documents/tabs';
import { useTransport } from '../../playback/transport';
import ModalDialog from '../../widgets/ModalDialog.vue';
import { useRefusal } from '../../widgets/refusal';
import type { Destination } from './destinations';
import { useDialogKeys } from './dialog-keys';
import { stemFor } from './file-name';
import { guardTakes } from './guard-takes';
import InputMeter from './InputMeter.vue';
import { isClipping } from './levels';
import { SYSTEM_INPUTS } from './microphone';
import { MAX_TAKE_SECONDS, Recorder } from './recorder';
import { flawOf } from './take';
import { useTakePlayer } from './take-player';
import TakesPane from './TakesPane.vue';

const { tab, destination } = defineProps<{ tab: Tab; destination: Destination }>();
const emit = defineEmits<{ close: [] }>();
const recorder = new Recorder(SYSTEM_INPUTS, !desktop);
const { takes, inputs, inputId, meter, failure, isOpening, isRecording, recordedSeconds } = recorder;
const player = useTakePlayer(() => takes.chosen.value);
const name = ref(destination.defaultName);
const nameField = useTemplateRef('nameField');
const nameRefusal = useRefusal(nameField);
const isAdding = ref(false);
const addFailure = ref('');

const isIdle = computed(() => !isRecording.value && !isAdding.value);
const hasChosenTake = computed(() => isIdle.value && takes.chosen.value !== undefined);
const canRecord = computed(() => inputId.value !== undefined && !isAdding.value);
const unusedCount = computed(() => takes.unused.value.length + Number(isRecording.value));

/** This is the one thing that the user most needs to know just now. */
const message = computed(() => {
  const error = addFailure.value || failure.value;
  if (error) return { text: error, kind: 'error' };
  if (isOpening.value) return { text: 'Opening the microphone. If you are asked, allow it.', kind: 'dim' };
  if (isClipping(meter.value)) return { text: 'The input is clipping. Turn it down, or step back.', kind: 'error' };
  if (isRecording.value) return { text: 'Recording. Press R or Space to stop.', kind: 'dim' };
  const warning = recorder.note.value || (takes.chosen.value && flawOf(takes.chosen.value)?.advice);
  if (warning) return { text: warning, kind: 'warning' };
  return { text: `Press R to record, and Space to play. A take may last ${MAX_TAKE_SECONDS} seconds.`, kind: 'dim' };
});

async function toggleRecording(): Promise<void> {
  if (isRecording.value) return recorder.stop();
  if (!canRecord.value) return;
  // The microphone would pick up whatever is playing.
  useTransport().stop();
  addFailure.value = '';
  recorder.record();
}

async function playOrStop(): Promise<void> {
  if (isRecording.value) await recorder.stop();
  else if (player.clip.isPlaying.value) player.clip.stop();
  else player.play();
}

/** Resolves to true if the chosen take was added. If it was not, the dialog says why, and keeps it. */
async function add(): Promise<boolean> {
  if (!hasChosenTake.value) return false;
  const take = takes.chosen.value!;
  isAdding.value = true;
  addFailure.value = '';
  try {
    if (!(await nameRefusal.attempt(() => stemFor(name.value)))) {
      nameField.value!.focus();
      return false;
    }
    takes.markSaved(take, await destination.add(tab, take, stemFor(name.value)));
    return true;
  } catch (error) {
    if (!isCancellation(error)) addFailure.value = `The take was not added. ${messageOf(error)}`;
    return false;
  } finally {
    isAdding.value = false;
  }
}

async function addAndClose(): Promise<void> {
  if (await add()) emit('close');
}

async function askToClose(): Promise<void> {
  if (isAdding.value) return;
  await recorder.stop();
  const question = {
    title: `Discard ${counted(unusedCount.value, 'take')}?`,
    message: 'A take that you have not added is not saved anywhere.',
    buttons: ['Discard'],
  };
  if (unusedCount.value === 0 || (await useDialogs().ask(question))) emit('close');
}

const ifChosen = (): boolean => hasChosenTake.value;
const RECORD = { label: 'Record', keys: ['R'], isEnabled: () => canRecord.value, run: toggleRecording };
const PLAY = { label: 'Play', keys: ['Space'], isEnabled: ifChosen, run: () => player.play() };
const DELETE = {
  label: 'Delete the Take',
  keys: ['Delete', 'Backspace'],
  isEnabled: ifChosen,
  run: () => takes.remove(takes.chosen.value!),
};
const UNDO = {
  label: 'Undo',
  keys: ['Mod+Z'],
  isEnabled: () => isIdle.value && takes.canUndo.value,
  run: () => takes.undo(),
};
const TAKE_MENU: MenuEntry[] = [PLAY, { label: 'Add the Take', isEnabled: ifChosen, run: add }, null, DELETE, UNDO];

useDialogKeys([
  RECORD,
  DELETE,
  UNDO,
  { label: 'Play or Stop', keys: ['Space'], run: playOrStop },
  { label: 'Close', keys: ['Escape'], run: askToClose },
]);

/** After Escape has been pressed several times, the browser closes a dialog without asking. */
function reopen({ target }: Event): void {
  const dialog = target as HTMLDialogElement;
  if (dialog.isConnected) dialog.showModal();
}

guardTakes(
  () => unusedCount.value > 0,
  () => emit('close'),
);
watch(inputId, (id) => (lastInputId = id ?? lastInputId));
watch(
  () => useTabs().all.includes(tab) || unusedCount.value > 0,
  (hasPurpose) => hasPurpose || emit('close'),
);
onUnmounted(() => {
  player.clip.stop();
  recorder.close();
});
void recorder.open(lastInputId);
</script>

<template>
  <ModalDialog :label="destination.title" class="recorder" @close="reopen">
    <div class="column padded">
      <h2>{{ destination.title }}</h2>
      <p class="dim">{{ destination.summary }}</p>
      <div class="row">
        <label class="row grow">
          <span class="caption">Input</span>
          <select
            class="field grow"
            aria-label="Input"
            :value="inputId ?? ''"
            :disabled="isRecording"
            @change="recorder.open(($event.target as HTMLSelectElement).value)"
          >
            <option v-if="inputId === undefined" value="" disabled>{{ isOpening ? 'Opening…' : 'None' }}</option>
            <option v-for="input in inputs" :key="input.id" :value="input.id">{{ input.label }}</option>
          </select>
        </label>
        <button v-if="failure" class="button" @click="recorder.open(lastInputId)">Try again</button>
      </div>
      <div class="row">
        <!-- A disabled button could not hold the focus while the microphone opens. -->
        <button class="button record" title="R" autofocus :aria-disabled="!canRecord" @click="runCommand(RECORD)">
          <template v-if="isRecording"><Square class="error" />Stop</template>
          <template v-else><Circle class="error" />Record</template>
        </button>
        <span class="mono time" :class="{ dim: !isRecording }" role="timer" aria-label="Length of the take">
          {{ (isRecording ? recordedSeconds : 0).toFixed(1) }} s
        </span>
        <InputMeter :reading="meter" />
      </div>
      <p class="message" :class="message.kind" role="status">{{ message.text }}</p>
      <TakesPane :takes="takes" :player="player" :menu="TAKE_MENU" :is-disabled="!isIdle" />
      <form class="row" @submit.prevent="addAndClose">
        <label class="row grow">
          <span class="caption">Name</span>
          <input
            ref="nameField"
            v-model="name"
            class="field grow"
            aria-label="Name"
            @input="nameRefusal.clear()"
            @focus="nameField!.select()"
          />
        </label>
        <button class="button primary" title="Add this take, and discard the others" :disabled="!hasChosenTake">
          Add and close
        </button>
        <button type="button" class="button" :disabled="!hasChosenTake" @click="add">Add</button>
        <button type="button" class="button" @click="askToClose">Close</button>
      </form>
    </div>
  </ModalDialog>
</template>

<style scoped>
dialog.recorder {
  width: 680px;
  margin-top: 8vh;
}
.caption {
  width: 40px;
}
.record {
  width: 96px;
  height: 32px;
}
.record[aria-disabled='true'] {
  opacity: 0.45;
  cursor: default;
}
.record .lucide {
  fill: currentcolor;
}
.time {
  width: 8ch;
  text-align: right;
}
/* Room for two lines keeps the controls still when a message comes. */
.message {
  min-height: 2lh;
}
</style>
