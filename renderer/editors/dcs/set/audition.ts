/** Plays the explorer's set and its mod side by side, so that either can be heard at any moment. */
import { ref } from 'vue';
import type { TrackOutline } from '../../../../core/formats/dcs/track/track-facts';
import { LiveBoard, type Chips } from '../live-board';
import type { SetMod } from './set-mod';

const NO_TWIN: Chips = [];

const commandFor = (number: number): number[] => [number >> 8, number & 0xff];

export class Audition {
  readonly board = new LiveBoard();
  readonly hearsMod = ref(true);
  private lastModChips = NO_TWIN;
  /** This is the last track that was played beside the music. */
  private lastSound: { readonly number: number; readonly channel: number } | undefined;
  private latestRequest = 0;

  constructor(
    private readonly game: () => { readonly chips: Chips; readonly musicChannel: number },
    private readonly mod: SetMod,
  ) {}

  async send(bytes: readonly number[]): Promise<void> {
    const { chips, musicChannel } = this.game();
    const project = this.mod.project.value;
    const request = ++this.latestRequest;
    const mustWait =
      project !== undefined && this.hearsMod.value && !project.isSetCurrent.value && !project.hasErrors.value;
    const modChips = ((mustWait ? await project.freshSet() : undefined) ?? project?.set.value)?.chips ?? NO_TWIN;
    // Of the tracks that were stepped over during a build, only the last is still wanted.
    if (mustWait && request !== this.latestRequest) return;
    // New chips restart the board, so the music that was playing is started again.
    const music = modChips === this.lastModChips ? undefined : this.board.channels.value[musicChannel]?.track;
    this.lastModChips = modChips;
    if (music !== undefined) await this.board.send(commandFor(music), chips, modChips);
    await this.board.send(bytes, chips, modChips);
  }

  /** The music plays on, as it would in the game. Any other sound that was auditioned before stops. */
  async playTrack({ number, role, leadsTo = number }: TrackOutline, channel: number): Promise<void> {
    if (this.lastSound) await this.board.silence(this.lastSound.number, this.lastSound.channel);
    // A deferred track is heard only when music lets it in, so with no music the track that it leads to is played.
    const hasMusic = this.board.channels.value[this.game().musicChannel]?.track !== undefined;
    this.lastSound = role === 'effect' || role === 'callout' ? { number, channel } : undefined;
    await this.send(commandFor(role === 'deferred' && !hasMusic ? leadsTo : number));
  }

  async playStream(pointer: number, frameCount: number): Promise<void> {
    await this.board.audition(pointer, frameCount, this.game().chips, this.lastModChips);
  }

  async hear(hearsMod: boolean): Promise<void> {
    this.hearsMod.value = hearsMod;
    await this.board.hearTwin(hearsMod);
  }

  isPlaying(number: number): boolean {
    return this.board.channels.value.some(({ track }) => track === number);
  }
}
