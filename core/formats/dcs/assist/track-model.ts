import { hex } from '../../../base/text/wording';
import type { Firmware } from '../rom/firmware';
import { encodeAction, Op, trackSize } from '../rom/program';
import { durationOf, toInstructions, type Step } from '../rom/steps';
import { channelsWithLevelSet, scriptActions } from '../script/assemble';
import type { Diagnostics } from '../../../base/problems/diagnostics';
import type { Project } from '../script/resolve';
import type { Span } from '../../../base/problems/source-file';
import type { StatementOf } from '../script/syntax';
import { timeProgram } from '../script/timing';
import { rangeOf, type Range } from './range';

/** This value stands in for an endless length, since not every transport can carry Infinity. */
export const FOREVER = -1;

export interface StepModel {
  readonly range: Range;
  /**
   * These are the step's bytes in hexadecimal, without the wait before it. A stream's address shows as question marks.
   */
  readonly bytes?: string;
  readonly frames?: number;
}

export interface TrackSummary {
  readonly number: number;
  readonly channel: number;
  readonly type: 'program' | 'deferred' | 'indirect';
  readonly name?: string;
  /** The label is the track's name, or else that of the first stream that it plays. */
  readonly label: string;
}

export type TrackChangeKind = 'replaced' | 'shrunk' | 'muted' | 'rewritten';

export interface KeptTrackSummary extends TrackSummary {
  /** This says what the script does to the game's track, if anything. */
  readonly change?: TrackChangeKind;
  /** This is the path of its new sound. */
  readonly file?: string;
  /** If `replaces track` gives it that sound, this is the sound's gain in dB. */
  readonly gain?: number;
}

export interface TrackModel extends TrackSummary {
  readonly range: Range;
  /** The size and the length are absent until the track's streams have been encoded. */
  readonly size?: number;
  readonly frames?: number;
  readonly steps: readonly StepModel[];
}

const toTransportable = (frames: number): number => (frames === Infinity ? FOREVER : frames);

function describeSteps(steps: readonly Step[], firmware: Firmware): StepModel[] {
  return steps.flatMap((step): StepModel[] => {
    const range = rangeOf(step.origin as Span);
    if (step.kind === 'wait') return [{ range, frames: toTransportable(step.frames) }];
    const action = step.kind === 'loop' ? { opcode: Op.StartLoop, operands: [step.count] } : step;
    const fields = encodeAction(action, firmware).map((field) => Array.from(field, (byte) => hex(byte, 2)).join(''));
    const bytes = (action.opcode === Op.Play ? fields.with(2, '??????') : fields).join(' ');
    if (step.kind === 'action') return [{ range, bytes }];
    return [{ range, bytes, frames: toTransportable(durationOf([step])) }, ...describeSteps(step.body, firmware)];
  });
}

/** Describes the script's tracks, and adds the warnings that depend on the streams' lengths. */
export function describeTracks(
  project: Project,
  statements: readonly StatementOf<'track'>[],
  frameCounts: readonly (number | undefined)[],
  diagnostics: Diagnostics,
): TrackModel[] {
  const { firmware } = project;
  const spans = new Map(statements.map(({ number, span }) => [number.span, span]));
  const channelsWithLevel = channelsWithLevelSet(project);
  return project.tracks.map((track): TrackModel => {
    const { number, channel, name } = track;
    const common = { number, channel, name, range: rangeOf(spans.get(track.origin)!), steps: [] };
    if (track.type !== 'script')
      return { ...common, type: track.type, label: name ?? 'deferred', size: trackSize(track, firmware) };
    const streams = scriptActions(track.steps).flatMap(({ opcode, operands }) =>
      opcode === Op.Play ? [operands[1]!] : [],
    );
    const program = {
      ...common,
      type: 'program',
      label: name ?? project.streams[streams[0] ?? -1]?.name ?? '',
    } as const;
    if (track.isBroken || streams.some((stream) => frameCounts[stream] === undefined)) return program;
    const steps = timeProgram(track, (stream) => frameCounts[stream]!, channelsWithLevel, diagnostics);
    const size = trackSize({ type: 'program', number, channel, instructions: toInstructions(steps) }, firmware);
    return { ...program, size, frames: toTransportable(durationOf(steps)), steps: describeSteps(steps, firmware) };
  });
}
