<script setup lang="ts">
/** Gives its one child a menu of commands on a right-click, or on the keyboard's menu key. */
import {
  ContextMenuContent,
  ContextMenuItem,
  ContextMenuPortal,
  ContextMenuRoot,
  ContextMenuSeparator,
  ContextMenuTrigger,
} from 'reka-ui';
import { shallowRef, toValue } from 'vue';
import { isCommandEnabled, isCommandOffered, runCommand, type MenuEntry } from '../base/commands';
import { describeShortcut } from '../base/shortcuts';

const { commands } = defineProps<{
  /** A function is called as the menu opens, after the child's own `contextmenu` listeners. */
  commands: readonly MenuEntry[] | (() => readonly MenuEntry[]);
  isDisabled?: boolean;
}>();
const entries = shallowRef<readonly MenuEntry[]>([]);
/** Everything outside an open dialog is inert, so a menu must then be inside it. */
const container = shallowRef<HTMLElement | string>('main');
let chosen: MenuEntry = null;

function onOpenChange(opens: boolean): void {
  if (!opens) return;
  container.value = document.querySelector<HTMLElement>('dialog[open]') ?? 'main';
  const offered = toValue(commands).filter((entry) => !entry || isCommandOffered(entry));
  // A separator stays only where it stands between two commands.
  const lastCommand = offered.findLastIndex((entry) => entry !== null);
  entries.value = offered.filter((entry, index) => entry ?? (offered[index - 1] && index < lastCommand));
}

/** A command runs once the menu has given the focus back, so that the command can move it. */
function runChosen(): void {
  const command = chosen;
  chosen = null;
  // The menu gives the focus back in a timer that it sets after this event, so one timer would be too early.
  if (command) setTimeout(() => setTimeout(() => void runCommand(command)));
}
</script>

<template>
  <ContextMenuRoot :modal="false" @update:open="onOpenChange">
    <ContextMenuTrigger as-child :disabled="isDisabled"><slot /></ContextMenuTrigger>
    <ContextMenuPortal v-if="entries.length > 0" :to="container">
      <ContextMenuContent class="menu context" :collision-padding="8" @close-auto-focus="runChosen">
        <template v-for="(entry, index) in entries" :key="index">
          <ContextMenuSeparator v-if="!entry" class="menu-separator" />
          <ContextMenuItem v-else class="menu-item row" :disabled="!isCommandEnabled(entry)" @select="chosen = entry">
            <span class="grow">{{ entry.label }}</span>
            <span v-if="entry.keys" class="dim" aria-hidden="true">{{ describeShortcut(entry.keys[0]!) }}</span>
          </ContextMenuItem>
        </template>
      </ContextMenuContent>
    </ContextMenuPortal>
  </ContextMenuRoot>
</template>
