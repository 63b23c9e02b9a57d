/** Remembers, for as long as a song is open, what each edited sample was before its first trim, fade or gain. */
import type { Shape } from '../../../core/audio/shape';
import { numberOf, SampleHeader, type StoredPart } from '../../../core/formats/xm/module';
import { channelsOf } from '../../../core/formats/xm/samples';
import type { Tab } from '../../documents/tab';
import { Originals } from '../../widgets/waveform/originals';

export interface SamplePlace {
  readonly instrument: number;
  readonly sample: number;
}

interface SampleOrigin {
  readonly original: StoredPart;
  readonly shape: Shape;
}

const originalsByTab = new WeakMap<Tab, Originals<SampleOrigin>>();

/** Two edits may give the same audio with different loops, so the loop is part of the key. */
function keyOf({ instrument, sample }: SamplePlace, { header }: StoredPart): string {
  const loop = [SampleHeader.loopStart, SampleHeader.loopLength, SampleHeader.type];
  return [instrument, sample, ...loop.map((field) => numberOf(header, field))].join();
}

export function rememberSample(tab: Tab, place: SamplePlace, result: StoredPart, origin: SampleOrigin): void {
  if (!originalsByTab.has(tab)) originalsByTab.set(tab, new Originals());
  originalsByTab.get(tab)!.remember(keyOf(place, result), result.data, origin);
}

export const recallSample = (tab: Tab, place: SamplePlace, sample: StoredPart): SampleOrigin | undefined =>
  originalsByTab.get(tab)?.recall(keyOf(place, sample), sample.data);

/** Returns a sample's channels at 16 bits, for drawing and playing. */
export const widenedChannelsOf = (sample: StoredPart): Int16Array[] =>
  channelsOf(sample).map((values) => Int16Array.from(values, (value) => value << (16 - 8 * values.BYTES_PER_ELEMENT)));
