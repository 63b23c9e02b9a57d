/**
 * Emulates the Game Boy's sound chip, the last stage of playing. It has no length counters, since TrackerBoy never
 * enables them.
 */
import { clamp } from '../../../base/clamp';
import { StepBuffer } from './steps';

export const CLOCK = 4_194_304;
export const Register = {
  Sweep: 0x10,
  WaveOn: 0x1a,
  Volume: 0x24,
  Terminals: 0x25,
  Power: 0x26,
  WaveRam: 0x30,
} as const;

const WAVE = 2;
const NOISE = 3;
/** The sweep is clocked this often, and the envelopes at every second one of its clocks. */
const SWEEP_CYCLES = CLOCK / 128;
const DUTIES = [0x80, 0x81, 0xe1, 0x7e];
const WAVE_SHIFTS = [4, 0, 1, 2];
/** Noise gets a shorter filter: it has by far the most steps, and what aliases is only more noise. */
const NOISE_TAPS = 6;
/** Four channels at level 15 and master volume 8 add up to 1. */
const SCALE = 1 / 480;
/** A channel's DAC swings about this level, so connecting a channel makes a pop, as it does on the console. */
const MIDDLE = 7.5;

class Channel {
  isOn = false;
  volume = 0;
  /** The envelope register is latched when a note is triggered. */
  envelope = 0;
  untilEnvelope = 0;
  frequency = 0;
  /** The phase is the step of the duty cycle or the waveform. On the noise channel it is the shift register. */
  phase = 0;
  /** This counts the cycles until the next step. */
  untilStep = 0;
  left = 0;
  right = 0;

  constructor(readonly output: StepBuffer) {}
}

export class Apu {
  private readonly registers = new Uint8Array(0x40);
  private readonly channels: readonly Channel[];
  private readonly cyclesPerSample: number;
  private readonly sweep = { setting: 0, frequency: 0, wait: 0 };
  private untilSweep = SWEEP_CYCLES;
  private sweeps = 0;

  constructor(sampleRate: number) {
    this.cyclesPerSample = CLOCK / sampleRate;
    this.channels = [0, 1, 2, 3].map(
      (index) =>
        new Channel(new StepBuffer(0.999958 ** this.cyclesPerSample, index === NOISE ? NOISE_TAPS : undefined)),
    );
    this.registers[Register.Volume] = 0x77;
  }

  write(register: number, value: number): void {
    const { registers } = this;
    registers[register] = value;
    const index = Math.floor((register - Register.Sweep) / 5);
    const field = (register - Register.Sweep) % 5;
    const channel = this.channels[index];
    const base = register - field;
    if (!channel) return;
    const hasPower = Boolean(index === WAVE ? registers[Register.WaveOn]! & 0x80 : registers[base + 2]! & 0xf8);
    if (field === 3) channel.frequency = (channel.frequency & 0x700) | value;
    if (field === 4) channel.frequency = (channel.frequency & 0xff) | ((value & 7) << 8);
    channel.isOn &&= hasPower;
    if (field !== 4 || !(value & 0x80)) return;
    const envelope = registers[base + 2]!;
    Object.assign(channel, {
      isOn: hasPower,
      envelope,
      volume: envelope >> 4,
      untilEnvelope: envelope & 7,
      untilStep: this.periodOf(index),
    });
    if (index >= WAVE) channel.phase = index === NOISE ? 0x7fff : 0;
    // TrackerBoy clears the sweep register at once, and counts on its emulator to have latched it.
    const setting = registers[Register.Sweep]!;
    if (index === 0) Object.assign(this.sweep, { setting, frequency: channel.frequency, wait: (setting >> 4) & 7 });
  }

  /** Returns the volume, from 0 to 15, that the envelope of a pulse channel or of the noise channel has reached. */
  volumeOf(index: number): number {
    const channel = this.channels[index]!;
    return channel.isOn ? channel.volume : 0;
  }

  private periodOf(index: number): number {
    if (index !== NOISE) return (2048 - this.channels[index]!.frequency) * (index === WAVE ? 2 : 4);
    const setting = this.registers[0x22]!;
    return ((setting & 7) * 16 || 8) << (setting >> 4);
  }

