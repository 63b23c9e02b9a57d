/** Works out what a key of an FZ plays: which audio, how fast, and with which loop. */
import { clamp } from '../../base/clamp';
import { littleEndian } from '../../base/binary/reader';
import { readBank } from './bank';
import { findVoiceFault } from './check';
import { banksOf, voicesOf, type Dump } from './dump';
import { TUNING_STEPS_PER_SEMITONE } from './root-note';
import { FOREVER, LOOPS, readVoice, VoiceMode, VoiceOffset, type SampleRange } from './voice';

/** A loop with this time repeats until its key is released. */
const WHILE_HELD = 1023;

export interface Playable {
  readonly kind: 'Bank' | 'Voice';
  readonly index: number;
}

export interface PlayedVoice {
  readonly voice: number;
  /** This is the played part of the dump's audio, counted in samples. */
  readonly range: SampleRange;
  readonly isReversed: boolean;
  /** The loop counts from the start of the played part. */
  readonly loop?: SampleRange;
  readonly sampleRate: number;
  /** This is the factor on the sample rate that gives the key's pitch. */
  readonly speed: number;
}

/** Returns the loop in which a held key stays: the first that has no time limit, or else the last one. */
function heldLoopOf(bytes: Uint8Array, range: SampleRange): SampleRange | undefined {
  const { loops, sustainLoop, lastLoop } = readVoice(bytes);
  const timeOf = (loop: number): number =>
    littleEndian(bytes.subarray(VoiceOffset.loopTimes + loop * 2).subarray(0, 2));
  const used = LOOPS.filter((index) => {
    const { start, end } = loops[index]!;
    const isReached = index <= lastLoop || index === sustainLoop;
    return isReached && start >= range.start && start < Math.min(end, range.end);
  });
  const held = used.find((index) => index === sustainLoop || [WHILE_HELD, FOREVER].includes(timeOf(index)));
  const loop = loops[held ?? used.at(-1) ?? -1];
  return loop && { start: loop.start - range.start, end: Math.min(loop.end, range.end) - range.start };
}

function playVoice(dump: Dump, index: number, key: number, rootKey?: number): PlayedVoice | undefined {
  const bytes = voicesOf(dump)[index];
  if (!bytes) return undefined;
  const voice = readVoice(bytes);
  if (voice.mode === VoiceMode.Silent || findVoiceFault(voice, dump)) return undefined;
  const storedEnd = Math.min(voice.waveEnd, dump.wave.length >> 1);
  const start = Math.max(voice.playStart, voice.waveStart);
  const range = { start, end: clamp(voice.playEnd, 0, storedEnd) };
  if (range.end <= range.start) return undefined;
  const isReversed = voice.mode === VoiceMode.Reversed;
  const semitones = key - (rootKey ?? voice.rootKey) + voice.pitch / TUNING_STEPS_PER_SEMITONE;
  return {
    voice: index,
    range,
    isReversed,
    // No document says how a reversed voice loops.
    loop: isReversed ? undefined : heldLoopOf(bytes, range),
    sampleRate: voice.sampleRate!,
    speed: 2 ** (semitones / 12),
  };
}

/** Lists what a key plays. A voice sounds on every key, and a bank plays each area that has the key and velocity. */
export function voicesForKey(dump: Dump, { kind, index }: Playable, key: number, velocity: number): PlayedVoice[] {
  if (kind === 'Voice') return [playVoice(dump, index, key)].filter((each) => each !== undefined);
  const bank = banksOf(dump)[index];
  return (bank ? readBank(bank).areas : []).flatMap((area) => {
    const hasKey = key >= area.lowKey && key <= area.highKey;
    const hasVelocity = velocity >= area.lowVelocity && velocity <= area.highVelocity;
    return hasKey && hasVelocity ? (playVoice(dump, area.voice, key, area.rootKey) ?? []) : [];
  });
}
