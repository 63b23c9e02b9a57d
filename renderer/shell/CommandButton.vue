<script setup lang="ts">
import { computed, type Component } from 'vue';
import { describeKeys, useCommands } from './commands';

/** Without `text` it shows only its icon. */
const props = defineProps<{ command: string; icon?: Component; text?: string }>();
const commands = useCommands();
const entry = computed(() => commands.named(props.command)!);
const tip = computed(() => entry.value.label + (entry.value.keys ? ` (${describeKeys(entry.value.keys[0]!)})` : ''));
</script>

<template>
  <button
    class="button"
    :class="{ plain: !text }"
    :title="tip"
    :aria-label="text ?? entry.label"
    :disabled="!commands.isEnabled(entry)"
    @click="commands.run(command)"
  >
    <component :is="icon" v-if="icon" />{{ text }}
  </button>
</template>