  private levelOf(index: number, { phase, volume }: Channel): number {
    const { registers } = this;
    if (index === NOISE) return phase & 1 ? 0 : volume;
    if (index !== WAVE) return ((DUTIES[registers[0x11 + 5 * index]! >> 6]! >> phase) & 1) * volume;
    const byte = registers[Register.WaveRam + (phase >> 1)]!;
    const sample = (byte >> (phase & 1 ? 0 : 4)) & 15;
    return sample >> WAVE_SHIFTS[(registers[0x1c]! >> 5) & 3]!;
  }

  /** Runs one channel from cycle `from` to cycle `to`, and adds each change of its level to its output. */
  private run(index: number, from: number, to: number): void {
    const { registers, cyclesPerSample } = this;
    const channel = this.channels[index]!;
    const terminals = registers[Register.Terminals]! >> index;
    const leftGain = terminals & 0x10 ? (((registers[Register.Volume]! >> 4) & 7) + 1) * SCALE : 0;
    const rightGain = terminals & 1 ? ((registers[Register.Volume]! & 7) + 1) * SCALE : 0;
    const period = this.periodOf(index);
    const feedback = registers[0x22]! & 8 ? 0x4040 : 0x4000;
    const lastPhase = index === WAVE ? 31 : 7;
    const isSilent = leftGain + rightGain === 0 || !channel.isOn || (index !== WAVE && channel.volume === 0);
    let next = from + channel.untilStep;
    // A level is never 0, since MIDDLE is not whole. So 0 marks the first pass, which takes no step.
    for (let time = from, level = 0; ; time = next, next += period) {
      if (level !== 0) {
        const { phase } = channel;
        channel.phase =
          index === NOISE
            ? ((phase >> 1) & ~feedback) | ((phase ^ (phase >> 1)) & 1 ? feedback : 0)
            : (phase + 1) & lastPhase;
      }
      const now = (channel.isOn ? this.levelOf(index, channel) : 0) - MIDDLE;
      if (now !== level) {
        level = now;
        if (level * leftGain !== channel.left || level * rightGain !== channel.right)
          channel.output.add(
            time / cyclesPerSample,
            level * leftGain - channel.left,
            level * rightGain - channel.right,
          );
        channel.left = level * leftGain;
        channel.right = level * rightGain;
      }
      if (isSilent && next < to) {
        const steps = Math.ceil((to - next) / period);
        if (index !== NOISE) channel.phase = (channel.phase + steps) & lastPhase;
        next += steps * period;
      }
      if (next >= to) break;
    }
    channel.untilStep = next - to;
  }

  private clockSweep(): void {
    const { sweep } = this;
    const channel = this.channels[0]!;
    const period = (sweep.setting >> 4) & 7;
    const shift = sweep.setting & 7;
    if (period === 0) return;
    sweep.wait--;
    if (sweep.wait > 0) return;
    const moved = sweep.frequency + (sweep.setting & 8 ? -1 : 1) * (sweep.frequency >> shift);
    sweep.wait = period;
    if (moved > 2047) channel.isOn = false;
    else if (shift > 0) {
      sweep.frequency = moved;
      channel.frequency = moved;
    }
  }

  private clockEnvelopes(): void {
    for (const channel of this.channels) {
      if ((channel.envelope & 7) === 0) continue;
      channel.untilEnvelope--;
      if (channel.untilEnvelope > 0) continue;
      channel.untilEnvelope = channel.envelope & 7;
      channel.volume = clamp(channel.volume + (channel.envelope & 8 ? 1 : -1), 0, 15);
    }
  }

  /** Adds up to MAX_BLOCK samples to what the arrays hold. `scopes` get each channel's own samples, muted or not. */
  render(left: Float32Array, right: Float32Array, isHeard: readonly boolean[], scopes?: readonly Float32Array[]): void {
    const end = left.length * this.cyclesPerSample;
    for (let time = 0; time < end;) {
      const isClocked = time + this.untilSweep <= end;
      const until = isClocked ? time + this.untilSweep : end;
      for (let index = 0; index < 4; index++) this.run(index, time, until);
      this.untilSweep = isClocked ? SWEEP_CYCLES : this.untilSweep - (until - time);
      time = until;
      if (isClocked) this.clockSweep();
      if (isClocked && this.sweeps++ % 2 === 1) this.clockEnvelopes();
    }
    this.channels.forEach(({ output }, index) => output.drain(left, right, Number(isHeard[index]), scopes?.[index]));
  }
}
