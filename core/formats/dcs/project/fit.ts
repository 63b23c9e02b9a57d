/** Finds the one quality at which all streams together fill the chips. */
import { MAX_QUALITY, MIN_QUALITY } from '../stream/encoder/options';
import { highestQuality } from '../stream/encoder/size-curve';
import { SizeSearch, type SizeTrial } from '../stream/encoder/size-search';
import { CUT_MARGIN, RESERVE_STEP, roundUp, totalSize, type LayoutPlanner } from './layout';
import { rescueSet, tryPlan, type EncodedSet } from './spend-room';
import type { ProjectStreams } from './streams';
import type { BuildTarget } from './target';

const QUALITY_RANGE = { lowest: MIN_QUALITY, highest: MAX_QUALITY, step: 0.1, usualSlope: 0.02 };
const UNUSED_SHARE_ALLOWED = 0.008;

/** Encodes at the predicted quality. That is the only pass, unless sounds are too simple to use their predicted size. */
async function fill(budget: number, predicted: number, streams: ProjectStreams): Promise<EncodedSet | undefined> {
  const search = new SizeSearch<EncodedSet & SizeTrial>(budget, QUALITY_RANGE, UNUSED_SHARE_ALLOWED);
  for (let quality: number | undefined = predicted; quality !== undefined;) {
    const built = await streams.encodeAll({ quality });
    quality = search.next({ quality, size: totalSize(built), streams: built });
  }
  return search.fitting;
}

/** The search depends only on the streams and a rounded budget, so after a small edit the cache answers all of it. */
export async function fitStreams(
  streams: ProjectStreams,
  planner: LayoutPlanner,
  target: BuildTarget,
): Promise<EncodedSet> {
  const smallest = streams.predict({ quality: MIN_QUALITY });
  const overhead = roundUp(target.chipSizes.length * 2 * CUT_MARGIN + smallest.length * 2, 1024);
  const room = planner.room(smallest) - overhead;
  // Streams that cannot be cut leave gaps. Each time that the layout fails, more room is set aside for those.
  for (let roomForGaps = 0; room - roomForGaps >= totalSize(smallest); roomForGaps = roomForGaps * 2 + RESERVE_STEP) {
    const budget = room - roomForGaps;
    const quality = highestQuality(
      MIN_QUALITY,
      MAX_QUALITY,
      (each) => streams.predictSize({ quality: each }) <= budget,
    );
    if (!tryPlan(planner, streams.predict({ quality }))) continue;
    const fit = await fill(budget, quality, streams);
    if (fit && tryPlan(planner, fit.streams)) return fit;
  }
  // The room is down to a few small gaps, so only the layout itself can tell what fits.
  const fitsGaps = (quality: number): boolean => tryPlan(planner, streams.predict({ quality })) !== undefined;
  const lowered = await rescueSet(highestQuality(MIN_QUALITY, MAX_QUALITY, fitsGaps), streams, planner);
  if (lowered) return lowered;
  // If a track is what stands in the way, the planner throws the error that says so.
  planner.plan(smallest);
  throw planner.doesNotFit(smallest, {
    remedy:
      'That is at the lowest quality. Add chips, shorten sounds, or lower the Quality of streams that have their own.',
  });
}
