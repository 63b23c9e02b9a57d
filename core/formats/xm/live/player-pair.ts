/**
 * Mutes channels in the middle of a tick. libopenmpt reads a channel's volume only as a tick starts, which is every
 * 20 ms at 125 BPM and every 78 ms at 32. So a second player follows the one that is heard, a little more than the
 * longest tick behind. When the mutes change, it plays that stretch with the new ones, and takes over.
 */
import type { LiveLibrary } from './live-library';
import { LivePlayer, type CarriedSettings, type SongPlace } from './live-player';

export const LAG_SECONDS = 0.085;

/** Turns `channels` into a fade from `earlier` to what they hold. */
export function fadeFrom(earlier: readonly Float32Array[], channels: readonly Float32Array[]): void {
  channels.forEach((samples, channel) => {
    const from = earlier[channel]!;
    for (let at = 0; at < samples.length; at++)
      samples[at] = from[at]! + ((samples[at]! - from[at]!) * (at + 1)) / samples.length;
  });
}

export const silenceLike = (channels: readonly Float32Array[]): Float32Array[] =>
  channels.map(({ length }) => new Float32Array(length));

export class PlayerPair {
  private leader: LivePlayer;
  private follower: LivePlayer;
  private readonly fullLag: number;
  /** The follower is this many samples behind. */
  private lag = 0;
  private hasNewMutes = false;

  constructor(live: LiveLibrary, rate: number) {
    this.leader = new LivePlayer(live, rate);
    this.follower = new LivePlayer(live, rate);
    this.fullLag = Math.ceil(rate * LAG_SECONDS);
  }

  /** Loads a song and goes to a row. It yields between its steps, so that they can be spread over several buffers. */
  *load(bytes: Uint8Array, from: SongPlace, carried?: CarriedSettings): Generator<void, void> {
    for (const player of [this.leader, this.follower]) {
      player.load(bytes);
      yield;
      player.startAt(from, carried);
      yield;
    }
  }

  get place(): SongPlace {
    return this.leader.place;
  }

  get carriedSettings(): CarriedSettings {
    return this.leader.carriedSettings;
  }

  mute(isMuted: (channel: number) => boolean): void {
    this.leader.mute(isMuted);
    this.follower.mute(isMuted);
    // A follower that has not yet fallen behind may have no tick to start, so the change then waits for the next one.
    this.hasNewMutes = this.lag === this.fullLag;
  }

  /** Plays so many samples without keeping them. */
  skip(length: number): void {
    this.hasNewMutes = false;
    this.leader.play(length, []);
    this.follow(length);
  }

  /** Fills `channels`. `goesOn` is asked at the song's end, as in `LivePlayer.play`. */
  render(channels: readonly Float32Array[], goesOn: (done: number) => boolean): void {
    const { length } = channels[0]!;
    if (!this.hasNewMutes) {
      this.leader.play(length, channels, goesOn);
      this.follow(length);
      return;
    }
    const earlier = this.leader;
    this.leader = this.follower;
    this.follower = earlier;
    this.leader.play(this.lag, []);
    this.leader.play(length, channels, goesOn);
    const fading = silenceLike(channels);
    earlier.play(length, fading);
    fadeFrom(fading, channels);
    this.lag = 0;
    this.hasNewMutes = false;
  }

  private follow(length: number): void {
    const excess = Math.max(0, this.lag + length - this.fullLag);
    this.follower.play(excess, []);
    this.lag += length - excess;
  }

  dispose(): void {
    this.leader.dispose();
    this.follower.dispose();
  }
}
