/** Plays the chosen instrument from the piano, and a song through the whole bank. Both follow every edit. */
import { onUnmounted, ref, shallowRef, watch, type Ref } from 'vue';
import { inFile } from '../../../core/base/problems/problem';
import { audibleAspects } from '../../../core/formats/wopl/compare';
import { bankOf, blankFile, Flag, instrumentAt } from '../../../core/formats/wopl/model';
import type { BankFile, BankKind, Instrument, Slot } from '../../../core/formats/wopl/model';
import { slotKey, type PlacedInstrument } from '../../../core/formats/wopl/placement';
import { readMidiFile } from '../../../core/midi/file';
import { DRUM_CHANNEL, noteOff, noteOn, type Message } from '../../../core/midi/messages';
import { timelineOf, type Timeline } from '../../../core/midi/sequence';
import type { IncomingFile } from '../../base/incoming-files';
import { nameOf } from '../../base/paths';
import { chooseMidiSong } from '../../midi/choose-song';
import { openSynth, type LiveSynth } from '../../midi/live-synth';
import type { BankContent } from './bank-content';

const TAP_MILLISECONDS = 450;

/** A component creates this in its setup, and it lasts until that component is unmounted. */
export class Audition {
  readonly synth: LiveSynth;
  readonly song = shallowRef<{ readonly name: string; readonly timeline: Timeline }>();
  readonly soundsChanges = ref(true);
  /** While this is set, the keys play it instead of the chosen instrument, with the settings of this file. */
  readonly preview = shallowRef<PlacedInstrument>();
  private readonly heldVelocities = new Map<number, number>();
  private last = { note: 60, velocity: 100 };
  private tapTimer: number | undefined;
  private isKit = false;

  constructor(
    label: string,
    private readonly content: BankContent,
    private readonly slot: Readonly<Ref<Slot>>,
  ) {
    this.synth = openSynth(label, 1);
    watch(
      () => content.measured,
      (file) => this.synth.post({ kind: 'bank', file }),
      { immediate: true },
    );
    watch(
      [() => this.preview.value ?? slotKey(slot.value), () => this.soundKey],
      ([choice], [earlierChoice]) => this.updateInstrument(choice === earlierChoice),
      { immediate: true },
    );
    onUnmounted(() => {
      clearTimeout(this.tapTimer);
      this.synth.dispose();
    });
  }

  private get kind(): BankKind {
    return (this.preview.value?.slot ?? this.slot.value).kind;
  }

  private get instrument(): Instrument | undefined {
    return this.preview.value?.instrument ?? instrumentAt(this.content.model.value, this.slot.value);
  }

  /** This text changes whenever the chosen instrument would sound different. */
  private get soundKey(): string {
    const file = this.content.model.value;
    return JSON.stringify([
      file.flags,
      file.volumeModel,
      this.instrument && audibleAspects(this.instrument, this.kind),
    ]);
  }

  /** Returns a bank with the chosen instrument in every slot, so that any key plays it even if it is marked blank. */
  private get keyboardBank(): BankFile {
    const file = this.content.model.value;
    const { kind, instrument } = this;
    const bank = instrument && { [kind]: [bankOf(() => ({ ...instrument, flags: instrument.flags & ~Flag.Blank }))] };
    return { ...blankFile(), flags: file.flags, volumeModel: file.volumeModel, ...bank };
  }

  private get channel(): number {
    return this.isKit ? DRUM_CHANNEL : 0;
  }

  /** Held keys are struck again, since most changes are heard only from a note's start. */
  private updateInstrument(isEdit: boolean): void {
    const noteOffs = [...this.heldVelocities.keys()].map((note) => noteOff(this.channel, note));
    this.isKit = this.kind === 'percussion';
    const noteOns = [...this.heldVelocities].map(([note, velocity]) => noteOn(this.channel, note, velocity));
    this.synth.post({ kind: 'audition', file: this.keyboardBank, messages: [...noteOffs, ...noteOns] });
    const isSongPlaying = this.synth.state.value?.isPlaying;
    const userHoldsKeys = this.heldVelocities.size > 0 && !this.tapTimer;
    if (isEdit && this.soundsChanges.value && !isSongPlaying && !userHoldsKeys) this.tap();
  }

  private send(message: Message): void {
    this.synth.play({ kind: 'audition', messages: [message] });
  }

  private endTap(): void {
    if (this.tapTimer === undefined) return;
    clearTimeout(this.tapTimer);
    this.tapTimer = undefined;
    this.release(this.last.note);
  }

  press(note: number, velocity: number): void {
    this.endTap();
    this.last = { note, velocity };
    this.heldVelocities.set(note, velocity);
    this.send(noteOn(this.channel, note, velocity));
  }

  release(note: number): void {
    if (this.heldVelocities.delete(note)) this.send(noteOff(this.channel, note));
  }

  /** Plays the last note again, briefly. */
  tap(): void {
    if (this.tapTimer === undefined) this.press(this.last.note, this.last.velocity);
    clearTimeout(this.tapTimer);
    this.tapTimer = window.setTimeout(() => this.endTap(), TAP_MILLISECONDS);
  }

  async openSong(file: IncomingFile): Promise<void> {
    const bytes = await chooseMidiSong(file.path, await file.read());
    if (!bytes) return;
    this.song.value = { name: nameOf(file.path), timeline: inFile(file.path, () => timelineOf(readMidiFile(bytes))) };
    this.playSong();
  }

  playSong(): void {
    this.synth.post({ kind: 'silence' });
    this.synth.play({ kind: 'play', timeline: this.song.value!.timeline, from: 0, loops: true });
  }
}
