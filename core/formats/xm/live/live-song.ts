/** Plays an XM song a buffer at a time, with the engine and the settings that render it for any other format. */
import type { LiveLibrary } from './live-library';
import type { CarriedSettings, SongPlace } from './live-player';
import { fadeFrom, LAG_SECONDS, PlayerPair, silenceLike } from './player-pair';

/** In each buffer, an edited song catches up by this much while it is muted, which takes no mixing. */
const MUTED_STEP_SECONDS = 0.5;
const MIXED_STEP_SECONDS = 0.02;
/** The last stretch is mixed, so that both players of the pair have their volumes when they take over. */
const MIXED_SECONDS = 2.5 * LAG_SECONDS;

/** One run through the song, from where it was started or from its loop. */
interface Pass {
  readonly from: SongPlace;
  readonly carried?: CarriedSettings;
  samplesPlayed: number;
}

export class LiveSong {
  /** The song goes on from its loop after its end. */
  repeats = false;
  /** This tells that the song stopped by itself, the last time that it was played. */
  hasEnded = false;
  private bytes: Uint8Array = new Uint8Array(0);
  private muted = new Set<number>();
  private pass: Pass = { from: { order: 0, row: 0 }, samplesPlayed: 0 };
  private players: PlayerPair | undefined;
  /** The players are made with the first buffer, so that a run of seeks from a held key loads the song only once. */
  private isStarting = false;
  /** These players hold the edited song, and are on their way to the place that is being heard. */
  private edited: { readonly players: PlayerPair; readonly steps: Generator<void, void> } | undefined;
  private readonly isMuted = (channel: number): boolean => this.muted.has(channel);

  constructor(
    private readonly live: LiveLibrary,
    private readonly rate: number,
  ) {}

  get isPlaying(): boolean {
    return this.isStarting || this.players !== undefined;
  }

  /** This is the row that is playing, if any is. */
  get place(): SongPlace | undefined {
    return this.isStarting ? this.pass.from : this.players?.place;
  }

  /** Sets the song. If one is playing, it plays on until the new one has caught up with it, to the sample. */
  load(bytes: Uint8Array): void {
    this.bytes = bytes;
    if (this.players) this.startCatchingUp();
  }

  /** Channels count from 0. The change is complete at the end of the next buffer. */
  mute(channels: readonly number[]): void {
    this.muted = new Set(channels);
    this.players?.mute(this.isMuted);
  }

  play(from: SongPlace): void {
    this.stop();
    this.hasEnded = false;
    this.pass = { from, samplesPlayed: 0 };
    this.isStarting = true;
  }

  stop(): void {
    this.players?.dispose();
    this.edited?.players.dispose();
    this.isStarting = false;
    this.players = undefined;
    this.edited = undefined;
  }

  /** Fills the left and the right channel, which must come in silent. */
  render(channels: readonly Float32Array[]): void {
    if (this.isStarting) this.stoppingOnFailure(() => this.start());
    if (!this.players) return;
    const replaced = this.stoppingOnFailure(() => this.takeEditedPlayers());
    const { players, pass } = this;
    const { length } = channels[0]!;
    pass.samplesPlayed += length;
    players.render(channels, (done) => {
      // A song that has no rows has nothing to repeat.
      const isEmpty = pass.samplesPlayed === length && done === 0;
      this.hasEnded = !this.repeats || isEmpty;
      this.pass = { from: players.place, carried: players.carriedSettings, samplesPlayed: length - done };
      return !this.hasEnded;
    });
    if (replaced) {
      const fading = silenceLike(channels);
      replaced.render(fading, () => this.repeats);
      replaced.dispose();
      fadeFrom(fading, channels);
    }
    if (this.hasEnded) this.stop();
    else if (this.edited && this.pass !== pass) this.startCatchingUp();
  }

  private start(): void {
    this.isStarting = false;
    this.players = new PlayerPair(this.live, this.rate);
    const steps = this.players.load(this.bytes, this.pass.from);
    while (!steps.next().done);
    this.players.mute(this.isMuted);
  }

  private stoppingOnFailure<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  private startCatchingUp(): void {
    this.edited?.players.dispose();
    const players = new PlayerPair(this.live, this.rate);
    this.edited = { players, steps: this.catchUp(players, this.pass) };
  }

  /** Plays the pass again from its start, because only that gives every note, slide and pattern loop its true state. */
  private *catchUp(players: PlayerPair, pass: Pass): Generator<void, void> {
    const samplesIn = (seconds: number): number => Math.ceil(seconds * this.rate);
    yield* players.load(this.bytes, pass.from, pass.carried);
    let played = 0;
    const skip = (most: number, target: number): void => {
      const length = Math.min(most, target - played);
      players.skip(length);
      played += length;
    };
    players.mute(() => true);
    const mutedEnd = (): number => pass.samplesPlayed - samplesIn(MIXED_SECONDS);
    while (played < mutedEnd()) {
      skip(samplesIn(MUTED_STEP_SECONDS), mutedEnd());
      if (played === mutedEnd()) break;
      yield;
    }
    for (;;) {
      players.mute(this.isMuted);
      skip(samplesIn(MIXED_STEP_SECONDS), pass.samplesPlayed);
      if (played === pass.samplesPlayed) return;
      yield;
    }
  }

  /** Takes one step of catching up. If that was the last, it returns the players that have been replaced. */
  private takeEditedPlayers(): PlayerPair | undefined {
    if (!this.edited?.steps.next().done) return undefined;
    const replaced = this.players;
    this.players = this.edited.players;
    this.edited = undefined;
    return replaced;
  }
}
