/** Turns a program's syntax into steps. Only `Wait(stream)` stays unresolved until the streams' lengths are known. */
import { listed } from '../../../base/text/wording';
import { is1993 } from '../rom/firmware';
import { ENDLESS, MAX_LEVEL, MIN_LEVEL, Op } from '../rom/program';
import type { Action, Loop, Wait } from '../rom/steps';
import { COMMAND_NAMES, COMMANDS, type CommandSyntax, type CommandName } from './commands';
import { suggest } from '../../../base/text/suggest';
import { isWord } from './evaluate';
import type { Scope } from './scope';
import type { Span } from '../../../base/problems/source-file';
import type { Argument, Call, Expression, LoopBlock, StepNode, WaitClause } from './syntax';
import { isText } from './token-reader';
import type { ProblemCode } from '../../../base/problems/codes';
import { findDecimalComma } from './decimal-comma';

/** This many frames last about a day and a half. */
const MAX_WAIT = 1 << 24;

export type StreamWait = { readonly kind: 'stream-wait'; readonly offset: number };
export type ScriptStep = (Action | Wait | StreamWait | Loop<ScriptStep>) & { readonly origin: Span };

const TIME_KEYWORDS = ['steps', 'interval'];
/** These are in the order of their opcodes. */
const LEVEL_MODES = ['level', 'increase', 'decrease'];

/** An operand is undefined if it is invalid. The error has then been reported. */
type Operand = number | undefined;

class CallResolver {
  private readonly args = new Map<string, Expression>();
  private readonly command: CommandSyntax;
  private hasFailed = false;

  constructor(
    private readonly name: CommandName,
    private readonly call: Call,
    private readonly channel: number,
    private readonly scope: Scope,
  ) {
    this.command = COMMANDS[name];
    this.collectArguments();
  }

  /** Stores each argument under its keyword. Arguments without one take the command's first keywords in turn. */
  private collectArguments(): void {
    const { name, call } = this;
    const { keywords, positionalCount, example } = this.command;
    const positionalKeys = keywords.slice(0, positionalCount);
    let previousTime: Expression | undefined;
    for (const argument of call.args) {
      const { keyword, value } = argument;
      const key = keyword ? keywords.find((each) => isText(keyword, each)) : positionalKeys.shift();
      const comma = previousTime && findDecimalComma(previousTime.span);
      previousTime = key && TIME_KEYWORDS.includes(key) ? value : undefined;
      if (comma && !this.isValidPositional(argument, key)) {
        this.fail(comma.span, comma.problem.code, comma.problem.problem, comma.problem.remedy);
        // The fraction is no argument, so its place is still free.
        if (key) positionalKeys.unshift(key);
      } else if (!key && keyword) {
        const fallback = keywords.length > 0 ? `It takes ${listed(keywords, 'and')}.` : `Write ${example};`;
        this.fail(
          keyword,
          'not-found',
          `${name} has no argument "${keyword.text}"`,
          suggest(keyword.text, keywords, fallback),
        );
      } else if (!key) {
        this.fail(
          value.span,
          'syntax',
          `${name} takes no further argument without a keyword`,
          `Write it like ${example};`,
        );
      } else if (this.args.has(key)) {
        this.fail(value.span, 'duplicate', `${key} is given twice`, 'Keep one of the two.');
      } else {
        this.args.set(key, value);
      }
    }
  }

  /** Tells the 5 of `SetMixingLevel(steps 1,5)`, which is the level, from digits that can only be a fraction. */
  private isValidPositional({ value }: Argument, key: string | undefined): boolean {
    if (key === undefined) return false;
    const conflictingKeywords = key === 'level' ? LEVEL_MODES : [key];
    const isGivenByKeyword = this.call.args.some(
      ({ keyword }) => keyword && conflictingKeywords.some((each) => isText(keyword, each)),
    );
    const isTime = this.scope.evaluator.evaluate(value)?.dimension === 'time';
    return !isGivenByKeyword && (!isTime || TIME_KEYWORDS.includes(key));
  }

  private fail(span: Span, code: ProblemCode, message: string, suggestion: string): undefined {
    this.hasFailed = true;
    return this.scope.diagnostics.error(span, code, message, suggestion);
  }

