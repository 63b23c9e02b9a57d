/** What a folder of `editors` adds to the window. */
import type { Component } from 'vue';
import type { Command } from '../base/commands';
import { registerEditors, type Editor } from '../documents/editor';
import { useCommandTable } from './command-table';
import { useLayout, type ExtraPanel } from './layout';
import { registerFileKinds, type FileKind } from './new-file';

/** A card under "Start" on the welcome page. */
export interface WelcomeCard {
  readonly title: string;
  readonly summary: string;
  readonly icon: Component;
  readonly command: Command;
}

export interface EditorModule {
  readonly editors: readonly Editor[];
  readonly commands?: readonly Command[];
  /** New File offers these. */
  readonly fileKinds?: readonly FileKind[];
  readonly panels?: readonly ExtraPanel[];
  readonly welcomeCards?: readonly WelcomeCard[];
}

let welcomeCards: readonly WelcomeCard[] = [];

export const allWelcomeCards = (): readonly WelcomeCard[] => welcomeCards;

export function registerEditorModules(modules: readonly EditorModule[]): void {
  registerEditors(modules.flatMap((module) => module.editors));
  useCommandTable().register(modules.flatMap((module) => module.commands ?? []));
  registerFileKinds(modules.flatMap((module) => module.fileKinds ?? []));
  useLayout().extraPanels = modules.flatMap((module) => module.panels ?? []);
  welcomeCards = modules.flatMap((module) => module.welcomeCards ?? []);
}
