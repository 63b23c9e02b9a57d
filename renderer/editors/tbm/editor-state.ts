/** The state of an open module: which song, instrument and waveform are chosen, and the chip that plays them. */
import { computed, onUnmounted, ref, shallowRef, watch, type ShallowRef } from 'vue';
import { clamp } from '../../../core/base/clamp';
import { topNoteOf } from '../../../core/formats/tbm/edit';
import { effectTypeOf } from '../../../core/formats/tbm/effects';
import { MODULE_HIDING } from '../../../core/formats/tbm/hidden';
import { CHANNELS, NOTE_CUT, type Instrument, type Module, type Song } from '../../../core/formats/tbm/model';
import type { SongPosition } from '../../../core/formats/tbm/play/rows';
import { readModule } from '../../../core/formats/tbm/read';
import { writeModule } from '../../../core/formats/tbm/write';
import { ModelContent } from '../../documents/model-content';
import { WorkletPlayer } from '../../playback/worklet-player';
import { useOncePerFrame } from '../../widgets/once-per-frame';
import { CHIP_PROCESSOR, type ChipRequest, type ChipState } from './chip-messages';
import url from './chip-worklet?worker&url';

export type ModuleContent = ModelContent<Module>;

export const NO_INSTRUMENT = -1;
export const PANES = ['Pattern', 'Instruments', 'Waveforms', 'Song'] as const;

export const loadModule = (path: string, bytes: Uint8Array): ModuleContent =>
  new ModelContent(path, bytes, readModule, writeModule, MODULE_HIDING);

/** A component creates this in its setup, and it lasts until that component is unmounted. */
export class TrackerEditorState {
  readonly chip: WorkletPlayer<ChipRequest, ChipState>;
  readonly pane = ref<(typeof PANES)[number]>('Pattern');
  readonly instrumentId = ref(NO_INSTRUMENT);
  readonly waveformId = ref(0);
  readonly audibleChannels = shallowRef<readonly boolean[]>(CHANNELS.map(() => true));
  private readonly chosenSong = ref(0);
  readonly songIndex = computed({
    get: () => Math.min(this.chosenSong.value, this.module.songs.length - 1),
    set: (index) => {
      this.chip.post({ kind: 'stop' });
      this.chosenSong.value = index;
    },
  });
  readonly chipState: Readonly<ShallowRef<ChipState | undefined>>;
  readonly place = computed(() => this.chipState.value?.place);
  readonly isPlaying = computed(() => this.place.value !== undefined);
  /** This keeps the custom tick rate of each song, and of the module, while a system's rate is chosen instead. */
  readonly formerRates = new Map<number | 'module', number>();
  private previewed: { channel: number; key: unknown } | undefined;

  constructor(
    label: string,
    private readonly content: ModuleContent,
  ) {
    this.chip = new WorkletPlayer({ label, url, processor: CHIP_PROCESSOR, stop: { kind: 'stop' } });
    this.chipState = useOncePerFrame(() => this.chip.state.value);
    this.instrumentId.value = this.module.instruments[0]?.id ?? NO_INSTRUMENT;
    watch([content.model, this.songIndex], ([module, song]) => this.chip.post({ kind: 'module', module, song }), {
      immediate: true,
      flush: 'sync',
    });
    watch(this.audibleChannels, (channels) => this.chip.post({ kind: 'audible', channels }));
    onUnmounted(() => this.chip.dispose());
  }

  get module(): Module {
    return this.content.model.value;
  }

  get song(): Song {
    return this.module.songs[this.songIndex.value]!;
  }

  edit(changes: Partial<Module>): void {
    this.content.edit({ ...this.module, ...changes });
  }

  editSong(changes: Partial<Song>): void {
    if (changes !== this.song)
      this.editSongs(this.module.songs.with(this.songIndex.value, { ...this.song, ...changes }));
  }

  /** Replaces the songs with edited copies of them. */
  editSongs(songs: readonly Song[]): void {
    const { major, minor, songs: before } = this.module;
    const gainsVolumeEffect = ({ tracks }: Song, at: number): boolean =>
      tracks !== before[at]!.tracks && usesVolumeEffect(tracks);
    // Revision 1.0 has no Jxy effect, so using it makes the module revision 1.1.
    const needsMinor1 = major === 1 && minor === 0 && songs.some(gainsVolumeEffect);
    this.edit({ songs, minor: needsMinor1 ? 1 : minor });
  }

  /** Returns the module's instruments, with this one in the place of the one that has its id. */
  instrumentsWith(changed: Instrument): Instrument[] {
    return this.module.instruments.map((each) => (each.id === changed.id ? changed : each));
  }

  editInstrument(changed: Instrument): void {
    this.edit({ instruments: this.instrumentsWith(changed) });
  }

  /** Lets the chip play changes that are not yet an edit. Without any, it goes back to the module as it is. */
  audition(changes?: Partial<Module>): void {
    this.chip.post({ kind: 'module', module: { ...this.module, ...changes }, song: this.songIndex.value });
  }

  /** Chooses the next or the previous instrument, and wraps around at the ends. */
  stepInstrument(by: 1 | -1): void {
    const ids = this.module.instruments.map(({ id }) => id);
    const at = ids.indexOf(this.instrumentId.value);
    this.instrumentId.value = ids.at(at < 0 ? 0 : (at + by) % ids.length) ?? NO_INSTRUMENT;
  }

  play(from: SongPosition = { order: 0, row: 0 }, repeatsPattern = false): void {
    this.chip.play({ kind: 'play', from, repeatsPattern });
  }

  toggleMute(channel: number): void {
    this.audibleChannels.value = this.audibleChannels.value.with(channel, !this.audibleChannels.value[channel]);
  }

  isSolo(channel: number): boolean {
    return this.audibleChannels.value.every((isAudible, each) => isAudible === (each === channel));
  }

  toggleSolo(channel: number): void {
    const wasSolo = this.isSolo(channel);
    this.audibleChannels.value = CHANNELS.map((each) => wasSolo || each === channel);
  }

  /**
   * Sounds a note until `endPreview` is called with the same `key`. With a `waveform`, it plays that instead of the
   * instrument.
   */
  preview(key: unknown, channel: number, note: number, waveform?: number): void {
    const instrumentAndEffect =
      waveform === undefined ? [this.instrumentId.value + 1, 0, 0] : [0, effectTypeOf('E'), waveform];
    this.previewed = { channel, key };
    this.chip.play({
      kind: 'preview',
      channel,
      row: [clamp(note, 0, topNoteOf(channel)) + 1, ...instrumentAndEffect, 0, 0, 0, 0],
    });
  }

  endPreview(key: unknown = this.previewed?.key): void {
    if (!this.previewed || this.previewed.key !== key) return;
    this.chip.post({ kind: 'preview', channel: this.previewed.channel, row: [NOTE_CUT, 0, 0, 0, 0, 0, 0, 0] });
    this.previewed = undefined;
  }
}

function usesVolumeEffect(tracks: Song['tracks']): boolean {
  return [...tracks.values()].some((rows) =>
    [...rows.values()].some((row) => [row[2], row[4], row[6]].includes(effectTypeOf('J'))),
  );
}