  /** Without a `fallback`, the argument is required. */
  private read(key: string, convert: (value: Expression) => Operand, fallback?: number): Operand {
    const value = this.args.get(key);
    if (value) return convert(value);
    if (fallback !== undefined || this.hasFailed) return fallback;
    return this.fail(
      this.call.span,
      'syntax',
      `${this.name} needs its ${key}`,
      `Write it like ${this.command.example};`,
    );
  }

  private byte(key: string): Operand {
    return this.read(key, (value) => this.scope.evaluator.integer(value, `the ${key}`, 0, 255));
  }

  private time(key: string, fallback?: number): Operand {
    return this.read(key, (value) => this.scope.evaluator.frames(value, `the ${key}`, 0, 0xffff), fallback);
  }

  private targetChannel(fallback?: number): Operand {
    return this.read('channel', (value) => this.scope.channel(value), fallback);
  }

  private action(opcode: number, ...operands: Operand[]): ScriptStep[] {
    const areOperandsValid = operands.every((operand) => operand !== undefined);
    if (!areOperandsValid) this.scope.droppedSteps++;
    return areOperandsValid ? [{ kind: 'action', opcode, operands, origin: this.call.span }] : [];
  }

  private refuseUnless(isSupported: boolean, suggestion: string): void {
    const { family } = this.scope.firmware;
    if (!isSupported)
      this.fail(this.call.name, 'hardware-rule', `${family} firmware cannot run ${this.name}`, suggestion);
  }

  /** `waitBefore` is the timed wait that precedes the call, if any. `Stop(*)` repeats it before each channel. */
  resolve(waitBefore: ScriptStep | undefined): ScriptStep[] {
    const { scope } = this;
    const { firmware } = scope;
    switch (this.name) {
      case 'Play': {
        const count = (value: Expression): Operand =>
          isWord(value, 'forever') ? ENDLESS : scope.evaluator.integer(value, 'the repeat count', 0, 255);
        const stream = this.read('stream', (value) => scope.stream(value));
        return this.action(Op.Play, this.targetChannel(this.channel), stream, this.read('repeat', count, 1));
      }
      case 'SetMixingLevel':
        return this.setLevel();
      case 'Stop': {
        if (this.args.get('channel')?.kind !== 'star') return this.action(Op.Stop, this.targetChannel());
        const channels = Array.from({ length: firmware.channelCount }, (_, channel) => channel);
        const otherChannels = channels.filter((channel) => channel !== this.channel);
        return otherChannels.flatMap((channel, index) => {
          const stop = this.action(Op.Stop, channel);
          return index > 0 && waitBefore ? [waitBefore, ...stop] : stop;
        });
      }
      case 'Queue':
        return this.action(
          Op.Queue,
          this.read('track', (value) => scope.trackNumber(value)),
        );
      case 'StartDeferred':
        return this.action(Op.StartDeferred, this.targetChannel());
      case 'SetVariable':
        this.refuseUnless(!is1993(firmware), 'Variables came with the 1994 firmware. Use plain Defer tracks.');
        return this.action(
          Op.SetVariable,
          this.read('var', (value) => scope.variable(value)),
          this.byte('value'),
        );
      case 'WriteDataPort': {
        const byte = this.byte('byte');
        if (firmware.family !== '1993a') return this.action(Op.WriteDataPort, byte);
        if (byte === 0)
          this.fail(
            this.call.span,
            'hardware-rule',
            '1993a firmware cannot send a zero',
            'To clear the timer, write SetChannelTimer(0);',
          );
        return this.action(Op.WriteDataPort, byte, 0);
      }
      case 'SetChannelTimer':
        this.refuseUnless(firmware.family === '1993a', 'Only 1993a firmware has timers. Put WriteDataPort in a Loop.');
        return this.action(Op.WriteDataPort, this.byte('byte'), this.time('interval', 0));
      case 'End':
        return this.action(Op.End);
      case 'Nop':
        return this.action(Op.Nop);
      case 'Opcode06':
        this.refuseUnless(is1993(firmware), 'From 1994 on, that opcode is SetVariable.');
        return this.action(Op.SetVariable);
      case 'Opcode0F':
        return this.action(Op.EndLoop);
      case 'Opcode10':
      case 'Opcode11':
      case 'Opcode12': {
        this.refuseUnless(firmware.family === '1995', 'Remove it: even on a DCS-95 board it does nothing.');
        const steps = this.name === 'Opcode10' ? [] : [this.time('steps')];
        const opcode = parseInt(this.name.slice(-2), 16);
        return this.action(opcode, this.targetChannel(), this.byte('value'), ...steps);
      }
    }
  }

