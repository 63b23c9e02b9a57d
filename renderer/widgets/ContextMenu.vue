<script setup lang="ts">
/** Gives its one child a menu of commands on a right-click, or on the keyboard's menu key. */
import { ContextMenuContent, ContextMenuItem, ContextMenuPortal, ContextMenuRoot, ContextMenuTrigger } from 'reka-ui';
import { isCommandEnabled, runCommand, type Command } from '../base/commands';

defineProps<{ commands: readonly Command[] }>();
let chosen: Command | undefined;

/** A command runs once the menu has given the focus back, so that the command can move it. */
function runChosen(): void {
  const command = chosen;
  chosen = undefined;
  if (command) setTimeout(() => void runCommand(command));
}
</script>

<template>
  <ContextMenuRoot>
    <ContextMenuTrigger as-child><slot /></ContextMenuTrigger>
    <ContextMenuPortal to="main">
      <ContextMenuContent class="menu" @close-auto-focus="runChosen">
        <ContextMenuItem
          v-for="command in commands"
          :key="command.id"
          class="menu-item row"
          :disabled="!isCommandEnabled(command)"
          @select="chosen = command"
          >{{ command.label }}</ContextMenuItem
        >
      </ContextMenuContent>
    </ContextMenuPortal>
  </ContextMenuRoot>
</template>
