/** The operations that only the app's cartridge editor uses. They write nothing. */
import * as z from 'zod/mini';
import type { SongRequest } from '../../../audio/song';
import { FileSearch } from '../../../base/files/file-search';
import { findFile } from '../../../base/files/locate';
import type { Diagnostic } from '../../../base/problems/diagnostics';
import { inFileAsync, InputError } from '../../../base/problems/problem';
import type { Context } from '../../../contracts/context';
import { defineOperation } from '../../../contracts/operation';
import { choiceOption, customOption, numberOption, pathOption, required, textOption } from '../../../contracts/options';
import type { AssetKind } from '../assets';
import type { Asset } from '../pack';
import { totalOf } from '../regions/region';
import { ASSET_KINDS } from '../rom';
import { thumbnailOf } from '../thumbnail';
import { DEFINITION_OPTION, openAsset, OpenedDefinition } from './definition-files';
import { loadProgram } from './source-program';

export interface V32Asset extends Asset {
  /** It changes whenever the asset does. */
  readonly key: string;
  readonly path: string;
  /** This is the path of the bank that a MIDI file is played with. */
  readonly bank?: string;
  /** This is a small copy of a texture. It is left out of an asset that the caller already knew. */
  readonly thumbnail?: Uint8Array;
}

export interface V32Check {
  readonly diagnostics: readonly Diagnostic[];
  /** There is one for each entry of the definition, and it is null if the entry has an error. */
  readonly assets: readonly (V32Asset | null)[];
  /** This has the number of regions of each texture that names a file of them, by the texture's id. */
  readonly regionCounts: Readonly<Record<number, number>>;
}

const KNOWN_ASSET = z.object({
  key: z.string(),
  count: z.int(),
  width: z.int(),
  loop: z.optional(z.object({ start: z.number(), end: z.number() })),
});

async function readAsset(
  kind: AssetKind,
  path: string,
  request: SongRequest,
  context: Context,
): Promise<Asset & { readonly bytes: Uint8Array }> {
  const asset = await openAsset(kind, path, request, context);
  return { ...asset, bytes: asset.bytes ?? context.files.read(path) };
}

export const CHECK = defineOperation({
  summary: 'Check a definition, and measure each of its entries.',
  input: {
    definition: DEFINITION_OPTION,
    known: customOption<readonly z.infer<typeof KNOWN_ASSET>[]>(z.array(KNOWN_ASSET), {
      description: 'The assets of an earlier check. Those that have not changed are not read again.',
      expected: 'a list of assets',
      typeName: 'V32Asset[]',
    }),
  },
  async run({ definition, known = [] }, context): Promise<V32Check> {
    const { system } = context.files;
    const opened = new OpenedDefinition(definition, context);
    const assets = await opened.loadWithoutProgram(async (kind, path, request): Promise<V32Asset> => {
      const { bank } = request;
      const key = JSON.stringify([kind, path, request, system.stamp(path), bank && system.stamp(bank)]);
      const earlier = known.find((asset) => asset.key === key);
      if (earlier) return { ...earlier, kind, path, bank };
      const { bytes, ...asset } = await openAsset(kind, path, request, context);
      const thumbnail = kind === 'texture' ? thumbnailOf(bytes ?? system.read(path)) : undefined;
      return { ...asset, key, path, bank, thumbnail };
    });
    const regionCounts = opened.readRegions(assets).map(({ id, file }) => [id, totalOf(file.regions)] as const);
    const program = await loadProgram(opened, assets, context);
    if (program) {
      const { kind, count, width, path } = program;
      assets[0] = { kind, count, width, path, key: JSON.stringify([kind, path, system.stamp(path)]) };
    }
    return {
      diagnostics: opened.diagnostics.all,
      assets: assets.map((asset) => asset ?? null),
      regionCounts: Object.fromEntries(regionCounts),
    };
  },
});

export const READ_ENTRY = defineOperation({
  summary: 'Return an entry of a definition as an asset file, or null if it has an error.',
  input: {
    definition: DEFINITION_OPTION,
    entry: required(numberOption({ min: 0, max: 2 ** 20, description: "The entry's place, counting from 0." })),
  },
  async run({ definition, entry }, context): Promise<Uint8Array | null> {
    const opened = new OpenedDefinition(definition, context);
    const alone = { sections: {}, entries: opened.definition.entries.slice(entry, entry + 1) };
    const [asset] = await opened.load((kind, path, request) => readAsset(kind, path, request, context), alone);
    return asset?.bytes ?? null;
  },
});

export const MAKE_ASSET = defineOperation({
  summary: 'Return any picture or sound as an asset file.',
  input: {
    file: required(pathOption({ description: 'The picture, sound or program.' })),
    kind: required(choiceOption(ASSET_KINDS, { description: 'The kind of asset to make.' })),
  },
  run: ({ file, kind }, context): Promise<Uint8Array> =>
    inFileAsync(file, async () => (await readAsset(kind, file, {}, context)).bytes),
});

export const READ_NAMED_TEXTURE = defineOperation({
  summary: 'Return the texture that a file of regions names, with its path.',
  input: {
    file: required(pathOption({ description: 'The file of regions.' })),
    name: required(textOption({ description: "The texture's path, as that file has it." })),
  },
  async run({ file, name }, context): Promise<{ readonly path: string; readonly bytes: Uint8Array }> {
    const path = findFile(new FileSearch(context.files), name, file);
    if (path === undefined)
      throw new InputError({
        code: 'file-missing',
        problem: `there is no file "${name}"`,
        remedy: "Correct the texture's path in the XML.",
      });
    return { path, bytes: await inFileAsync(path, async () => (await readAsset('texture', path, {}, context)).bytes) };
  },
});

export const LOCATE = defineOperation({
  summary: 'Return the path of a file that a definition names, or null if there is none.',
  input: {
    definition: DEFINITION_OPTION,
    name: required(textOption({ description: 'The path, as the definition has it.' })),
  },
  run: ({ definition, name }, context): string | null =>
    findFile(new FileSearch(context.files), name, definition) ?? null,
});
