/**
 * Holds a program as a tree, in which waits stand alone and loops hold their bodies. That makes timing easier to
 * follow.
 */
import { InputError } from '../../../base/problems/problem';
import { ENDLESS, Op, WAIT_FOREVER, type Instruction, type Origin } from './program';

export const MAX_LOOP_DEPTH = 32;
export const MAX_LOOP_COUNT = 255;
/** A frame lasts some 77,000 of the board's cycles, far too few for this many steps. */
export const MAX_STEPS_PER_FRAME = 10_000;

export type Action = { readonly kind: 'action' } & Omit<Instruction, 'wait' | 'waitOrigin'>;
export type Wait = { readonly kind: 'wait'; readonly frames: number; readonly origin?: Origin };
export interface Loop<Body = Step> {
  readonly kind: 'loop';
  readonly count: number;
  readonly body: readonly Body[];
  readonly origin?: Origin;
}
export type Step = Action | Wait | Loop<Step>;

export const endsTrack = (step: Action, channel: number): boolean =>
  step.opcode === Op.End || (step.opcode === Op.Stop && step.operands[0] === channel);

/** Tests whether the program never gets past this step. `channel` is the track's own. */
export function isFinal(step: Step, channel: number): boolean {
  if (step.kind === 'wait') return step.frames === Infinity;
  if (step.kind === 'action') return endsTrack(step, channel);
  return step.count === ENDLESS || step.body.some((inner) => isFinal(inner, channel));
}

export function durationOf(steps: readonly Step[]): number {
  return steps.reduce((frames, step) => {
    if (step.kind === 'loop') return frames + (step.count === ENDLESS ? Infinity : step.count * durationOf(step.body));
    return frames + (step.kind === 'wait' ? step.frames : 0);
  }, 0);
}

/** Returns the actions among the steps, including those inside loops. */
export function actionsOf(steps: readonly Step[]): Action[] {
  return steps.flatMap((step) => {
    if (step.kind === 'loop') return actionsOf(step.body);
    return step.kind === 'action' ? [step] : [];
  });
}

/** Returns steps that run `body` `count` times, in as many loops as a one-byte count needs. */
export function repeatSteps(body: readonly Step[], count: number, origin?: Origin): Step[] {
  const loops: Step[] = [];
  for (; count > 1; count -= Math.min(count, MAX_LOOP_COUNT)) {
    loops.push({ kind: 'loop', count: Math.min(count, MAX_LOOP_COUNT), body, origin });
  }
  return count === 1 ? [...loops, ...body] : loops;
}

/** Counts the instructions that the board executes for a step. */
function countExecuted(step: Step): number {
  if (step.kind !== 'loop') return 1;
  const rounds = step.count === ENDLESS ? Infinity : step.count;
  const perRound = step.body.reduce((sum, inner) => sum + countExecuted(inner), 1);
  return rounds * perRound;
}

/** Returns the first loop that would keep the board from finishing a frame. */
export function findStall(steps: readonly Step[], channel: number): Loop | undefined {
  for (const step of steps) {
    if (step.kind === 'loop') {
      const inner = findStall(step.body, channel);
      if (inner) return inner;
      const repeats = !step.body.some((each) => isFinal(each, channel));
      if (repeats && durationOf(step.body) === 0 && countExecuted(step) > MAX_STEPS_PER_FRAME) return step;
    }
    if (isFinal(step, channel)) break;
  }
  return undefined;
}

/**
 * Each wait is merged into the next instruction, and one that is too long is spread over Nops. A final End is added.
 */
export function toInstructions(steps: readonly Step[]): Instruction[] {
  const instructions: Instruction[] = [];
  let pendingWait = 0;
  let waitOrigin: Origin | undefined;
  const emit = (opcode: number, operands: readonly number[], origin?: Origin): void => {
    for (; pendingWait >= WAIT_FOREVER && pendingWait < Infinity; pendingWait -= WAIT_FOREVER - 1) {
      instructions.push({ wait: WAIT_FOREVER - 1, opcode: Op.Nop, operands: [], origin, waitOrigin });
    }
    instructions.push({ wait: Math.min(pendingWait, WAIT_FOREVER), opcode, operands, origin, waitOrigin });
    pendingWait = 0;
    waitOrigin = undefined;
  };
  const walk = (step: Step): void => {
    if (step.kind === 'wait') {
      pendingWait += step.frames;
      waitOrigin = step.origin;
    } else if (step.kind === 'action') emit(step.opcode, step.operands, step.origin);
    else {
      emit(Op.StartLoop, [step.count], step.origin);
      step.body.forEach(walk);
      emit(Op.EndLoop, [], step.origin);
    }
  };
  steps.forEach(walk);
  if (instructions.at(-1)?.opcode !== Op.End) emit(Op.End, []);
  return instructions;
}

/** A loop end with no loop open stays a plain action; the board ignores it. */
export function toSteps(instructions: readonly Instruction[]): Step[] {
  const openBodies: Step[][] = [[]];
  for (const { wait, opcode, operands, origin, waitOrigin } of instructions) {
    const steps = openBodies.at(-1)!;
    if (wait > 0) steps.push({ kind: 'wait', frames: wait === WAIT_FOREVER ? Infinity : wait, origin: waitOrigin });
    if (opcode === Op.StartLoop) {
      openBodies.push([]);
      if (openBodies.length > MAX_LOOP_DEPTH + 1) {
        throw new InputError({
          code: 'over-limit',
          problem: `loops are nested more than ${MAX_LOOP_DEPTH} deep`,
          remedy: 'Use fewer loops.',
        });
      }
      steps.push({ kind: 'loop', count: operands[0]!, body: openBodies.at(-1)!, origin });
    } else if (opcode === Op.EndLoop && openBodies.length > 1) openBodies.pop();
    else steps.push({ kind: 'action', opcode, operands, origin });
  }
  return openBodies[0]!;
}
