<script setup lang="ts">
/** The sound of each part in the chosen element. */
import { X } from 'lucide-vue-next';
import { computed, ref } from 'vue';
import { inFile } from '../../../core/base/problems/problem';
import { effectsOn, readToneChain, withChain } from '../../../core/formats/ac7/dsp';
import { delaySendsOf, withDelaySend } from '../../../core/formats/ac7/edit';
import { AtomType, PART_NAMES, payloadOf, type Element, type MixerRow } from '../../../core/formats/ac7/model';
import { toneListOf } from '../../../core/formats/ac7/tones';
import { useDialogs } from '../../base/dialogs';
import { chooseFiles } from '../../base/incoming-files';
import CheckField from '../../widgets/CheckField.vue';
import NumberField from '../../widgets/NumberField.vue';
import type { RhythmEditorState } from './editor-state';
import ToneField from './ToneField.vue';

const LEVELS = {
  bank: 'Bank',
  patch: 'Program',
  volume: 'Volume',
  pan: 'Pan',
  reverb: 'Reverb',
  chorus: 'Chorus',
} as const;

const { state } = defineProps<{ state: RhythmEditorState }>();
const changesAllElements = ref(true);
const toneList = computed(() => toneListOf(state.element));
const supportsDsp = (element: Element): boolean => payloadOf(element, AtomType.DspStart) !== undefined;

function apply(change: (element: Element) => Element): void {
  const elements = state.rhythm.elements.map((each, at) =>
    changesAllElements.value || at === state.elementIndex ? change(each) : each,
  );
  state.content.edit({ ...state.rhythm, elements });
}

const setMixer = (part: number, changes: Partial<MixerRow>): void =>
  apply((element) => ({ ...element, mixer: element.mixer.with(part, { ...element.mixer[part]!, ...changes }) }));

async function chooseTone(part: number): Promise<void> {
  const [file] = await chooseFiles({ kinds: ['tone'], multiple: false });
  if (!file) return;
  const bytes = await file.read();
  const { chain, findings } = inFile(file.path, () => readToneChain(bytes));
  if (chain.length === 0) throw new Error(`${file.path} has no DSP effects. Choose a tone that has.`);
  if (await useDialogs().acceptLosses(findings, 'Use It')) apply((element) => withChain(element, part, chain));
}
</script>

<template>
  <div class="column grow padded" data-area>
    <CheckField label="Change every element" :value="changesAllElements" @change="changesAllElements = $event" />
    <table class="table">
      <thead>
        <tr>
          <td />
          <th scope="col">Tone ({{ toneList.source }})</th>
          <th v-for="label in LEVELS" :key="label" scope="col">{{ label }}</th>
          <th v-if="payloadOf(state.element, AtomType.DelaySends)" scope="col">Delay</th>
          <th v-if="supportsDsp(state.element)" scope="col">DSP</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, part) in state.element.mixer" :key="part">
          <th scope="row" class="clip">{{ PART_NAMES[part] }}</th>
          <td>
            <ToneField :list="toneList" :part="part" :tone="row" @choose="setMixer(part, $event)" />
          </td>
          <td v-for="(label, field) in LEVELS" :key="field">
            <NumberField
              hides-label
              :label="`${PART_NAMES[part]} ${label.toLowerCase()}`"
              :value="row[field]"
              :min="0"
              :max="127"
              @change="setMixer(part, { [field]: $event })"
            />
          </td>
          <td v-if="payloadOf(state.element, AtomType.DelaySends)">
            <NumberField
              hides-label
              :label="`${PART_NAMES[part]} delay`"
              :value="delaySendsOf(state.element)[part]!"
              :min="0"
              :max="127"
              @change="apply((element) => withDelaySend(element, part, $event))"
            />
          </td>
          <td v-if="supportsDsp(state.element)">
            <div class="row">
              <button class="button" :title="`${PART_NAMES[part]} DSP`" @click="chooseTone(part)">
                {{ effectsOn(state.element, part).join(', ') || 'From a tone…' }}
              </button>
              <button
                v-if="effectsOn(state.element, part).length > 0"
                class="button plain"
                :aria-label="`Clear ${PART_NAMES[part]} DSP`"
                @click="apply((element) => withChain(element, part, []))"
              >
                <X />
              </button>
            </div>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.table {
  align-self: flex-start;
}
.table :is(th, td) {
  padding: 1px 8px 1px 0;
}
</style>
