import { Gamepad2, Image, MemoryStick } from 'lucide-vue-next';
import { isDefinition } from '../../../core/formats/vircon32/definition';
import { blankCard } from '../../../core/formats/vircon32/card';
import { filesOf } from '../../base/file-types';
import { defineEditor, defineViewer } from '../../documents/define-editor';
import { loadBytes } from '../../documents/model-content';
import type { EditorModule } from '../../shell/editor-module';
import { CARTRIDGE_COMMANDS, DEFINITION_COMMANDS, hasRomName, UNPACK_CARTRIDGE } from './commands';

/** A ROM is edited in memory. A larger one opens in the inspector, and can be unpacked. */
const MAX_EDITED_ROM_SIZE = 256 * 1024 * 1024;

const DEFINITION_EDITOR = defineEditor({
  icon: Gamepad2,
  helpPage: 'vircon32.md',
  takesSounds: true,
  accepts: filesOf('v32-definition'),
  recognises: isDefinition,
  loadView: () => import('./DefinitionEditor.vue'),
  loadContent: async (path, bytes) => (await import('./defined-cartridge')).loadDefinition(path, bytes),
});

const ROM_EDITOR = defineEditor({
  icon: Gamepad2,
  helpPage: 'vircon32.md',
  takesSounds: true,
  accepts: hasRomName,
  maxSize: MAX_EDITED_ROM_SIZE,
  loadView: () => import('./RomEditor.vue'),
  loadContent: async (path, bytes) => (await import('./packed-cartridge')).loadRom(path, bytes),
});

const CARD_EDITOR = defineEditor({
  icon: MemoryStick,
  helpPage: 'vircon32.md',
  accepts: filesOf('memc'),
  loadView: () => import('./CardEditor.vue'),
  loadContent: loadBytes,
});

const TEXTURE_VIEWER = defineViewer({
  icon: Image,
  helpPage: 'vircon32.md',
  accepts: filesOf('vtex', 'png'),
  loadView: () => import('./TextureTab.vue'),
});

export const VIRCON32_MODULE: EditorModule = {
  editors: [DEFINITION_EDITOR, ROM_EDITOR, CARD_EDITOR, TEXTURE_VIEWER],
  fileKinds: [{ label: 'Vircon32 Memory Card', fileName: 'card.memc', makeBytes: blankCard }],
  commands: [...Object.values(CARTRIDGE_COMMANDS), ...Object.values(DEFINITION_COMMANDS), UNPACK_CARTRIDGE],
};
