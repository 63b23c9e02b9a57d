import { ref } from 'vue';
import { FULL_SCALE } from '../../core/audio/sound';
import { outputAt, useTransport, type Player } from './transport';

/** Browsers refuse a context or a buffer at some of the rates that files have. */
const MIN_RATE = 8000;
const MAX_RATE = 96000;
const USUAL_RATE = 48000;

/** Returns the rate of the context and the buffer in which a sound at this rate is played. */
export const playableRate = (rate: number): number => (rate >= MIN_RATE && rate <= MAX_RATE ? rate : USUAL_RATE);

export const toInt16Samples = (bytes: Uint8Array): Int16Array => new Int16Array(bytes.slice().buffer);

function toAudioBuffer(channels: readonly Int16Array[], sampleRate: number): AudioBuffer {
  const buffer = new AudioBuffer({ length: channels[0]!.length, numberOfChannels: channels.length, sampleRate });
  channels.forEach((integers, channel) => {
    const samples = buffer.getChannelData(channel);
    for (let i = 0; i < integers.length; i++) samples[i] = integers[i]! / FULL_SCALE;
  });
  return buffer;
}

/** Plays a sound through the transport, and keeps track of its position. */
export class ClipPlayer {
  /** This is the playing position, in samples. */
  readonly position = ref(0);
  readonly isPlaying = ref(false);
  private clip: { buffer: AudioBuffer; sampleRate: number; player: Player } | undefined;
  private source: AudioBufferSourceNode | undefined;
  private animationFrame = 0;

  constructor(private readonly label: string) {}

  /** Replaces the sound. If the player is playing, it goes on from the same position. */
  load(channels: readonly Int16Array[], sampleRate: number): void {
    const wasPlaying = this.isPlaying.value;
    this.stop();
    const rate = playableRate(sampleRate);
    const player = { label: this.label, output: outputAt(rate), stop: () => this.stopSource() };
    this.clip = { buffer: toAudioBuffer(channels, rate), sampleRate, player };
    if (wasPlaying) this.play();
  }

  play(): void {
    if (!this.clip) return;
    const { buffer, sampleRate, player } = this.clip;
    const { context } = player.output;
    this.stopSource();
    useTransport().claim(player);
    const from = this.position.value < buffer.length ? this.position.value : 0;
    const startTime = context.currentTime;
    this.source = new AudioBufferSourceNode(context, { buffer, playbackRate: sampleRate / buffer.sampleRate });
    this.source.connect(player.output);
    this.source.start(0, from / buffer.sampleRate);
    this.source.onended = () => {
      this.stop();
      this.position.value = 0;
    };
    this.isPlaying.value = true;
    const updatePosition = (): void => {
      this.position.value = Math.min(buffer.length, from + Math.floor((context.currentTime - startTime) * sampleRate));
      this.animationFrame = requestAnimationFrame(updatePosition);
    };
    updatePosition();
  }

  toggle(): void {
    if (this.isPlaying.value) this.stop();
    else this.play();
  }

  seek(sample: number): void {
    this.position.value = Math.max(0, Math.round(sample));
    if (this.isPlaying.value) this.play();
  }

  private stopSource(): void {
    cancelAnimationFrame(this.animationFrame);
    if (this.source) this.source.onended = null;
    this.source?.stop();
    this.source?.disconnect();
    this.source = undefined;
    this.isPlaying.value = false;
  }

  /** Stops the sound and gives up the transport. The position is kept. */
  stop(): void {
    this.stopSource();
    if (this.clip) useTransport().release(this.clip.player);
  }
}
