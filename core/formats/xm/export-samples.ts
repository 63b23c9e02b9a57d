import type { Sound } from '../../audio/sound';
import { writeWav } from '../../audio/wav';
import type { NamedFile } from '../../base/archives/zip';
import { InstrumentHeader, SampleHeader, textOf, type XmModule } from './module';
import { soundOf } from './samples';

/** These are the rates between which Romsmith reads a WAV file. */
const LOWEST_RATE = 1000;
const HIGHEST_RATE = 768_000;

/** Moves a sample's rate into the range of WAV files by whole octaves, and its root note with it. */
function atPlayableRate(sound: Sound): Sound {
  let octaves = 0;
  while (sound.sampleRate * 2 ** octaves < LOWEST_RATE) octaves++;
  while (sound.sampleRate * 2 ** octaves > HIGHEST_RATE) octaves--;
  const sampleRate = Math.round(sound.sampleRate * 2 ** octaves);
  return { ...sound, sampleRate, rootNote: sound.rootNote! + 12 * octaves };
}

/** Makes a WAV file, with its loop and its root note, of each of an instrument's samples that holds any audio. */
export function exportSamples({ instruments }: XmModule, index: number): NamedFile[] {
  const { header, samples } = instruments[index]!;
  return samples.flatMap((sample, at) => {
    const given = textOf(sample.header, SampleHeader.name) || textOf(header, InstrumentHeader.name);
    const words = given.match(/[\p{L}\d]+/gu) ?? [];
    const sound = soundOf(sample);
    if (sound.length === 0) return [];
    const number = `${String(index + 1).padStart(2, '0')}-${at + 1}`;
    return { name: `${[number, ...words].join(' ')}.wav`, bytes: writeWav(atPlayableRate(sound)) };
  });
}
