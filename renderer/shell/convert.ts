/** File > Convert, which writes the open file in another format beside it. */
import { onUnmounted, shallowRef } from 'vue';
import type { NamedFile } from '../../core/base/archives/zip';
import type { ConversionChoice } from '../../core/operations/convert';
import { isFileOf, typeNamedBy } from '../base/file-types';
import type { IncomingFile } from '../base/incoming-files';
import { useNotices } from '../base/notices';
import { runAsJob } from '../base/operations';
import { folderOf, joinPath } from '../base/paths';
import { useDocuments } from '../documents/documents';
import type { Tab } from '../documents/tab';
import { useTabs } from '../documents/tabs';

/** What a view has chosen that its file does not hold. */
export interface ConversionInput {
  /** This is converted in place of the file, and gives the result its name. */
  readonly copy?: IncomingFile;
  /** The form starts with these values. */
  readonly options?: Readonly<Record<string, string>>;
  readonly onConverted?: () => unknown;
}

export interface Conversion extends Omit<ConversionInput, 'copy'> {
  readonly path: string;
  readonly choices: readonly ConversionChoice[];
  readonly standIn?: NamedFile;
}

/** This is the file that the dialog is open for. */
export const conversion = shallowRef<Conversion>();

const inputsByTab = new WeakMap<Tab, () => ConversionInput>();

export function provideConversionInput(tab: Tab, getInput: () => ConversionInput): void {
  inputsByTab.set(tab, getInput);
  onUnmounted(() => inputsByTab.delete(tab));
}

export function canConvert(): boolean {
  const path = useTabs().active?.path ?? '';
  return typeNamedBy(path)?.isVerifiedByName === true || isFileOf(path, 'any sound', 'style');
}

/** The conversion reads the file, so its unsaved changes are saved first. */
export async function openConvertDialog(): Promise<void> {
  const tab = useTabs().active!;
  const { title, document } = tab;
  if (!(await useDocuments().saveAll(document?.isDirty ? [document] : []))) return;
  const { copy, ...rest } = inputsByTab.get(tab)?.() ?? {};
  const path = copy ? joinPath(folderOf(tab.path), copy.path) : tab.path;
  // The copy is read under another name, since the result may take its own.
  const standIn = copy && { name: `${path}.wav`, bytes: await copy.read() };
  const input = { input: standIn?.name ?? path };
  const { result: choices } = await runAsJob(`Reading ${title}`, 'convert choices', input, {
    standIns: standIn && [standIn],
  });
  if (choices.length > 0) conversion.value = { ...rest, path, choices, standIn };
  else useNotices().show(`${title} cannot be converted to any other format.`);
}
