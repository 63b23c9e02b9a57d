/**
 * Makes a program play a split stream as if it were whole, by starting each part in the frame where the one before
 * ends. The board keeps its overlap from one stream to the next, so the seam is like any other between two frames.
 */
import { InputError } from '../../../base/problems/problem';
import { ENDLESS, mapStreams, Op, streamsOf, type Origin, type Track } from './program';
import { actionsOf, durationOf, endsTrack, isFinal, repeatSteps, toInstructions, toSteps } from './steps';
import type { Action, Loop, Step } from './steps';

const MAX_ADDED_STEPS = 8000;

export interface StreamPart {
  /** The rewritten program uses this number as its stream operand. */
  readonly id: number;
  readonly frameCount: number;
  /** This marks a last part that the board repeats forever by itself. */
  readonly isEndless?: boolean;
}

/** A split stream that is playing on a channel, and has parts left to start. */
interface Chain {
  readonly parts: readonly StreamPart[];
  readonly origin?: Origin;
  nextPart: number;
  framesToNextPart: number;
  /** The count includes the pass that is playing. */
  passesLeft: number;
}

const passLength = ({ parts }: Chain): number => parts.reduce((sum, part) => sum + part.frameCount, 0);

class ChainWriter {
  /** These are the unfinished chains, by channel. */
  private readonly chains = new Map<number, Chain>();
  private addedSteps = 0;
  private waitOrigin: Origin | undefined;

  constructor(
    private readonly channel: number,
    private readonly partsOf: (stream: number) => readonly StreamPart[],
  ) {}

  rewrite(steps: readonly Step[]): Step[] {
    const last = steps.findIndex((step) => isFinal(step, this.channel));
    return steps.slice(0, last < 0 ? undefined : last + 1).flatMap((step) => {
      if (step.kind === 'action') return this.rewriteAction(step);
      if (step.kind === 'loop') return this.loop(step);
      this.waitOrigin = step.origin;
      return step.frames === Infinity ? this.waitForever() : this.wait(step.frames);
    });
  }

  private countAddedSteps(steps: number): void {
    this.addedSteps += steps;
    if (this.addedSteps <= MAX_ADDED_STEPS) return;
    throw new InputError({
      code: 'over-limit',
      problem: 'it repeats a stream that has to be split, and has a loop whose rounds never line up with those repeats',
      remedy: 'Play the stream inside the loop with Wait(stream), or move the loop to a track on another channel.',
    });
  }

  private rewriteAction(step: Action): Step[] {
    const [channel, stream, repeats] = step.operands as [number, number, number];
    if (endsTrack(step, this.channel) && [...this.chains.keys()].some((playing) => playing !== this.channel)) {
      throw new InputError({
        code: 'unsupported',
        problem: 'it ends while a split stream that it started on another channel has parts left to play',
        remedy: 'Add Wait(stream) before its end.',
      });
    }
    if (step.opcode === Op.Stop) this.chains.delete(channel);
    if (step.opcode !== Op.Play) return [step];
    const parts = this.partsOf(stream);
    this.chains.delete(channel);
    if (parts.length === 1) return [{ ...step, operands: [channel, parts[0]!.id, repeats] }];
    this.chains.set(channel, {
      parts,
      origin: step.origin,
      nextPart: 0,
      framesToNextPart: 0,
      passesLeft: repeats === ENDLESS ? Infinity : repeats,
    });
    return [this.startPart(channel)];
  }

  /** Tests whether an action starts a chain, or ends one by taking over its channel. */
  private affectsChain({ opcode, operands }: Action): boolean {
    if (opcode === Op.Play && this.partsOf(operands[1]!).length > 1) return true;
    return (opcode === Op.Play || opcode === Op.Stop) && this.chains.has(operands[0]!);
  }

  private startPart(channel: number): Step {
    const chain = this.chains.get(channel)!;
    const part = chain.parts[chain.nextPart]!;
    chain.framesToNextPart = part.frameCount;
    chain.nextPart = (chain.nextPart + 1) % chain.parts.length;
    if (chain.nextPart === 0 && (part.isEndless || --chain.passesLeft === 0)) this.chains.delete(channel);
    this.countAddedSteps(1);
    return {
      kind: 'action',
      opcode: Op.Play,
      operands: [channel, part.id, part.isEndless ? ENDLESS : 1],
      origin: chain.origin,
    };
  }

