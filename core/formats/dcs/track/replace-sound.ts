/**
 * Rewrites a game's track for a new sound. One stream takes the place of all that the track played. Everything else
 * that it did is kept, at times that suit the new length.
 */
import type { StreamPart } from '../rom/chain';
import { ENDLESS, Op, setsLevel, type Track } from '../rom/program';
import { MAX_LOOP_COUNT, repeatSteps, toInstructions, toSteps, type Step } from '../rom/steps';
import { isDeferredStart, keepDeferredStartsComing, longestGapOf, MAX_CUE_GAP, retimeCues, stepsOfCues } from './cues';
import { isSameStep, type Cue } from './cues';
import { isPlay, type EndlessLoop, type TimedAction } from './timeline';
import type { TrackSound } from './track-sound';

const WAIT_FOREVER: Step = { kind: 'wait', frames: Infinity };

export interface NewSound {
  readonly stream: StreamPart;
  /** This plays once, before the stream starts to repeat. */
  readonly intro?: StreamPart;
  readonly repeats: boolean;
}

const loopForever = (body: readonly Step[]): Step => ({ kind: 'loop', count: ENDLESS, body });

class SoundReplacer {
  /** These come before the old sound starts. */
  private readonly leadCues: Cue[];
  /** These run once, and their frames count from the start of the sound. */
  private readonly cues: Cue[];
  private readonly loop: EndlessLoop | undefined;
  /** These run in every round of the track's endless loop. */
  private readonly loopCues: Cue[];
  private readonly oldLength: number;

  constructor(
    private readonly track: Track,
    private readonly old: TrackSound,
    private readonly sound: NewSound,
  ) {
    const { actions, ending } = old.timeline;
    const firstPlay = actions.findIndex(isPlay);
    const leadCount = firstPlay < 0 ? actions.length : firstPlay;
    this.leadCues = actions.slice(0, leadCount).map(({ frame, action }) => ({ frame, step: action }));
    this.cues = this.cuesAmong(
      actions.slice(leadCount),
      old.start,
      sound.repeats || old.loopStart !== undefined ? Infinity : old.end,
    );
    this.loop = ending.kind === 'loop' ? ending : undefined;
    this.loopCues = this.loop ? this.cuesAmong(this.loop.actions, 0, Infinity) : [];
    this.oldLength = old.end - old.start;
  }

  /** Leaves out any Stop that would cut the new sound short. One from the frame `soundEnd` on cannot. */
  private cuesAmong(actions: readonly TimedAction[], zero: number, soundEnd: number): Cue[] {
    const cutsSound = ({ frame, action }: TimedAction): boolean =>
      action.opcode === Op.Stop && action.operands[0] === this.old.channel && frame < soundEnd;
    return actions
      .filter((each) => !isPlay(each) && !cutsSound(each))
      .map(({ frame, action }) => ({ frame: Math.max(0, frame - zero), step: action }));
  }

  private play({ id }: StreamPart, repeats = 1): Step {
    return { kind: 'action', opcode: Op.Play, operands: [this.old.channel, id, repeats] };
  }

  private get newLength(): number {
    return (this.sound.intro?.frameCount ?? 0) + this.sound.stream.frameCount;
  }

  write(): Step[] {
    const lead = stepsOfCues(this.leadCues, this.old.start);
    const wasEndless = this.old.loopStart !== undefined;
    if (wasEndless && this.loop && (this.loopCues.length > 0 || this.old.hasPause))
      return [...lead, ...this.withLoopedCues(this.loop)];
    return [...lead, ...(this.sound.repeats && !wasEndless ? this.madeEndless() : this.withCuesOnce())];
  }

  /** Starts the sound, and runs the cues beside it. */
  private playBeside(cues: readonly Cue[], last: readonly Cue[]): Step[] {
    const { stream, intro, repeats } = this.sound;
    const start = { frame: intro?.frameCount ?? 0, step: this.play(stream, repeats ? ENDLESS : 1) };
    const plays = intro ? [{ frame: 0, step: this.play(intro) }, start] : [start];
    const retimed = retimeCues([...cues, ...last], this.oldLength, this.newLength);
    const ending = retimed
      .splice(retimed.length - last.length)
      .map((cue) => ({ ...cue, frame: Math.max(cue.frame, start.frame) }));
    const during = keepDeferredStartsComing(cues, retimed, this.oldLength);
    return stepsOfCues([...[...plays, ...during].sort((a, b) => a.frame - b.frame), ...ending]);
  }

  private withCuesOnce(): Step[] {
    const { ending } = this.old.timeline;
    const frame = Math.max(0, ending.frame - this.old.start);
    if (ending.kind === 'end') {
      // A stream on another channel may have outlasted the track, but one on its own channel stops when it ends.
      const leastFrame = this.old.channel === this.track.channel ? this.oldLength : 0;
      return this.playBeside(this.cues, [{ frame: Math.max(frame, leastFrame), step: ending.action }]);
    }
    if (!this.loop || this.loopCues.length === 0) return [...this.playBeside(this.cues, []), WAIT_FOREVER];
    return this.playBeside(this.cues, [{ frame, step: loopForever(stepsOfCues(this.loopCues, this.loop.period)) }]);
  }

