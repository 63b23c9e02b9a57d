/** Opens a cartridge's definition, and the assets that it names. */
import type { Finding } from '../../../base/problems/problem';
import { songOptionsOf, type SongRequest } from '../../../audio/song';
import { FileSearch } from '../../../base/files/file-search';
import { Diagnostics } from '../../../base/problems/diagnostics';
import { inFile } from '../../../base/problems/problem';
import type { Context } from '../../../contracts/context';
import { pathOption, required } from '../../../contracts/options';
import { ASSETS, checkAsset, isAsset, type AssetKind } from '../assets';
import { MAX_DEFINITION_SIZE, readDefinition, type Definition } from '../definition';
import { loadAssets, makeAsset, type Asset, type PackHost } from '../pack';

const SEARCH_HINT = { remedy: "Correct its path, which starts from the definition's folder." };

export const DEFINITION_OPTION = required(pathOption({ description: "The cartridge's rom-definition XML." }));

export interface OpenedAsset extends Asset {
  /** These are present if the file had to be converted. A file that is an asset already is left where it is. */
  readonly bytes?: Uint8Array;
}

export async function openAsset(
  kind: AssetKind,
  path: string,
  request: SongRequest,
  context: Context,
): Promise<OpenedAsset> {
  const { files } = context;
  const file = files.openRanged(path);
  if (isAsset(kind, file.read(0, ASSETS[kind].headerSize))) return checkAsset(kind, file);
  const formats = await context.loadFormats();
  formats.refuseJunk(path, files);
  const input = { ...files.readInput(path), onWarning: (finding: Finding) => context.reportOnce(finding, path) };
  const options = songOptionsOf((bank) => files.read(bank), request);
  return makeAsset(kind, input.bytes, () => formats.open(input), options);
}

export class OpenedDefinition {
  readonly diagnostics = new Diagnostics();
  readonly definition: Definition;

  constructor(
    path: string,
    private readonly context: Context,
  ) {
    const bytes = context.files.read(path, MAX_DEFINITION_SIZE);
    this.definition = inFile(path, () => readDefinition(path, bytes, this.diagnostics));
  }

  /** Returns an asset for each entry, or undefined where an error has been added to the diagnostics. */
  load<Loaded extends Asset>(
    load: PackHost<Loaded>['load'],
    definition = this.definition,
  ): Promise<(Loaded | undefined)[]> {
    // Its paths start from the definition's folder alone, as they do in packrom.
    const files = new FileSearch(this.context.files, SEARCH_HINT);
    return loadAssets(definition, { files, load }, this.diagnostics);
  }

  /** Checks the assets without keeping their contents, which may be gigabytes. */
  measure(definition = this.definition): Promise<(Asset | undefined)[]> {
    const load: PackHost<Asset>['load'] = async (kind, path, request) => {
      const { count, width, loop } = await openAsset(kind, path, request, this.context);
      return { kind, count, width, loop };
    };
    return this.load(load, definition);
  }
}
