<script setup lang="ts">
import CodeEditor from '../../code-editor/CodeEditor.vue';
import type { TextContent } from '../../code-editor/text-content';
import type { DocumentTab } from '../../documents/tab';
import { actForCartridge } from './open-cartridges';

const { tab } = defineProps<{ tab: DocumentTab<TextContent> }>();
actForCartridge(tab);
</script>

<template>
  <CodeEditor :tab="tab" />
</template>
