/** Makes a track louder or quieter, by editing the levels that it sets on the channels where it plays. */
import { InputError } from '../../../base/problems/problem';
import { rangeOf, type TextEdit } from '../assist/range';
import { rewriteNumber } from '../assist/rewrite-number';
import { DECIBELS_PER_LEVEL } from '../board/mixer';
import { describeTrackNumber, MAX_LEVEL, MIN_LEVEL, Op } from '../rom/program';
import { scriptActions } from '../script/assemble';
import type { Evaluator } from '../script/evaluate';
import type { Project } from '../script/resolve';
import { statementsOf, type Call, type Expression, type Statement, type StepNode } from '../script/syntax';
import { isText } from '../script/token-reader';

export interface LevelChange {
  /** These are all in one file. */
  readonly edits: readonly TextEdit[];
  /** The edits change the track by this much, which is less than was asked for if the levels end before that. */
  readonly decibels: number;
}

interface WrittenLevel {
  readonly value: number;
  readonly expression: Expression;
}

const callsIn = (steps: readonly StepNode[]): Call[] =>
  steps.flatMap(({ action }) => (action?.kind === 'loop' ? callsIn(action.body) : (action ?? [])));

function findLevels(project: Project, statements: readonly Statement[], number: number): WrittenLevel[] {
  const track = project.tracks.find((each) => each.number === number);
  const body = statementsOf(statements, 'track').find((each) => each.number.span === track?.origin)?.body;
  if (track?.type !== 'script' || body?.kind !== 'program') return [];
  const actions = scriptActions(track.steps);
  const channels = new Set(actions.flatMap(({ opcode, operands }) => (opcode === Op.Play ? [operands[0]] : [])));
  const calls = callsIn(body.steps);
  return actions.flatMap(({ opcode, operands, origin }) => {
    if ((opcode !== Op.SetLevel && opcode !== Op.FadeToLevel) || !channels.has(operands[0])) return [];
    const call = calls.find(({ span }) => span === origin);
    const level = call?.args.find(({ keyword }) => !keyword || isText(keyword, 'level'));
    return level ? [{ value: operands[1]!, expression: level.value }] : [];
  });
}

export function changeLevel(
  project: Project,
  statements: readonly Statement[],
  evaluator: Evaluator,
  number: number,
  decibels: number,
): LevelChange {
  const levels = findLevels(project, statements, number);
  const place = `track ${describeTrackNumber(number)}`;
  if (levels.length === 0) {
    const remedy = "Give it a SetMixingLevel step with a level, or change its stream's Gain.";
    throw new InputError({ code: 'not-found', place, problem: 'it sets no level of its own in the script', remedy });
  }
  const highest = levels.reduce((most, { value }) => Math.max(most, value), MIN_LEVEL);
  const wanted = Math.round(decibels / DECIBELS_PER_LEVEL);
  const steps = Math.max(MIN_LEVEL - highest, Math.min(wanted, MAX_LEVEL - highest));
  if (steps === 0 && wanted !== 0) {
    const problem = `its level is already the ${wanted > 0 ? 'highest' : 'lowest'} that the board has`;
    throw new InputError({ code: 'over-limit', place, problem, remedy: "Change its stream's Gain or Loudness." });
  }
  const edits = levels.flatMap((level) => {
    // A fade to the lowest level is a fade to silence, and stays one.
    const isSilence = level.value === MIN_LEVEL && highest > MIN_LEVEL;
    const ownSteps = isSilence ? 0 : Math.max(steps, MIN_LEVEL - level.value);
    if (ownSteps === 0) return [];
    const { span, text } = rewriteNumber(level.expression, level.value + ownSteps, evaluator);
    return [{ range: rangeOf(span), text }];
  });
  return { edits, decibels: steps * DECIBELS_PER_LEVEL };
}
