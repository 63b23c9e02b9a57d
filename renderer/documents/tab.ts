/** What the shell gives an editor's view, and what the view may offer in return. */
import { toValue, watchEffect, type MaybeRefOrGetter, type Ref } from 'vue';
import type { Command } from '../base/commands';
import type { IncomingFile } from '../base/incoming-files';
import type { Content } from './content';
import type { Editor } from './editor';
import type { OpenDocument } from './open-document';

/** Lines and columns count from 1. */
export interface TextPosition {
  readonly line: number;
  readonly column: number;
}

/** What the shell may ask of any view. */
export interface TabActions {
  /** The transport's Play calls this. A view has no Play or Stop button of its own. */
  play?: () => unknown;
  focus?: () => void;
  /** Takes files that were dropped on `target`, or sent from another tab. */
  receiveFiles?: (files: readonly IncomingFile[], target: Element) => unknown;
  // Only a view without a document provides these three. A document undoes and saves by itself.
  undo?: () => unknown;
  redo?: () => unknown;
  save?: () => unknown;
}

export interface Tab {
  readonly key: string;
  readonly path: string;
  /** This names the part of the file that the tab shows, if it does not show all of it. */
  readonly part?: string;
  readonly title: string;
  readonly editor: Editor;
  readonly document?: OpenDocument;
  /** The view should show this position, and then clear it. */
  readonly positionToReveal: Ref<TextPosition | undefined>;
  /** `provideActions` fills these in. */
  readonly actions: TabActions;
  /** `handleCommands` fills these in. */
  readonly commandHandlers: Map<Command, (() => unknown) | undefined>;
}

/** The tab of an editor that changes its file. `in out` makes a view name exactly the type that its editor loads. */
export interface DocumentTab<in out Loaded extends Content> extends Tab {
  readonly document: OpenDocument;
  readonly content: Loaded;
}

/** Offers actions for as long as the calling component is mounted. A getter may return undefined until it is ready. */
export function provideActions(tab: Tab, actions: MaybeRefOrGetter<TabActions | undefined>): void {
  watchEffect((onCleanup) => {
    const provided = toValue(actions) ?? {};
    Object.assign(tab.actions, provided);
    onCleanup(() => Object.keys(provided).forEach((name) => Reflect.deleteProperty(tab.actions, name)));
  });
}

export const isUnsaved = ({ document, editor }: Tab): boolean =>
  document?.isDirty ?? editor.filelessWork?.isUnsaved() ?? false;
