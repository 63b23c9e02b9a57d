/** Runs tracks on the board model, and notes what it does. It decodes no sound, and leaps over uneventful frames. */
import { attempt } from '../../../base/problems/problem';
import type { Span } from '../../../base/problems/source-file';
import { SoundBoard, type RunningProgram } from '../board/board';
import { ENDLESS, Op, setsLevel, WAIT_FOREVER, type Instruction } from '../rom/program';
import type { Ending, ItemDetails, ItemOf, ItemPlace, LevelPoint, MarkType, Timeline, TimelineItem } from './items';
import type { LiveScript } from './live-script';
import { commonPeriod, PASSES_SHOWN, Run } from './repetition';

export const MAX_ITEMS = 3000;
/** Only frames in which something happens count, such as those of a fade. */
export const MAX_EVENTFUL_FRAMES = 20_000;
const NO_SAMPLES = new Int16Array(0);

/** These are the items that are under way on a channel. */
interface Lane {
  running?: { readonly program: RunningProgram; readonly run: Run; readonly item: TimelineItem };
  wait?: TimelineItem;
  playing?: { readonly stream: object; readonly run: Run; readonly item: ItemOf<'stream'>; framesLeft: number };
  timerStep?: Instruction;
  readonly levels: LevelPoint[];
}

class TracingBoard extends SoundBoard {
  private readonly items: TimelineItem[] = [];
  private readonly counts = new Map<string, number>();
  private readonly lanes: Lane[] = this.channels.map(() => ({ levels: [{ frame: 0, level: 0 }] }));
  /** For each track in the queue, this is the run that put it there. */
  private readonly queuedBy: (Run | undefined)[] = [];
  private executing: { readonly instruction: Instruction; readonly channel: number } | undefined;

  constructor(private readonly script: LiveScript) {
    super({
      firmware: script.firmware,
      track: (number) => script.track(number),
      tableEntry: (table, index) => script.tableEntry(table, index),
      bytesAt: () => new Uint8Array(0),
    });
  }

  trace(numbers: readonly number[]): Timeline {
    this.queue.push(...numbers);
    this.queuedBy.push(...numbers.map(() => undefined));
    let fault: string | undefined;
    const ending =
      attempt(
        () => this.runToEnd(),
        ({ problem }) => (fault = problem),
      ) ?? 'crashes';
    const isOver = ending === 'ends' || ending === 'holds';
    const lastFrame = Math.max(0, this.frame - 1);
    const length = isOver ? this.items.reduce((most, { end }) => Math.max(most, end), lastFrame) : lastFrame;
    for (const { running, wait, playing } of this.lanes) {
      for (const item of [running?.item, wait, playing?.item]) if (item) item.end = length;
    }
    return {
      // What begins in the last frame of an endless track belongs to a pass that is not shown.
      items: this.items.filter(({ start }) => ending !== 'goes-on' || start < length),
      levels: this.lanes.map(({ levels }) => levels),
      length,
      ending,
      period: ending === 'goes-on' ? commonPeriod(this.periods()) : undefined,
      fault,
    };
  }

  private runToEnd(): Ending {
    for (let count = 0; count < MAX_EVENTFUL_FRAMES && this.items.length < MAX_ITEMS; count++) {
      this.render(NO_SAMPLES, 0);
      this.lanes.forEach(({ levels }, channel) => {
        const level = this.mixer.levelOf(channel);
        if (level !== levels.at(-1)!.level) levels.push({ frame: this.frame, level });
      });
      const isFading = this.lanes.some((_, channel) => this.mixer.isFading(channel));
      if (this.isIdle && !isFading) return this.lanes.some(({ running }) => running) ? 'holds' : 'ends';
      if (this.periods().every(Number.isFinite)) return 'goes-on';
      if (!isFading && this.queue.length === 0) this.skipUneventfulFrames();
    }
    return 'too-long';
  }

