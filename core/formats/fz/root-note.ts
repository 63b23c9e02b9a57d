/** Weighs the root note that a user gives a sound against the one that its file holds. */
import { clamp } from '../../base/clamp';
import { warning, type Finding } from '../../base/problems/problem';
import { noteName, semitonesOf } from '../../midi/messages';

/** Many programs write this note into every file that has a loop, whatever its pitch. */
const PLACEHOLDER_NOTE = 60;
export const TUNING_STEPS_PER_SEMITONE = 256;

export interface Roots {
  readonly name: string;
  /** The user gave this root, in the sound's name or beside it. */
  readonly rootKey?: number;
  /** The root was given beside the name, so it is surely meant. */
  readonly isRootStated?: boolean;
  /** The sound's file holds this root, which may have a fraction. */
  readonly rootNote?: number;
}

/** Finds the last note name in a file's name, such as C#4 or Bb2. Middle C is C4. */
export function rootKeyIn(name: string): number | undefined {
  const noteNames = [...name.matchAll(/(?<![a-z])([a-g])([#b]?)(\d)(?![a-z\d])/gi)];
  const [, letter, accidental, octave] = noteNames.at(-1) ?? [];
  if (letter === undefined) return undefined;
  return Math.min(127, (Number(octave) + 1) * 12 + semitonesOf(letter + accidental));
}

const nearestKey = (note: number | undefined): number | undefined =>
  note === undefined ? undefined : clamp(Math.round(note), 0, 127);

/**
 * Returns each sound's root. The user's comes first. Those in the files count only if every sound then has a root of its
 * own, since the sounds of a drum kit often all claim the same one.
 */
export function chooseRoots(sounds: readonly Roots[]): (number | undefined)[] {
  const roots = sounds.map(({ rootKey, rootNote }) => rootKey ?? nearestKey(rootNote));
  const areDistinct = !roots.includes(undefined) && new Set(roots).size === roots.length;
  return areDistinct ? roots : sounds.map(({ rootKey }) => rootKey);
}

/** Returns the tuning that brings a sound to the pitch of its root key, if its file says that it is a little off that. */
export const tuningFor = (rootKey: number, rootNote: number | undefined): number =>
  rootNote !== undefined && Math.round(rootNote) === rootKey
    ? Math.round((rootKey - rootNote) * TUNING_STEPS_PER_SEMITONE)
    : 0;

/** Warns that a file's own root was passed over, unless the user plainly meant that or the root says nothing. */
export function warnOfUnusedRoot({ name, rootKey, isRootStated, rootNote }: Roots, usedKey: number): Finding[] {
  const ownKey = nearestKey(rootNote);
  if (isRootStated || ownKey === undefined || ownKey === usedKey || ownKey === PLACEHOLDER_NOTE) return [];
  const own = `its file gives the root note ${noteName(ownKey)}`;
  if (rootKey !== undefined)
    return [
      warning(
        'ambiguous',
        `${own}, but the ${noteName(rootKey)} in its name was used`,
        'Rename it if the name is wrong.',
        name,
      ),
    ];
  const problem = `${own}, but not every sound has a root of its own, so each got one key`;
  return [warning('ambiguous', problem, 'Give each sound a root note of its own.', name)];
}
