<script setup lang="ts">
/** Compares the chosen entry with another entry, of this file or of another file. */
import { computed, ref, shallowRef, watch } from 'vue';
import { counted } from '../../../core/base/text/wording';
import { areComparable, differencesOf, nameOf } from '../../../core/devices/librarian';
import { shownText } from '../../../core/devices/shown-values';
import type { SyxEntry } from '../../../core/devices/syx';
import { isFileOf } from '../../base/file-types';
import { service } from '../../base/service';
import ChoiceField from '../../widgets/ChoiceField.vue';
import { entriesIn, type SyxLibrary } from './library';

const { library, index, path } = defineProps<{ library: SyxLibrary; index: number; path: string }>();
const files = shallowRef([path]);
const file = ref(path);
const loaded = shallowRef<readonly SyxEntry[]>();
const chosen = ref<number>();
const entry = computed(() => library.model.value[index]!);
const others = computed(() =>
  [...(loaded.value ?? library.model.value).entries()].filter(
    ([, each]) => each !== entry.value && areComparable(entry.value, each),
  ),
);
/** Until the user chooses an entry, this is the one for the same slot. */
const other = computed(() => {
  const picked = others.value.find(([at]) => at === chosen.value);
  const sameSlot = others.value.find(([, each]) => each.text === entry.value.text);
  return picked ?? sameSlot ?? others.value[0];
});
const differences = computed(() => (other.value ? differencesOf(entry.value, other.value[1], shownText) : []));
const titleOf = (each: SyxEntry, at: number): string => `${at + 1}  ${nameOf(each, library.names.value) || each.text}`;

watch(file, async (name) => {
  const bytes = name === path ? undefined : (await service.read(name))?.bytes;
  loaded.value = bytes && entriesIn(name, bytes);
  chosen.value = undefined;
});
void service.findFiles().then((all) => (files.value = all.filter((name) => isFileOf(name, 'syx'))));
</script>

<template>
  <div class="row toolbar">
    <span class="dim">With</span>
    <ChoiceField
      label="Other file"
      :value="file"
      :choices="Object.fromEntries(files.map((name) => [name, name]))"
      @choose="file = $event"
    />
    <ChoiceField
      v-if="other"
      label="Other entry"
      :value="other[0]"
      :choices="Object.fromEntries(others.map(([at, each]) => [at, titleOf(each, at)]))"
      @choose="chosen = $event"
    />
    <span v-if="other" class="dim" role="status">{{
      differences.length > 0 ? counted(differences.length, 'difference') : 'They are the same.'
    }}</span>
    <span v-else class="dim">It has nothing else of this kind.</span>
  </div>
  <div class="column grow padded" role="group" aria-label="Differences" tabindex="0">
    <table v-if="other && differences.length > 0" class="table">
      <thead>
        <tr>
          <th>What</th>
          <th>{{ titleOf(entry, index) }}</th>
          <th>{{ titleOf(other[1], other[0]) }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ name, left, right } in differences" :key="name">
          <td class="dim">{{ name }}</td>
          <td>{{ left }}</td>
          <td>{{ right }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>
