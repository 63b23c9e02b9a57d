/** Lets the editor of a source or of regions build and run the open cartridge that uses its file. */
import { computed, shallowReactive } from 'vue';
import { useDialogs } from '../../base/dialogs';
import { handleCommands } from '../../documents/editor-commands';
import { provideActions, type Tab } from '../../documents/tab';
import { BUILD_COMMANDS } from './commands';

export interface OpenCartridge {
  readonly path: string;
  /** These are the files that its last check read. */
  readonly inputs: readonly string[];
  build(): Promise<unknown>;
  run(): Promise<void>;
}

export const openCartridges = shallowReactive(new Set<OpenCartridge>());

export function actForCartridge(tab: Tab): void {
  const users = computed(() => [...openCartridges].filter(({ inputs }) => inputs.includes(tab.path)));

  async function choose(): Promise<OpenCartridge | undefined> {
    if (users.value.length === 1) return users.value[0];
    const choices = users.value.map((cartridge) => ({ label: cartridge.path, cartridge }));
    return (await useDialogs().pick('Which cartridge?', choices))?.cartridge;
  }

  const isUsed = computed(() => users.value.length > 0);
  const build = async (): Promise<unknown> => (await choose())?.build();
  const play = async (): Promise<void> => (await choose())?.run();
  handleCommands(tab, BUILD_COMMANDS, () => (isUsed.value ? { build } : undefined));
  provideActions(tab, () => (isUsed.value ? { play } : undefined));
}
