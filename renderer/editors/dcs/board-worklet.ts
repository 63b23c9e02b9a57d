/** Runs the board on the audio thread, so that nothing in the window can make it stutter. */
import { FULL_SCALE } from '../../../core/audio/sound';
import { SoundBoard } from '../../../core/formats/dcs/board/board';
import { LATENCY_FRAMES } from '../../../core/formats/dcs/board/dsp-board';
import { MAX_VOLUME } from '../../../core/formats/dcs/board/mixer';
import { SendSchedule } from '../../../core/formats/dcs/board/perform';
import { isDataOnly } from '../../../core/formats/dcs/rom/firmware';
import { Op, type Track } from '../../../core/formats/dcs/rom/program';
import { RomSet } from '../../../core/formats/dcs/rom/rom-set';
import { toInstructions } from '../../../core/formats/dcs/rom/steps';
import { SceneRecorder } from '../../../core/formats/dcs/scene/recorder';
import { isVolumeCommand } from '../../../core/formats/dcs/scene/write-scene';
import { FRAME_LENGTH } from '../../../core/formats/dcs/stream/frame';
import { BOARD_PROCESSOR } from './board-messages';
import type { BoardEvent, BoardRequest, BoardState, Engine, Replay } from './board-messages';
import { LiveDsp } from './live-dsp';

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

const FRAMES_PER_REPORT = 6;
const FULL_LEVEL = 127;
/** No track of a set has this number. */
const AUDITION_TRACK_NUMBER = 0xffff;
/** A replay runs up to its first heard frame in stretches of this length, so that Stop is heard between them. */
const CATCH_UP_MILLISECONDS = 20;

interface RunningReplay {
  readonly schedule: SendSchedule;
  readonly firstHeardFrame: number;
  /** The board goes back to this volume afterwards. */
  readonly volumeBefore: number;
  /** This is known once the scene's last frame has begun. */
  endFrame?: number;
}

function auditionTrack(pointer: number, frames: number): Track {
  const instructions = toInstructions([
    { kind: 'action', opcode: Op.SetLevel, operands: [0, FULL_LEVEL] },
    // A level takes effect one frame late.
    { kind: 'wait', frames: 1 },
    { kind: 'action', opcode: Op.Play, operands: [0, pointer, 1] },
    { kind: 'wait', frames },
  ]);
  return { number: AUDITION_TRACK_NUMBER, channel: 0, type: 'program', instructions };
}

