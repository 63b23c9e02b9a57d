/** Warns of new sounds that are much louder or quieter than those that they replace. */
import type { Diagnostics } from '../../../base/problems/diagnostics';
import { isFileStream } from '../script/scope';
import type { ProjectStream } from '../script/scope';
import type { EncodedSource } from '../stream/source';

const MAX_DECIBELS_OFF = 6;

export function checkLoudness(
  source: ProjectStream,
  { loudness, gain }: EncodedSource,
  diagnostics: Diagnostics,
): void {
  const old = isFileStream(source) && loudness !== undefined ? source.oldLoudness?.() : undefined;
  if (!isFileStream(source) || old === undefined) return;
  const isMatched = source.parameters.loudness === 'match';
  // A gain beside a match says how far off the sound is meant to be.
  const off = Number((loudness! - old - (isMatched ? (source.parameters.gain ?? 0) : 0)).toFixed(1));
  if (!(Math.abs(off) >= MAX_DECIBELS_OFF) || (isMatched && gain === 1)) return;
  const problem = `${source.name} is ${Math.abs(off).toFixed(1)} dB ${off > 0 ? 'louder' : 'quieter'} than the sound that it replaces`;
  const remedy = isMatched
    ? 'Its peaks leave no room to raise it further. Compress or limit it in a sound editor.'
    : 'To match its loudness, add (Loudness=match). Add a Gain to that if it is meant to differ.';
  diagnostics.warn(source.span, 'questionable', problem, remedy);
}