  private get framesToNextPart(): number {
    return Math.min(...[...this.chains.values()].map((chain) => chain.framesToNextPart));
  }

  private advance(frames: number): void {
    for (const chain of this.chains.values()) chain.framesToNextPart -= frames;
  }

  private wait(frames: number): Step[] {
    const steps: Step[] = [];
    while (frames > 0) {
      const untilNextPart = Math.min(frames, this.framesToNextPart);
      steps.push({ kind: 'wait', frames: untilNextPart, origin: this.waitOrigin });
      frames -= untilNextPart;
      this.advance(untilNextPart);
      for (const [channel, chain] of this.chains) if (chain.framesToNextPart === 0) steps.push(this.startPart(channel));
    }
    return steps;
  }

  private waitForever(): Step[] {
    const endless = [...this.chains.values()].find(
      ({ passesLeft, parts }) => passesLeft === Infinity && !parts.at(-1)!.isEndless,
    );
    if (endless)
      return this.loop({
        kind: 'loop',
        count: ENDLESS,
        body: [{ kind: 'wait', frames: passLength(endless), origin: this.waitOrigin }],
      });
    const steps: Step[] = [];
    while (this.chains.size > 0) steps.push(...this.wait(this.framesToNextPart));
    return [...steps, { kind: 'wait', frames: Infinity, origin: this.waitOrigin }];
  }

  /** Two moments with the same key are at the same point of every chain. */
  private get stateKey(): string {
    const describe = ([channel, chain]: [number, Chain]): string =>
      [channel, chain.parts[chain.nextPart]!.id, chain.framesToNextPart, chain.passesLeft].join();
    return [...this.chains].map(describe).sort().join(';');
  }

  /**
   * Rewrites a loop. Rounds in which a part starts are written out, and the others stay loops. An endless loop is
   * followed until it reaches a state that it has been in before, and the rounds between become the new endless loop.
   */
  private loop({ count, body, origin }: Loop): Step[] {
    if (body.some((step) => isFinal(step, this.channel))) return this.rewrite(body);
    const duration = durationOf(body);
    const sections: Step[][] = [];
    const sectionOfState = new Map<string, number>();
    for (let roundsLeft = count === ENDLESS ? Infinity : count; roundsLeft > 0;) {
      const stateBefore = this.stateKey;
      if (count === ENDLESS && sectionOfState.has(stateBefore)) {
        const cycle = sections.splice(sectionOfState.get(stateBefore)!).flat();
        return [...sections.flat(), { kind: 'loop', count, body: cycle, origin }];
      }
      sectionOfState.set(stateBefore, sections.length);
      const isIndependent = this.chains.size > 0 && !actionsOf(body).some((action) => this.affectsChain(action));
      const roundsBeforeNextPart = isIndependent ? Math.floor((this.framesToNextPart - 1) / duration) : 0;
      const round = this.rewrite(body);
      let rounds = 1;
      if (roundsBeforeNextPart > 1 && duration > 0) {
        rounds = Math.min(roundsLeft, roundsBeforeNextPart);
        // Rewriting the body has already advanced by one round.
        this.advance((rounds - 1) * duration);
      } else if (this.stateKey === stateBefore && count !== ENDLESS) {
        rounds = roundsLeft;
      }
      sections.push(repeatSteps(round, rounds, origin));
      if (sections.length > 1) this.countAddedSteps(body.length);
      roundsLeft -= rounds;
    }
    return sections.flat();
  }
}

/** Replaces each stream of a track by its parts. Most streams have only one. */
export function chainTrack(track: Track, partsOf: (stream: number) => readonly StreamPart[]): Track {
  if (track.type !== 'program') return track;
  if (streamsOf(track).every((stream) => partsOf(stream).length === 1)) {
    return mapStreams(track, (stream) => partsOf(stream)[0]!.id);
  }
  const steps = new ChainWriter(track.channel, partsOf).rewrite(toSteps(track.instructions));
  return { ...track, instructions: toInstructions(steps) };
}
