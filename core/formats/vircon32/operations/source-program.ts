/** Builds the program of a definition whose <binary> names a source. */
import { foldName } from '../../../base/files/file-name';
import { inMemory } from '../../../base/files/ranged';
import { InputError } from '../../../base/problems/problem';
import { encodeText } from '../../../base/text/encoding';
import type { Context } from '../../../contracts/context';
import { checkAsset } from '../assets';
import { isIdHeader, languageOf, type Language } from '../ids';
import type { Asset } from '../pack';
import { buildProgram } from '../program/build-program';
import { finderOf, MAX_SOURCE_SIZE, type SourceReader } from '../program/staged-sources';
import { ofKind } from '../rom';
import { isSourceProgram, openAsset, type OpenedAsset, type OpenedDefinition } from './definition-files';

export interface IdHeaders {
  /** These headers are about to be written, so a program may include them before they exist. */
  readonly planned?: readonly string[];
  /** Returns the header as it should now be. */
  textOf(language: Language): Promise<string>;
}

export interface BuiltProgram {
  /** This is absent if errors have been reported. */
  readonly asset?: OpenedAsset;
  /** These are the headers of ids that the program includes. It was built with their current text. */
  readonly headers: readonly string[];
}

function refuseWithoutTools(): never {
  throw new InputError({
    code: 'unsupported',
    problem: 'only the app and the command line can build a program from its source',
    remedy: "Build it with Vircon32's compiler and assembler, and name the .vbin.",
  });
}

/** Errors go to the definition's diagnostics. */
export async function buildSourceProgram(
  path: string,
  opened: OpenedDefinition,
  idHeaders: IdHeaders,
  context: Context,
): Promise<BuiltProgram> {
  const { files } = context;
  const { definition, diagnostics } = opened;
  const namedAt = definition.entries[0]!.path!;
  const headers = new Set<string>();
  const keyOf = (each: string): string => foldName(files.paths.join(files.system.canonical(each)));
  const plannedAs = (each: string): string | undefined =>
    idHeaders.planned?.find((planned) => keyOf(planned) === keyOf(each));
  const findOnDisk = finderOf(opened.search);
  const reader: SourceReader = {
    find: (name, from) =>
      findOnDisk(name, from) ?? plannedAs(files.paths.join(files.paths.dirname(from), name.replaceAll('\\', '/'))),
    async readSource(source) {
      const language = languageOf(source);
      const bytes = files.isFile(source) ? files.read(source, MAX_SOURCE_SIZE) : undefined;
      if (bytes && !(language && source !== path && isIdHeader(bytes))) return bytes;
      headers.add(source);
      return encodeText(await idHeaders.textOf(language!));
    },
    readData: (data) => files.read(data),
  };
  try {
    const bytes = await buildProgram({
      path,
      namedAt,
      isBios: definition.type === 'bios',
      reader,
      files: opened.search,
      runTool: context.host.runVircon32Tool ?? refuseWithoutTools,
      diagnostics,
    });
    return { asset: bytes && { ...checkAsset('program', inMemory(bytes)), bytes }, headers: [...headers] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.blame(namedAt, { file: namedAt.text, ...error.details });
    return { headers: [] };
  }
}

/** Opens or builds a definition's program. `assets` has an item for each entry, and gives the ids. */
export async function loadProgram(
  opened: OpenedDefinition,
  assets: readonly (Asset | undefined)[],
  context: Context,
): Promise<(OpenedAsset & { readonly path: string }) | undefined> {
  const { definition } = opened;
  const idHeaders: IdHeaders = { textOf: (language) => Promise.resolve(opened.writeIds(assets, language)) };
  const [program] = await opened.load(
    async (kind, path, request) => {
      const asset = isSourceProgram(kind, path, context)
        ? (await buildSourceProgram(path, opened, idHeaders, context)).asset
        : await openAsset(kind, path, request, context);
      return asset && { ...asset, path };
    },
    {
      ...definition,
      sections: { program: definition.sections.program },
      entries: ofKind(definition.entries, 'program'),
    },
  );
  return program;
}
