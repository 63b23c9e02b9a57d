<script setup lang="ts">
/** The settings of the whole file, and those of the chosen bank. */
import { computed } from 'vue';
import { wholeTextField } from '../../../core/base/binary/fields';
import { writeBankAs } from '../../../core/formats/wopl/exchange';
import {
  BANK_KINDS,
  BankFlag,
  blankBank,
  NAME_SIZE,
  textOf,
  VOLUME_MODELS,
  type Bank,
  type BankFile,
  type BankKind,
  type Slot,
} from '../../../core/formats/wopl/model';
import { useDialogs } from '../../base/dialogs';
import CheckField from '../../widgets/CheckField.vue';
import ChoiceField from '../../widgets/ChoiceField.vue';
import NumberField from '../../widgets/NumberField.vue';
import TextField from '../../widgets/TextField.vue';

const FLAGS = {
  'Deep tremolo': BankFlag.DeepTremolo,
  'Deep vibrato': BankFlag.DeepVibrato,
  'MT-32 defaults': BankFlag.Mt32,
};

const { file } = defineProps<{ file: BankFile }>();
const emit = defineEmits<{ edit: [file: BankFile] }>();
const slot = defineModel<Slot>({ required: true });
const bank = computed(() => file[slot.value.kind][slot.value.bank]);
const change = (changes: Partial<BankFile>): void => emit('edit', { ...file, ...changes });
const changeBank = (changes: Partial<Bank>): void =>
  change({ [slot.value.kind]: file[slot.value.kind].with(slot.value.bank, { ...bank.value!, ...changes }) });

async function setVersion(version: number): Promise<void> {
  const losses = version < file.version ? writeBankAs('wopl', { ...file, version }).findings : [];
  if (await useDialogs().acceptLosses(losses, 'Change')) change({ version });
}

/** Adds a bank with the first free number, which is a melodic bank's MSB or a kit's program. */
function add(kind: BankKind, source: Bank): void {
  const field = kind === 'melodic' ? 'msb' : 'lsb';
  const taken = file[kind].map((each) => each[field]);
  const numbers = Array.from({ length: 128 }, (_, number) => number);
  const free = numbers.find((number) => !taken.includes(number)) ?? 0;
  change({ [kind]: [...file[kind], { ...source, [field]: free }], version: Math.max(2, file.version) });
  slot.value = { ...slot.value, kind, bank: file[kind].length };
}

function remove(): void {
  change({ [slot.value.kind]: file[slot.value.kind].toSpliced(slot.value.bank, 1) });
  slot.value = { ...slot.value, bank: 0 };
}
</script>

<template>
  <div class="column grow padded" data-area>
    <h2 class="heading">The file</h2>
    <div class="row">
      <ChoiceField
        label="Version"
        :value="file.version"
        :choices="{ 1: 'Version 1', 2: 'Version 2', 3: 'Version 3' }"
        @choose="setVersion"
      />
      <span class="dim">Volume model</span>
      <ChoiceField
        label="Volume model"
        :value="file.volumeModel"
        :choices="VOLUME_MODELS"
        @choose="change({ volumeModel: $event })"
      />
      <CheckField
        v-for="(flag, label) in FLAGS"
        :key="label"
        :label="label"
        :value="file.flags & flag"
        @change="change({ flags: file.flags ^ flag })"
      />
    </div>
    <h2 class="heading">The chosen bank</h2>
    <p v-if="file.version < 2" class="dim">
      Version 1 has no names or numbers for banks. Adding a bank makes it version 2.
    </p>
    <div v-else-if="bank" class="row">
      <TextField
        label="Bank name"
        maxlength="32"
        :text="textOf(bank.name)"
        @change="changeBank({ name: wholeTextField($event, NAME_SIZE) })"
      />
      <NumberField label="MSB" :value="bank.msb" :min="0" :max="127" @change="changeBank({ msb: $event })" />
      <NumberField label="LSB" :value="bank.lsb" :min="0" :max="255" @change="changeBank({ lsb: $event })" />
    </div>
    <p v-if="slot.kind === 'percussion'" class="dim">
      A kit has MSB 0, and its program number as LSB; 128 more for an XG effects kit.
    </p>
    <div class="row">
      <button v-for="kind in BANK_KINDS" :key="kind" class="button" @click="add(kind, blankBank(kind))">
        Add a {{ kind }} bank
      </button>
      <button class="button" :disabled="!bank" @click="add(slot.kind, bank!)">Duplicate this bank</button>
      <button class="button" :disabled="file[slot.kind].length < 2" @click="remove">Remove this bank</button>
    </div>
  </div>
</template>

<style scoped>
.padded > .row {
  flex-wrap: wrap;
}
</style>
