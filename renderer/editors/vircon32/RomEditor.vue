<script setup lang="ts">
import { PackageOpen } from 'lucide-vue-next';
import type { DocumentTab } from '../../documents/tab';
import CommandButton from '../../widgets/CommandButton.vue';
import CartridgeEditor from './CartridgeEditor.vue';
import { UNPACK_CARTRIDGE } from './commands';
import { PackedCartridge, type RomContent } from './packed-cartridge';

const { tab } = defineProps<{ tab: DocumentTab<RomContent> }>();
const cartridge = new PackedCartridge(tab.document, tab.content);
</script>

<template>
  <CartridgeEditor :tab="tab" :cartridge="cartridge">
    <template #buttons><CommandButton :command="UNPACK_CARTRIDGE" :icon="PackageOpen" text="Unpack" /></template>
  </CartridgeEditor>
</template>
