/** Only one player sounds at a time. The transport shows its level and can stop it. */
import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';

/** The meter's reading falls to this fraction with each animation frame. */
const METER_DECAY = 0.93;

/** The active view's own controls, such as Loop, go into the element of the transport that has this id. */
export const TRANSPORT_CONTROLS_ID = 'transport-controls';

export interface Player {
  readonly label: string;
  /** The player connects its sound to this node, which leads to the meter and the speakers. */
  readonly output: AnalyserNode;
  stop(): void;
}

const outputs = new Map<number, AnalyserNode>();

/** Returns the output for a sample rate. Each rate has its own context, so that only the system resamples the sound. */
export function outputAt(sampleRate: number): AnalyserNode {
  if (!outputs.has(sampleRate)) {
    const context = new AudioContext({ sampleRate });
    const analyser = new AnalyserNode(context, { fftSize: 1024 });
    analyser.connect(context.destination);
    outputs.set(sampleRate, analyser);
  }
  return outputs.get(sampleRate)!;
}

export const useTransport = defineStore('transport', () => {
  const player = shallowRef<Player>();
  /** This is the recent peak level, where 1 is full scale. */
  const peak = ref(0);
  const samples = new Float32Array(1024);
  let animationFrame = 0;

  function updateMeter(): void {
    player.value!.output.getFloatTimeDomainData(samples);
    peak.value = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), peak.value * METER_DECAY);
    animationFrame = requestAnimationFrame(updateMeter);
  }

  /** A player calls this when it has fallen silent by itself. */
  function release(finished: Player): void {
    if (player.value !== finished) return;
    cancelAnimationFrame(animationFrame);
    player.value = undefined;
    peak.value = 0;
  }

  function stop(): void {
    const current = player.value;
    if (!current) return;
    release(current);
    current.stop();
  }

  /** Makes `next` the player that sounds, and stops the one before it. */
  function claim(next: Player): void {
    if (player.value === next) return;
    stop();
    void (next.output.context as AudioContext).resume();
    player.value = next;
    updateMeter();
  }

  return { player, peak, claim, release, stop };
});
