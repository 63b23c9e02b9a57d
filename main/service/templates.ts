import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/base/problems/problem';
import { writeOutput } from '../host/files';
import type { Destination, Template } from './api';

/** Each id is a folder under resources/. */
export const TEMPLATES: readonly (Template & { readonly mainFile: string })[] = [
  {
    id: 'templates/dcs',
    kind: 'template',
    title: 'New DCS project',
    summary: 'An empty pinball sound set, ready for your sounds.',
    folderName: 'My game',
    mainFile: 'project.dcsrom',
  },
  {
    id: 'examples/pinball',
    kind: 'example',
    title: 'Pinball example',
    summary: 'Two tunes that change over on the bar, effects, and a callout that ducks the music.',
    folderName: 'Pinball example',
    mainFile: 'project.dcsrom',
  },
  {
    id: 'templates/cartridge',
    kind: 'template',
    title: 'New Vircon32 cartridge',
    summary: 'A working cartridge that shows the pictures and plays the sounds that you add.',
    folderName: 'My cartridge',
    mainFile: 'project.xml',
  },
  {
    id: 'examples/cartridge',
    kind: 'example',
    title: 'Cartridge example',
    summary: 'A small Vircon32 program that shows a picture and plays a tune.',
    folderName: 'Cartridge example',
    mainFile: 'project.xml',
  },
  {
    id: 'examples/opl3',
    kind: 'example',
    title: 'OPL3 example',
    summary: 'A small General MIDI bank, and a tune to drop on it.',
    folderName: 'OPL3 example',
    mainFile: 'project.wopl',
  },
  {
    id: 'examples/tracker',
    kind: 'example',
    title: 'Game Boy example',
    summary: 'Two songs in the tracker: the music of the other examples.',
    folderName: 'Game Boy example',
    mainFile: 'project.tbm',
  },
  {
    id: 'examples/rhythm',
    kind: 'example',
    title: 'Casio rhythm example',
    summary: 'An accompaniment that follows your chords, and the MIDI files that it is built from.',
    folderName: 'Rhythm example',
    mainFile: 'project.AC7',
  },
];

export function checkFolderName(name: string): void {
  if (/^(?![. ])[^\p{Cc}/\\:*?"<>|]+(?<![. ])$/u.test(name)) return;
  throw new InputError({
    code: 'invalid-value',
    problem: `"${name}" cannot be the name of a folder`,
    remedy: 'Leave out / \\ : * ? " < > | and any dot or space at its ends.',
  });
}

export async function copyTemplate(installationRoot: string, id: string, folder: string): Promise<Destination> {
  const template = TEMPLATES.find((each) => each.id === id);
  if (!template) throw new InputError({ code: 'not-found', problem: `there is no template "${id}"`, remedy: '' });
  if (existsSync(folder))
    throw new InputError({
      code: 'file-exists',
      file: folder,
      problem: 'it exists already',
      remedy: 'Choose another name.',
    });
  // The files are copied one by one, since a packaged app's resources can be read but not copied as a folder.
  const copy = async (from: string, to: string): Promise<void> => {
    if (!statSync(from).isDirectory()) return writeOutput(to, readFileSync(from), []);
    for (const name of readdirSync(from)) await copy(join(from, name), join(to, name));
  };
  await copy(join(installationRoot, 'resources', id), folder);
  return { folder, file: template.mainFile };
}
