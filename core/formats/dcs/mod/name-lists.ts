/** Reads track names from PinMAME's sounds.dat, from a pack or from a table, and writes them as a table. */
import type { InputFiles } from '../../../base/files/input-files';
import { isZip } from '../../../base/archives/zip';
import { warning, type Finding } from '../../../base/problems/problem';
import { readCsv, unguardText, writeCsv } from '../../../base/text/csv';
import { suggest } from '../../../base/text/suggest';
import { hex } from '../../../base/text/wording';
import { isFallbackName, type PackEntry } from '../pack/pack';
import { readPack, readTextFile } from '../pack/read-pack';
import { parseHexId } from '../pack/read-table';
import { FRAME_SECONDS } from '../stream/frame';
import type { TrackMeasures, TrackOutline } from '../track/track-facts';

/** The names under this heading hold for every DCS game. */
const COMMON_HEADING = 'dcs';
const TABLE_HEADING = ['Track', 'Name', 'Role', 'Seconds', 'Loops', 'LUFS', 'Bytes'];

export interface NameList {
  readonly names: ReadonlyMap<number, string>;
  /** The list is a table of names, which the user has made or edited. */
  readonly isOwnTable: boolean;
  readonly findings: readonly Finding[];
}

interface ListedName {
  readonly headings: readonly string[];
  readonly number: number;
  readonly name: string;
}

/** Headings that follow each other share the entries after them. Longer commands than a track's are passed over. */
function readSoundsDatLines(text: string): ListedName[] {
  const listed: ListedName[] = [];
  let headings: string[] = [];
  let hasEntries = false;
  for (const line of text.split(/[\r\n]+/).map((each) => each.trim())) {
    const heading = /^(\w+):\s*([;#].*)?$/.exec(line)?.[1];
    if (heading) headings = [...(hasEntries ? [] : headings), heading.toLowerCase()];
    if (heading || line.startsWith(':')) hasEntries = !heading;
    const [, digits, name] = /^:([\da-f]{4}):(.+)$/i.exec(line) ?? [];
    if (name) listed.push({ headings, number: parseInt(digits!, 16), name: name.trim() });
  }
  return listed;
}

/** `game` is PinMAME's short name for the set. If it has no heading, another revision of the same game will do. */
export function readSoundsDat(text: string, game: string): NameList {
  const listed = readSoundsDatLines(text);
  const known = [...new Set(listed.flatMap(({ headings }) => headings))].filter((each) => each !== COMMON_HEADING);
  const familyOf = (name: string): string => name.toLowerCase().split(/[^a-z\d]/)[0]!;
  const heading =
    known.find((each) => each === game.toLowerCase()) ?? known.find((each) => familyOf(each) === familyOf(game));
  const chosen = listed.filter(({ headings }) => headings.some((each) => each === heading || each === COMMON_HEADING));
  const problem = `it has no names for the game "${game}", so only those that all DCS games share are taken`;
  const remedy = `Give the game's short name. ${suggest(game, known, '')}`.trimEnd();
  return {
    names: new Map(chosen.map(({ number, name }) => [number, name])),
    isOwnTable: false,
    findings: heading ? [] : [{ ...warning('not-found', problem, remedy), option: 'game' }],
  };
}

/** Of a track's alternatives, the first gives the name. */
export const namesInPack = (entries: readonly PackEntry[]): Map<number, string> =>
  new Map(entries.toReversed().flatMap(({ number, name }) => (name && !isFallbackName(name) ? [[number, name]] : [])));

function readNameTable(text: string): NameList {
  const names = new Map<number, string>();
  const findings: Finding[] = [];
  const rows = readCsv(text);
  const nameColumn = Math.max(1, rows[0]?.cells.findIndex((cell) => /^name$/i.test(cell)) ?? 1);
  rows.forEach(({ number: row, cells }, at) => {
    const number = parseHexId(cells[0]!);
    const name = unguardText(cells[nameColumn] ?? '').replace(/\s+/g, ' ');
    if (number !== undefined && name !== '') names.set(number, name);
    const problem = `"${cells[0]}" is not a track's number, so the row is left out`;
    if (number === undefined && at > 0)
      findings.push(warning('invalid-value', problem, 'Write it like 0x012C.', `row ${row}`));
  });
  return { names, findings, isOwnTable: true };
}

export function readNameList(path: string, game: string, files: InputFiles): NameList {
  const isText = !files.isFolder(path) && !isZip(files.system.read(path, 4));
  const text = isText ? readTextFile(path, files) : '';
  if (/^\s*:[\da-f]+:/im.test(text)) return readSoundsDat(text, game);
  if (isText && !/FNAME/i.test(text.slice(0, 1000))) return readNameTable(text);
  const { entries, findings } = readPack(path, files);
  return { names: namesInPack(entries), findings, isOwnTable: false };
}

/** A number is written with 0x, since a spreadsheet takes $0123 for money and 1E03 for a thousand. */
export function writeNameTable(
  tracks: readonly (TrackOutline & TrackMeasures & { readonly name?: string })[],
): Uint8Array {
  const rows = tracks.map(({ number, name = '', role, frameCount, loops, loudness, bytes }) => [
    `0x${hex(number, 4)}`,
    name,
    role,
    Number((frameCount * FRAME_SECONDS).toFixed(2)),
    loops ? 'yes' : 'no',
    loudness ?? '',
    bytes,
  ]);
  return writeCsv([TABLE_HEADING, ...rows]);
}
