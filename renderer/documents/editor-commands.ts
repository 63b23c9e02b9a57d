/** Commands that the view of the active tab carries out. The menus show each only while that view is open. */
import { toValue, watchEffect, type MaybeRefOrGetter } from 'vue';
import type { Command } from '../base/commands';
import type { Tab } from './tab';
import { useTabs } from './tabs';

type CommandDeclaration = Pick<
  Command,
  'label' | 'menu' | 'keys' | 'hasLocalKeys' | 'yieldsToText' | 'yieldsToCodeEditor'
>;

export type CommandSet<Name extends string> = Readonly<Record<Name, Command>>;

/** A command whose handler is undefined is disabled. */
export type CommandHandlers<Name extends string> = Readonly<Record<Name, (() => unknown) | undefined>>;

function editorCommand(id: string, declaration: CommandDeclaration): Command {
  const activeHandler = (): (() => unknown) | undefined => useTabs().active?.commandHandlers.get(command);
  const command: Command = {
    ...declaration,
    id,
    isOffered: () => useTabs().active?.commandHandlers.has(command) ?? false,
    isEnabled: () => activeHandler() !== undefined,
    run: () => activeHandler()?.(),
  };
  return command;
}

export function defineEditorCommands<Name extends string>(
  idPrefix: string,
  declarations: Readonly<Record<Name, CommandDeclaration>>,
): CommandSet<Name> {
  const commands: Record<string, Command> = {};
  for (const name in declarations) commands[name] = editorCommand(`${idPrefix}.${name}`, declarations[name]);
  return commands as CommandSet<Name>;
}

/**
 * Carries out every command of a set for as long as the calling component is mounted. A getter may return undefined
 * to keep the commands out of the menus.
 */
export function handleCommands<Name extends string>(
  tab: Tab,
  commands: CommandSet<Name>,
  handlers: MaybeRefOrGetter<CommandHandlers<NoInfer<Name>> | undefined>,
): void {
  watchEffect((onCleanup) => {
    const current = toValue(handlers);
    if (!current) return;
    for (const name in commands) tab.commandHandlers.set(commands[name], current[name]);
    onCleanup(() => {
      for (const name in commands) tab.commandHandlers.delete(commands[name]);
    });
  });
}
