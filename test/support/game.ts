/** A small game with all the features of a real one, and ways to watch what its tracks do. */
import { madeGame } from '../../bench/game';
import { measureLoudness } from '../../core/audio/loudness';
import { build, play } from './project';

export const SMALL_GAME = { chips: '512K', tunes: 2, effects: 5, callouts: 4, scale: 0.25 };

let built;

/** Tunes are $0001 and $0002, deferred by $0040 and $0041. Effects start at $0064, and callouts at $0200. */
export function smallGame() {
  const { 'game.dcsrom': script, 'sounds.dat': soundsDat, ...sounds } = madeGame(SMALL_GAME);
  built ??= build(script.replace('Fit;', ''), sounds).then((game) => ({ ...game, soundsDat }));
  return built;
}

export const command = (number) => number.toString(16).padStart(4, '0');

export const loudnessOf = (samples) =>
  measureLoudness(
    Float32Array.from(samples, (sample) => sample / 32768),
    31250,
  );

export const heardLoudness = (set, number, frames) => loudnessOf(play(set, { 0: command(number) }, frames).samples);
