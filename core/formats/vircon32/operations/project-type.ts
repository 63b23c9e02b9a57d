import { counted } from '../../../base/text/wording';
import type { ProjectType } from '../../../contracts/operation';
import { isDefinition } from '../definition';
import { ofKind, titleOf } from '../rom';
import { OpenedDefinition } from './definition-files';
import { loadProgram } from './source-program';

export const CARTRIDGE_PROJECT: ProjectType<'v32-definition'> = {
  id: 'v32-definition',
  title: 'Vircon32 cartridge definition',
  extensions: ['.xml'],
  detect: isDefinition,
  describe(path, context) {
    const { definition, diagnostics } = new OpenedDefinition(path, context);
    const { label, entries } = definition;
    if (!label) context.reportOrStop(diagnostics.all);
    const named = entries.map(({ kind, path: name }) => ({ kind, path: name?.text ?? '' }));
    const textures = ofKind(named, 'texture').map((entry) => entry.path);
    const sounds = ofKind(named, 'sound').map((entry) => entry.path);
    const program = ofKind(named, 'program')[0]?.path ?? null;
    const { type } = label!;
    const title = titleOf(label!);
    const version = label!.version.join('.');
    return {
      data: { type, title, version, program, textures, sounds },
      facts: [
        ['Type', type === 'bios' ? 'BIOS' : 'Cartridge'],
        ['Title', title],
        ['Version', version],
        ['Program', program ?? 'none'],
        ['Assets', `${counted(textures.length, 'texture')}, ${counted(sounds.length, 'sound')}`],
      ],
      tables: [
        [['Texture', 'File'], ...textures.map((file, id) => [String(id), file])],
        [['Sound', 'File'], ...sounds.map((file, id) => [String(id), file])],
      ],
    };
  },
  async verify(path, context) {
    const opened = new OpenedDefinition(path, context);
    const assets = await opened.measureWithoutProgram();
    opened.readRegions(assets);
    await loadProgram(opened, assets, context);
    return opened.diagnostics.all;
  },
};
