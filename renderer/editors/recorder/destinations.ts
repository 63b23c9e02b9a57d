/** Saves a take in the project of a tab, and adds it there. */
import { importFiles, inWorkspace, type IncomingFile } from '../../base/incoming-files';
import { folderOf, joinPath } from '../../base/paths';
import type { Tab } from '../../documents/tab';
import { addSounds, SOUND_FOLDER } from '../dcs/add-sounds';
import { projectOf } from '../dcs/project';
import { cutsOf, isCut, wavOf, type Take } from './take';

export interface Destination {
  readonly title: string;
  readonly summary: string;
  readonly defaultName: string;
  /** Returns the path of the file that holds the whole take. */
  add(tab: Tab, take: Take, stem: string): Promise<string>;
}

const inMemory = (path: string, bytes: Uint8Array): IncomingFile => ({
  path,
  isInWorkspace: false,
  read: () => Promise.resolve(bytes),
});

function refuseClosed({ title }: Tab): never {
  throw new Error(`${title} is not open, so nothing can be added to it.`);
}

async function addCallout(tab: Tab, take: Take, stem: string): Promise<string> {
  const project = projectOf(tab.path) ?? refuseClosed(tab);
  const { start, end } = cutsOf(take);
  const cuts: string[] = [];
  if (start !== undefined) cuts.push(`Start=${start} ms`);
  if (end !== undefined) cuts.push(`End=${end} ms`);
  const parameters = cuts.length > 0 ? ` (${cuts.join(', ')})` : '';
  const file = inMemory(`${stem}.wav`, wavOf(take));
  const paths = await addSounds(project, tab.path, [{ file, role: 'callout', parameters }]);
  return paths[0]!;
}

/** These editors have no settings that cut a sound, so they get a cut copy, and the whole take is saved as well. */
async function addSound(tab: Tab, take: Take, stem: string): Promise<string> {
  const receiveFiles = tab.actions.receiveFiles ?? refuseClosed(tab);
  const whole = inMemory(isCut(take) ? `${stem} (whole).wav` : `${stem}.wav`, wavOf(take));
  const path = (await importFiles([whole], joinPath(folderOf(tab.path), SOUND_FOLDER)))[0]!;
  const used = isCut(take) ? inMemory(`${stem}.wav`, wavOf(take, take.kept)) : inWorkspace(path);
  await receiveFiles([used], document.body);
  return path;
}

export const DESTINATIONS = {
  callout: {
    title: 'Record a callout',
    summary: 'A take is saved whole, and becomes a track that plays once while the music ducks.',
    defaultName: 'Callout',
    add: addCallout,
  },
  sound: {
    title: 'Record a sound',
    summary: 'A take is saved whole, and the part that you keep goes into the open file.',
    defaultName: 'Recording',
    add: addSound,
  },
} satisfies Record<string, Destination>;
