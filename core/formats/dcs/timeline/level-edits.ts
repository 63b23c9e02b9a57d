/** Changes the level and the fade of a SetMixingLevel step. */
import { clamp } from '../../../base/clamp';
import { textOf } from '../../../base/problems/source-file';
import { isLiteral, nameIn, rewriteNumber, type SpanEdit } from '../assist/rewrite-number';
import { MAX_LEVEL, MIN_LEVEL } from '../rom/program';
import type { Argument, Call } from '../script/syntax';
import { isText } from '../script/token-reader';
import type { LiveScript } from './live-script';
import { callOf, spanAt, type Change, type StepPlace } from './step-place';
import { noteOnName, writeTime } from './wait-edits';

const MAX_FADE_FRAMES = 0xffff;

const argumentOf = ({ args }: Call, name: string): Argument | undefined =>
  args.find(({ keyword }) => keyword && isText(keyword, name));

interface LevelStep {
  readonly argument: Argument;
  readonly isRelative: boolean;
  /** This is -1 for `decrease`. */
  readonly sign: number;
  readonly amount: number;
  readonly channel?: number;
}

function readLevelStep(call: Call, { evaluator }: LiveScript): LevelStep {
  const decrease = argumentOf(call, 'decrease');
  const relative = decrease ?? argumentOf(call, 'increase');
  const argument = relative ?? argumentOf(call, 'level') ?? call.args.find(({ keyword }) => !keyword)!;
  const channel = argumentOf(call, 'channel');
  return {
    argument,
    isRelative: relative !== undefined,
    sign: decrease ? -1 : 1,
    amount: evaluator.evaluate(argument.value)!.value,
    channel: channel && evaluator.evaluate(channel.value)!.value,
  };
}

function writeAmount({ argument, isRelative, sign }: LevelStep, amount: number, script: LiveScript): SpanEdit[] {
  const { keyword, value } = argument;
  if (!isRelative || amount >= 0 || !isLiteral(value)) return [rewriteNumber(value, amount, script.evaluator)];
  return [
    { span: keyword!, text: sign < 0 ? 'increase' : 'decrease' },
    rewriteNumber(value, -amount, script.evaluator),
  ];
}

/** Finds the step that takes a ducking back: the next one for that channel, if it is the exact opposite. */
function findRestoringStep(step: LevelStep, { block, index }: StepPlace, script: LiveScript): LevelStep | undefined {
  const calls = block.slice(index + 1).flatMap((node) => callOf(node, 'SetMixingLevel') ?? []);
  const next = calls.map((call) => readLevelStep(call, script)).find(({ channel }) => channel === step.channel);
  return step.isRelative && next?.isRelative && next.sign !== step.sign && next.amount === step.amount
    ? next
    : undefined;
}

/** Makes the channel louder after the step by this many steps of level, or with a negative number quieter. */
export function changeLevel(script: LiveScript, place: StepPlace, by: number): Change {
  const step = readLevelStep(callOf(place.block[place.index], 'SetMixingLevel')!, script);
  const amount = clamp(step.amount + step.sign * by, step.isRelative ? -MAX_LEVEL : MIN_LEVEL, MAX_LEVEL);
  if (amount === step.amount) return { edits: [] };
  const restoring = findRestoringStep(step, place, script);
  const notes = [noteOnName(nameIn(step.argument.value)), restoring && 'The step that takes it back changes too.'];
  return {
    edits: (restoring ? [step, restoring] : [step]).flatMap((each) => writeAmount(each, amount, script)),
    note: notes.filter(Boolean).join(' ') || undefined,
  };
}

/** Gives the step a fade of this many frames. With none, the step loses its fade. */
export function setFade(script: LiveScript, place: StepPlace, frames: number): Change {
  const call = callOf(place.block[place.index], 'SetMixingLevel')!;
  const { args, span } = call;
  const wanted = clamp(frames, 0, MAX_FADE_FRAMES);
  const fade = argumentOf(call, 'steps');
  if (!fade) {
    const added = { span: spanAt(span, args.at(-1)!.value.span.end), text: `, steps ${writeTime(wanted)}` };
    return { edits: wanted > 0 ? [added] : [] };
  }
  if (wanted > 0) {
    const edit = rewriteNumber(fade.value, wanted, script.evaluator);
    return { edits: edit.text === textOf(edit.span) ? [] : [edit], note: noteOnName(nameIn(fade.value)) };
  }
  const previous = args[args.indexOf(fade) - 1];
  const removed = previous
    ? spanAt(span, previous.value.span.end, fade.value.span.end)
    : spanAt(span, fade.keyword!.start, (args[1]!.keyword ?? args[1]!.value.span).start);
  return { edits: [{ span: removed, text: '' }] };
}
