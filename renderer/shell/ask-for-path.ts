import { extensionOf } from '../../core/base/files/file-name';
import { useDialogs } from '../base/dialogs';
import { joinPath, nameOf } from '../base/paths';

export interface PathQuestion {
  readonly title: string;
  readonly button: string;
  readonly value: string;
  /** With a folder, the user gives a name in it. Without one, the path starts from the open folder. */
  readonly folder?: string;
  readonly isFolder?: boolean;
  /** A path that lacks this extension gets it. */
  readonly extension?: string;
  /** With this, only a path that has no extension at all gets `extension`. */
  readonly allowsAnyExtension?: boolean;
  /** This runs before the dialog closes. If it throws, the dialog stays open and shows the reason. */
  readonly accept: (path: string) => unknown;
}

/** Asks for a path, with the stem of its name selected. Resolves to undefined if the user backs out. */
export async function askForPath(question: PathQuestion): Promise<string | undefined> {
  const { title, value, folder, extension = '' } = question;

  function pathOf(text: string): string {
    const typed = text.trim().replaceAll('\\', '/');
    const hasExtension = question.allowsAnyExtension
      ? extensionOf(typed) !== ''
      : typed.toLowerCase().endsWith(extension.toLowerCase());
    const name = hasExtension ? typed : typed + extension;
    return joinPath(folder ?? '', question.isFolder ? name.replace(/(?<=.)\/$/, '') : name);
  }

  const stemEnd = value.length - (question.isFolder ? 0 : extensionOf(value).length);
  const input = {
    label: folder === undefined ? 'Path' : 'Name',
    value,
    selection: { start: value.length - nameOf(value).length, end: stemEnd },
    accept: (text: string) => question.accept(pathOf(text)),
  };
  const answer = await useDialogs().ask({ title, input, buttons: [question.button] });
  return answer && pathOf(answer.text);
}
