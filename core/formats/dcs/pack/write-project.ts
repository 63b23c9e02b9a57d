/** Writes the script that puts a pack's sounds into a game. */
import { gainToDecibels } from '../../../audio/sound';
import { extensionOf, stemOf } from '../../../base/files/file-name';
import { hex } from '../../../base/text/wording';
import { identifierFor, quoteString } from '../assist/compose';
import { describeTrackNumber } from '../rom/program';
import { TRACK_ROLES, type TrackRole } from '../track/set-tracks';
import { plainName } from './pack';
import { repeatsIn, type Assignment } from './plan-import';

const MUTED_DECIBELS = -96;
const MAX_IDENTIFIER_LENGTH = 40;

const HEADINGS: Readonly<Partial<Record<TrackRole, string>>> = {
  music: 'Music',
  jingle: 'Jingles, which stop the music',
  callout: 'Callouts, which turn the music down',
  effect: 'Effects',
};

export interface ProjectText {
  readonly script: string;
  /** This gives each of the pack's files its name in the project. */
  readonly soundNames: ReadonlyMap<string, string>;
}

function parametersOf(assignment: Assignment, matchesLoudness: boolean): string {
  const { entry, profile } = assignment;
  const repeats = repeatsIn(assignment);
  const parameters: string[] = [];
  if (repeats !== (profile.source!.sound.loopStart !== undefined)) parameters.push(`Loop=${repeats ? 'yes' : 'no'}`);
  if (entry.gain <= 0) parameters.push(`Gain=${MUTED_DECIBELS} dB`);
  else if (!matchesLoudness && entry.gain < 100)
    parameters.push(`Gain=${gainToDecibels(entry.gain / 100).toFixed(1)} dB`);
  return parameters.length > 0 ? ` (${parameters.join(', ')})` : '';
}

function nameSounds(assignments: readonly Assignment[]): Map<string, string> {
  const names = new Map<string, string>();
  for (const { entry, alternatives, profile } of assignments) {
    [entry, ...alternatives].forEach(({ path }, at) => {
      const number = hex(profile.track.number, 4) + (at > 0 ? `_${at + 1}` : '');
      const stem = plainName(stemOf(path!)).replace(new RegExp(`^(0x)?${hex(entry.number, 4)}_?`, 'i'), '');
      const extension = extensionOf(path!).replace(/[^.\w]/g, '');
      if (!names.has(path!)) names.set(path!, `sounds/${[number, stem].filter(Boolean).join('-')}${extension}`);
    });
  }
  return names;
}

/** Tracks that play one file in the same way share a statement, and so they share one stream in the chips. */
function groupBySound(assignments: readonly Assignment[], matchesLoudness: boolean): Assignment[][] {
  const groups = new Map<string, Assignment[]>();
  for (const assignment of assignments) {
    const { entry, alternatives, profile } = assignment;
    const paths = [entry, ...alternatives].map(({ path }) => path);
    const key = JSON.stringify([
      paths,
      parametersOf(assignment, matchesLoudness),
      repeatsIn(assignment),
      profile.source!.sound.hasPause,
    ]);
    groups.set(key, [...(groups.get(key) ?? []), assignment]);
  }
  return [...groups.values()];
}

export function writeProject(
  assignments: readonly Assignment[],
  gameFile: string,
  matchesLoudness: boolean,
): ProjectText {
  const soundNames = nameSounds(assignments);
  const fileOf = (path: string): string => quoteString(soundNames.get(path)!);
  const identifiers = new Set<string>();
  const statementOf = (group: readonly Assignment[]): string[] => {
    const { entry, alternatives } = group[0]!;
    const name = identifierFor((entry.name ?? stemOf(entry.path)).slice(0, MAX_IDENTIFIER_LENGTH), identifiers);
    const numbers = group.map(({ profile }) => describeTrackNumber(profile.track.number)).join(', ');
    return [
      `Stream ${name} ${fileOf(entry.path)} replaces track ${numbers}${parametersOf(group[0]!, matchesLoudness)};`,
      ...alternatives.map(({ path }) => `// The pack also has ${fileOf(path!)} for this.`),
    ];
  };
  const groups = groupBySound(assignments, matchesLoudness);
  const sections = TRACK_ROLES.flatMap((role) => {
    const lines = groups.filter((group) => group[0]!.profile.role === role).flatMap(statementOf);
    return lines.length > 0 ? [[`// ${HEADINGS[role]}`, ...lines]] : [];
  });
  const matching = [
    '// Each sound is made as loud as the one that it replaces. A Gain on its Stream is added to that.',
    'Default encoding parameters (Loudness=match);',
  ];
  const blocks = [
    [
      "// Each track keeps the game's channel, levels, ducking, replies and deferred starts.",
      `Prototype ${quoteString(gameFile)};`,
      'Patch;',
      'Fit;',
    ],
    ...(matchesLoudness ? [matching] : []),
    ...sections,
  ];
  return { script: blocks.map((lines) => `${lines.join('\n')}\n`).join('\n'), soundNames };
}