  /** Returns the period of each thing that is under way. It is Infinity until the thing has repeated often enough. */
  private periods(): number[] {
    const periods = this.queuedBy.map((run) => run?.period ?? Infinity);
    const addRepeating = (run: Run | undefined, start: number, period: number): number =>
      periods.push(run?.period ?? (this.frame > start + PASSES_SHOWN * period ? period : Infinity));
    this.lanes.forEach(({ running, playing }, channel) => {
      const { program, timer } = this.channels[channel]!;
      const isBusy = program && program.instructions[program.next]!.wait !== WAIT_FOREVER;
      if (isBusy || this.mixer.isFading(channel)) periods.push(running?.run.period ?? Infinity);
      if (timer) addRepeating(running?.run, timer.start, timer.interval);
      if (!playing) return;
      const { start, passes, stream } = playing.item;
      addRepeating(playing.run, start, passes === Infinity ? stream.frameCount : Infinity);
    });
    return periods;
  }

  private skipUneventfulFrames(): void {
    let frames = Infinity;
    this.channels.forEach(({ program, timer }, channel) => {
      const wait = program?.instructions[program.next]!.wait ?? WAIT_FOREVER;
      if (wait !== WAIT_FOREVER) frames = Math.min(frames, wait - program!.framesWaited);
      if (timer) frames = Math.min(frames, timer.interval - 1 - ((this.frame - 1 - timer.start) % timer.interval));
      const { playing } = this.lanes[channel]!;
      if (!playing) return;
      // The first frame of a pass is not skipped, since the timeline of an endless stream stops there.
      const isAtStart = playing.framesLeft === playing.item.stream.frameCount;
      frames = Math.min(frames, isAtStart ? 0 : playing.framesLeft - 1);
    });
    for (const { program } of this.channels) if (program) program.framesWaited += frames;
    for (const { playing } of this.lanes) if (playing) playing.framesLeft -= frames;
    this.frame += frames;
  }

  private add<Details extends ItemDetails>(
    details: Details,
    channel: number,
    track: number,
    origin?: object,
  ): Details & ItemPlace {
    const series = `${details.kind} ${track}`;
    const count = this.counts.get(series) ?? 0;
    this.counts.set(series, count + 1);
    const { frame } = this;
    const id = `${series} ${count}`;
    const item = { ...details, id, channel, track, start: frame, end: frame, origin: origin as Span | undefined };
    if (this.items.length < MAX_ITEMS) this.items.push(item);
    return item;
  }

  /** Ends the items of the programs and streams that the board has just stopped or replaced. */
  private closeStoppedItems(): void {
    this.lanes.forEach((lane, index) => {
      const { program, stream } = this.channels[index]!;
      if (lane.running && lane.running.program !== program) {
        lane.running.item.end = this.frame;
        lane.running = undefined;
        this.closeWait(lane);
      }
      if (lane.playing && lane.playing.stream !== stream) {
        lane.playing.item.end = this.frame;
        lane.playing = undefined;
      }
    });
  }

  private closeWait(lane: Lane): void {
    if (lane.wait) lane.wait.end = this.frame;
    lane.wait = undefined;
  }

  private openWait(channel: number): void {
    const { program } = this.channels[channel]!;
    if (!program) return;
    const { wait, waitOrigin } = program.instructions[program.next]!;
    const details = { kind: 'wait', isForever: wait === WAIT_FOREVER } as const;
    if (wait > 0) this.lanes[channel]!.wait = this.add(details, channel, program.trackNumber, waitOrigin);
  }

  protected override loadTrack(number: number): void {
    const parent = this.queuedBy.shift();
    super.loadTrack(number);
    const track = this.script.track(number);
    if (!track) return;
    const { channel, origin } = track;
    if (track.type !== 'program') {
      const value = track.type === 'deferred' ? track.target : undefined;
      this.add({ kind: 'mark', type: 'defer', value }, channel, number, origin);
      return;
    }
    this.closeStoppedItems();
    this.lanes[channel]!.running = {
      program: this.channels[channel]!.program!,
      run: new Run(number, this.frame, parent),
      item: this.add({ kind: 'track' }, channel, number, origin),
    };
    this.openWait(channel);
  }

