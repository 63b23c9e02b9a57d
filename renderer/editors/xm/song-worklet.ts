/** Runs libopenmpt on the audio thread. */
import { loadLiveLibrary } from '../../../core/formats/xm/live/live-library';
import { LiveSong } from '../../../core/formats/xm/live/live-song';
import { registerWorklet, sampleRateOfWorklet, WorkletProcessor } from '../../playback/worklet-processor';
import { SONG_PROCESSOR, type SongRequest, type SongState } from './song-messages';

// libopenmpt reads this clock to seed its random numbers, and the audio thread has none.
globalThis.performance ??= { now: () => Date.now() } as Performance;

class SongProcessor extends WorkletProcessor<SongRequest, SongState> {
  private song: LiveSong | undefined;

  constructor() {
    super();
    loadLiveLibrary().then(
      (library) => {
        this.song = new LiveSong(library, sampleRateOfWorklet());
        this.listen();
      },
      (error: unknown) => this.report(error),
    );
  }

  protected override receive(request: SongRequest): void {
    const song = this.song!;
    if (request.kind === 'load') song.load(request.bytes);
    else if (request.kind === 'mute') song.mute(request.channels);
    else if (request.kind === 'repeat') song.repeats = request.repeats;
    else if (request.kind === 'play') song.play(request.from);
    else song.stop();
  }

  protected override render(left: Float32Array, right: Float32Array): void {
    try {
      this.song!.render([left, right]);
    } catch (error) {
      this.report(error);
    }
  }

  protected override get isIdle(): boolean {
    return !this.song?.isPlaying;
  }

  protected override get state(): SongState {
    return { place: this.song?.place, hasEnded: this.song?.hasEnded ?? false };
  }
}

registerWorklet(SONG_PROCESSOR, SongProcessor);