class BoardProcessor extends AudioWorkletProcessor {
  /** These are the set and any twin, and a board for each. */
  private sets: readonly RomSet[] = [];
  private boards: readonly SoundBoard[] = [];
  private hearsTwin = true;
  private readonly unheardFrame = new Int16Array(FRAME_LENGTH);
  private engine: Engine = 'model';
  /** While this is heard, the model runs beside it, because only the model can show tracks, lines and levels. */
  private dsp: LiveDsp | undefined;
  private isAuditioning = false;
  private readonly frame = new Int16Array(FRAME_LENGTH);
  private position = FRAME_LENGTH;
  private requestsSeen = 0;
  private needsReport = false;
  private isEjected = false;
  private replay: RunningReplay | undefined;
  private recorder: SceneRecorder | undefined;

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<BoardRequest>) => {
      this.receive(data);
      this.requestsSeen++;
      this.needsReport = true;
    };
  }

  /** A stream is played by its address in the first set. */
  private get heardIndex(): number {
    return this.hearsTwin && !this.isAuditioning ? this.sets.length - 1 : 0;
  }

  private get board(): SoundBoard | undefined {
    return this.boards[this.heardIndex];
  }

  private receive(request: BoardRequest): void {
    switch (request.kind) {
      case 'send':
        this.recorder?.add(request.bytes);
        if (this.recorder?.isFull) this.finishRecording();
        return this.send(request.bytes);
      case 'audition':
        // The DSP cannot be given a track that the set does not hold, so it falls silent and the model is heard.
        if (this.dsp || this.sets.length > 1) this.reset();
        this.isAuditioning = true;
        return this.board?.start(auditionTrack(request.pointer, request.frameCount));
      case 'replay':
        return this.startReplay(request);
      case 'record':
        this.reset();
        this.recorder = new SceneRecorder(this.board?.volume ?? MAX_VOLUME);
        return;
      case 'reset':
        this.finishRecording();
        return this.reset();
      case 'engine':
        this.engine = request.engine;
        return this.insert(this.sets);
      case 'hear':
        this.hearsTwin = request.hearsTwin;
        // Only one set runs on the DSP, so that has to start again.
        return this.dsp && this.insert(this.sets);
      case 'silence':
        return this.silence(request.track, request.channel);
      case 'load':
        return this.insert(
          [request.chips, request.twinChips ?? []]
            .filter(({ length }) => length > 0)
            .map((chips) => RomSet.open(chips)),
        );
      case 'eject':
        this.isEjected = true;
        this.finishRecording();
        return this.insert([]);
    }
  }

  private finishRecording(): void {
    if (this.recorder) this.port.postMessage({ event: 'recorded', take: this.recorder.finish() } satisfies BoardEvent);
    this.recorder = undefined;
  }

  private startReplay({ sends, frameCount, firstHeardFrame }: Replay): void {
    this.finishRecording();
    this.reset();
    const volumeBefore = this.board?.volume ?? MAX_VOLUME;
    for (const board of this.boards) board.volume = MAX_VOLUME;
    this.replay = { schedule: new SendSchedule(sends, frameCount), firstHeardFrame, volumeBefore };
  }

  /** Even with no bytes to send, this keeps the DSP from resting, so that it runs every frame as a rendering does. */
  private feed(replay: RunningReplay, board: SoundBoard): void {
    this.send(replay.schedule.takeBytes(board.frame));
    if (replay.schedule.isLastFrame(board)) replay.endFrame ??= board.frame + 1 + (this.dsp ? LATENCY_FRAMES : 0);
  }

  private finishReplay(board: SoundBoard): void {
    // The board's last replies would be lost in the reset.
    this.report(board);
    this.reset();
    this.port.postMessage({ event: 'replayed' } satisfies BoardEvent);
    this.report(this.board!);
  }

  private get isCatchingUp(): boolean {
    return this.replay !== undefined && this.board !== undefined && this.board.frame < this.replay.firstHeardFrame;
  }

  private catchUp(): void {
    const deadline = Date.now() + CATCH_UP_MILLISECONDS;
    while (this.isCatchingUp && Date.now() < deadline) this.renderFrame(this.board!);
    this.position = FRAME_LENGTH;
    // The log and the warning of clipping are only for what is heard.
    const board = this.board!;
    board.replies.length = 0;
    board.synthesizer.overflows = 0;
    this.dsp?.takeReplies();
    this.report(board);
  }

  /** The DSP takes only the set's own commands, so there the track plays on. */
  private silence(number: number, channel: number): void {
    for (const board of this.dsp ? [] : this.boards) {
      if (board.channels[channel]?.program?.trackNumber === number)
        board.start({ number: AUDITION_TRACK_NUMBER, channel, type: 'program', instructions: toInstructions([]) });
    }
  }

  private insert(sets: readonly RomSet[]): void {
    this.sets = sets;
    this.isAuditioning = false;
    const set = sets[this.heardIndex];
    this.dsp = set && this.engine === 'dsp' && !isDataOnly(set.u2) ? new LiveDsp(set) : undefined;
    this.reset();
  }

  private send(bytes: readonly number[]): void {
    const { dsp } = this;
    // The volume may change during an audition. Any other command ends it, so that all the boards agree again.
    if ((dsp || this.sets.length > 1) && this.isAuditioning && !isVolumeCommand(bytes)) this.reset();
    if (!this.board) return;
    if (dsp && !this.isAuditioning) dsp.send(bytes, this.board.volume);
    for (const board of this.boards) board.send(bytes);
  }

  /** The volume stays, as it does when a game sends it again after a reset. */
  private reset(): void {
    const volume = this.replay?.volumeBefore ?? this.board?.volume ?? MAX_VOLUME;
    this.replay = undefined;
    this.boards = this.sets.map((set) => new SoundBoard(set));
    for (const board of this.boards) board.volume = volume;
    this.dsp?.reset();
    this.isAuditioning = false;
  }

  private report(board: SoundBoard, error?: string): void {
    const { frame, volume, mixer, synthesizer } = board;
    const { replay, recorder } = this;
    const isSilent = this.boards.every((each) => each.isIdle) && (this.dsp?.isResting ?? true);
    const isIdle = isSilent && !replay && !recorder;
    const modelReplies = board.replies.splice(0);
    const channels = board.channels.map(({ program, stream }, index) => {
      return {
        track: program?.trackNumber === AUDITION_TRACK_NUMBER ? undefined : program?.trackNumber,
        step: program?.next,
        stream: stream?.pointer,
        level: mixer.levelOf(index),
        gain: mixer.gains[index]!,
      };
    });
    const state: BoardState = {
      requestsSeen: this.requestsSeen,
      frame,
      volume,
      isIdle,
      channels,
      error,
      replies: this.dsp?.takeReplies() ?? modelReplies,
      dsp: this.dsp?.takeState(),
      isAuditioning: this.isAuditioning,
      replayFrame: replay && frame,
      recording: recorder && { frame: recorder.frame, commandCount: recorder.commandCount },
      hasOverflowed: synthesizer.overflows > 0,
    };
    synthesizer.overflows = 0;
    this.needsReport = !isIdle;
    this.port.postMessage(state);
  }

  private renderFrame(board: SoundBoard): void {
    this.position = 0;
    try {
      if (this.replay) this.feed(this.replay, board);
      board.render(this.frame, 0);
      for (const other of this.boards) {
        if (other === board) continue;
        other.render(this.unheardFrame, 0);
        other.replies.length = 0;
      }
      if (!this.isAuditioning) this.dsp?.render(this.frame, board.isIdle);
      this.recorder?.endFrame();
      if (this.recorder?.isFull) this.finishRecording();
      if (board.frame === this.replay?.endFrame) this.finishReplay(board);
      else if (this.needsReport && board.frame % FRAMES_PER_REPORT === 0 && !this.isCatchingUp) this.report(board);
    } catch (error) {
      this.reset();
      this.report(this.board!, (error as Error).message);
    }
  }

  process(_: unknown, [channels]: Float32Array[][]): boolean {
    const output = channels![0]!;
    if (this.isCatchingUp) {
      this.catchUp();
      return true;
    }
    for (let i = 0; this.board && i < output.length; i++) {
      if (this.position === FRAME_LENGTH) this.renderFrame(this.board);
      output[i] = this.frame[this.position++]! / FULL_SCALE;
    }
    return !this.isEjected;
  }
}

registerProcessor(BOARD_PROCESSOR, BoardProcessor);
