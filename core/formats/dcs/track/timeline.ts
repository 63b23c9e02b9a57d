/** Lays a program out in time. Counted loops are unrolled, so that every action has its frame. */
import { InputError } from '../../../base/problems/problem';
import { grouped } from '../../../base/text/wording';
import { ENDLESS, instructionsOf, Op, type Track } from '../rom/program';
import { actionsOf, durationOf, endsTrack, isFinal, toSteps, type Action, type Step } from '../rom/steps';

const MAX_TIMED_ACTIONS = 70_000;

export interface TimedAction {
  readonly frame: number;
  readonly action: Action;
}

export interface EndlessLoop {
  readonly kind: 'loop';
  readonly frame: number;
  readonly period: number;
  /** Their frames count from the start of the round. */
  readonly actions: readonly TimedAction[];
}

/** A program finishes by ending, by waiting forever, or by looping forever. */
export type Ending =
  ({ readonly kind: 'end' } & TimedAction) | { readonly kind: 'wait'; readonly frame: number } | EndlessLoop;

export interface Timeline {
  /** These come before the ending. */
  readonly actions: readonly TimedAction[];
  readonly ending: Ending;
}

class TimelineWriter {
  readonly actions: TimedAction[] = [];
  now = 0;

  constructor(private readonly channel: number) {}

  private add(action: Action): void {
    if (this.actions.push({ frame: this.now, action }) <= MAX_TIMED_ACTIONS) return;
    throw new InputError({
      code: 'over-limit',
      problem: `its loops run more than ${grouped(MAX_TIMED_ACTIONS)} steps`,
      remedy: 'Write the track by hand, with a Track statement.',
    });
  }

  /** Returns undefined if the program gets past these steps. */
  walk(steps: readonly Step[]): Ending | undefined {
    for (const step of steps) {
      const frame = this.now;
      if (step.kind === 'wait') {
        if (step.frames === Infinity) return { kind: 'wait', frame };
        this.now += step.frames;
      } else if (step.kind === 'action') {
        if (endsTrack(step, this.channel)) return { kind: 'end', frame, action: step };
        this.add(step);
      } else if (step.body.some((inner) => isFinal(inner, this.channel))) {
        return this.walk(step.body);
      } else if (step.count === ENDLESS) {
        const round = new TimelineWriter(this.channel);
        round.walk(step.body);
        const actions = round.actions.filter(({ action }) => action.opcode !== Op.Nop);
        return round.now > 0 ? { kind: 'loop', frame, period: round.now, actions } : { kind: 'wait', frame };
      } else if (actionsOf(step.body).length === 0) {
        this.now += durationOf([step]);
      } else {
        for (let round = 0; round < step.count; round++) this.walk(step.body);
      }
    }
    return undefined;
  }
}

export function timelineOf(track: Track): Timeline {
  const writer = new TimelineWriter(track.channel);
  const ending = writer.walk(toSteps(instructionsOf(track))) ?? { kind: 'wait', frame: writer.now };
  return { actions: writer.actions.filter(({ action }) => action.opcode !== Op.Nop), ending };
}

/** Returns every action up to the ending, which is included, or through this many rounds of an endless loop. */
export function actionsThrough({ actions, ending }: Timeline, roundCount: number): TimedAction[] {
  if (ending.kind !== 'loop') return ending.kind === 'end' ? [...actions, ending] : [...actions];
  const rounds = Array.from({ length: roundCount }, (_, round) =>
    ending.actions.map(({ frame, action }) => ({ frame: ending.frame + round * ending.period + frame, action })),
  );
  return [...actions, ...rounds.flat()];
}

export const isPlay = ({ action }: TimedAction): boolean => action.opcode === Op.Play;
