<script setup lang="ts">
/** Shows a view's own playing controls, such as Loop, beside Play and Stop while its tab is the active one. */
import { TRANSPORT_CONTROLS_ID } from '../playback/transport';
import type { Tab } from './tab';
import { useTabs } from './tabs';

defineProps<{ tab: Tab }>();
const tabs = useTabs();
</script>

<template>
  <Teleport v-if="tabs.active === tab" :to="`#${TRANSPORT_CONTROLS_ID}`"><slot /></Teleport>
</template>
