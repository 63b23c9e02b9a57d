<script setup lang="ts">
import { computed, ref } from 'vue';
import { inFile } from '../../../core/base/problems/problem';
import { MINUS_SIGNS, parseNumber } from '../../../core/base/text/typed-numbers';
import { counted, hex } from '../../../core/base/text/wording';
import {
  CARD_WORDS,
  characterOf,
  formatWord,
  NOTATIONS,
  parseWord,
  readCard,
  SIGNATURE_WORDS,
  signatureOf,
  withSignature,
  withWords,
  type Notation,
} from '../../../core/formats/vircon32/card';
import type { MenuEntry } from '../../base/commands';
import { messageOf } from '../../base/errors';
import type { BytesContent } from '../../documents/model-content';
import type { DocumentTab } from '../../documents/tab';
import { copyTextEntry, menuEntry } from '../../widgets/menu-entries';
import TextField from '../../widgets/TextField.vue';
import VirtualList from '../../widgets/VirtualList.vue';

const ALL_ADDRESSES = Array.from({ length: CARD_WORDS }, (_, address) => address);

const { tab } = defineProps<{ tab: DocumentTab<BytesContent> }>();
const { content } = tab;
const card = computed((): { words?: Uint32Array; failure?: string } => {
  try {
    return { words: inFile(tab.path, () => readCard(content.serialize())) };
  } catch (error) {
    return { failure: messageOf(error) };
  }
});
const words = computed(() => card.value.words!);
const signature = computed(() => signatureOf(words.value));
const address = ref(0);
const hidesZeros = ref(false);
const used = computed(() => ALL_ADDRESSES.filter((each) => words.value[each]));
const addresses = computed(() => (hidesZeros.value && used.value.length > 0 ? used.value : ALL_ADDRESSES));
const row = computed({
  get: () => addresses.value.findLastIndex((each) => each <= address.value),
  set: (index) => (address.value = addresses.value[index] ?? 0),
});

function goTo(text: string): void {
  const wanted = parseNumber(text);
  if (!Number.isInteger(wanted) || wanted < 0 || wanted >= CARD_WORDS)
    throw new Error(`Give a word from 0 to ${CARD_WORDS - 1}.`);
  hidesZeros.value = hidesZeros.value && words.value[wanted] !== 0;
  address.value = wanted;
}

function setWord(text: string, notation: Notation): void {
  const word = parseWord(text.replace(MINUS_SIGNS, '-'), notation);
  content.replace(withWords(content.serialize(), address.value, [word]));
}

function menuOf(chosen: number | undefined): MenuEntry[] {
  if (chosen === undefined) return [];
  const word = words.value[chosen]!;
  return [
    ...NOTATIONS.map((notation) => copyTextEntry(`Copy as ${notation}`, formatWord(word, notation))),
    null,
    menuEntry('Set to Zero', () => content.replace(withWords(content.serialize(), chosen, [0])), word !== 0),
  ];
}
</script>

<template>
  <p v-if="card.failure" class="empty error">{{ card.failure }}</p>
  <template v-else>
    <div class="row toolbar" data-area>
      <span>Game signature</span>
      <TextField
        label="Game signature"
        :placeholder="signature === undefined ? 'Not text' : 'None'"
        :maxlength="SIGNATURE_WORDS"
        :text="signature ?? ''"
        @change="content.replace(withSignature(content.serialize(), $event))"
      />
      <label class="row"
        ><input v-model="hidesZeros" type="checkbox" />Only the {{ counted(used.length, 'word') }} in use</label
      >
    </div>
    <div class="toolbar words" data-area>
      <label class="column"
        ><span class="heading">Word</span><TextField label="Word" :text="String(address)" @change="goTo"
      /></label>
      <label v-for="notation in NOTATIONS" :key="notation" class="column">
        <span class="heading">{{ notation }}</span>
        <TextField
          :key="address"
          :label="notation"
          :text="formatWord(words[address]!, notation)"
          @change="setWord($event, notation)"
        />
      </label>
      <span class="heading">Character</span>
    </div>
    <VirtualList v-model="row" data-area label="Words" :items="addresses" :row-height="22" :menu-of="menuOf">
      <template #default="{ item }">
        <div class="words mono line" :class="{ chosen: item === address, dim: words[item] === 0 }">
          <span class="dim">{{ item }} (${{ hex(item, 5) }})</span>
          <span v-for="notation in NOTATIONS" :key="notation">{{ formatWord(words[item]!, notation) }}</span>
          <span>{{ characterOf(words[item]!) }} <span v-if="item < SIGNATURE_WORDS" class="dim">signature</span></span>
        </div>
      </template>
    </VirtualList>
  </template>
</template>

<style scoped>
.words {
  display: grid;
  grid-template-columns: repeat(5, minmax(0, 170px));
  gap: 12px;
}
.line {
  align-items: center;
  height: 100%;
  padding: 0 19px;
}
</style>
