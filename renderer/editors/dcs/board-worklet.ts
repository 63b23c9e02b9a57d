/** Runs the board on the audio thread, so that nothing in the window can make it stutter. */
import { FULL_SCALE } from '../../../core/audio/sound';
import { SoundBoard } from '../../../core/formats/dcs/board/board';
import { MAX_VOLUME } from '../../../core/formats/dcs/board/mixer';
import { volumeCommand } from '../../../core/formats/dcs/board/render-on-dsp';
import { isDataOnly } from '../../../core/formats/dcs/rom/firmware';
import { Op, type Track } from '../../../core/formats/dcs/rom/program';
import { RomSet } from '../../../core/formats/dcs/rom/rom-set';
import { toInstructions } from '../../../core/formats/dcs/rom/steps';
import { FRAME_LENGTH } from '../../../core/formats/dcs/stream/frame';
import { BOARD_PROCESSOR, type BoardRequest, type BoardState, type Engine } from './board-messages';
import { LiveDsp } from './live-dsp';

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

const FRAMES_PER_REPORT = 6;
const FULL_LEVEL = 127;
/** No track of a set has this number. */
const AUDITION_TRACK_NUMBER = 0xffff;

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
        return this.send(request.bytes);
      case 'audition':
        // The DSP cannot be given a track that the set does not hold, so it falls silent and the model is heard.
        if (this.dsp || this.sets.length > 1) this.reset();
        this.isAuditioning = true;
        return this.board?.start(auditionTrack(request.pointer, request.frameCount));
      case 'reset':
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
        return this.insert([]);
    }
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
    const setsVolume = bytes.join() === volumeCommand(bytes[2] ?? 0).join();
    if ((dsp || this.sets.length > 1) && this.isAuditioning && !setsVolume) this.reset();
    if (!this.board) return;
    if (dsp && !this.isAuditioning) dsp.send(bytes, this.board.volume);
    for (const board of this.boards) board.send(bytes);
  }

  /** The volume stays, as it does when a game sends it again after a reset. */
  private reset(): void {
    const volume = this.board?.volume ?? MAX_VOLUME;
    this.boards = this.sets.map((set) => new SoundBoard(set));
    for (const board of this.boards) board.volume = volume;
    this.dsp?.reset();
    this.isAuditioning = false;
  }

  private report(board: SoundBoard, error?: string): void {
    const { frame, volume, mixer, synthesizer } = board;
    const isIdle = this.boards.every((each) => each.isIdle) && (this.dsp?.isResting ?? true);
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
      hasOverflowed: synthesizer.overflows > 0,
    };
    synthesizer.overflows = 0;
    this.needsReport = !isIdle;
    this.port.postMessage(state);
  }

  private renderFrame(board: SoundBoard): void {
    this.position = 0;
    try {
      board.render(this.frame, 0);
      for (const other of this.boards) {
        if (other === board) continue;
        other.render(this.unheardFrame, 0);
        other.replies.length = 0;
      }
      if (!this.isAuditioning) this.dsp?.render(this.frame, board.isIdle);
      if (this.needsReport && board.frame % FRAMES_PER_REPORT === 0) this.report(board);
    } catch (error) {
      this.reset();
      this.report(this.board!, (error as Error).message);
    }
  }

  process(_: unknown, [channels]: Float32Array[][]): boolean {
    const output = channels![0]!;
    for (let i = 0; this.board && i < output.length; i++) {
      if (this.position === FRAME_LENGTH) this.renderFrame(this.board);
      output[i] = this.frame[this.position++]! / FULL_SCALE;
    }
    return !this.isEjected;
  }
}

registerProcessor(BOARD_PROCESSOR, BoardProcessor);