  private setLevel(): ScriptStep[] {
    const [mode = 'level', other] = LEVEL_MODES.filter((each) => this.args.has(each));
    if (other)
      this.fail(
        this.args.get(other)!.span,
        'ambiguous',
        `${mode} and ${other} contradict each other`,
        'Keep one of the two.',
      );
    const amount = this.read(mode, (value) => this.scope.evaluator.integer(value, `the ${mode}`, MIN_LEVEL, MAX_LEVEL));
    const fade = this.args.has('steps') ? [this.time('steps')] : [];
    const opcode = (fade.length > 0 ? Op.FadeToLevel : Op.SetLevel) + LEVEL_MODES.indexOf(mode);
    return this.action(opcode, this.targetChannel(this.channel), amount, ...fade);
  }
}

function resolveWait(wait: WaitClause, { evaluator }: Scope): ScriptStep {
  const origin = wait.span;
  if (wait.kind === 'forever') return { kind: 'wait', frames: Infinity, origin };
  if (wait.kind === 'time')
    return { kind: 'wait', frames: evaluator.frames(wait.time, 'a wait', 0, MAX_WAIT) ?? 1, origin };
  return {
    kind: 'stream-wait',
    offset: (wait.offset && evaluator.frames(wait.offset, 'a wait', -MAX_WAIT, MAX_WAIT)) ?? 0,
    origin,
  };
}

function resolveLoop({ count: countExpression, body, span }: LoopBlock, channel: number, scope: Scope): ScriptStep {
  let count = ENDLESS;
  if (countExpression && !isWord(countExpression, 'forever')) {
    count = scope.evaluator.integer(countExpression, 'the count of a loop', 0, 255) ?? 1;
    if (count === ENDLESS) {
      const remedy = 'If that is meant, leave the count out.';
      scope.diagnostics.warn(span, 'questionable', 'a count of 0 loops forever', remedy);
    }
  }
  return { kind: 'loop', count, body: resolveSteps(body, channel, scope, true), origin: span };
}

/** Returns the name of the command that is called, or reports that there is no such command. */
function findCommandName(call: Call, scope: Scope): CommandName | undefined {
  const name = COMMAND_NAMES.find((each) => isText(call.name, each));
  if (name) return name;
  const usualSteps = ['Wait', 'Loop', ...COMMAND_NAMES.filter((each) => !each.startsWith('Opcode'))];
  const { text } = call.name;
  return scope.diagnostics.error(call.name, 'not-found', `there is no step "${text}"`, suggest(text, usualSteps));
}

/** `channel` is the channel of the track that the steps belong to. */
export function resolveSteps(
  nodes: readonly StepNode[],
  channel: number,
  scope: Scope,
  isInLoop = false,
): ScriptStep[] {
  return nodes.flatMap(({ wait, action }): ScriptStep[] => {
    const waits = wait ? [resolveWait(wait, scope)] : [];
    if (!action) return waits;
    if (action.kind === 'loop') return [...waits, resolveLoop(action, channel, scope)];
    const name = findCommandName(action, scope);
    if (!name) return waits;
    if (name === 'Opcode0F' && isInLoop) {
      const remedy = 'Close the loop with } instead.';
      scope.diagnostics.error(action.name, 'invalid-value', 'inside a loop, Opcode0F would end that loop', remedy);
    }
    const timedWait = wait?.kind === 'time' ? waits[0] : undefined;
    return [...waits, ...new CallResolver(name, action, channel, scope).resolve(timedWait)];
  });
}
