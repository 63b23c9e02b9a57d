<script setup lang="ts">
/** Chooses the MIDI input or output. The choice is global, so every such picker shows the same port. */
import { computed } from 'vue';
import { SIMULATED } from '../../core/devices/catalog';
import { BUILT_IN_OUTPUT, useMidi } from './midi';

const { side } = defineProps<{ side: 'input' | 'output' }>();
const midi = useMidi();
const names = computed(() => midi.status[`${side}s`]);
const isSimulated = (name: string): boolean => name.startsWith(SIMULATED);
const chosen = computed({
  get: () => midi.status[side],
  set: (name) => void (side === 'output' ? midi.chooseOutput(name) : midi.choose({ input: name })),
});
</script>

<template>
  <select v-model="chosen" class="field" :aria-label="`MIDI ${side}`" :title="`MIDI ${side}`">
    <option value="">{{ side === 'input' ? 'No MIDI input' : BUILT_IN_OUTPUT }}</option>
    <option v-for="name in names.filter((each) => !isSimulated(each))" :key="name" :value="name">{{ name }}</option>
    <optgroup label="Simulators">
      <option v-for="name in names.filter(isSimulated)" :key="name" :value="name">{{ name }}</option>
    </optgroup>
    <option v-if="chosen && !names.includes(chosen)" :value="chosen">{{ chosen }} (unplugged)</option>
  </select>
</template>

<style scoped>
select {
  max-width: 170px;
}
</style>
