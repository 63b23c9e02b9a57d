import type { Command } from '../../base/commands';
import { isFileOf } from '../../base/file-types';
import { runAsJob, freePathBeside } from '../../base/operations';
import { stemOf } from '../../base/paths';
import { useDocuments } from '../../documents/documents';
import { defineEditorCommands } from '../../documents/editor-commands';
import { useTabs } from '../../documents/tabs';

export const hasRomName = (path: string): boolean => isFileOf(path, 'v32');

/** These apply both to a definition and to a packed ROM. */
export const CARTRIDGE_COMMANDS = defineEditorCommands('v32', {
  addAssets: { label: 'Add Textures or Sounds…', menu: ['Project', 1], keys: ['Mod+I'] },
  chooseProgram: { label: 'Choose the Program…', menu: ['Project', 2] },
  editRegions: { label: "Edit the Texture's Regions", menu: ['Project', 1] },
});

export const DEFINITION_COMMANDS = defineEditorCommands('v32', {
  startProgram: { label: 'Start a C Program', menu: ['Project', 2] },
  editProgram: { label: 'Edit the Program', menu: ['Project', 2] },
  writeHeader: { label: 'Write a Header of Ids…', menu: ['Project', 3] },
});

/** The files that a definition uses offer this too. */
export const BUILD_COMMANDS = defineEditorCommands('v32', {
  build: { label: 'Build the Cartridge', menu: ['Project', 3], keys: ['Mod+B'] },
});

export const REGION_COMMANDS = defineEditorCommands('v32.regions', {
  addRegion: { label: 'Add a Region', menu: ['Edit', 4], keys: ['Mod+I'] },
  duplicate: { label: 'Duplicate the Region', menu: ['Edit', 4], keys: ['Mod+D'], yieldsToCodeEditor: true },
  remove: { label: 'Delete the Region', menu: ['Edit', 4], keys: ['Delete'], hasLocalKeys: true },
  rename: { label: 'Rename the Region', menu: ['Edit', 4], keys: ['F2'], hasLocalKeys: true },
  fillTexture: { label: 'Repeat the Region as a Grid', menu: ['Edit', 5] },
  splitGrid: { label: 'Split the Grid into Regions', menu: ['Edit', 5] },
  moveUp: { label: 'Give the Region a Lower Id', menu: ['Edit', 5] },
  moveDown: { label: 'Give the Region a Higher Id', menu: ['Edit', 5] },
});

async function unpack(): Promise<void> {
  const { path, title, document } = useTabs().active!;
  if (!(await useDocuments().saveAll(document?.isDirty ? [document] : []))) return;
  const output = await freePathBeside(path, `${stemOf(path)} project`);
  const { result } = await runAsJob(`Unpacking ${title}`, 'v32 unpack', { rom: path, output, png: true, wav: true });
  await useTabs().open(result.definition);
}

/** This goes by the file's name, so that it also unpacks a ROM that is too large for the editor. */
export const UNPACK_CARTRIDGE: Command = {
  id: 'v32.unpack',
  label: 'Unpack the Cartridge as a Project',
  menu: ['Project', 4],
  isOffered: () => hasRomName(useTabs().active?.path ?? ''),
  run: unpack,
};
