/** Plays a route through the transport. Several versions of a sound run in step, so switching loses no sample. */
import { ref } from 'vue';
import type { Shape } from '../../../core/audio/shape';
import type { Channels } from '../../../core/audio/zero-crossings';
import { playableRate } from '../../playback/clip-player';
import { outputAt, useTransport, type Player } from '../../playback/transport';
import { fillRoute, layOut, positionOn, type Route } from './route';

const SWITCH_SECONDS = 0.003;
/** Playing starts this far ahead, so that the audio thread starts all versions together. */
const LEAD_SECONDS = 0.03;

export interface Performance {
  readonly versions: readonly Channels[];
  readonly sampleRate: number;
  readonly route: Route;
  /** The fades and the gain of this are applied as the sound is played. */
  readonly shape?: Shape;
  /** Turns a position in the versions into one in the sound that is drawn, if the two differ. */
  readonly toDrawn?: (position: number) => number;
}

function toBuffer(channels: Channels, { route, shape, sampleRate }: Performance): AudioBuffer {
  const { length } = layOut(route);
  const buffer = new AudioBuffer({ length, numberOfChannels: channels.length, sampleRate: playableRate(sampleRate) });
  channels.forEach((samples, channel) => fillRoute(buffer.getChannelData(channel), samples, route, shape));
  return buffer;
}

export class RoutePlayer {
  /** This is the playing position in the sound that is drawn. It is undefined while nothing plays. */
  readonly position = ref<number>();
  private gains: readonly number[] = [1];
  private voices: { source: AudioBufferSourceNode; gain: GainNode }[] = [];
  private player: Player | undefined;
  private positionAt: ((time: number) => number) | undefined;
  private animationFrame = 0;

  constructor(private readonly label: string) {}

  private get nextStartTime(): number {
    const { currentTime, sampleRate } = this.player!.output.context;
    return Math.ceil((currentTime + LEAD_SECONDS) * sampleRate) / sampleRate;
  }

  play(performance: Performance): void {
    const output = outputAt(playableRate(performance.sampleRate));
    if (this.player?.output !== output) this.player = { label: this.label, output, stop: () => this.silence() };
    useTransport().claim(this.player);
    this.start(performance);
  }

  /** Lets a new performance take over. `perform` is given the position that the old one will have reached by then. */
  carryOn(perform: (position: number) => Performance | undefined): void {
    if (!this.positionAt) return;
    const when = this.nextStartTime;
    const performance = perform(this.positionAt(when));
    if (!performance) this.stop();
    else if (outputAt(playableRate(performance.sampleRate)) === this.player!.output) this.start(performance, when);
    else this.play(performance);
  }

  private start(performance: Performance, wantedTime = 0): void {
    const { versions, route, sampleRate, toDrawn = (position) => position } = performance;
    const { output } = this.player!;
    const { context } = output;
    const { first, length, loopOffset } = layOut(route);
    const buffers = versions.map((channels) => toBuffer(channels, performance));
    // Filling the buffers of a long sound may have taken longer than the lead.
    const when = wantedTime > context.currentTime ? wantedTime : this.nextStartTime;
    this.releaseVoices(when);
    this.voices = buffers.map((buffer, index) => {
      const source = new AudioBufferSourceNode(context, {
        buffer,
        playbackRate: sampleRate / buffer.sampleRate,
        loop: loopOffset !== undefined,
        loopStart: (loopOffset ?? 0) / buffer.sampleRate,
        loopEnd: length / buffer.sampleRate,
      });
      const gain = new GainNode(context, { gain: this.gains[index] });
      source.connect(gain).connect(output);
      source.start(when, (route.start - first) / buffer.sampleRate);
      if (route.seconds !== undefined) source.stop(when + route.seconds);
      return { source, gain };
    });
    this.voices[0]!.source.onended = () => this.stop();
    const positionAt = (time: number): number =>
      toDrawn(positionOn(route, Math.max(0, Math.round((time - when) * sampleRate))));
    this.positionAt = positionAt;
    const follow = (): void => {
      this.position.value = positionAt(context.currentTime);
      this.animationFrame = requestAnimationFrame(follow);
    };
    follow();
  }

  /** Sets how much of each version is heard. */
  mix(gains: readonly number[]): void {
    this.gains = gains;
    this.voices.forEach(({ gain }, index) =>
      gain.gain.setTargetAtTime(gains[index]!, gain.context.currentTime, SWITCH_SECONDS),
    );
  }

  private releaseVoices(when?: number): void {
    cancelAnimationFrame(this.animationFrame);
    for (const { source, gain } of this.voices.splice(0)) {
      source.onended = () => gain.disconnect();
      source.stop(when);
    }
  }

  private silence(): void {
    this.releaseVoices();
    this.positionAt = undefined;
    this.position.value = undefined;
  }

  stop(): void {
    this.silence();
    if (this.player) useTransport().release(this.player);
  }
}
