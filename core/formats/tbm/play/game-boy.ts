/** Connects a player to the sound chip, and renders their samples. */
import { checkDecodedSize } from '../../../audio/pcm-sound';
import { chooseSong, SONG_RATE, songSound, type SongOptions } from '../../../audio/song';
import type { Sound } from '../../../audio/sound';
import { CHANNELS, tickRateOf, type Module, type Song } from '../model';
import { Apu } from './apu';
import { measureSong, Player } from './player';
import type { SongPosition } from './rows';
import { MAX_BLOCK } from './steps';

export class GameBoy {
  readonly player: Player;
  readonly apu: Apu;
  /** This counts the samples until the player's next tick. */
  private untilTick = 0;

  /**
   * If the song ever reaches `from`, it is played silently up to there, so that its instruments and effects are in
   * force.
   */
  constructor(
    module: Module,
    song: Song,
    private readonly sampleRate: number,
    from: SongPosition = { order: 0, row: 0 },
  ) {
    let ticks: number | undefined = from.order + from.row === 0 ? 0 : undefined;
    if (ticks === undefined)
      measureSong(module, song, ({ clock, startsRow }, tick) => {
        if (startsRow && clock.order === from.order && clock.row === from.row) ticks ??= tick;
      });
    this.apu = new Apu(sampleRate);
    this.player = new Player(
      module,
      song,
      (register, value) => this.apu.write(register, value),
      ticks === undefined ? from : undefined,
    );
    for (let tick = 0; tick < (ticks ?? 0); tick++) this.player.tick();
    // Notes from before that place would sound as if they had just started, so they are cut.
    if (ticks) for (const { state } of this.player.voices) state.isPlaying = false;
  }

  /** Adds the next samples to what the arrays hold. */
  render(left: Float32Array, right: Float32Array, isHeard: readonly boolean[], scopes?: readonly Float32Array[]): void {
    const { player } = this;
    for (let done = 0; done < left.length;) {
      while (this.untilTick < 0.5) {
        player.tick();
        this.untilTick += this.sampleRate / tickRateOf(player.module, player.clock.song);
      }
      const end = Math.min(left.length, done + Math.min(MAX_BLOCK, Math.round(this.untilTick)));
      const part = (samples: Float32Array): Float32Array => samples.subarray(done, end);
      this.apu.render(part(left), part(right), isHeard, scopes?.map(part));
      this.untilTick -= end - done;
      done = end;
    }
  }
}

/** Renders a song once through, or keeps playing it for as long as `options.seconds` says. */
export function renderSong(module: Module, options: SongOptions = {}): Sound {
  const { rate = SONG_RATE, seconds, channels } = options;
  const song = module.songs[chooseSong(options, module.songs.length)]!;
  const { ticks, loop } = measureSong(module, song);
  const toSamples = (tick: number): number => Math.round((tick * rate) / tickRateOf(module, song));
  const length = seconds === undefined ? toSamples(ticks) : Math.round(seconds * rate);
  checkDecodedSize(length, 2);
  const sides = [new Float32Array(length), new Float32Array(length)] as const;
  new GameBoy(module, song, rate).render(
    ...sides,
    CHANNELS.map((channel) => channels?.includes(channel + 1) ?? true),
  );
  return songSound(sides, loop && seconds === undefined ? { start: toSamples(loop.tick) } : undefined, { rate });
}
