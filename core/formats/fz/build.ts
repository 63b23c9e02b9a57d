/** Builds voices from any sounds, and a bank that maps them to keys. */
import { downmix } from '../../audio/downmix';
import { pcmOfInt16 } from '../../audio/pcm-sound';
import { resample } from '../../audio/resample';
import { secondsIn, toInt16Sample, type Sound } from '../../audio/sound';
import type { ProblemCode } from '../../base/problems/codes';
import { InputError, warning, type Finding } from '../../base/problems/problem';
import { joinBytes } from '../../base/binary/join';
import { grouped } from '../../base/text/wording';
import { noteName } from '../../midi/messages';
import { newBank } from './bank';
import { BLOCK_SIZE, DumpKind, MAX_VOICES, newDump, type Dump } from './dump';
import { FULL_MEMORY } from './check';
import { chooseRoots, tuningFor, warnOfUnusedRoot, type Roots } from './root-note';
import { withAudioMoved, newVoice, RATES, type Keys } from './voice';

/** These are the FZ-1's lowest and highest keys, and the root that Casio's document gives a new voice. */
const KEYBOARD: Keys = { lowKey: 36, highKey: 96, rootKey: 72 };
/** The recordings in Casio's library have this many samples past the end of play. */
const TAIL_SAMPLES = 8;
const MAX_SAMPLES = (FULL_MEMORY * BLOCK_SIZE) / 2;

export interface Sample extends Omit<Roots, 'rootNote'> {
  readonly sound: Sound;
}

export interface BuiltDump {
  readonly dump: Dump;
  readonly findings: readonly Finding[];
}

/** Maps each sound to the keys nearest its root note. If no sound has a root, each gets one key, as drums do. */
export function mapKeys(sounds: readonly Roots[]): Keys[] {
  const samples = chooseRoots(sounds).map((rootKey, at) => ({ name: sounds[at]!.name, rootKey }));
  const roots = samples.flatMap(({ rootKey }) => rootKey ?? []);
  if (roots.length === 0 && samples.length === 1) return [KEYBOARD];
  if (roots.length === 0)
    return samples.map((_, at) => KEYBOARD.lowKey + at).map((key) => ({ lowKey: key, highKey: key, rootKey: key }));
  return samples.map(({ name, rootKey }, at) => {
    if (rootKey === undefined || samples.findIndex((each) => each.rootKey === rootKey) < at)
      throw new InputError({
        code: rootKey === undefined ? 'invalid-option' : 'duplicate',
        place: name,
        problem:
          rootKey === undefined
            ? 'it has no root note, but other sounds have one'
            : `another is at ${noteName(rootKey)} too`,
        remedy: 'Give each sound a root note of its own, or give none of them one.',
      });
    const below = roots.filter((root) => root < rootKey);
    const above = roots.filter((root) => root > rootKey);
    return {
      lowKey: below.length > 0 ? ((Math.max(...below) + rootKey) >> 1) + 1 : Math.min(KEYBOARD.lowKey, rootKey),
      highKey: above.length > 0 ? (Math.min(...above) + rootKey) >> 1 : Math.max(KEYBOARD.highKey, rootKey),
      rootKey,
    };
  });
}

/** Chooses the lowest of the FZ's three rates that loses nothing, or else the highest. */
const rateFor = ({ sampleRate }: Sound): number => RATES.findLast((rate) => rate >= sampleRate) ?? RATES[0]!;

function checkFits(samples: readonly Sample[], rate: number | undefined): void {
  if (rate !== undefined && !RATES.includes(rate))
    throw new InputError({
      code: 'invalid-option',
      problem: `an FZ has no rate of ${grouped(rate)} Hz`,
      remedy: 'Use 36000, 18000 or 9000.',
      option: 'rate',
    });
  if (samples.length > MAX_VOICES)
    throw new InputError({
      code: 'over-limit',
      problem: `that is ${samples.length} voices`,
      remedy: `An FZ holds ${MAX_VOICES}.`,
    });
  const count = samples.reduce(
    (sum, { sound }) => sum + Math.ceil(secondsIn(sound) * (rate ?? rateFor(sound))) + TAIL_SAMPLES,
    0,
  );
  if (count > MAX_SAMPLES)
    throw new InputError({
      code: 'no-room',
      problem: `that is ${grouped(count)} samples, and an FZ holds up to ${grouped(MAX_SAMPLES)}`,
      remedy: 'Use shorter sounds, or a lower sample rate.',
      option: 'rate',
    });
}

function encodeVoice(
  { name, sound }: Sample,
  keys: Keys,
  sampleRate: number,
  findings: Finding[],
): [Uint8Array, Int16Array] {
  if (sound.length === 0)
    throw new InputError({ code: 'empty', place: name, problem: 'it has no audio', remedy: 'Name another file.' });
  const warn = (code: ProblemCode, problem: string, remedy: string): void => {
    findings.push(warning(code, problem, remedy, name));
  };
  const mono = downmix(sound);
  const ratio = sampleRate / sound.sampleRate;
  const audio = ratio === 1 ? mono : resample(mono, sound.sampleRate, sampleRate);
  const steps = new Int16Array(audio.length + TAIL_SAMPLES);
  for (let at = 0; at < audio.length; at++) steps[at] = toInt16Sample(audio[at]!);
  if (audio.some((sample) => Math.abs(sample) > 1))
    warn('too-loud', 'its peaks were clipped', 'Turn it down a little.');
  const { start: loopStart = 0, end: loopEnd = 0 } = sound.loop ?? {};
  const end = Math.min(audio.length, Math.round(loopEnd * ratio));
  const start = Math.max(0, end - Math.round((loopEnd - loopStart) * ratio));
  if (sound.loop?.isPingPong) warn('lossy', 'its loop goes back and forth, and now goes forwards only', '');
  const loop = start < end ? { start, end } : undefined;
  const pitch = tuningFor(keys.rootKey, sound.rootNote);
  return [newVoice({ ...keys, name, sampleRate, loop, pitch, playEnd: audio.length, waveEnd: steps.length }), steps];
}

/** Builds a bank of all the samples if `bankName` is given, and otherwise a dump of the one voice. */
export function buildDump(samples: readonly Sample[], bankName?: string, rate?: number): BuiltDump {
  checkFits(samples, rate);
  const roots = samples.map((sample) => ({ ...sample, rootNote: sample.sound.rootNote }));
  const keys = mapKeys(roots);
  const findings = roots.flatMap((each, at) => warnOfUnusedRoot(each, keys[at]!.rootKey));
  const voices: Uint8Array[] = [];
  const waves: Uint8Array[] = [];
  let address = 0;
  for (const [at, sample] of samples.entries()) {
    const [voice, steps] = encodeVoice(sample, keys[at]!, rate ?? rateFor(sample.sound), findings);
    voices.push(withAudioMoved(voice, address));
    waves.push(pcmOfInt16(steps).bytes);
    address += steps.length;
  }
  const banks = bankName === undefined ? [] : [newBank(bankName, keys)];
  return {
    dump: newDump(banks.length > 0 ? DumpKind.Bank : DumpKind.Voice, banks, voices, joinBytes(waves)),
    findings,
  };
}
