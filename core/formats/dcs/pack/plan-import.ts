/** Decides which of a pack's sounds goes to which track of the game, and lists what a ROM cannot do. */
import { warning, type Finding } from '../../../base/problems/problem';
import type { ProblemCode } from '../../../base/problems/codes';
import { counted, listed } from '../../../base/text/wording';
import { describeTrackNumber } from '../rom/program';
import type { SetTracks, TrackProfile } from '../track/set-tracks';
import { musicKeptBy, type PackEntry } from './pack';

/** The pack's ducking counts as the game's if it is within this many percent. */
const DUCKING_TOLERANCE = 10;
const MAX_TRACKS_NAMED = 8;

export interface Assignment {
  readonly entry: PackEntry & { readonly path: string };
  /** This is the track that gets the sound. It is not the entry's own if that only leads to it. */
  readonly profile: TrackProfile;
  /** A player would pick one of these at random. */
  readonly alternatives: readonly PackEntry[];
}

export interface PackSounds {
  /** Returns what is wrong with a file as a sound, if anything is. */
  faultOf(path: string): string | undefined;
  areSame(first: string, second: string): boolean;
}

class ImportPlanner {
  readonly findings: Finding[] = [];
  readonly assignments = new Map<number, Assignment>();

  constructor(
    private readonly game: SetTracks,
    private readonly sounds: PackSounds,
  ) {}

  private report({ file, place }: PackEntry, code: ProblemCode, problem: string, remedy: string): false {
    this.findings.push({ ...warning(code, problem, remedy, place), file });
    return false;
  }

  private isUsable(entry: PackEntry): entry is Assignment['entry'] {
    const number = describeTrackNumber(entry.number);
    const hasTrack = this.game.track(entry.number) !== undefined;
    if (!hasTrack)
      this.report(
        entry,
        'not-found',
        `the game has no track ${number}, so this sound is left out`,
        'Check its number, and that the pack is for this game.',
      );
    if (entry.path === undefined)
      return this.report(
        entry,
        'file-missing',
        `there is no file "${entry.written}" for track ${number}`,
        'Add the file, or correct its name.',
      );
    const fault = hasTrack ? this.sounds.faultOf(entry.path) : undefined;
    if (fault)
      return this.report(
        entry,
        'wrong-format',
        `"${entry.written}" is left out, because ${fault}`,
        'Save it again as WAV.',
      );
    return hasTrack;
  }

  private assign(entries: readonly Assignment['entry'][]): void {
    const [entry, ...alternatives] = entries as [Assignment['entry'], ...PackEntry[]];
    const number = describeTrackNumber(entry.number);
    const own = this.game.profileOf(this.game.track(entry.number)!);
    if (!own.source) {
      // A pack needs a row of silence to stop its music, which the game's track does by itself.
      if (own.stopsMusic && entry.stopsMusic && !entry.loops) return;
      const remedy = 'To give it a sound, write it anew with a Track statement.';
      return void this.report(
        entry,
        'unused',
        `the game's track ${number} plays no sound, so this one is left out`,
        remedy,
      );
    }
    const target = own.source.track.number;
    const earlier = this.assignments.get(target);
    if (earlier) {
      const problem = `the game's track ${number} only leads to track ${describeTrackNumber(target)}, which has a sound of its own in the pack`;
      if (!this.sounds.areSame(earlier.entry.path, entry.path))
        this.report(entry, 'lossy', problem, 'Both play that one.');
      return;
    }
    this.assignments.set(target, { entry, profile: this.game.profileOf(own.source.track), alternatives });
    if (alternatives.length === 0) return;
    const problem = `track ${number} has ${entries.length} random alternatives, and a ROM cannot pick at random`;
    this.report(entry, 'lossy', problem, 'The first is used. The script lists the others, so that you can choose.');
  }

  plan(entries: readonly PackEntry[]): void {
    const byNumber = new Map<number, Assignment['entry'][]>();
    for (const entry of entries) {
      if (!this.isUsable(entry)) continue;
      const others = byNumber.get(entry.number) ?? [];
      if (!others.some(({ path }) => path === entry.path)) byNumber.set(entry.number, [...others, entry]);
    }
    // A track's own entry goes before those of the tracks that lead to it.
    const hasOwnSound = (number: number): number => Number(this.game.soundOf(this.game.track(number)!) !== undefined);
    for (const number of [...byNumber.keys()].sort((a, b) => hasOwnSound(b) - hasOwnSound(a)))
      this.assign(byNumber.get(number)!);
  }
}

function summarise(assignments: readonly Assignment[], what: string, remedy: string): Finding[] {
  if (assignments.length === 0) return [];
  const numbers = assignments
    .slice(0, MAX_TRACKS_NAMED)
    .map(({ profile }) => describeTrackNumber(profile.track.number));
  const more = assignments.length > numbers.length ? [`${assignments.length - numbers.length} more`] : [];
  const problem = `for ${counted(assignments.length, 'track')} the pack ${what}: ${listed([...numbers, ...more], 'and')}`;
  return [warning('lossy', problem, remedy)];
}

/** The mix of a ROM is in its programs, which are kept. */
function compareMixes(all: readonly Assignment[]): Finding[] {
  const beside = all.filter(({ entry, profile }) => !entry.stopsMusic && !profile.stopsMusic);
  const remedy = "The game's own mixing is kept. To change it, write those tracks anew with Track statements.";
  return [
    ...summarise(
      beside.filter(({ entry }) => entry.musicKept < 0),
      'pauses the music, which a ROM cannot do',
      remedy,
    ),
    ...summarise(
      all.filter(({ entry, profile }) => entry.stopsMusic !== profile.stopsMusic),
      'differs from the game on whether the music stops',
      remedy,
    ),
    ...summarise(
      beside.filter(
        ({ entry: { musicKept }, profile }) =>
          musicKept >= 0 && Math.abs(Math.min(100, musicKept) - musicKeptBy(profile.ducking)) > DUCKING_TOLERANCE,
      ),
      'ducks the music differently from the game',
      remedy,
    ),
    ...summarise(
      all.filter((each) => each.entry.loops && !repeatsIn(each)),
      'loops a sound that the game plays once, and may never stop',
      'It plays once. To make it repeat, add (Loop=yes) to its Stream.',
    ),
  ];
}

/** The pack decides whether a sound repeats, but only the music's channel is sure to be taken over by something else. */
export function repeatsIn({ entry, profile }: Assignment): boolean {
  const wasEndless = profile.source!.sound.loopStart !== undefined;
  return (entry.loops ?? wasEndless) && (wasEndless || profile.role === 'music' || profile.role === 'jingle');
}

export function planImport(
  entries: readonly PackEntry[],
  game: SetTracks,
  sounds: PackSounds,
): { assignments: Assignment[]; findings: Finding[] } {
  const planner = new ImportPlanner(game, sounds);
  planner.plan(entries);
  const assignments = [...planner.assignments].sort(([a], [b]) => a - b).map(([, assignment]) => assignment);
  return { assignments, findings: [...planner.findings, ...compareMixes(assignments)] };
}
