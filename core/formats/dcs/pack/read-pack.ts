/** Finds a pack in a folder or a zip, and reads its entries. */
import { isZip, readZip } from '../../../base/archives/zip';
import { extensionOf, foldName, stemOf } from '../../../base/files/file-name';
import { FileSearch } from '../../../base/files/file-search';
import { InputFiles } from '../../../base/files/input-files';
import { findFile } from '../../../base/files/locate';
import { MemoryFileSystem } from '../../../base/files/memory-file-system';
import { inFile, InputError, warning, type Finding } from '../../../base/problems/problem';
import { decodeText } from '../../../base/text/encoding';
import { listed } from '../../../base/text/wording';
import { SETTINGS_FILE, SOUND_FOLDERS, TABLE_FILES, type PackEntry, type PackKind, type SoundFolder } from './pack';
import { readDuckingProfiles, readTable } from './read-table';

const MAX_TEXT_SIZE = 8 << 20;
/** A download may hold its pack as deep as in NAME/altsound/ROM or NAME/audio/MIX. */
const MAX_DEPTH = 3;
const ZIP_SIGNATURE_SIZE = 4;
const NOT_SOUNDS = ['.txt', '.ini', '.db', '.jpg', '.png', '.pdf', '.sfk', '.pkf', '.asd', '.reapeaks'];

/** The music keeps this percentage under a folder's sounds, unless a ducking.txt says otherwise. */
const MUSIC_KEPT: Readonly<Record<SoundFolder, number>> = { music: 100, jingle: 10, single: 10, sfx: 80, voice: 65 };

export interface Pack {
  readonly kind: PackKind;
  readonly entries: readonly PackEntry[];
  readonly findings: readonly Finding[];
  /** The entries' paths are read through this, since they may lie in a zip. */
  readonly files: InputFiles;
}

export function readTextFile(path: string, files: InputFiles): string {
  const bytes = files.read(path, MAX_TEXT_SIZE);
  if (bytes.length <= MAX_TEXT_SIZE) return decodeText(bytes);
  throw new InputError({
    code: 'over-limit',
    file: path,
    problem: 'it is over 8 MiB',
    remedy: 'Name a table of sounds or of names.',
  });
}

class PackFolder {
  private readonly names: string[];

  constructor(
    readonly path: string,
    private readonly files: InputFiles,
  ) {
    this.names = files.system
      .list(path)
      .filter((name) => !name.startsWith('.') && name !== '__MACOSX')
      .sort();
  }

  /** Returns the path of what has this name in any letter case. */
  find(name: string): string | undefined {
    const found = this.names.find((each) => foldName(each) === name);
    return found && this.files.paths.join(this.path, found);
  }

  private get paths(): string[] {
    return this.names.map((name) => this.files.paths.join(this.path, name));
  }

  get name(): string {
    return this.files.paths.basename(this.path);
  }

  get folders(): PackFolder[] {
    return this.paths.filter((path) => this.files.isFolder(path)).map((path) => new PackFolder(path, this.files));
  }

  get sounds(): string[] {
    return this.paths.filter(
      (path) => this.files.isFile(path) && !NOT_SOUNDS.includes(extensionOf(path)) && extensionOf(path) !== '',
    );
  }

  get soundFolders(): PackFolder[] {
    return this.folders.filter(({ name }) => SOUND_FOLDERS.some((each) => each === foldName(name)));
  }

  /** The players prefer the kinds in this order. */
  get kind(): PackKind | undefined {
    if (this.find(TABLE_FILES['g-sound'])) return 'g-sound';
    if (this.find(TABLE_FILES.altsound)) return 'altsound';
    return this.soundFolders.length > 0 ? 'pinsound' : undefined;
  }

  /** Reads gain.txt or ducking.txt. */
  percentage(name: string): number | undefined {
    const path = this.find(name);
    const value = path === undefined ? NaN : parseFloat(readTextFile(path, this.files).trim());
    return Number.isNaN(value) ? undefined : value;
  }
}

