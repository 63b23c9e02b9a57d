import type { Finding } from '../../../core/base/problems/problem';
import type { DcsSet } from '../../../core/formats/dcs/operations/studio';
import type { SavedSet } from './save-set';

/** Joins what a build says of its set to what the verifier says of the saved zip. Both may say the same thing. */
export function findingsOfBuild(set: DcsSet | undefined, saved: SavedSet | undefined): Finding[] {
  const all = [...(saved?.findings ?? []), ...(set?.report.notices ?? [])];
  return [...new Map(all.map((finding) => [`${finding.place} ${finding.problem}`, finding])).values()];
}
