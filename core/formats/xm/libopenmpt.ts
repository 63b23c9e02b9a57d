/** Wraps the parts of libopenmpt's C interface that Romsmith uses. */
import { InputError } from '../../base/problems/problem';

/** Every argument and result is a number, or an address in the library's memory. */
export type Call = (...values: number[]) => number;
type CallName =
  | 'create_from_memory2'
  | 'destroy'
  | 'ext_create_from_memory'
  | 'ext_destroy'
  | 'ext_get_module'
  | 'ext_get_interface'
  | 'select_subsong'
  | 'set_position_order_row'
  | 'set_repeat_count'
  | 'set_render_param'
  | 'read_float_mono'
  | 'read_float_stereo'
  | 'get_metadata'
  | 'get_duration_seconds'
  | 'get_current_order'
  | 'get_current_row'
  | 'get_current_speed'
  | 'get_current_tempo'
  | `get_num_${Counted}`;

export type Counted = 'subsongs' | 'channels' | 'orders' | 'patterns' | 'instruments' | 'samples';

export type Libopenmpt = Readonly<Record<`_openmpt_module_${CallName}`, Call>> & {
  readonly HEAPU8: Uint8Array;
  readonly HEAPF32: Float32Array;
  readonly _malloc: Call;
  readonly _free: Call;
  readonly _openmpt_free_string: Call;
  UTF8ToString(address: number): string;
};

/** Without these settings, the library prints its remarks on a file among a command's output. */
export const QUIET = { print: () => undefined, printErr: () => undefined };

const BLOCK_LENGTH = 4096;
const FLOAT_SIZE = 4;
const INTERPOLATION_PARAMETER = 3;
const SINC_TAPS = 8;
const FOREVER = -1;

export interface PlayerSettings {
  readonly rate: number;
  /** This counts from 0. */
  readonly songIndex?: number;
  /** The song goes on past its end, as it does in a game. */
  readonly repeats?: boolean;
  /** The samples are not loaded, so the song keeps its timing and plays many times faster. */
  readonly isSilent?: boolean;
}

/** One module, loaded into the library. `withPlayer` makes one, and frees its memory afterwards. */
export class ModulePlayer {
  private readonly allocations: number[] = [];
  protected handle = 0;
  private left = 0;
  private right = 0;

  constructor(
    protected readonly library: Libopenmpt,
    private readonly settings: PlayerSettings,
  ) {}

  load(bytes: Uint8Array): void {
    const { library } = this;
    const { songIndex, repeats } = this.settings;
    this.handle = this.create(this.store(bytes), bytes.length);
    if (this.handle === 0)
      throw new InputError({
        code: 'unsupported',
        problem: 'libopenmpt cannot play it',
        remedy: 'Save it anew from a tracker.',
      });
    this.left = this.allocate(BLOCK_LENGTH * FLOAT_SIZE);
    this.right = this.allocate(BLOCK_LENGTH * FLOAT_SIZE);
    library._openmpt_module_set_render_param(this.handle, INTERPOLATION_PARAMETER, SINC_TAPS);
    library._openmpt_module_set_repeat_count(this.handle, repeats ? FOREVER : 0);
    if (songIndex) this.selectSong(songIndex);
  }

  /** Returns the library's handle for a file that lies in its memory, or 0 if it refuses the file. */
  protected create(file: number, size: number): number {
    const skipsSamples = this.settings.isSilent ? '1' : '0';
    const controls = this.storeControls({ 'load.skip_samples': skipsSamples, 'play.at_end': 'stop' });
    return this.library._openmpt_module_create_from_memory2(file, size, 0, 0, 0, 0, 0, 0, controls);
  }

  protected destroy(): void {
    this.library._openmpt_module_destroy(this.handle);
  }

  dispose(): void {
    if (this.handle !== 0) this.destroy();
    for (const address of this.allocations) this.library._free(address);
  }

  selectSong(index: number): void {
    this.library._openmpt_module_select_subsong(this.handle, index);
  }

  count(what: Counted): number {
    return this.library[`_openmpt_module_get_num_${what}`](this.handle);
  }

  text(key: 'title' | 'artist' | 'tracker' | 'type_long'): string {
    const address = this.library._openmpt_module_get_metadata(this.handle, this.storeText(key));
    const text = this.library.UTF8ToString(address);
    this.library._openmpt_free_string(address);
    return text.replace(/\p{Cc}/gu, ' ').trim();
  }

  /** The library works this out without playing the song, so it is not exact at every rate. */
  get estimatedSeconds(): number {
    return this.library._openmpt_module_get_duration_seconds(this.handle);
  }

  /** This names the order and the row to which the last sample that was played belongs. */
  get position(): string {
    const order = this.library._openmpt_module_get_current_order(this.handle);
    const row = this.library._openmpt_module_get_current_row(this.handle);
    return `${order}:${row}`;
  }

  /** Plays so many samples without keeping them. It returns how many there were, which is fewer at the song's end. */
  skip(length: number): number {
    return this.inBlocks(length, (wanted) =>
      this.library._openmpt_module_read_float_mono(this.handle, this.settings.rate, wanted, this.left),
    );
  }

  /** Plays so many samples, and returns the left channel and the right. They are silent after the song's end. */
  render(length: number): Float32Array[] {
    const channels = [new Float32Array(length), new Float32Array(length)];
    this.playStereo(length, channels);
    return channels;
  }

  /** Plays so many samples into `channels` from `offset` on, or into none. It returns how many there were. */
  protected playStereo(length: number, channels: readonly Float32Array[], offset = 0): number {
    const { library, handle, left, right } = this;
    return this.inBlocks(length, (wanted, done) => {
      const count = library._openmpt_module_read_float_stereo(handle, this.settings.rate, wanted, left, right);
      channels.forEach((samples, channel) => {
        const start = (channel === 0 ? left : right) / FLOAT_SIZE;
        samples.set(library.HEAPF32.subarray(start, start + count), offset + done);
      });
      return count;
    });
  }

  private inBlocks(length: number, play: (wanted: number, done: number) => number): number {
    let done = 0;
    while (done < length) {
      const wanted = Math.min(BLOCK_LENGTH, length - done);
      const count = play(wanted, done);
      done += count;
      if (count < wanted) break;
    }
    return done;
  }

  protected allocate(size: number): number {
    const address = this.library._malloc(size);
    if (address === 0)
      throw new InputError({
        code: 'over-limit',
        problem: "it does not fit in libopenmpt's memory",
        remedy: 'Export it as WAV from a tracker.',
      });
    this.allocations.push(address);
    return address;
  }

  private store(bytes: Uint8Array): number {
    const address = this.allocate(bytes.length);
    this.library.HEAPU8.set(bytes, address);
    return address;
  }

  /** The text must be ASCII, because the audio thread has no `TextEncoder`. */
  protected storeText(text: string): number {
    return this.store(Uint8Array.from(`${text}\0`, (character) => character.charCodeAt(0)));
  }

  /** The library takes its first settings as pairs of addresses, which end with two zeros. */
  protected storeControls(controls: Readonly<Record<string, string>>): number {
    const addresses = Object.entries(controls).flatMap((pair) => pair.map((text) => this.storeText(text)));
    return this.store(new Uint8Array(Uint32Array.of(...addresses, 0, 0).buffer));
  }
}

export function withPlayer<Result>(
  library: Libopenmpt,
  bytes: Uint8Array,
  settings: PlayerSettings,
  use: (player: ModulePlayer) => Result,
): Result {
  const player = new ModulePlayer(library, settings);
  try {
    player.load(bytes);
    return use(player);
  } finally {
    player.dispose();
  }
}
