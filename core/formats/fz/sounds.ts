/** Takes a dump's voices out as sounds and files. */
import { pcmSound } from '../../audio/pcm-sound';
import type { Sound } from '../../audio/sound';
import { writeWav } from '../../audio/wav';
import { InputError } from '../../base/problems/problem';
import { counted } from '../../base/text/wording';
import type { NamedFile } from '../../base/archives/zip';
import { findVoiceFault } from './check';
import { DumpKind, newDump, voicesOf, type Dump } from './dump';
import { VoiceMode, withAudioMoved, readVoice, type Voice } from './voice';

const MAX_KEY = 127;

/** Finds a voice and its audio, and refuses one that is damaged. `index` counts from 0. */
function openVoice(dump: Dump, index: number): { bytes: Uint8Array; voice: Voice; audio: Uint8Array } {
  const bytes = voicesOf(dump)[index];
  if (!bytes)
    throw new InputError({
      code: 'not-found',
      problem: `it has ${counted(dump.voiceCount, 'voice')}, and so no voice ${index + 1}`,
      remedy: "Choose a voice from the file's list.",
      operation: 'info',
    });
  const voice = readVoice(bytes);
  const problem =
    findVoiceFault(voice, dump) ?? (voice.waveEnd * 2 > dump.wave.length ? 'its audio is cut off' : undefined);
  if (problem)
    throw new InputError({
      code: findVoiceFault(voice, dump) ? 'malformed' : 'truncated',
      place: `voice ${index + 1}`,
      problem,
      remedy: 'Find a whole copy of the dump.',
    });
  return { bytes, voice, audio: dump.wave.subarray(voice.waveStart * 2, voice.waveEnd * 2) };
}

/** Returns all of a voice's audio as it is stored, with its root key and its sustain loop, or else its last loop. */
export function soundOf(dump: Dump, index: number): Sound {
  const { voice, audio } = openVoice(dump, index);
  const { start = 0, end = 0 } = voice.loops[voice.sustainLoop] ?? voice.loops[voice.lastLoop] ?? {};
  const hasLoop = start >= voice.waveStart && start < end && end <= voice.waveEnd;
  return pcmSound(
    { bytes: audio, kind: 'integer', sampleSize: 2, bits: 16 },
    {
      sampleRate: voice.sampleRate!,
      channelCount: 1,
      rootNote: voice.rootKey <= MAX_KEY ? voice.rootKey : undefined,
      loop: hasLoop ? { start: start - voice.waveStart, end: end - voice.waveStart } : undefined,
    },
  );
}

export function dumpOfOneVoice(dump: Dump, index: number): Dump {
  const { bytes, voice, audio } = openVoice(dump, index);
  return newDump(DumpKind.Voice, [], [withAudioMoved(bytes, -voice.waveStart)], audio);
}

/**
 * Makes a WAV file of a voice, whose name starts with `number`. It returns undefined if the voice has no audio, and throws
 * if the voice is damaged.
 */
export function exportVoice(dump: Dump, index: number, number = index + 1): NamedFile | undefined {
  const { name, mode, waveStart, waveEnd } = readVoice(voicesOf(dump)[index]!);
  if (mode === VoiceMode.Silent || waveStart === waveEnd) return undefined;
  const words = [String(number).padStart(2, '0'), ...(name.match(/[A-Za-z\d#]+/g) ?? [])];
  return { name: `${words.join(' ')}.wav`, bytes: writeWav(soundOf(dump, index)) };
}
