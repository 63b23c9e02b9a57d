/** Chooses the quality of a set that is not fitted: the highest step that costs no chip beyond the default quality's. */
import { tryOrUndefined } from '../../../base/problems/problem';
import { MAX_CHIPS } from '../rom/catalog';
import { DEFAULT_QUALITY } from '../stream/encoder/options';
import { TRANSPARENT_QUALITY } from '../stream/quality';
import { CUT_MARGIN, type ChipLayout, type LayoutPlanner } from './layout';
import type { BuiltStream, ProjectStreams, SetQuality } from './streams';

/** The quality moves in steps this large, so that most edits leave it as it is, and the cache keeps its worth. */
const STEP = 5;
/** After this many points of giving way, every stream is silent. */
const MAX_CONCESSION = 240;
const CONCESSION_STEP = 3;
/** The parts of a cut stream may turn out larger than planned, and that must not cost a chip either. */
const SAFE_CUT_MARGIN = 4 * CUT_MARGIN;

export const FIT_ADVICE = {
  remedy: 'Fit the quality to the chips, for example with a Fit statement. Or lower the Quality, or add chips.',
  option: 'fit',
} as const;

export interface EncodedSet extends SetQuality {
  readonly streams: readonly BuiltStream[];
}

/** A larger stream may have to be cut where a track does not allow that, which is an error. It then does not fit. */
export const tryPlan = (
  planner: LayoutPlanner,
  streams: readonly BuiltStream[],
  margin?: number,
): ChipLayout | undefined => tryOrUndefined(() => planner.plan(streams, margin));

/** Counts the chips that must be burnt. A patch always changes U2, which holds the checksums. */
function countChipsToBurn({ chipSizes, slots, patch }: ChipLayout): number {
  if (!patch) return chipSizes.length;
  const written = slots.flat().filter(({ keptAt }) => keptAt === undefined);
  return new Set([0, ...written.map(({ chip }) => chip)]).size;
}

function costsNoMore(layout: ChipLayout | undefined, base: ChipLayout, planner: LayoutPlanner): boolean {
  return (
    layout !== undefined &&
    layout.chipSizes.length <= base.chipSizes.length &&
    countChipsToBurn(layout) <= countChipsToBurn(base) &&
    [...planner.bestKeptWhole].every((stream) => layout.slots[stream]!.length <= base.slots[stream]!.length)
  );
}

/** Lowers every quality by as few steps as make the set fit in this many chips. Returns undefined if none does. */
async function giveWay(
  quality: number,
  chipCount: number,
  streams: ProjectStreams,
  planner: LayoutPlanner,
): Promise<EncodedSet | undefined> {
  const fits = (built: readonly BuiltStream[]): boolean =>
    (tryPlan(planner, built)?.chipSizes.length ?? Infinity) <= chipCount;
  for (let concession = 0; concession <= MAX_CONCESSION; concession += CONCESSION_STEP) {
    const level = { quality, concession };
    if (!fits(streams.predict(level))) continue;
    const built = await streams.encodeAll(level);
    if (fits(built)) return { ...level, streams: built };
  }
  return undefined;
}

/**
 * Encodes a set whose predicted sizes do not fit. A script that built under format version 1 must still build, so if it
 * may have, its qualities give way. Returns undefined if the set is to be refused.
 */
export async function rescueSet(
  quality: number,
  streams: ProjectStreams,
  planner: LayoutPlanner,
): Promise<EncodedSet | undefined> {
  // A very simple sound takes fewer bytes than predicted.
  const built = await streams.encodeAll({ quality });
  if (tryPlan(planner, built)) return { quality, streams: built };
  const { least } = await streams.predictVersion1(quality);
  return tryPlan(planner, least) && giveWay(quality, MAX_CHIPS, streams, planner);
}

/** A script that needed fewer chips under format version 1 keeps to those. Returns undefined if it did not. */
async function keepToFormerChips(
  base: ChipLayout,
  streams: ProjectStreams,
  planner: LayoutPlanner,
): Promise<EncodedSet | undefined> {
  const { likely } = await streams.predictVersion1(DEFAULT_QUALITY);
  const chipCount = tryPlan(planner, likely)?.chipSizes.length ?? Infinity;
  return chipCount < base.chipSizes.length ? giveWay(DEFAULT_QUALITY, chipCount, streams, planner) : undefined;
}

async function encodeInSameChips(
  base: ChipLayout,
  streams: ProjectStreams,
  planner: LayoutPlanner,
): Promise<EncodedSet | undefined> {
  for (let quality = TRANSPARENT_QUALITY; quality > DEFAULT_QUALITY; quality -= STEP) {
    const suits = (built: readonly BuiltStream[]): boolean =>
      costsNoMore(tryPlan(planner, built, SAFE_CUT_MARGIN), base, planner);
    if (!suits(streams.predict({ quality }))) continue;
    const built = await streams.encodeAll({ quality });
    if (suits(built)) return { quality, streams: built };
  }
  return giveWay(DEFAULT_QUALITY, MAX_CHIPS, streams, planner);
}

export async function spendRoom(
  streams: ProjectStreams,
  planner: LayoutPlanner,
  requiredChips: number,
): Promise<EncodedSet> {
  const atDefault = streams.predict({ quality: DEFAULT_QUALITY });
  const base = tryPlan(planner, atDefault);
  const inFormerChips =
    base && base.chipSizes.length > requiredChips && (await keepToFormerChips(base, streams, planner));
  if (inFormerChips) return inFormerChips;
  const encoded = await (base
    ? encodeInSameChips(base, streams, planner)
    : rescueSet(DEFAULT_QUALITY, streams, planner));
  if (encoded) return encoded;
  // If a track is what stands in the way, the planner throws the error that says so.
  planner.plan(atDefault);
  throw planner.doesNotFit(atDefault, FIT_ADVICE);
}
