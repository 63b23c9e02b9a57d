/** Plays a set as the sound board does, one frame at a time. It models the firmware's behaviour, not its processor. */
import { atPlace, InputError } from '../../../base/problems/problem';
import { clamp } from '../../../base/clamp';
import { streamPlace, trackPlace } from '../rom/contents';
import { ENDLESS, MAX_TRACK_NUMBER, Op, operandsOf, setsLevel, WAIT_FOREVER } from '../rom/program';
import type { Instruction, Track } from '../rom/program';
import type { RomSet } from '../rom/rom-set';
import { MAX_STEPS_PER_FRAME } from '../rom/steps';
import { FRAME_SLOTS } from '../stream/frame';
import { StreamReader } from '../stream/stream-reader';
import { Synthesizer } from '../stream/synthesis';
import { DataPort } from './data-port';
import { masterGain, MAX_VOLUME, Mixer, POWER_ON_VOLUME } from './mixer';

const MAX_PRECISION_SHIFT = 8;
/**
 * In firmware 1.05, sending the byte `on` to the host makes channel 5 ignore the master volume, and `off` undoes that.
 */
const VOLUME_OVERRIDE = { version: 0x0105, channel: 5, on: 0x69, off: 0x6a } as const;

export interface RunningProgram {
  readonly trackNumber: number;
  readonly instructions: readonly Instruction[];
  next: number;
  framesWaited: number;
  readonly loops: { readonly start: number; roundsLeft: number }[];
}

interface PlayingStream {
  readonly pointer: number;
  /** This is the track that started the stream. */
  readonly trackNumber: number;
  reader?: StreamReader;
  passesLeft: number;
}

interface Channel {
  program?: RunningProgram;
  stream?: PlayingStream;
  /** This channel's program last played a stream here. It is forgotten only when that stream runs out by itself. */
  owner?: number;
  deferred?: Track;
  timer?: { readonly byte: number; readonly interval: number; readonly start: number };
}

/** This is all that the board reads of a set. */
export type BoardSet = Pick<RomSet, 'firmware' | 'track' | 'tableEntry' | 'bytesAt'>;

export interface Reply {
  readonly frame: number;
  readonly byte: number;
}

/** What went into one frame of the mix. */
export interface MixedFrame {
  readonly frame: number;
  /** This is the sum of the channels' spectra, scaled up by `shift` bits. */
  readonly spectrum: Float64Array;
  readonly shift: number;
  /** These tracks started the streams that sound in the frame. */
  readonly tracks: readonly number[];
  readonly hasOverflowed: boolean;
}

function refuse(problem: string): never {
  throw new InputError({
    code: 'hardware-rule',
    problem,
    remedy: 'A real board would crash here. Verify the set to see all of its faults.',
    operation: 'verify',
  });
}

export class SoundBoard {
  frame = 0;
  volume = POWER_ON_VOLUME;
  /** These are the bytes that the board has sent to the host. The caller may empty the list. */
  readonly replies: Reply[] = [];
  readonly channels: readonly Channel[];
  readonly mixer: Mixer;
  readonly synthesizer: Synthesizer;
  onMix?: (mixed: MixedFrame) => void;
  private readonly port: DataPort;
  private readonly variables = new Uint8Array(256);
  private readonly slots = new Float64Array(FRAME_SLOTS);
  protected queue: number[] = [];
  private ignoresVolume = false;

  constructor(private readonly set: BoardSet) {
    this.channels = Array.from({ length: set.firmware.channelCount }, () => ({}));
    this.mixer = new Mixer(set.firmware);
    this.synthesizer = new Synthesizer(set.firmware.format);
    this.port = new DataPort(set.firmware);
  }

  /** An idle board will do nothing more until the host sends a command. */
  get isIdle(): boolean {
    const isBusy = ({ program, stream, timer }: Channel): boolean =>
      Boolean(stream ?? timer ?? (program && program.instructions[program.next]!.wait !== WAIT_FOREVER));
    return this.queue.length === 0 && !this.channels.some(isBusy);
  }

  /** Gives the board bytes from the host. They arrive before the next frame. */
  send(bytes: Iterable<number>): void {
    for (const byte of bytes) {
      const command = this.port.receive(byte, this.frame);
      if (command?.kind === 'track') this.queue.push(command.number);
      if (command?.kind === 'volume') this.volume = command.volume;
      if (command?.kind === 'channel-volume') this.mixer.channelVolumes[command.channel] = command.volume;
      if (command?.kind === 'reply') this.reply(command.byte);
    }
  }

  /** Writes the next 240 samples. */
  render(output: Int16Array, offset: number): void {
    for (const number of this.queue.splice(0)) atPlace(trackPlace(number), () => this.loadTrack(number));
    this.channels.forEach(({ timer }) => {
      if (timer && (this.frame - timer.start) % timer.interval === 0) this.reply(timer.byte);
    });
    this.channels.forEach(({ program }, index) => {
      if (program) atPlace(trackPlace(program.trackNumber), () => this.runProgram(program, index));
    });
    this.mix(output, offset);
    this.mixer.endFrame();
    this.frame++;
  }

  protected reply(byte: number): void {
    this.replies.push({ frame: this.frame, byte });
  }

  private channel(index: number): Channel {
    return this.channels[index] ?? refuse(`it uses channel ${index}, which this firmware does not have`);
  }

  protected loadTrack(number: number): void {
    const track = number > MAX_TRACK_NUMBER ? undefined : this.set.track(number);
    if (track) this.start(track);
  }

