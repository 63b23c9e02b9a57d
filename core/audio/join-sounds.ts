import { joinBytes } from '../base/binary/join';
import { warning } from '../base/problems/problem';
import { grouped } from '../base/text/wording';
import type { OnFinding } from './mending';
import { refuseDamaged } from './packed';
import { checkDecodedSize, pcmSound, planarSound } from './pcm-sound';
import { separateChannels, withSampleRate } from './sample-rate';
import { secondsIn, type Sound } from './sound';

/** Each part starts a decoder afresh, so a file of countless tiny parts would take very long. */
const MAX_PARTS = 1000;

export function checkPartCount(count: number, offset: number): void {
  if (count > MAX_PARTS) refuseDamaged('over-limit', `it is made of more than ${grouped(MAX_PARTS)} parts`, offset);
}

export const totalSeconds = (parts: readonly Pick<Sound, 'length' | 'sampleRate'>[]): number =>
  parts.reduce((sum, part) => sum + secondsIn(part), 0);

/** Plays the parts of one file in turn, at the highest of their rates. A mono part feeds every channel. */
export function joinSounds(parts: readonly Sound[], onFinding?: OnFinding): Sound {
  const first = parts[0]!;
  if (parts.length === 1) return first;
  const sampleRate = Math.max(...parts.map((part) => part.sampleRate));
  const channelCount = Math.max(...parts.map((part) => part.channelCount));
  if (parts.some((part) => part.channelCount !== 1 && part.channelCount !== channelCount))
    refuseDamaged('unsupported', 'its number of channels changes');
  checkDecodedSize(Math.round(totalSeconds(parts) * sampleRate), channelCount);
  const hasOneRate = parts.every((part) => part.sampleRate === sampleRate);
  if (!hasOneRate)
    onFinding?.(warning('questionable', `its sample rate changes, so all of it is read at ${grouped(sampleRate)} Hz`));
  const { pcm, encoding } = first;
  if (pcm && hasOneRate && parts.every((part) => part.encoding === encoding && part.channelCount === channelCount))
    return pcmSound({ ...pcm, bytes: joinBytes(parts.map((part) => part.pcm!.bytes)) }, { sampleRate, channelCount });

  const resampled = parts.map((part) => withSampleRate(part, sampleRate));
  const length = resampled.reduce((sum, part) => sum + part.length, 0);
  const channels = Array.from({ length: channelCount }, () => new Float32Array(length));
  let start = 0;
  for (const part of resampled) {
    const own = separateChannels(part);
    for (const [channel, samples] of channels.entries()) samples.set(own[channel] ?? own[0]!, start);
    start += part.length;
  }
  return planarSound(channels, { sampleRate, encoding });
}
