/** Wraps the parts of libopenmpt's C interface that Romsmith uses. */
import { InputError } from '../../base/problems/problem';

/** Every argument and result is a number, or an address in the library's memory. */
type Call = (...values: number[]) => number;
type CallName =
  | 'create_from_memory2'
  | 'destroy'
  | 'select_subsong'
  | 'set_repeat_count'
  | 'set_render_param'
  | 'read_float_mono'
  | 'read_float_stereo'
  | 'get_metadata'
  | 'get_duration_seconds'
  | 'get_current_order'
  | 'get_current_row'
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

const BLOCK_LENGTH = 4096;
const FLOAT_SIZE = 4;
const INTERPOLATION_PARAMETER = 3;
const SINC_TAPS = 8;
const FOREVER = -1;

let loading: Promise<Libopenmpt> | undefined;

/**
 * The package's own entry can only play a module's first song once, and its `exports` hide the library behind it. So
 * the library is imported by its path, and the build bundles it.
 */
export function loadLibopenmpt(): Promise<Libopenmpt> {
  // @ts-expect-error The package has no types for this file.
  loading ??= import('../../../node_modules/@audio/decode-mod/src/mod.wasm.js').then(
    (file: { default(settings: object): Promise<Libopenmpt> }) =>
      // The library would otherwise print its remarks on a file among a command's output.
      file.default({ print: () => undefined, printErr: () => undefined }),
  );
  return loading;
}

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
  private handle = 0;
  private left = 0;
  private right = 0;

  constructor(
    private readonly library: Libopenmpt,
    private readonly settings: PlayerSettings,
  ) {}

  load(bytes: Uint8Array): void {
    const { library } = this;
    const { songIndex, repeats, isSilent } = this.settings;
    const controls = this.storeControls({ 'load.skip_samples': isSilent ? '1' : '0', 'play.at_end': 'stop' });
    const file = this.store(bytes);
    this.handle = library._openmpt_module_create_from_memory2(file, bytes.length, 0, 0, 0, 0, 0, 0, controls);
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

  dispose(): void {
    if (this.handle !== 0) this.library._openmpt_module_destroy(this.handle);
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
    const { library, handle, left, right } = this;
    const channels = [new Float32Array(length), new Float32Array(length)];
    this.inBlocks(length, (wanted, done) => {
      const count = library._openmpt_module_read_float_stereo(handle, this.settings.rate, wanted, left, right);
      for (const [channel, address] of [left, right].entries()) {
        const start = address / FLOAT_SIZE;
        channels[channel]!.set(library.HEAPF32.subarray(start, start + count), done);
      }
      return count;
    });
    return channels;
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

  private allocate(size: number): number {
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

  private storeText(text: string): number {
    return this.store(new TextEncoder().encode(`${text}\0`));
  }

  /** The library takes its first settings as pairs of addresses, which end with two zeros. */
  private storeControls(controls: Readonly<Record<string, string>>): number {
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
