/** Reads altsound.csv and g-sound.csv. */
import { attempt, InputError, warning, type Finding } from '../../../base/problems/problem';
import { readCsv, unguardText, type CsvRow } from '../../../base/text/csv';
import { listed } from '../../../base/text/wording';
import { ALTSOUND_COLUMNS, G_SOUND_COLUMNS, type PackEntry } from './pack';

export const MAX_PACK_ENTRIES = 20_000;
const G_SOUND_TYPES = ['music', 'callout', 'sfx', 'solo', 'overlay'];
const MUSIC_CHANNEL = 0;
const LOOPS = 100;

export type TableEntry = Omit<PackEntry, 'file' | 'path'>;

/** Returns undefined unless the text is a hexadecimal number, with or without `0x` or `$`. */
export function parseHexId(text: string): number | undefined {
  const digits = /^'?(?:0x|\$)?([\da-f]{1,8})$/i.exec(text)?.[1];
  return digits === undefined ? undefined : parseInt(digits, 16);
}

function refuseCell(problem: string, remedy: string): never {
  throw new InputError({ code: 'invalid-value', problem, remedy });
}

class TableRow {
  constructor(
    private readonly cells: readonly string[],
    private readonly columns: readonly string[],
  ) {}

  text(column: string): string {
    return this.cells[this.columns.indexOf(column)] ?? '';
  }

  number(column: string, byDefault: number): number {
    const text = this.text(column);
    const value = text === '' ? byDefault : Number(text.replace(',', '.').replace(/\s*%$/, ''));
    return Number.isFinite(value)
      ? value
      : refuseCell(`its ${column} is "${text}", which is not a number`, 'Correct it.');
  }

  get common(): Pick<TableEntry, 'number' | 'written' | 'gain'> {
    const id = this.text('ID');
    const remedy = /^\d[.,]?\d*E\+/i.test(id)
      ? 'A spreadsheet has taken it for a power of ten. Type it again with 0x before it.'
      : 'Write it like 0x012C.';
    const number = parseHexId(id) ?? refuseCell(`its ID is "${id}", which is not a hexadecimal number`, remedy);
    const written = this.text('FNAME') || refuseCell('it names no file', 'Fill in its FNAME.');
    return { number, written, gain: this.number('GAIN', 100) };
  }
}

function readAltsoundRow(row: TableRow): TableEntry {
  const isMusic = row.number('CHANNEL', -1) === MUSIC_CHANNEL;
  return {
    ...row.common,
    name: unguardText(row.text('NAME')) || undefined,
    loops: row.number('LOOP', 0) === LOOPS,
    musicKept: isMusic ? 100 : row.number('DUCK', 100),
    stopsMusic: isMusic || row.number('STOP', 0) === 1,
  };
}

/** Returns the percentage that the music keeps under each profile of altsound.ini, by keys such as "callout 1". */
export function readDuckingProfiles(settings: string): Map<string, number> {
  const profiles = new Map<string, number>();
  let type: string | undefined;
  for (const line of settings.toLowerCase().split(/[\r\n]+/)) {
    if (/^\s*\[/.test(line)) type = /\[\s*(\w+)_ducking_profiles/.exec(line)?.[1];
    const [, profile, kept] = /^\s*ducking_profile(\d+)\s*=.*?music\s*:\s*(\d+)/.exec(line) ?? [];
    if (type && kept) profiles.set(`${type} ${Number(profile)}`, Number(kept));
  }
  return profiles;
}

function readGSoundRow(row: TableRow, profiles: ReadonlyMap<string, number>): TableEntry {
  const { common } = row;
  const type = row.text('TYPE').toLowerCase();
  if (!G_SOUND_TYPES.includes(type))
    refuseCell(`its TYPE is "${row.text('TYPE')}"`, `Use ${listed(G_SOUND_TYPES, 'or')}.`);
  const stopsMusic = type === 'music' || type === 'solo';
  const musicKept = profiles.get(`${type} ${row.number('DUCKING_PROFILE', 0)}`) ?? 100;
  return { ...common, loops: stopsMusic ? type === 'music' : undefined, musicKept, stopsMusic };
}

/** The players go by position, whatever the heading says. A heading that has all the usual names is believed. */
function findColumns(first: CsvRow, usual: readonly string[]): readonly string[] {
  const heading = first.cells.map((cell) => cell.toUpperCase());
  return usual.every((column) => heading.includes(column)) ? heading : usual;
}

/** A row that cannot be read gets a warning, and is left out. */
export function readTable(
  kind: 'altsound' | 'g-sound',
  text: string,
  profiles: ReadonlyMap<string, number>,
): { entries: TableEntry[]; findings: Finding[] } {
  const rows = readCsv(text);
  if (rows.length > MAX_PACK_ENTRIES)
    throw new InputError({
      code: 'over-limit',
      problem: 'it has over 20,000 rows',
      remedy: 'Keep the rows of one game.',
    });
  const entries: TableEntry[] = [];
  const findings: Finding[] = [];
  if (!rows[0]) return { entries, findings };
  const columns = findColumns(rows[0], kind === 'altsound' ? ALTSOUND_COLUMNS : G_SOUND_COLUMNS);
  const hasHeading = parseHexId(rows[0].cells[0]!) === undefined;
  for (const { number, cells } of rows.slice(hasHeading ? 1 : 0)) {
    const row = new TableRow(cells, columns);
    const place = `row ${number}`;
    const entry = attempt(
      () => (kind === 'altsound' ? readAltsoundRow(row) : readGSoundRow(row, profiles)),
      ({ code, problem, remedy }) => findings.push(warning(code, `${problem}, so it is left out`, remedy, place)),
    );
    if (entry) entries.push({ ...entry, place });
  }
  return { entries, findings };
}
