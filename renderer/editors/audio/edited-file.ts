/** Hands a sound on with the edits and the song that were chosen for it. */
import type { NamedFile } from '../../../core/base/archives/zip';
import { writeParameters } from '../../../core/formats/dcs/assist/shape-edits';
import { needsBrowser } from '../../base/browser-decoding';
import { asReadableSound, inWorkspace, type IncomingFile } from '../../base/incoming-files';
import { runAsJob, standIn } from '../../base/operations';
import { nameOf, stemOf } from '../../base/paths';
import type { SoundEdits } from './sound-edits';

/** A DCS project takes the file itself, and the edits as the parameters of its stream. */
interface FileWithParameters extends IncomingFile {
  readonly parametersFor?: (repeats: boolean) => string;
}

/** A sound that only the browser can decode is decoded here, and then stands in for its file. */
export const standInsForSound = async (path: string): Promise<NamedFile[]> =>
  needsBrowser(path) ? standIn(path, await asReadableSound(inWorkspace(path)).read()) : [];

export const isAsInFile = ({ edited, song }: SoundEdits): boolean => !edited.value && song.value === 1;

/** Returns a WAV file of the chosen song with its edits. Nothing is rendered until the file is read. */
export function editedCopyOf(edits: SoundEdits): IncomingFile {
  const { path } = edits;
  const input = { file: path, song: edits.song.value, shape: edits.edited.value?.shape };
  const words = [stemOf(path), input.song > 1 && `song ${input.song}`, input.shape && 'edited'];
  async function read(): Promise<Uint8Array> {
    const standIns = await standInsForSound(path);
    return (await runAsJob(`Copying ${nameOf(path)}`, 'sound copy', input, { standIns })).result;
  }
  return { path: `${words.filter(Boolean).join(' ')}.wav`, isInWorkspace: false, read };
}

export function withStreamParameters(edits: SoundEdits): FileWithParameters {
  const song = edits.song.value;
  const edited = edits.edited.value;
  function parametersFor(repeats: boolean): string {
    // The user may still cancel the adding, so the edits count as used only once they are written.
    void edits.noteUsed();
    return writeParameters(song, edited, repeats);
  }
  return { ...asReadableSound(inWorkspace(edits.path)), parametersFor };
}

/** Returns the list of parameters that a sound brings into a script, if it brings any. */
export const streamParametersOf = (file: FileWithParameters, repeats: boolean): string | undefined =>
  file.parametersFor?.(repeats);
