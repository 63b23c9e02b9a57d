<script setup lang="ts">
import { ChevronDown, ChevronUp, X } from 'lucide-vue-next';
import { CHANNEL_NAMES } from '../../../core/formats/tbm/model';
import ChoiceField from '../../widgets/ChoiceField.vue';
import CommandButton from '../../widgets/CommandButton.vue';
import { PATTERN_COMMANDS } from './commands';
import { ALL_CHANNELS, SCOPE_NAMES, type PatternSearch } from './pattern-search';

const TERMS = [
  {
    kind: 'note',
    placeholder: 'Note',
    findHelp: 'C-4, or C# in any octave. === is a cut, and * any note.',
    replaceHelp: 'C-4, ===, none, or semitones such as +12.',
  },
  {
    kind: 'instrument',
    placeholder: 'Instrument',
    findHelp: '00 to 3F, none, or * for any.',
    replaceHelp: '00 to 3F, or none.',
  },
  {
    kind: 'effect',
    placeholder: 'Effect',
    findHelp: 'EF1, EF? or E. A ? matches any digit, and * any effect.',
    replaceHelp: 'EF1, or none. A ? keeps what is there.',
  },
] as const;
const CHANNEL_CHOICES = { [ALL_CHANNELS]: 'All channels', ...Object.fromEntries(CHANNEL_NAMES.entries()) };

const { search } = defineProps<{ search: PatternSearch }>();
</script>

<template>
  <div class="column toolbar find" role="search" aria-label="Find and replace" data-area @keydown.esc="search.close()">
    <div class="row">
      <span class="dim name">Find</span>
      <input
        v-for="{ kind, placeholder, findHelp } in TERMS"
        :key="kind"
        v-model="search.wanted[kind]"
        class="field mono term"
        spellcheck="false"
        :aria-label="`Find ${kind}`"
        :placeholder="placeholder"
        :title="findHelp"
        @keydown.enter="search.step($event.shiftKey ? -1 : 1)"
      />
      <ChoiceField
        label="Where to search"
        :value="search.scopeName.value"
        :choices="SCOPE_NAMES"
        @choose="search.scopeName.value = $event"
      />
      <ChoiceField
        label="Channels to search"
        :value="search.channel.value"
        :choices="CHANNEL_CHOICES"
        @choose="search.channel.value = $event"
      />
      <CommandButton :command="PATTERN_COMMANDS.findPrevious" :icon="ChevronUp" />
      <CommandButton :command="PATTERN_COMMANDS.findNext" :icon="ChevronDown" />
      <span class="grow" />
      <button class="button plain" aria-label="Close Find and Replace" title="Close (Escape)" @click="search.close()">
        <X />
      </button>
    </div>
    <div class="row">
      <span class="dim name">Replace</span>
      <input
        v-for="{ kind, placeholder, replaceHelp } in TERMS"
        :key="kind"
        v-model="search.replacing[kind]"
        class="field mono term"
        spellcheck="false"
        :aria-label="`New ${kind}`"
        :placeholder="placeholder"
        :title="replaceHelp"
      />
      <CommandButton :command="PATTERN_COMMANDS.replaceOne" text="Replace" />
      <CommandButton :command="PATTERN_COMMANDS.replaceAll" text="Replace All" />
      <span class="grow" :class="search.error.value ? 'error' : 'dim'" role="status">
        {{ search.error.value ?? search.summary.value }}
      </span>
    </div>
  </div>
</template>

<style scoped>
.find {
  gap: 4px;
  background: var(--panel);
}
.row {
  flex-wrap: wrap;
  gap: 4px 6px;
}
.name {
  width: 52px;
}
.term {
  width: 92px;
}
[role='status'] {
  min-width: 160px;
}
</style>
