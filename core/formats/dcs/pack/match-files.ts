/** Guesses which track a loose sound file is for, from a number or a track's name in its path. */
import { stemOf } from '../../../base/files/file-name';
import { withoutAccents } from '../../../base/text/encoding';

export interface NamedTrack {
  readonly number: number;
  readonly name?: string;
}

export interface FileMatch {
  readonly path: string;
  /** These two are absent if nothing matches. */
  readonly number?: number;
  readonly reason?: 'hexadecimal number' | 'decimal number' | 'name' | 'part of its name';
}

/** Shorter words match by chance. */
const LEAST_NAME_LENGTH = 4;

/** Returns a name's letters and digits, without the kind of sound that PinMAME's names start with. */
const keyOf = (name: string): string =>
  withoutAccents(name)
    .toLowerCase()
    .replace(/^(music|sfx|vox)[:_ -]+(?=.)/, '')
    .replace(/[^\p{L}\d]/gu, '');

/** Four digits are hexadecimal, as modders write tracks. The six or ten of a PinSound folder are decimal, as are fewer. */
function numbersIn(text: string): { number: number; reason: FileMatch['reason'] }[] {
  const marked = /(?:\$|(?<![a-z\d])0x)([\da-f]{1,6})(?![a-z\d])/i.exec(text)?.[1];
  const bare = /(?<![a-z\d])(?=[a-f]*\d)[\da-f]{4}(?![a-z\d])/i.exec(text)?.[0];
  const decimal = /^(?:track[ _-]*)?(\d+)(?![a-z\d])/i.exec(text)?.[1];
  const hexadecimal = marked ?? bare;
  return [
    ...(hexadecimal ? [{ number: parseInt(hexadecimal, 16), reason: 'hexadecimal number' as const }] : []),
    ...(decimal && !marked ? [{ number: Number(decimal), reason: 'decimal number' as const }] : []),
  ];
}

export function matchFiles(paths: readonly string[], tracks: readonly NamedTrack[]): FileMatch[] {
  const numbers = new Set(tracks.map(({ number }) => number));
  const named = tracks.map(({ number, name = '' }) => ({ number, key: keyOf(name) })).filter(({ key }) => key !== '');
  const byNumber = (text: string): Omit<FileMatch, 'path'> | undefined =>
    numbersIn(text).find(({ number }) => numbers.has(number));
  return paths.map((path): FileMatch => {
    const stem = stemOf(path);
    const folder = path.split(/[/\\]/).at(-2) ?? '';
    const key = keyOf(stem);
    const exact = named.find((track) => track.key === key);
    const numbered = /^\d{6}/.test(folder) ? byNumber(folder) : undefined;
    if (numbered) return { path, ...numbered };
    if (exact) return { path, number: exact.number, reason: 'name' };
    const ownNumber = byNumber(stem);
    if (ownNumber) return { path, ...ownNumber };
    const [longest] = named
      .filter((track) => track.key.length >= LEAST_NAME_LENGTH && key.includes(track.key))
      .sort((a, b) => b.key.length - a.key.length);
    return longest ? { path, number: longest.number, reason: 'part of its name' } : { path };
  });
}
