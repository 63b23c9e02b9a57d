import { stemOf } from '../../../base/files/file-name';
import { inFile, InputError } from '../../../base/problems/problem';
import { defineCommand } from '../../../contracts/operation';
import { flagOption, OUTPUT_FOLDER, outputFile, pathOption, required, textOption } from '../../../contracts/options';
import { blankCard, withSignature } from '../card';
import { CARD } from '../formats';
import { surveyRom } from '../rom';
import { findLosses, unpackRom } from '../unpack';
import { CHECK, LOCATE, MAKE_ASSET, READ_ENTRY, READ_NAMED_TEXTURE } from './editor';
import { HEADER, PACK } from './pack';
import { describeContents, summariseRom, type RomContents } from './summary';

export interface V32UnpackResult extends RomContents {
  /** This is the path of the definition that packs the ROM again. */
  readonly definition: string;
}

export interface V32CardResult {
  readonly output: string;
}

const UNPACK = defineCommand({
  summary: 'Write a ROM out as a definition and its assets, ready to pack again.',
  input: {
    rom: required(pathOption({ description: 'The cartridge or BIOS.' })),
    output: OUTPUT_FOLDER,
    png: flagOption({ description: 'Writes the textures as PNG files.' }),
    wav: flagOption({ description: 'Writes the sounds as WAV files.' }),
  },
  // unpackrom takes the folder as its second argument.
  command: { arguments: ['rom', 'output'], alsoFlags: ['output'], examples: ['game.v32 -o game --png --wav'] },
  async run({ rom: path, output, png, wav }, context): Promise<V32UnpackResult> {
    const { files } = context;
    const file = files.openRanged(path);
    // A definition would take a backslash for the end of a folder's name.
    const name = stemOf(files.paths.basename(path).replaceAll('\\', '_'));
    const rom = inFile(path, () => surveyRom(file));
    await context.writeFolder(output, unpackRom(file, rom, { name, png, wav }));
    context.report(findLosses(rom), path);
    return { definition: files.paths.join(output, `${name}.xml`), ...summariseRom(rom, rom.parts) };
  },
  report: (rom, { output }) => `Unpacked ${describeContents(rom)} into ${output}.`,
});

const MAKE_CARD = defineCommand({
  summary: 'Make a blank memory card.',
  input: {
    output: required(outputFile('The .memc file to write. It must not exist yet.')),
    signature: textOption({ valueName: 'text', description: "The game's signature.", byDefault: 'none' }),
  },
  command: { examples: ['-o game.memc --signature MyGame'] },
  async run({ output, signature = '' }, context): Promise<V32CardResult> {
    if (context.files.exists(output))
      throw new InputError({
        code: 'file-exists',
        file: output,
        problem: 'it exists, and may hold a saved game',
        remedy: 'Name a new file.',
      });
    await context.write(output, withSignature(blankCard(), signature), CARD);
    return { output };
  },
});

export const OPERATIONS = {
  'v32 pack': PACK,
  'v32 header': HEADER,
  'v32 unpack': UNPACK,
  'v32 card': MAKE_CARD,
  'v32 check': CHECK,
  'v32 read-entry': READ_ENTRY,
  'v32 make-asset': MAKE_ASSET,
  'v32 read-named-texture': READ_NAMED_TEXTURE,
  'v32 locate': LOCATE,
};
