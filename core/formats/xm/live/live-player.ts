import { ModulePlayer, type Call } from '../libopenmpt';
import type { LiveLibrary } from './live-library';

export interface SongPlace {
  readonly order: number;
  readonly row: number;
}

/** A song takes these settings round its loop, so they may differ from those with which it first came to the row. */
export interface CarriedSettings {
  readonly speed: number;
  readonly bpm: number;
  readonly globalVolume: number;
}

/** The library's "interactive" interface is a list of function pointers, of which these are used. */
const Interactive = { SetSpeed: 0, SetTempo: 1, SetGlobalVolume: 6, GetGlobalVolume: 7, SetChannelVolume: 8 } as const;
const INTERFACE_LENGTH = 16;
const POINTER_SIZE = 4;

const CONTROLS = {
  'load.skip_subsongs_init': '1',
  'seek.sync_samples': '1',
  // The library then gives no samples once at the song's end, and goes on from its loop when it is asked again.
  'play.at_end': 'continue',
};

/** A module in libopenmpt that can start at any row, and whose channels can be turned down while it plays. */
export class LivePlayer extends ModulePlayer {
  private extension = 0;
  private functions: readonly Call[] = [];

  constructor(
    private readonly live: LiveLibrary,
    rate: number,
  ) {
    super(live.library, { rate });
  }

  protected override create(file: number, size: number): number {
    const { library } = this;
    const controls = this.storeControls(CONTROLS);
    const interfaceSize = INTERFACE_LENGTH * POINTER_SIZE;
    const pointers = this.allocate(interfaceSize);
    const interfaceName = this.storeText('interactive');
    this.extension = library._openmpt_module_ext_create_from_memory(file, size, 0, 0, 0, 0, 0, 0, controls);
    if (this.extension === 0) return 0;
    library._openmpt_module_ext_get_interface(this.extension, interfaceName, pointers, interfaceSize);
    const list = new Uint32Array(library.HEAPU8.buffer, pointers, INTERFACE_LENGTH);
    this.functions = Array.from(list, this.live.functionAt);
    return library._openmpt_module_ext_get_module(this.extension);
  }

  protected override destroy(): void {
    this.library._openmpt_module_ext_destroy(this.extension);
  }

  private call(index: number, ...values: number[]): number {
    return this.functions[index]!(this.extension, ...values);
  }

  get carriedSettings(): CarriedSettings {
    return {
      speed: this.library._openmpt_module_get_current_speed(this.handle),
      bpm: this.library._openmpt_module_get_current_tempo(this.handle),
      globalVolume: this.call(Interactive.GetGlobalVolume),
    };
  }

  get place(): SongPlace {
    return {
      order: this.library._openmpt_module_get_current_order(this.handle),
      row: this.library._openmpt_module_get_current_row(this.handle),
    };
  }

  /** Moves a player that has not played yet. The library works out the tempo there, and the notes that still sound. */
  startAt({ order, row }: SongPlace, carried?: CarriedSettings): void {
    if (order > 0 || row > 0) this.library._openmpt_module_set_position_order_row(this.handle, order, row);
    if (!carried) return;
    this.call(Interactive.SetSpeed, carried.speed);
    this.call(Interactive.SetTempo, carried.bpm);
    this.call(Interactive.SetGlobalVolume, carried.globalVolume);
  }

  /**
   * Silences channels from the next tick on. The library's own muting would also freeze their notes, which would then
   * come back out of time. No effect in an XM file sets a channel's volume, so the song cannot undo this.
   */
  mute(isMuted: (channel: number) => boolean): void {
    const count = this.count('channels');
    for (let channel = 0; channel < count; channel++)
      this.call(Interactive.SetChannelVolume, channel, isMuted(channel) ? 0 : 1);
  }

  /**
   * Plays so many samples into `channels`, or into none. At the song's end it calls `goesOn` with the number of samples
   * so far, and goes on from the song's loop if that returns true.
   */
  play(length: number, channels: readonly Float32Array[], goesOn: (done: number) => boolean = () => true): void {
    let done = 0;
    let lastEnd = -1;
    while (done < length) {
      const count = this.playStereo(length - done, channels, done);
      done += count;
      if (count > 0) continue;
      // A song with no rows ends again at once.
      if (done === lastEnd || !goesOn(done)) return;
      lastEnd = done;
    }
  }
}
