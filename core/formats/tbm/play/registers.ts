/**
 * The third stage of playing: the register writes that bring the chip from one state to the next. An address is the low
 * byte of $FFxx.
 */
import { NOISE_CHANNEL, WAVE_CHANNEL, findById, type Module } from '../model';
import { Register } from './apu';
import type { ChannelState } from './voice';

export type WriteRegister = (register: number, value: number) => void;

const TRIGGER = 0x80;
const WAVE_VOLUMES = [0x00, 0x60, 0x40, 0x20];
/** These are the output bits for each panning: none, left, right and both. */
const SIDES = [0x00, 0x10, 0x01, 0x11];

const noiseRegisterOf = (index: number): number =>
  index < 56 ? (13 - (index >> 2)) * 16 + 7 - (index & 3) : 59 - index;

export class RegisterWriter {
  private readonly written: (ChannelState | undefined)[] = [];
  private terminals = 0;
  /** A sweep changes the first channel's frequency in the chip, which then no longer holds what was written. */
  private isSwept = false;

  constructor(private readonly write: WriteRegister) {}

  private connect(channel: number, panning: number): void {
    this.terminals = (this.terminals & ~(0x11 << channel)) | (SIDES[panning]! << channel);
    this.write(Register.Terminals, this.terminals);
  }

  /** Loads a waveform into wave RAM. Returns false if the module has no such waveform. */
  private loadWaveform(module: Module, id: number): boolean {
    const waveform = findById(module.waveforms, id);
    if (!waveform) return false;
    this.write(Register.WaveOn, 0);
    waveform.data.forEach((byte, at) => this.write(Register.WaveRam + at, byte));
    this.write(Register.WaveOn, 0x80);
    return true;
  }

  /** Makes the next update load the waveform again. */
  invalidateWaveform(): void {
    const last = this.written[WAVE_CHANNEL];
    if (last) last.envelope = -1;
  }

  update(channel: number, state: Readonly<ChannelState>, module: Module): void {
    const last = this.written[channel];
    const base = Register.Sweep + 5 * channel;
    const hasChanged = (field: keyof ChannelState): boolean => last?.[field] !== state[field];
    const starts = state.isPlaying && hasChanged('isPlaying');
    let triggers = state.retriggers;
    this.written[channel] = { ...state };

    if (!state.isPlaying && hasChanged('isPlaying')) this.connect(channel, 0);
    if (channel === WAVE_CHANNEL)
      triggers = (hasChanged('envelope') && this.loadWaveform(module, state.envelope)) || triggers;
    else if (hasChanged('envelope') || starts) {
      this.write(base + 2, state.envelope);
      triggers = true;
    }
    if (starts || (state.isPlaying && hasChanged('panning'))) this.connect(channel, state.panning);

    if (channel === NOISE_CHANNEL) {
      if (hasChanged('timbre') || hasChanged('frequency'))
        this.write(base + 3, noiseRegisterOf(state.frequency) | (state.timbre ? 8 : 0));
      if (triggers) this.write(base + 4, TRIGGER);
      return;
    }
    if (hasChanged('timbre')) {
      if (channel === WAVE_CHANNEL) this.write(base + 2, WAVE_VOLUMES[state.timbre]!);
      else this.write(base + 1, state.timbre << 6);
    }
    const endsSweep = channel === 0 && triggers && this.isSwept;
    if (endsSweep) this.isSwept = false;
    if (hasChanged('frequency') || endsSweep) this.write(base + 3, state.frequency & 255);
    if (hasChanged('frequency') || triggers) this.write(base + 4, (state.frequency >> 8) | (triggers ? TRIGGER : 0));
  }

  sweep(parameter: number): void {
    const { frequency } = this.written[0]!;
    if (this.isSwept) this.write(Register.Sweep + 3, frequency & 255);
    this.isSwept = true;
    this.write(Register.Sweep, parameter & 0x7f);
    this.write(Register.Sweep + 4, TRIGGER | (frequency >> 8));
    this.write(Register.Sweep, 0);
  }

  setVolume(parameter: number): void {
    this.write(Register.Volume, parameter & 0x77);
  }
}
