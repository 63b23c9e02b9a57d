/** What an editor tells the shell about itself. */
import type { Component } from 'vue';
import type { ContentLoader } from './content';

/** Unsaved work that belongs to no file, such as changes that wait to be written to a device. */
export interface FilelessWork {
  isUnsaved(): boolean;
  /** Asks the user what to do with the work. Resolves to false if the tab should stay open. */
  mayClose(): Promise<boolean>;
  /** Restores the work that an earlier run left behind, and opens its tab. */
  recover(): Promise<void>;
}

export interface EditorTraits {
  /** A tab that a command opened in this editor comes back after a restart only if this is set. It must never change. */
  readonly id?: string;
  readonly icon: Component;
  /** F1 opens this page of the manual, which is named by its file in `docs`. */
  readonly helpPage: string;
  /** Tells from a file's name whether the editor opens it. Without this, only a command opens the editor. */
  readonly accepts?: (path: string) => boolean;
  /** Checks the bytes of an accepted file, where other formats have the same extension. */
  readonly recognises?: (bytes: Uint8Array) => boolean;
  /** A file with more bytes than this goes to the next editor that accepts it. */
  readonly maxSize?: number;
  /** A fallback editor is tried only after all others. */
  readonly isFallback?: boolean;
  /** "Send to…" lists the tabs of this editor as places for a sound. */
  readonly takesSounds?: boolean;
  readonly filelessWork?: FilelessWork;
}

/** `defineEditor` and `defineViewer` make these, and check that the view fits the content. */
export interface Editor extends EditorTraits {
  readonly view: Component;
  /** An editor that changes no file has no content. */
  readonly loadContent?: ContentLoader;
}

let editors: readonly Editor[] = [];

export function registerEditors(all: readonly Editor[]): void {
  editors = [...all.filter(({ isFallback }) => !isFallback), ...all.filter(({ isFallback }) => isFallback)];
}

/** Returns the editors that accept a file's name, in the order in which they are tried. */
export const editorsFor = (path: string): Editor[] => editors.filter(({ accepts }) => accepts?.(path));

export const editorWithId = (id: string): Editor | undefined => editors.find((editor) => editor.id === id);

export const allFilelessWork = (): FilelessWork[] => editors.flatMap(({ filelessWork }) => filelessWork ?? []);
