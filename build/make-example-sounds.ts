// Synthesises the sounds of the example project: npx jiti build/make-example-sounds.ts
import { writeFileSync } from 'node:fs';
import { monoSound } from '../core/audio/sound';
import { writeWav } from '../core/audio/wav';

const RATE = 32_000;
const PEAK = 0.66;
const TURN = 2 * Math.PI;

/** A sample, by seconds since the note began. */
type Voice = (time: number) => number;
type Note = readonly [start: number, length: number, voice: Voice];

let seed = 1;
const noise = (): number => (seed = (Math.imul(seed, 1664525) + 1013904223) | 0) / 2 ** 31;
const hertz = (key: number): number => 440 * 2 ** ((key - 69) / 12);

const pluck =
  (key: number, level: number, decay: number, ratio: number, brightness: number): Voice =>
  (time) => {
    const phase = TURN * hertz(key) * time;
    const envelope = Math.exp(-decay * time);
    return level * envelope * Math.sin(phase + brightness * envelope * Math.sin(ratio * phase));
  };
const bass = (key: number): Voice => pluck(key, 0.5, 5, 1, 2.2);
const lead = (key: number): Voice => pluck(key, 0.22, 7, 2, 1.6);
const bell = (key: number): Voice => pluck(key, 0.4, 4.5, 3.5, 1.2);
const kick: Voice = (time) => 0.8 * Math.exp(-18 * time) * Math.sin(TURN * (48 * time - 2.6 * Math.exp(-40 * time)));
const snare: Voice = (time) => Math.exp(-24 * time) * (0.2 * noise() + 0.2 * Math.sin(TURN * 190 * time));
const hat: Voice = (time) => 0.05 * Math.exp(-70 * time) * (noise() - noise());

/** Notes that run past the end come round to the start, as a loop's must. */
function save(name: string, seconds: number, notes: readonly Note[]): void {
  const samples = new Float32Array(Math.round(seconds * RATE));
  for (const [start, length, voice] of notes) {
    for (let i = 0; i < length * RATE; i++) {
      const edge = Math.min(1, i / 32, (length * RATE - i) / 320);
      samples[(Math.round(start * RATE) + i) % samples.length]! += voice(i / RATE) * edge;
    }
  }
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  const scaled = samples.map((sample) => (sample * PEAK) / peak);
  writeFileSync(`resources/examples/pinball/sounds/${name}.wav`, writeWav(monoSound(scaled, RATE)));
}

/** One bar of sixteen steps for each chord, given as its root and third. */
function saveSong(name: string, beatsPerMinute: number, chords: readonly (readonly [number, number])[]): void {
  const step = 15 / beatsPerMinute;
  const notes = chords.flatMap(([root, third], bar) =>
    Array.from({ length: 16 }, (_, at): Note[] => {
      const start = (bar * 16 + at) * step;
      const arpeggio = [0, 7, 12, third + 12, 7, 12, third, 19][at % 8]!;
      return [
        [start, 0.4, lead(root + 24 + arpeggio)],
        [start, 0.3, at % 4 === 0 ? kick : hat],
        ...(at % 8 === 4 ? [[start, 0.25, snare] as const] : []),
        ...(at % 2 === 0 ? [[start, step * 2, bass(root + (at % 4 === 2 ? 12 : 0))] as const] : []),
      ];
    }).flat(),
  );
  save(name, chords.length * 16 * step, notes);
}

saveSong('theme', 128, [
  [45, 3],
  [41, 4],
  [48, 4],
  [43, 4],
]);
saveSong('multiball', 156, [
  [40, 3],
  [43, 4],
]);
save('bumper', 0.35, [
  [0, 0.3, kick],
  [0, 0.35, pluck(76, 0.5, 14, 1.41, 3)],
]);
save('spinner', 0.09, [[0, 0.09, pluck(93, 0.5, 45, 2.76, 2)]]);
save(
  'jackpot',
  1.7,
  [72, 76, 79, 84, 79, 84, 88].map((key, at) => [at * 0.11, 1, bell(key)]),
);
save('drain', 1.4, [
  [0, 1.4, (time) => (1.4 - time) * Math.sin(-900 * Math.exp(-1.6 * time) + 2 * Math.sin(TURN * 9 * time))],
]);