  /** The old sound played once. Whatever would end or silence the new one is left out, and its deferred starts repeat. */
  private madeEndless(): Step[] {
    const { old, oldLength } = this;
    const windsDown = ({ frame, step }: Cue): boolean =>
      step.kind === 'action' &&
      frame > oldLength / 2 &&
      (step.opcode === Op.Queue || (setsLevel(step.opcode) && step.operands[0] === old.channel));
    const cues = this.cues.filter((cue) => !windsDown(cue));
    const starts = cues.filter((cue) => isDeferredStart(cue) && cue.frame <= oldLength);
    const repeated =
      this.loopCues.length > 0
        ? { cues: this.loopCues, period: this.loop!.period }
        : { cues: starts, period: oldLength };
    if (repeated.cues.length === 0) return [...this.playBeside(cues, []), WAIT_FOREVER];
    const isOwnLoop = this.loopCues.length > 0;
    const frame = Math.max(isOwnLoop ? this.loop!.frame - old.start : oldLength, cues.at(-1)?.frame ?? 0);
    const round = this.roundsOf(repeated.cues, repeated.period, this.sound.stream.frameCount, !isOwnLoop);
    return this.playBeside(cues, [{ frame, step: loopForever(round) }]);
  }

  /**
   * Fills `length` frames with rounds of a loop's cues. Cues that kept time with the old sound come once for each pass
   * of the new one, unless the game would wait too long for them. Others keep their pace.
   */
  private roundsOf(cues: readonly Cue[], period: number, length: number, keepsTime: boolean): Step[] {
    const gap = longestGapOf(cues, period);
    let count = Math.max(1, Math.round(length / period));
    if (keepsTime) count = (gap * length) / period <= Math.max(gap, MAX_CUE_GAP) ? 1 : Math.ceil(length / period);
    const round = (frames: number): Step[] => {
      const retimed = retimeCues(cues, period, frames).map((cue) => ({ ...cue, frame: Math.min(cue.frame, frames) }));
      return stepsOfCues(retimed, frames);
    };
    const shorter = Math.floor(length / count);
    const longerCount = length - shorter * count;
    return [...repeatSteps(round(shorter + 1), longerCount), ...repeatSteps(round(shorter), count - longerCount)];
  }

  /** The stream is started inside the loop, so that the cues stay in step with it however it is cut into parts. */
  private withLoopedCues(loop: EndlessLoop): Step[] {
    const { old, cues, loopCues } = this;
    const { stream, intro, repeats } = this.sound;
    const keepsTime = loop.actions.some(isPlay) || loop.period % (old.end - old.loopStart!) === 0;
    const rounds = (length: number): Step[] =>
      loopCues.length > 0 && length > 0
        ? this.roundsOf(loopCues, loop.period, length, keepsTime)
        : stepsOfCues([], length);
    const leastRound = keepsTime
      ? new Set(loopCues.filter((cue) => !isDeferredStart(cue)).map(({ frame }) => frame)).size
      : loop.period;
    const passes =
      repeats && !old.hasPause ? Math.min(MAX_LOOP_COUNT, Math.max(1, Math.round(leastRound / stream.frameCount))) : 1;
    const roundLength = Math.max(passes * stream.frameCount, old.hasPause ? loop.period : 0);
    const everyRound = [this.play(stream, passes), ...rounds(roundLength)];

    const oldIntroLength = Math.max(1, loop.frame - old.start);
    /** The cues of the old intro get their share of the first pass, and those of the loop get the rest. */
    const firstPass = (length: number): Step[] => {
      if (cues.length === 0) return rounds(length);
      const isShortIntro = intro !== undefined && length <= Math.max(oldIntroLength, MAX_CUE_GAP);
      const proportion = Math.ceil(
        (length * oldIntroLength) / (oldIntroLength + (keepsTime ? loop.period : old.end - old.loopStart!)),
      );
      const share = isShortIntro ? length : Math.min(proportion, Math.max(oldIntroLength, MAX_CUE_GAP));
      const retimed = retimeCues(cues, oldIntroLength, share).map((cue) => ({
        ...cue,
        frame: Math.min(cue.frame, length),
      }));
      const used = Math.max(share, retimed.at(-1)!.frame);
      return [...stepsOfCues(retimed, used), ...rounds(length - used)];
    };

    if (!repeats) {
      // The game may still wait for the loop's cues after the sound has ended.
      const after = loopCues.length > 0 ? loopForever(stepsOfCues(loopCues, loop.period)) : WAIT_FOREVER;
      return [this.play(stream), ...firstPass(stream.frameCount), after];
    }
    if (intro) return [this.play(intro), ...firstPass(intro.frameCount), loopForever(everyRound)];
    const isCoveredByLoop = (cue: Cue): boolean =>
      isDeferredStart(cue) && loopCues.some((each) => isSameStep(each, cue));
    const once = !cues.every(isCoveredByLoop) ? [this.play(stream, passes), ...firstPass(roundLength)] : [];
    return [...once, loopForever(everyRound)];
  }
}

export function replaceSound(track: Track, old: TrackSound, sound: NewSound): Track {
  return { ...track, type: 'program', instructions: toInstructions(new SoundReplacer(track, old, sound).write()) };
}

/** Returns the track without its streams and levels. Its replies and deferred starts come when they did. */
export function muteTrack(track: Track): Track {
  const silence = (steps: readonly Step[]): Step[] =>
    steps.flatMap((step): Step[] => {
      if (step.kind === 'loop') return [{ ...step, body: silence(step.body) }];
      return step.kind === 'action' && (step.opcode === Op.Play || setsLevel(step.opcode)) ? [] : [step];
    });
  return track.type === 'program'
    ? { ...track, instructions: toInstructions(silence(toSteps(track.instructions))) }
    : track;
}
