<script setup lang="ts">
import {
  MenubarContent,
  MenubarItem,
  MenubarMenu,
  MenubarPortal,
  MenubarRoot,
  MenubarSeparator,
  MenubarTrigger,
} from 'reka-ui';
import { describeShortcut } from '../base/shortcuts';
import { useCommandTable } from './command-table';

const commands = useCommandTable();
let chosenId: string | undefined;

/** A command runs once its menu has gone, so that the focus stays where the command puts it. */
function runChosen(event: Event): void {
  if (chosenId === undefined) return;
  event.preventDefault();
  void commands.runMenuItem(chosenId);
  chosenId = undefined;
}
</script>

<template>
  <MenubarRoot class="row" style="gap: 0" aria-label="Menus" loop>
    <MenubarMenu v-for="menu in commands.menus" :key="menu.label">
      <MenubarTrigger class="button plain menu-title">{{ menu.label }}</MenubarTrigger>
      <MenubarPortal to="header">
        <MenubarContent class="menu" align="start" :side-offset="2" @close-auto-focus="runChosen">
          <template v-for="(item, index) in menu.items" :key="item?.id ?? index">
            <MenubarSeparator v-if="!item" class="menu-separator" />
            <MenubarItem v-else class="menu-item row" :disabled="!item.isEnabled" @select="chosenId = item.id">
              <span class="grow">{{ item.label }}</span>
              <span v-if="item.keys" class="dim" aria-hidden="true">{{ describeShortcut(item.keys) }}</span>
            </MenubarItem>
          </template>
        </MenubarContent>
      </MenubarPortal>
    </MenubarMenu>
  </MenubarRoot>
</template>

<style>
.button.menu-title {
  padding: 2px 9px;
}
.button.menu-title[data-state='open'] {
  background: var(--hover);
}
.menu {
  z-index: 50;
  min-width: 290px;
  max-height: calc(100vh - 48px);
  overflow-y: auto;
  padding: 4px;
  border: 1px solid var(--line);
  border-radius: 7px;
  background: var(--panel);
  box-shadow: 0 8px 24px #0005;
  outline: none;
}
.menu.context {
  min-width: 200px;
}
.menu-item {
  gap: 24px;
  padding: 4px 10px;
  border-radius: 4px;
  outline: none;
  cursor: default;
}
.menu-item[data-highlighted] {
  background: var(--chosen);
}
.menu-item[data-disabled] {
  opacity: 0.45;
}
.menu-separator {
  height: 1px;
  margin: 4px;
  background: var(--line);
}
</style>
