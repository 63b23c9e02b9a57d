import { CHANNELS, NOTE_CUT, type Module, type Row } from '../../../core/formats/tbm/model';
import { GameBoy } from '../../../core/formats/tbm/play/game-boy';
import { registerWorklet, sampleRateOfWorklet, WorkletProcessor } from '../../playback/worklet-processor';
import { CHIP_PROCESSOR, SCOPE_LENGTH, type ChipRequest, type ChipState } from './chip-messages';

const ALL_CHANNELS = CHANNELS.map(() => true);
/** A preview goes on for this long after its cut, so that the pop can die away. */
const TAIL_SECONDS = 0.2;

class ChipProcessor extends WorkletProcessor<ChipRequest, ChipState> {
  /** The module is the first thing that the window sends. */
  private module!: Module;
  private song = 0;
  private audibleChannels: readonly boolean[] = ALL_CHANNELS;
  private playing: GameBoy | undefined;
  private preview: GameBoy | undefined;
  private previewEnd = Infinity;
  private readonly scopes = CHANNELS.map(() => new Float32Array(SCOPE_LENGTH));

  constructor() {
    super();
    this.listen();
  }

  protected override receive(request: ChipRequest): void {
    switch (request.kind) {
      case 'module':
        this.setModule(request.module, request.song);
        break;
      case 'audible':
        this.audibleChannels = request.channels;
        break;
      case 'play':
        this.playing = new GameBoy(this.module, this.module.songs[this.song]!, sampleRateOfWorklet(), request.from);
        if (request.repeatsPattern) this.playing.player.clock.repeatedOrder = request.from.order;
        break;
      case 'preview':
        this.previewRow(request.channel, request.row);
        break;
      case 'stop':
        this.playing = undefined;
        this.preview = undefined;
    }
  }

  /** Whatever is sounding goes on with the edited module. */
  private setModule(module: Module, song: number): void {
    const haveWavesChanged = JSON.stringify(module.waveforms) !== JSON.stringify(this.module?.waveforms);
    this.module = module;
    this.song = song;
    for (const { player } of [this.playing, this.preview].filter((each) => each !== undefined)) {
      player.module = module;
      if (haveWavesChanged) player.registers.invalidateWaveform();
    }
    this.playing?.player.clock.replaceSong(module.songs[song]!);
  }

  private previewRow(channel: number, row: Row): void {
    const isCut = row[0] === NOTE_CUT;
    if (!isCut) {
      const emptySong = { ...this.module.songs[this.song]!, tracks: new Map() };
      this.preview = new GameBoy(this.module, emptySong, sampleRateOfWorklet());
    }
    this.preview?.player.voices[channel]!.queueRow(row);
    this.previewEnd = isCut ? this.seconds + TAIL_SECONDS : Infinity;
  }

  protected override render(left: Float32Array, right: Float32Array): void {
    // Each scope moves its samples along, and the new ones are rendered into its end.
    const scopeTails = this.scopes.map((scope) => scope.copyWithin(0, left.length).subarray(-left.length).fill(0));
    this.preview?.render(left, right, ALL_CHANNELS, scopeTails);
    this.playing?.render(left, right, this.audibleChannels, scopeTails);
    if (this.playing?.player.clock.isHalted) this.playing = undefined;
    if (this.seconds > this.previewEnd) this.preview = undefined;
  }

  protected override get isIdle(): boolean {
    return !this.playing && !this.preview;
  }

  protected override get state(): ChipState {
    const clock = this.playing?.player.clock;
    return {
      place: clock && { order: clock.order, row: clock.row, fraction: clock.fraction },
      scopes: this.isIdle ? [] : this.scopes,
    };
  }
}

registerWorklet(CHIP_PROCESSOR, ChipProcessor);
