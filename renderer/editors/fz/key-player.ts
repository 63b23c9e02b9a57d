/** Sounds the voices that the keys of the piano start, through the transport. */
import { FULL_SCALE } from '../../../core/audio/sound';
import { SONG_RATE } from '../../../core/audio/song';
import type { Dump } from '../../../core/formats/fz/dump';
import type { PlayedVoice } from '../../../core/formats/fz/playing';
import { toInt16Samples } from '../../playback/clip-player';
import { outputAt, useTransport, type Player } from '../../playback/transport';

/** An FZ sounds this many voices at once. */
const POLYPHONY = 8;
/** This leaves room for a chord. */
const VOICE_GAIN = 0.5;
/** A released note fades for this long, so that it does not click. */
const RELEASE_SECONDS = 0.03;

interface Note {
  readonly key: number;
  readonly source: AudioBufferSourceNode;
  readonly gain: GainNode;
}

export class KeyPlayer {
  /** The oldest note comes first. */
  private readonly held = new Set<Note>();
  private soundingCount = 0;
  private player: Player | undefined;
  private cache = { dump: undefined as Dump | undefined, buffers: new Map<number, AudioBuffer>() };

  constructor(private readonly label: string) {}

  press(dump: Dump, key: number, voices: readonly PlayedVoice[]): void {
    this.release(key);
    if (voices.length === 0) return;
    this.player ??= { label: this.label, output: outputAt(SONG_RATE), stop: () => this.releaseAll() };
    useTransport().claim(this.player);
    for (const voice of voices.slice(0, POLYPHONY)) {
      const [oldest] = this.held;
      if (oldest && this.held.size >= POLYPHONY) this.fadeOut(oldest);
      this.start(this.player, key, this.bufferOf(dump, voice), voice);
    }
  }

  release(key: number): void {
    for (const note of this.held) if (note.key === key) this.fadeOut(note);
  }

  releaseAll(): void {
    for (const note of this.held) this.fadeOut(note);
  }

  private bufferOf(dump: Dump, { voice, range, isReversed, sampleRate }: PlayedVoice): AudioBuffer {
    if (this.cache.dump !== dump) this.cache = { dump, buffers: new Map() };
    const known = this.cache.buffers.get(voice);
    if (known) return known;
    const integers = toInt16Samples(dump.wave.subarray(range.start * 2, range.end * 2));
    const buffer = new AudioBuffer({ length: integers.length, sampleRate });
    const samples = buffer.getChannelData(0);
    for (let at = 0; at < integers.length; at++) samples[at] = integers[at]! / FULL_SCALE;
    if (isReversed) samples.reverse();
    this.cache.buffers.set(voice, buffer);
    return buffer;
  }

  private start(player: Player, key: number, buffer: AudioBuffer, { loop, speed, sampleRate }: PlayedVoice): void {
    const { context } = player.output;
    const looping = loop && { loop: true, loopStart: loop.start / sampleRate, loopEnd: loop.end / sampleRate };
    const source = new AudioBufferSourceNode(context, { buffer, playbackRate: speed, ...looping });
    const note = { key, source, gain: new GainNode(context, { gain: VOICE_GAIN }) };
    source.connect(note.gain).connect(player.output);
    source.onended = () => {
      note.gain.disconnect();
      this.held.delete(note);
      if (--this.soundingCount === 0) useTransport().release(player);
    };
    this.held.add(note);
    this.soundingCount++;
    source.start();
  }

  private fadeOut(note: Note): void {
    const now = note.source.context.currentTime;
    note.gain.gain.setValueAtTime(VOICE_GAIN, now).linearRampToValueAtTime(0, now + RELEASE_SECONDS);
    note.source.stop(now + RELEASE_SECONDS);
    this.held.delete(note);
  }
}
