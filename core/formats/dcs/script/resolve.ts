/** Turns statements into a project, by looking up every name and checking every number against the firmware. */
import { allTracks, type SetContents } from '../rom/contents';
import type { Firmware } from '../rom/firmware';
import { describeTrackNumber, mapStreams, type Track, type TrackBody } from '../rom/program';
import { tryOrUndefined } from '../../../base/problems/problem';
import { muteTrack } from '../track/replace-sound';
import { SetTracks } from '../track/set-tracks';
import type { Evaluator } from './evaluate';
import type { FileFinder } from '../../../base/files/locate';
import { applyParameters } from './parameters';
import { provisionalTrack, TrackChanges, type ReplacedTrack } from './replacements';
import { resolveSteps, type ScriptStep } from './resolve-steps';
import { Scope, type ProjectStream } from './scope';
import { describeSpan, type Span } from '../../../base/problems/source-file';
import type { Statement, StatementOf } from './syntax';

export interface ScriptProgram {
  readonly type: 'script';
  readonly steps: readonly ScriptStep[];
  /** This is the closing brace, where the implied End stands. */
  readonly close: Span;
  /** Errors have left steps out, so the program's timing means nothing. */
  readonly isBroken: boolean;
}

export type ScriptTrack = (ScriptProgram | Exclude<TrackBody, { type: 'program' | 'invalid' }>) & {
  readonly number: number;
  readonly channel: number;
  readonly name?: string;
  readonly origin: Span;
};

export interface Project {
  readonly firmware: Firmware;
  readonly streams: readonly ProjectStream[];
  readonly tracks: readonly ScriptTrack[];
  /** These are the prototype's tracks that the script does not write anew. Those that get a new sound are provisional. */
  readonly keptTracks: readonly Track[];
  readonly replacedTracks: ReadonlyMap<number, ReplacedTrack>;
  readonly mutedTracks: ReadonlySet<number>;
  readonly tables: ReadonlyMap<number, readonly number[]>;
  /** For each table that the script declares, this gives the place of its name. */
  readonly tableSpans: ReadonlyMap<number, Span>;
}

export function resolveTrack(statement: StatementOf<'track'>, scope: Scope): ScriptTrack | undefined {
  const { body, name } = statement;
  const errorsBefore = scope.diagnostics.errorCount + scope.droppedSteps;
  const number = scope.trackNumber(statement.number);
  const channel = scope.channel(statement.channel);
  // The number -1 marks a track with an invalid number. Its steps are still checked, and it is then left out.
  const common = { number: number ?? -1, channel: channel ?? 0, name: name?.text, origin: statement.number.span };
  if (body.kind === 'program') {
    const steps = resolveSteps(body.steps, common.channel, scope);
    const isBroken = body.isBroken || scope.diagnostics.errorCount + scope.droppedSteps > errorsBefore;
    return { ...common, type: 'script', steps, close: body.close, isBroken };
  }
  if (body.kind === 'defer') {
    const target = scope.trackNumber(body.target);
    return target === undefined ? undefined : { ...common, type: 'deferred', target };
  }
  const table = scope.table(body.table);
  const variable = scope.variable(body.variable);
  return table === undefined || variable === undefined ? undefined : { ...common, type: 'indirect', table, variable };
}

/** `base` is the set being patched, if there is one. */
export function resolveProject(
  statements: readonly Statement[],
  evaluator: Evaluator,
  firmware: Firmware,
  files: FileFinder,
  base?: SetContents,
): Project {
  const scope = new Scope(evaluator, firmware, files, base);
  scope.declareAll(statements);
  const changes = new TrackChanges(scope, base && new SetTracks(base, firmware));
  changes.resolve(statements);
  const tracks = new Map<number, ScriptTrack>();
  const tables = new Map(base?.tables);
  const tableSpans = new Map<number, Span>();
  for (const statement of statements) {
    if (statement.kind === 'defaults')
      scope.defaults = applyParameters(scope.defaults, statement.parameters, evaluator, files);
    if (statement.kind === 'constant') evaluator.evaluate(statement.value);
    if (statement.kind === 'table') {
      const index = scope.indexOf(statement);
      const entries = statement.entries.map((entry) => scope.trackNumber(entry) ?? 0);
      if (index === undefined) continue;
      tables.set(index, entries);
      tableSpans.set(index, statement.name);
    }
    const track = statement.kind === 'track' ? resolveTrack(statement, scope) : undefined;
    if (!track || track.number < 0) continue;
    const first = tracks.get(track.number)?.origin ?? changes.spans.get(track.number);
    if (first) {
      const message = `track ${describeTrackNumber(track.number)} is already defined, at ${describeSpan(first)}`;
      evaluator.diagnostics.error(track.origin, 'duplicate', message, 'Give one of them another number.');
    } else tracks.set(track.number, track);
  }
  const keptTracks = (base ? allTracks(base) : [])
    .filter(({ number }) => !tracks.has(number))
    .map((track) => {
      const replaced = changes.replaced.get(track.number);
      if (replaced) return provisionalTrack(replaced);
      const kept = (changes.muted.has(track.number) && tryOrUndefined(() => muteTrack(track))) || track;
      return mapStreams(kept, (pointer) => scope.streamAt(pointer)!);
    });
  return {
    firmware,
    streams: scope.streams,
    tracks: [...tracks.values()],
    keptTracks,
    replacedTracks: changes.replaced,
    mutedTracks: changes.muted,
    tables,
    tableSpans,
  };
}