  /** Starts a track at once, whether or not the set holds it. */
  start(track: Track): void {
    const channel = this.channel(track.channel);
    if (track.type !== 'program') {
      channel.deferred = track;
      return;
    }
    this.stop(track.channel, true);
    channel.program = {
      trackNumber: track.number,
      instructions: track.instructions,
      next: 0,
      framesWaited: 0,
      loops: [],
    };
  }

  private stop(index: number, clearsLevels: boolean): void {
    const channel = this.channel(index);
    channel.program = undefined;
    channel.stream = undefined;
    channel.timer = undefined;
    if (clearsLevels) this.mixer.clear(index);
  }

  private runProgram(program: RunningProgram, index: number): void {
    for (let steps = 0; this.channels[index]!.program === program; steps++) {
      const instruction = program.instructions[program.next]!;
      if (instruction.wait === WAIT_FOREVER || program.framesWaited < instruction.wait) break;
      if (steps > MAX_STEPS_PER_FRAME) refuse('it has a loop that never waits');
      program.framesWaited = 0;
      program.next++;
      this.execute(instruction, program, index);
    }
    program.framesWaited++;
  }

  protected execute({ opcode, operands }: Instruction, program: RunningProgram, index: number): void {
    const [first = 0, second = 0, third = 0] = operands;
    // Looking the channel up refuses one that does not exist.
    if (operandsOf(opcode, this.set.firmware)![0] === 'channel') this.channel(first);
    if (setsLevel(opcode)) return this.mixer.change(index, opcode, operands);
    switch (opcode) {
      case Op.End:
        return this.stop(index, true);
      case Op.Play:
        return this.play(first, index, {
          pointer: second,
          passesLeft: third === ENDLESS ? Infinity : third,
          trackNumber: program.trackNumber,
        });
      case Op.Stop:
        return this.stop(first, this.channel(first).stream !== undefined);
      case Op.Queue:
        this.queue.push(first);
        return;
      case Op.WriteDataPort:
        return this.writeDataPort(index, first, second);
      case Op.StartDeferred:
        return this.startDeferred(this.channel(first));
      case Op.SetVariable:
        if (operands.length > 0) this.variables[first] = second;
        return;
      case Op.StartLoop:
        program.loops.push({ start: program.next, roundsLeft: first === ENDLESS ? Infinity : first });
        return;
      case Op.EndLoop: {
        const loop = program.loops.at(-1);
        if (loop && --loop.roundsLeft > 0) program.next = loop.start;
        else program.loops.pop();
      }
    }
  }

  private play(index: number, owner: number, stream: PlayingStream): void {
    const channel = this.channel(index);
    // Taking a channel over from another program also takes back the level that it had set there.
    if (channel.owner !== undefined && channel.owner !== owner) this.mixer.clear(channel.owner, index);
    channel.owner = owner;
    if (index === VOLUME_OVERRIDE.channel) this.ignoresVolume = false;
    channel.stream = stream;
  }

  private writeDataPort(index: number, byte: number, interval: number): void {
    const { family, version } = this.set.firmware;
    if (family !== '1993a' || byte !== 0) this.reply(byte);
    this.channel(index).timer = byte && interval ? { byte, interval, start: this.frame } : undefined;
    if (version === VOLUME_OVERRIDE.version && (byte === VOLUME_OVERRIDE.on || byte === VOLUME_OVERRIDE.off)) {
      this.ignoresVolume = byte === VOLUME_OVERRIDE.on;
    }
  }

  private startDeferred(channel: Channel): void {
    const { deferred } = channel;
    channel.deferred = undefined;
    if (deferred?.type === 'deferred') this.queue.push(deferred.target);
    if (deferred?.type === 'indirect') {
      this.queue.push(this.set.tableEntry(deferred.table, this.variables[deferred.variable]!));
    }
  }

  protected mix(output: Int16Array, offset: number): void {
    const gains = this.channels.map(({ stream }, index) => {
      if (!stream) return 0;
      const isOverridden = this.ignoresVolume && index === VOLUME_OVERRIDE.channel;
      return this.mixer.gains[index]! * masterGain(isOverridden ? MAX_VOLUME : this.volume);
    });
    // To keep precision, the board scales a quiet mix up until its total gain is between a quarter and a half.
    const total = gains.reduce((sum, gain) => sum + gain);
    const shift = clamp(Math.ceil(-Math.log2(total)) - 2, 0, MAX_PRECISION_SHIFT);
    const tracks: number[] = [];
    this.channels.forEach((channel, index) => {
      const { stream } = channel;
      if (!stream) return;
      if (gains[index]! > 0) tracks.push(stream.trackNumber);
      atPlace(streamPlace(stream.pointer, stream.trackNumber), () => {
        stream.reader ??= new StreamReader(this.set.bytesAt(stream.pointer), this.set.firmware.format);
        stream.reader.read(this.slots, gains[index]! * 2 ** shift);
      });
      if (!stream.reader!.isDone) return;
      stream.reader = undefined;
      if (--stream.passesLeft > 0) return;
      channel.stream = undefined;
      channel.owner = undefined;
    });
    this.synthesize(output, offset, shift, tracks);
  }

  private synthesize(output: Int16Array, offset: number, shift: number, tracks: readonly number[]): void {
    const { synthesizer, frame, onMix } = this;
    if (!onMix) return synthesizer.render(this.slots, output, offset, shift);
    // Rendering clears the slots.
    const spectrum = this.slots.slice();
    const overflowsBefore = synthesizer.overflows;
    synthesizer.render(this.slots, output, offset, shift);
    onMix({ frame, spectrum, shift, tracks, hasOverflowed: synthesizer.overflows > overflowsBefore });
  }
}