function findPackFolder(top: PackFolder): PackFolder {
  let level = [top];
  for (let depth = 0; depth <= MAX_DEPTH; depth++, level = level.flatMap(({ folders }) => folders)) {
    const packs = level.filter(({ kind }) => kind);
    if (packs.length === 1) return packs[0]!;
    if (packs.length === 0) continue;
    const problem = `it holds ${packs.length} packs: ${listed(
      packs.map(({ name }) => name),
      'and',
    )}`;
    throw new InputError({ code: 'ambiguous', problem, remedy: 'Name the folder of one of them.' });
  }
  throw new InputError({
    code: 'wrong-format',
    problem: `it has no altsound.csv or g-sound.csv, and no folder named ${listed(SOUND_FOLDERS, 'or')}`,
    remedy: 'Name the folder or the zip of a sound pack.',
  });
}

function readFolders(pack: PackFolder): Pick<Pack, 'entries' | 'findings'> {
  const findings: Finding[] = [];
  const leaveOut = (file: string, problem: string): PackEntry[] => {
    const remedy = "A pack keeps each sound in a folder named like 000300-jackpot, with the track's number in decimal.";
    findings.push({ ...warning('invalid-value', `${problem}, so it is left out`, remedy), file });
    return [];
  };
  const entries = pack.soundFolders.flatMap((group) => {
    const type = foldName(group.name) as SoundFolder;
    const stopsMusic = type === 'music' || type === 'single';
    for (const path of group.sounds) leaveOut(path, 'it is in no numbered folder');
    return group.folders.flatMap((folder) => {
      const [, digits, name] = /^(\d+)(?:[\s_-]+(.*))?$/s.exec(folder.name) ?? [];
      if (digits === undefined) return leaveOut(folder.path, 'its name does not start with a number');
      if (folder.sounds.length === 0) return leaveOut(folder.path, 'it holds no sound');
      return folder.sounds.map((path) => ({
        file: path,
        number: Number(digits),
        name: name || undefined,
        written: path,
        path,
        loops: stopsMusic ? type === 'music' : undefined,
        gain: folder.percentage('gain.txt') ?? group.percentage('gain.txt') ?? 100,
        musicKept: folder.percentage('ducking.txt') ?? group.percentage('ducking.txt') ?? MUSIC_KEPT[type],
        stopsMusic,
      }));
    });
  });
  return { entries, findings };
}

/** A table may give a file's whole path on its author's computer, of which only the end is in the pack. */
function findSound(written: string, table: string, search: FileSearch): string | undefined {
  const parts = written.split(/[/\\]+/);
  const isWholePath = /^([a-z]:)?[/\\]/i.test(written);
  const spellings = isWholePath ? parts.slice(1).map((_, at) => parts.slice(at + 1).join('/')) : [written];
  return spellings.reduce<string | undefined>((path, spelling) => path ?? findFile(search, spelling, table), undefined);
}

function readTableFile(file: string, kind: 'altsound' | 'g-sound', files: InputFiles): Pack {
  const search = new FileSearch(files);
  const settings = search.locate(SETTINGS_FILE, file);
  const profiles = readDuckingProfiles(settings === undefined ? '' : readTextFile(settings, files));
  const table = inFile(file, () => readTable(kind, readTextFile(file, files), profiles));
  return {
    kind,
    files,
    findings: table.findings.map((finding) => ({ ...finding, file })),
    entries: table.entries.map((entry) => ({
      ...entry,
      file,
      name: entry.name ?? stemOf(entry.written).replace(/^(0x)?[\da-f]{4,10}[-_ ]+(?=.)/i, ''),
      path: findSound(entry.written, file, search),
    })),
  };
}

/** `path` is the pack's folder, one above it, its table, or a zip of any of those. */
export function readPack(path: string, ownFiles: InputFiles): Pack {
  return inFile(path, () => {
    let files = ownFiles;
    if (!files.isFolder(path)) {
      if (!isZip(files.system.read(path, ZIP_SIGNATURE_SIZE))) {
        const isGSound =
          /^.*\bTYPE\b/i.test(readTextFile(path, files)) || foldName(path).endsWith(TABLE_FILES['g-sound']);
        return readTableFile(path, isGSound ? 'g-sound' : 'altsound', files);
      }
      const zipped = readZip(files.read(path)).map(({ name, bytes }) => ({ name: `${path}/${name}`, bytes }));
      files = new InputFiles(new MemoryFileSystem(zipped));
    }
    const folder = findPackFolder(new PackFolder(path, files));
    const kind = folder.kind!;
    if (kind === 'pinsound') return { kind, files, ...readFolders(folder) };
    return readTableFile(folder.find(TABLE_FILES[kind])!, kind, files);
  });
}
