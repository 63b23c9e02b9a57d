/** A cue is anything that a program does besides playing a stream. These functions fit cues to a sound of another length. */
import { sumOf } from '../../../base/sum';
import { Op } from '../rom/program';
import { repeatSteps, type Step } from '../rom/steps';
import { FRAME_SECONDS } from '../stream/frame';

/** A longer sound may keep the game waiting for a cue this long, if the old one did not do so for longer. */
export const MAX_CUE_GAP = Math.round(8 / FRAME_SECONDS);

export interface Cue {
  readonly frame: number;
  readonly step: Step;
}

export const isDeferredStart = ({ step }: Cue): boolean => step.kind === 'action' && step.opcode === Op.StartDeferred;

/** Returns the start, the frames of the cues that lie inside, and the end. */
const momentsOf = (cues: readonly Cue[], length: number): number[] => [
  ...new Set([0, ...cues.map(({ frame }) => frame).filter((frame) => frame < length), length]),
];

const gapsBetween = (moments: readonly number[]): number[] => moments.slice(1).map((frame, at) => frame - moments[at]!);

export const longestGapOf = (cues: readonly Cue[], length: number): number =>
  gapsBetween(momentsOf(cues, length)).reduce((a, b) => Math.max(a, b), 0);

/** The long gaps take the change, so that a cue near the start or the end keeps its distance from there. */
function resizeGaps(gaps: readonly number[], newLength: number): number[] {
  const longest = gaps.reduce((a, b) => Math.max(a, b), 0);
  const isLong = (gap: number): boolean => gap >= longest / 2;
  const shortTotal = sumOf(gaps.filter((gap) => !isLong(gap)));
  const hasRoom = newLength >= 2 * shortTotal || newLength >= sumOf(gaps);
  const scale = hasRoom ? (newLength - shortTotal) / (sumOf(gaps) - shortTotal) : newLength / sumOf(gaps);
  return gaps.map((gap) => (isLong(gap) || !hasRoom ? gap * scale : gap));
}

/**
 * Moves cues that were timed for one length to suit another. Cues after the end keep their distance from it. Cues that
 * had frames of their own keep them, so the last may come after `newLength` if that is very short.
 */
export function retimeCues(cues: readonly Cue[], oldLength: number, newLength: number): Cue[] {
  const moments = momentsOf(cues, oldLength);
  const newFrames = new Map([[0, 0]]);
  let exact = 0;
  resizeGaps(gapsBetween(moments), newLength).forEach((gap, at) => {
    exact += gap;
    newFrames.set(moments[at + 1]!, Math.round(exact));
  });
  const retimed: Cue[] = [];
  let last = { oldFrame: -1, frame: -1 };
  for (const cue of cues) {
    const wanted = newFrames.get(cue.frame) ?? cue.frame + newLength - oldLength;
    const isSameMoment = cue.frame === last.oldFrame;
    // Deferred starts that crowd into one frame do no more than one of them would.
    if (!isSameMoment && wanted <= last.frame && isDeferredStart(cue) && isSameStep(cue, retimed.at(-1)!)) continue;
    if (!isSameMoment) last = { oldFrame: cue.frame, frame: Math.max(wanted, last.frame + 1) };
    retimed.push({ ...cue, frame: last.frame });
  }
  return retimed;
}

const keyOf = (step: Step): string => JSON.stringify(step);
export const isSameStep = (a: Cue, b: Cue): boolean => keyOf(a.step) === keyOf(b.step);

/**
 * A track with several deferred starts offers the game's next music a way in at each. This adds more of them wherever
 * the new sound would keep that music waiting too long.
 */
export function keepDeferredStartsComing(old: readonly Cue[], retimed: readonly Cue[], oldLength: number): Cue[] {
  const oldStarts = old.filter(isDeferredStart);
  if (new Set(oldStarts.map(({ frame }) => frame)).size < 2) return [...retimed];
  const oldGap = longestGapOf(oldStarts, oldLength);
  const starts = retimed.filter(isDeferredStart);
  const added = starts.flatMap(({ frame, step }, at) => {
    const from = starts[at - 1]?.frame ?? 0;
    const count = frame - from > Math.max(oldGap, MAX_CUE_GAP) ? Math.ceil((frame - from) / oldGap) : 1;
    return Array.from({ length: count - 1 }, (_, index) => ({
      frame: from + Math.round(((index + 1) * (frame - from)) / count),
      step,
    }));
  });
  return [...retimed, ...added].sort((a, b) => a.frame - b.frame);
}

/** Returns steps that run the cues and last until `length`. Equal cues at equal distances become a loop. */
export function stepsOfCues(cues: readonly Cue[], length = 0): Step[] {
  const waitFor = (frames: number): Step[] => (frames > 0 ? [{ kind: 'wait', frames }] : []);
  const runs: { gap: number; cue: Cue; count: number }[] = [];
  let now = 0;
  for (const cue of cues) {
    const gap = cue.frame - now;
    const run = runs.at(-1);
    if (run && gap > 0 && run.gap === gap && isSameStep(run.cue, cue)) run.count++;
    else runs.push({ gap, cue, count: 1 });
    now = cue.frame;
  }
  const steps = runs.flatMap(({ gap, cue, count }) => {
    const body = [...waitFor(gap), cue.step];
    // A loop takes seven bytes, which two rounds do not save.
    return count === 2 ? [...body, ...body] : repeatSteps(body, count);
  });
  return [...steps, ...waitFor(length - now)];
}