  protected override execute(instruction: Instruction, program: RunningProgram, channel: number): void {
    const lane = this.lanes[channel]!;
    const { run } = lane.running!;
    const isInEndlessLoop = program.loops.at(-1)?.roundsLeft === Infinity;
    const { opcode, operands } = instruction;
    const levelBefore = setsLevel(opcode) && this.channels[operands[0]!] ? this.mixer.levelOf(operands[0]!) : undefined;
    this.closeWait(lane);
    this.executing = { instruction, channel };
    super.execute(instruction, program, channel);
    this.executing = undefined;
    this.closeStoppedItems();
    if (opcode === Op.StartLoop && operands[0] === ENDLESS) run.enterEndlessLoop(this.frame);
    if (opcode === Op.EndLoop && isInEndlessLoop) run.finishEndlessPass(this.frame);
    if (opcode === Op.WriteDataPort) lane.timerStep = instruction;
    const hasQueued = this.queue.length > this.queuedBy.length;
    if (hasQueued) this.queuedBy.push(run);
    if (levelBefore !== undefined) this.noteLevel(instruction, channel, run, levelBefore);
    else this.noteStep(instruction, channel, run, hasQueued ? this.queue.at(-1) : undefined);
    this.openWait(channel);
  }

  private noteLevel({ operands, origin }: Instruction, channel: number, run: Run, from: number): void {
    const [target = 0, , fadeFrames = 0] = operands;
    const level = this.mixer.levelAfterFade(channel, target);
    this.add({ kind: 'level', from, level }, target, run.track, origin).end += fadeFrames;
  }

  private noteStep({ opcode, operands, origin }: Instruction, channel: number, run: Run, queued?: number): void {
    const [first = 0, second = 0, third = 0] = operands;
    const mark = (type: MarkType, value?: number): unknown =>
      this.add({ kind: 'mark', type, value }, channel, run.track, origin);
    if (opcode === Op.Play) {
      const stream = this.script.streamOf(second);
      const passes = third === ENDLESS ? Infinity : third;
      const item = this.add({ kind: 'stream', stream, passes }, first, run.track, origin);
      this.lanes[first]!.playing = { stream: this.channels[first]!.stream!, run, item, framesLeft: stream.frameCount };
    } else if (opcode === Op.End) mark('end');
    else if (opcode === Op.Stop) mark('stop', first);
    else if (opcode === Op.Queue) mark('queue', first);
    else if (opcode === Op.StartDeferred) mark('start-deferred', queued);
    else if (opcode === Op.SetVariable && operands.length > 0) mark('variable', second);
    else if (opcode === Op.StartLoop) mark('loop', first);
    else if (opcode === Op.EndLoop) mark('loop-end');
  }

  protected override reply(byte: number): void {
    const { executing, frame } = this;
    const channel =
      executing?.channel ??
      this.channels.findIndex(({ timer }) => timer?.byte === byte && (frame - timer.start) % timer.interval === 0);
    const { running, timerStep } = this.lanes[channel]!;
    const { origin } = executing?.instruction ?? timerStep!;
    this.add({ kind: 'mark', type: executing ? 'reply' : 'timer', value: byte }, channel, running!.run.track, origin);
  }

  /** Counts a frame of each stream, in place of decoding it. */
  protected override mix(): void {
    this.lanes.forEach((lane, index) => {
      const { playing } = lane;
      if (!playing || --playing.framesLeft > 0) return;
      playing.framesLeft = playing.item.stream.frameCount;
      const channel = this.channels[index]!;
      if (--channel.stream!.passesLeft > 0) return;
      channel.stream = undefined;
      channel.owner = undefined;
      playing.item.end = this.frame + 1;
      lane.playing = undefined;
    });
  }
}

/** Returns what a board that has just been reset does when the game sends it these tracks in one frame. */
export const traceTracks = (script: LiveScript, numbers: readonly number[]): Timeline =>
  new TracingBoard(script).trace(numbers);
