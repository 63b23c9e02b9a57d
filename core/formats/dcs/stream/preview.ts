/** Encodes a source and decodes it again, so that the two can be compared by ear and by eye. */
import { FULL_SCALE, toInt16Sample, type Sound } from '../../../audio/sound';
import { decodeStreams } from './decode';
import { encodeStream } from './encoder/encode';
import { OVERLAP_LENGTH } from './frame';
import { noiseToMask } from './noise-to-mask';
import { copyIfPlayable, prepareSound, type EncodedSource, type PreparedSound, type SourceSettings } from './source';

export interface Scores {
  /**
   * These are the signal-to-noise ratio and the mean noise-to-mask ratio, in dB. They are absent for silence or no
   * noise.
   */
  readonly snr?: number;
  readonly nmr?: number;
}

/** This says how the samples of a preview relate to those of its source file. */
export interface PreviewLayout {
  /** An intro is a stream of its own, which takes this many samples at the start, and this many bytes. */
  readonly introLength: number;
  readonly introSize: number;
  /** The loop is heard this many times after that. */
  readonly passes: number;
  /** `Loudness` changed the level by this many dB. */
  readonly levelling: number;
}

interface EncodedSection extends Pick<PreparedSound, 'samples' | 'levelling'> {
  readonly encoded: EncodedSource;
}

export interface StreamPreview extends Scores {
  /** The two are aligned and at the same level, so that their difference is the encoder's noise. */
  readonly source: Int16Array;
  readonly decoded: Int16Array;
  readonly layout: PreviewLayout;
  readonly encoded: EncodedSource;
}

function score(source: Float32Array, noise: Float32Array): Scores {
  const energy = (samples: Float32Array): number => samples.reduce((sum, sample) => sum + sample * sample, 0);
  const snr = 10 * Math.log10(energy(source) / energy(noise));
  if (!Number.isFinite(snr)) return {};
  return { snr, nmr: noiseToMask(source, noise) };
}

function encodeSection(sound: Sound, settings: SourceSettings, copied?: EncodedSource): EncodedSection {
  const { samples, loop, hasIntro, levelling } = prepareSound(sound, copied ? { format: settings.format } : settings);
  const encoded = copied ?? { ...encodeStream(samples, { ...settings, isLoop: loop !== undefined }), loop, hasIntro };
  return { samples, encoded, levelling };
}

export function previewStream(
  bytes: Uint8Array,
  settings: SourceSettings,
  readSound: (bytes: Uint8Array) => Sound,
): StreamPreview {
  const sound = readSound(bytes);
  const main = encodeSection(sound, settings, copyIfPlayable(bytes, settings));
  const { encoded } = main;
  const intro = encoded.hasIntro ? encodeSection(sound, { ...settings, section: 'intro', loop: undefined }) : undefined;
  const sections = intro ? [intro, main] : [main];
  const introLength = intro?.samples.length ?? 0;
  const samples = new Float32Array(introLength + main.samples.length);
  for (const section of sections) {
    const offset = section === main ? introLength : 0;
    for (let i = 0; i < section.samples.length; i++) samples[offset + i] = section.samples[i]! * section.encoded.gain;
  }
  const parts = sections.flatMap((section) => section.encoded.parts);
  // A loop's last samples are completed by its first frame.
  const played = decodeStreams(encoded.loop ? [...parts, encoded.parts[0]!] : parts, settings.format);
  const decoded = played.samples.slice(OVERLAP_LENGTH, OVERLAP_LENGTH + samples.length);
  const source = new Int16Array(samples.length);
  const noise = new Float32Array(samples.length);
  for (let i = 0; i < samples.length; i++) {
    source[i] = toInt16Sample(samples[i]!);
    noise[i] = samples[i]! - decoded[i]! / FULL_SCALE;
  }
  const layout = {
    introLength,
    introSize: intro?.encoded.size ?? 0,
    passes: encoded.loop?.passes ?? 1,
    levelling: main.levelling ?? 0,
  };
  return { source, decoded, encoded, layout, ...score(samples, noise) };
}
