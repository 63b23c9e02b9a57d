/** Writes the script text that adds sounds to a project. */
import { describeTrackNumber } from '../rom/program';
import { ARGUMENT_KEYWORDS } from '../script/commands';
import { STATEMENT_KEYWORDS, UNITS } from '../script/syntax';
import type { ScriptModel } from './model';

export const NAME_PATTERN = /^[\p{L}_][\p{L}\p{M}\d_]*$/u;

const RESERVED = new Set(
  [...STATEMENT_KEYWORDS, ...ARGUMENT_KEYWORDS, ...UNITS, 'forever', 'replaces', 'yes', 'no'].map((word) =>
    word.toLowerCase(),
  ),
);

/** The parser allows these as names, but not everywhere. */
export const isReserved = (name: string): boolean => RESERVED.has(name.toLowerCase());

export const ROLES = ['music', 'effect', 'callout'] as const;
export type Role = (typeof ROLES)[number];

export interface NewSound {
  /** This is the path as the script would write it. */
  readonly path: string;
  readonly role: Role;
  /** This is the stream's list of parameters with the space before it, such as ` (Start=120 ms)`. */
  readonly parameters?: string;
}

/** Effects take turns on two channels, so that one does not always cut off the last. */
const PLACEMENT_BY_ROLE: Readonly<Record<Role, { readonly firstTrack: number; readonly channels: readonly number[] }>> =
  {
    music: { firstTrack: 0x0001, channels: [0] },
    effect: { firstTrack: 0x0100, channels: [1, 2] },
    callout: { firstTrack: 0x0200, channels: [3] },
  };

/** The levels leave room for music and an effect to sound together. */
const STEPS_BY_ROLE: Readonly<Record<Role, (stream: string) => string[]>> = {
  music: (stream) => ['SetMixingLevel($64);', `Play(${stream}, repeat forever);`, 'Wait(forever);'],
  effect: (stream) => ['SetMixingLevel($68);', `Wait(1) Play(${stream});`, 'Wait(stream);'],
  callout: (stream) => [
    'SetMixingLevel(channel 0, decrease $28, steps 100 ms);',
    'SetMixingLevel($70);',
    `Wait(1) Play(${stream});`,
    'Wait(stream);',
    'SetMixingLevel(channel 0, increase $28, steps 300 ms);',
    'Wait(300 ms);',
  ],
};

export const quoteString = (text: string): string => `"${text.replaceAll('"', '""')}"`;

export function nextTrackNumber(from: number, taken: ReadonlySet<number>): number {
  while (taken.has(from)) from++;
  return from;
}

/** Guesses what a sound is for, from the names of its file and folder, or else from its length. */
export function guessRole(path: string, seconds: number): Role {
  for (const part of path.split('/').slice(-2).reverse()) {
    if (/music|theme|loop|song|tune/i.test(part)) return 'music';
    if (/call|voice|speech|vocal/i.test(part)) return 'callout';
    if (/effect|sfx/i.test(part)) return 'effect';
  }
  return seconds >= 8 ? 'music' : 'effect';
}

/** Returns a valid name that is not yet `taken`, and adds it to that set. */
export function identifierFor(text: string, taken: Set<string>): string {
  const words = text.normalize().match(/[\p{L}\d]+/gu) ?? [];
  const joined = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
  const base = NAME_PATTERN.test(joined) && !isReserved(joined) ? joined : `Sound${joined}`;
  let name = base;
  for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${base}_${count}`;
  taken.add(name.toLowerCase());
  return name;
}

/** Writes a stream and a track for each sound, under names and numbers that the script does not use yet. */
export function composeSounds(
  sounds: readonly NewSound[],
  model: Pick<ScriptModel, 'symbols' | 'tracks' | 'keptTracks'>,
): string {
  const names = new Set(model.symbols.map(({ name }) => name.toLowerCase()));
  const numbers = new Set([...model.tracks, ...model.keptTracks].map(({ number }) => number));
  const blocks = sounds.map(({ path, role, parameters = '' }) => {
    const { firstTrack, channels } = PLACEMENT_BY_ROLE[role];
    const name = identifierFor(path.replace(/^.*\/|\.[^.]*$/g, ''), names);
    const number = nextTrackNumber(firstTrack, numbers);
    numbers.add(number);
    return [
      `Stream ${name} ${quoteString(path)}${parameters};`,
      `Track ${name} : ${describeTrackNumber(number)} channel ${channels[number % channels.length]} {`,
      ...STEPS_BY_ROLE[role](name).map((step) => `    ${step}`),
      '}',
    ].join('\n');
  });
  return `${blocks.join('\n\n')}\n`;
}
