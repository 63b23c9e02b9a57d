/** The operations that make a ROM, or a header of its ids, from a definition. */
import * as z from 'zod/mini';
import type { SongRequest } from '../../../audio/song';
import { sameBytes } from '../../../base/binary/equal';
import { withExtension } from '../../../base/files/file-name';
import type { GrowingFile } from '../../../base/files/file-system';
import { encodeText } from '../../../base/text/encoding';
import { counted } from '../../../base/text/wording';
import type { Context } from '../../../contracts/context';
import type { VerifiableType } from '../../../contracts/format';
import { defineCommand } from '../../../contracts/operation';
import { listOf, outputFile, pathOption, required, type Option } from '../../../contracts/options';
import { sizeOf, type AssetKind } from '../assets';
import { ROM } from '../formats';
import { isIdHeader, languageOf, type Language } from '../ids';
import type { Asset } from '../pack';
import { HEADER_SIZE, writeHeader } from '../rom';
import { DEFINITION_OPTION, isSourceProgram, openAsset, OpenedDefinition, type OpenedAsset } from './definition-files';
import { buildSourceProgram } from './source-program';
import { describeContents, summariseRom, type RomContents } from './summary';

const MAX_KEPT_SIZE = 64 << 20;

export interface V32PackResult extends RomContents {
  readonly output: string;
  readonly size: number;
}

export interface V32HeaderResult {
  readonly output: string;
}

/** The header is source code for Vircon32's compiler or assembler, which is what checks it. */
const ID_HEADER: VerifiableType = {
  id: 'id-header',
  title: 'header of ids',
  extensions: ['.h', '.asm', '.inc', '.s'],
  verify: () => [],
};

function headerOption(settings: Parameters<typeof pathOption>[0]): Option<string> {
  const option = pathOption(settings);
  return {
    ...option,
    check: option.check.check(z.refine((path) => languageOf(path) !== undefined)),
    expected: 'a name that ends in .h for C, or in .asm, .inc or .s for assembly',
  };
}

/** A header that would not change keeps its date, so that `make` compiles nothing for it. */
async function writeIdHeader(path: string, text: string, context: Context): Promise<void> {
  const bytes = encodeText(text);
  const old = context.files.isFile(path) ? context.files.system.read(path) : undefined;
  // The program may have included the old header, but a source of the user's own is never replaced.
  if (!old || !sameBytes(bytes, old)) await context.write(path, bytes, ID_HEADER, { isEdit: old && isIdHeader(old) });
}

/** Opens assets, and keeps those that were converted for the header's sake until the ROM needs them. */
class ConvertedAssets {
  private readonly kept = new Map<string, OpenedAsset>();
  private keptSize = 0;

  constructor(private readonly context: Context) {}

  async measure(kind: AssetKind, path: string, request: SongRequest): Promise<Asset> {
    const asset = await this.open(kind, path, request);
    this.keptSize += asset.bytes?.length ?? 0;
    if (this.keptSize <= MAX_KEPT_SIZE) this.kept.set(JSON.stringify([kind, path, request]), asset);
    return { kind, count: asset.count, width: asset.width, loop: asset.loop };
  }

  async open(kind: AssetKind, path: string, request: SongRequest): Promise<OpenedAsset> {
    return this.kept.get(JSON.stringify([kind, path, request])) ?? openAsset(kind, path, request, this.context);
  }
}

interface FilledRom {
  readonly assets: readonly Asset[];
  /** These are the headers of ids that the program includes. */
  readonly headers: readonly string[];
}

/** Writes one asset at a time, so that the ROM is never held whole. */
async function fillRom(
  rom: GrowingFile,
  opened: OpenedDefinition,
  planned: readonly string[],
  context: Context,
): Promise<FilledRom> {
  const { definition, diagnostics } = opened;
  const converted = new ConvertedAssets(context);
  const headers: string[] = [];
  let done = 0;
  let measured: (Asset | undefined)[] | undefined;
  // The header has the sounds' loops, which are known only once the sounds have been converted.
  const textOf = async (language: Language): Promise<string> => {
    measured ??= await opened.loadWithoutProgram((kind, path, request) => converted.measure(kind, path, request));
    return opened.writeIds(measured, language);
  };
  const open = async (kind: AssetKind, path: string, request: SongRequest): Promise<OpenedAsset | undefined> => {
    if (!isSourceProgram(kind, path, context)) return converted.open(kind, path, request);
    const built = await buildSourceProgram(path, opened, { planned, textOf }, context);
    headers.push(...built.headers);
    return built.asset;
  };
  const append = async (kind: AssetKind, path: string, request: SongRequest): Promise<Asset | undefined> => {
    const found = await open(kind, path, request);
    if (!found) return undefined;
    const { bytes, ...asset } = found;
    if (diagnostics.errorCount === 0) await (bytes ? rom.write(bytes) : rom.copy(path, sizeOf(asset)));
    context.progress('Packing', { done: ++done, total: definition.entries.length });
    return asset;
  };
  await rom.write(new Uint8Array(HEADER_SIZE));
  const assets = (await opened.load(append)) as Asset[];
  opened.readRegions(assets);
  context.reportOrStop(diagnostics.all);
  await rom.write(writeHeader(definition.label!, assets), 0);
  return { assets, headers };
}

export const PACK = defineCommand({
  summary: 'Pack a cartridge or a BIOS from its definition.',
  input: {
    definition: DEFINITION_OPTION,
    output: outputFile('The ROM to write.', "the definition's name with .v32"),
    header: listOf(
      headerOption({ description: 'Also writes the ids of textures and sounds to this .h or .asm file.' }),
    ),
  },
  command: {
    arguments: ['definition'],
    canWatch: true,
    canBeQuiet: true,
    examples: ['game.xml', 'game.xml -o bin/game.v32 --header ids.h --watch'],
  },
  async run(input, context): Promise<V32PackResult> {
    const { output = withExtension(input.definition, '.v32'), header = [] } = input;
    const opened = new OpenedDefinition(input.definition, context);
    const { label } = opened.definition;
    const { assets, headers } = await context.writeInPieces(output, ROM, (rom) =>
      fillRom(rom, opened, header, context),
    );
    for (const path of new Set([...header, ...headers]))
      await writeIdHeader(path, opened.writeIds(assets, languageOf(path)!), context);
    const size = assets.reduce((sum, asset) => sum + sizeOf(asset), HEADER_SIZE);
    return { output, size, ...summariseRom(label!, assets) };
  },
  report: (rom) => `Wrote ${rom.output}: ${describeContents(rom)}, ${counted(rom.size, 'byte')}.`,
});

export const HEADER = defineCommand({
  summary: 'Write the ids of the textures and sounds as a header, before there is a program to pack.',
  input: {
    definition: DEFINITION_OPTION,
    output: required(headerOption({ shortFlag: 'o', description: 'The .h or .asm file to write.' })),
  },
  command: { arguments: ['definition'], examples: ['game.xml -o ids.h'] },
  async run({ definition: path, output }, context): Promise<V32HeaderResult> {
    const opened = new OpenedDefinition(path, context);
    // The program is compiled from this header, and so may not exist yet.
    const text = opened.writeIds(await opened.measureWithoutProgram(), languageOf(output)!);
    context.reportOrStop(opened.diagnostics.all);
    await writeIdHeader(output, text, context);
    return { output };
  },
});
