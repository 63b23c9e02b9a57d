/**
 * Vorbis, Opus and FLAC share one kind of tag: the encoder's name, a count, and texts of the form NAME=value. Each text
 * follows its size, and all numbers are four bytes, little-endian. No standard gives names for a loop, so those here
 * are the ones that game engines read.
 */
import { joinBytes } from '../base/binary/join';
import { ByteReader } from '../base/binary/reader';
import { ByteWriter } from '../base/binary/writer';
import { tryOrUndefined, warning } from '../base/problems/problem';
import { hex } from '../base/text/wording';
import type { OnFinding } from './mending';
import { loopWithin, validRootNote, type SamplerSettings } from './sampler-chunks';
import type { SoundProperties } from './sound';
import type { Tags } from './tags';

/** The keys are in upper case, without the underscores, hyphens and spaces by which spellings differ. */
export type Comments = ReadonlyMap<string, string>;

/** A longer comment is a picture or lyrics, and is not worth decoding. */
const MAX_SETTING_SIZE = 256;
const PING_PONG = 'pingpong';
const SPEAKER_MASK = 'WAVEFORMATEXTENSIBLE_CHANNEL_MASK';
const COMMENT_NAMES: Readonly<Record<string, string>> = { YEAR: 'DATE', TRACK: 'TRACKNUMBER' };

export const keyOf = (name: string): string => name.toUpperCase().replace(/[-_ ]/g, '');

/** Returns the short comments. Damaged ones are no reason to refuse the audio, so it stops at the first of those. */
export function readComments(block: Uint8Array): Comments {
  const comments = new Map<string, string>();
  const reader = new ByteReader(block, 'little');
  const takeText = (): Uint8Array => reader.take(reader.unsigned(4, 'the tags'), 'the tags');
  tryOrUndefined(() => {
    takeText();
    for (let left = reader.unsigned(4, 'the tags'); left > 0; left--) {
      const text = takeText();
      if (text.length === 0 || text.length > MAX_SETTING_SIZE) continue;
      // Editors that offer only fixed fields make people type a loop into the one for a comment.
      const [, name, value] = /^(?:COMMENT=(?=LOOP))?([^=]+)=(.*)$/is.exec(new TextDecoder().decode(text)) ?? [];
      if (name && value?.trim()) comments.set(keyOf(name), value.trim());
    }
  });
  return comments;
}

/** A whole number counts samples. With a point or a colon it is a time, such as 2.5, 1:02.5 or 0:01:02.5. */
function parsePosition(text: string, sampleRate: number): number {
  if (/^-?\d+$/.test(text)) return Number(text);
  if (!/^(\d*:){0,2}\d*(\.\d*)?$/.test(text)) return NaN;
  return Math.round(text.split(':').reduce((seconds, part) => seconds * 60 + Number(part), 0) * sampleRate);
}

export function readCommentSampler(
  comments: Comments,
  { length, sampleRate }: { readonly length: number; readonly sampleRate: number },
  onFinding?: OnFinding,
): SamplerSettings {
  const position = (...names: string[]): number | undefined => {
    const text = names.map((name) => comments.get(name)).find(Boolean);
    return text === undefined ? undefined : parsePosition(text, sampleRate);
  };
  const rootNote = validRootNote(Number(comments.get('ROOTNOTE')));
  const milliseconds = comments.get('LOOPMS');
  const start =
    position('LOOPSTART', 'LOOPBEGIN', 'LOOPPOINT') ??
    (milliseconds === undefined ? undefined : Math.round((Number(milliseconds) * sampleRate) / 1000));
  // A length or an end of 0 or -1 is how some programs say that the loop runs to the end of the sound.
  const ifPositive = (value: number | undefined): number | undefined =>
    value !== undefined && value <= 0 ? undefined : value;
  const loopLength = ifPositive(position('LOOPLENGTH', 'LOOPLEN'));
  const statedEnd = ifPositive(position('LOOPEND'));
  if ((start ?? loopLength ?? statedEnd) === undefined) return { rootNote };
  const end = loopLength === undefined ? (statedEnd ?? length) : (start ?? 0) + loopLength;
  const loop = loopWithin(length, start ?? 0, end, comments.get('LOOPMODE')?.toLowerCase() === PING_PONG);
  if (!loop) {
    const problem = 'its loop tags name no part of the sound, so it is read without a loop';
    onFinding?.(warning('invalid-value', problem, 'Give LOOPSTART and LOOPLENGTH in samples.'));
  }
  return { loop, rootNote };
}

export function readSpeakerMask(comments: Comments): number | undefined {
  const text = comments.get(keyOf(SPEAKER_MASK)) ?? '';
  return /^0x[\da-f]{1,8}$/i.test(text) ? Number(text) : undefined;
}

export function writeComments({ loop, rootNote, speakerMask, channelCount }: SoundProperties, tags: Tags): Uint8Array {
  const settings = {
    LOOPSTART: loop?.start,
    LOOPLENGTH: loop && loop.end - loop.start,
    LOOPMODE: loop?.isPingPong ? PING_PONG : undefined,
    ROOTNOTE: rootNote,
    [SPEAKER_MASK]: speakerMask && channelCount > 2 ? `0x${hex(speakerMask, 4)}` : undefined,
  };
  // A source's own loop tags would be wrong at another rate, and a name may hold only some of ASCII.
  const kept = Object.entries(tags)
    .filter(([name]) => /^[ -<>-}]+$/.test(name) && !/^(LOOP|ROOTNOTE$)/.test(keyOf(name)))
    .map(([name, value]) => [COMMENT_NAMES[name.toUpperCase()] ?? name.toUpperCase(), value] as const);
  const texts = [...kept, ...Object.entries(settings)].flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${value}`,
  );
  const word = (value: number): Uint8Array => new ByteWriter(new Uint8Array(4), 'little').unsigned(4, value).bytes;
  const sized = (text: string): Uint8Array[] => {
    const encoded = new TextEncoder().encode(text);
    return [word(encoded.length), encoded];
  };
  return joinBytes([...sized('Romsmith'), word(texts.length), ...texts.flatMap(sized)]);
}
