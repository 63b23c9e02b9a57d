/** Warns when the chips force a quality that hurts, and when fitting leaves them empty. */
import { warning, type Finding } from '../../../base/problems/problem';
import { grouped } from '../../../base/text/wording';
import { DEFAULT_QUALITY, MAX_QUALITY } from '../stream/encoder/options';
import { describeQuality, POOR_BELOW } from '../stream/quality';
import { MAKE_ROOM_ADVICE, totalSize } from './layout';
import type { BuildReport } from './report';
import type { EncodedSet } from './spend-room';
import type { ProjectStreams } from './streams';

/** A fitted set that fills less than this share of its chips gets a warning. */
const FULL_SHARE = 0.98;

export function checkFullness({ chips, fittedQuality }: BuildReport): Finding[] {
  const share = chips.reduce((sum, { used }) => sum + used, 0) / chips.reduce((sum, { size }) => sum + size, 0);
  if (share >= FULL_SHARE) return [];
  let reason = 'streams that cannot be cut leave gaps';
  if (fittedQuality === undefined) reason = 'every stream has a fixed quality or size, or is copied as it is';
  if (fittedQuality === MAX_QUALITY) reason = 'the streams are at the highest quality that they or the board allow';
  const problem = `the chips are only ${Math.floor(share * 100)}% full: ${reason}`;
  return [warning('questionable', problem, 'There is room for more sounds.')];
}

export function checkQuality(encoded: EncodedSet, streams: ProjectStreams, isMod: boolean): Finding[] {
  const { quality, concession = 0 } = encoded;
  const isPoor = streams.hasFollowers && quality < POOR_BELOW;
  if (concession === 0 && !isPoor) return [];
  const missing = streams.predictSize({ quality: DEFAULT_QUALITY }) - totalSize(encoded.streams);
  const problem =
    concession > 0
      ? `to fit the chips, the quality of the streams had to be lowered by ${concession} points`
      : `to fit the chips, the quality had to fall to ${describeQuality(quality)}`;
  const goal = streams.hasFollowers
    ? `quality ${describeQuality(DEFAULT_QUALITY)}`
    : 'the qualities that the script states';
  const remedy = `About ${grouped(Math.ceil(missing / 1000) * 1000)} more bytes would give ${goal}. Add a chip, use larger ones, or shorten sounds.${isMod ? ` ${MAKE_ROOM_ADVICE}` : ''}`;
  return [warning('lossy', problem, remedy)];
}
