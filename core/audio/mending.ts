/** Decides which faults a reader of audio may pass over, and carries its word of them. */
import { asWarning, type Finding } from '../base/problems/problem';
import type { ProblemCode } from '../base/problems/codes';

/**
 * A reader tells this what it met and read past. An error is a fault in the file, which `verify` fails. A warning is
 * something that the reader assumed or left out.
 */
export type OnFinding = (finding: Finding) => void;

const MAX_LOST_SHARE = 0.02;
/** A very short sound may lack this many bytes, which covers a size that wrongly counts the header too. */
const FEW_BYTES = 64;

export const isSmallShare = (lost: number, whole: number): boolean => lost <= whole * MAX_LOST_SHARE;

export const areFewBytes = (lost: number, whole: number): boolean =>
  isSmallShare(lost, whole) || lost <= Math.min(FEW_BYTES, whole / 4);

export const mendedFault = (code: ProblemCode, problem: string, offset?: number): Finding => ({
  severity: 'error',
  code,
  place: offset === undefined ? undefined : `byte ${offset}`,
  problem,
  remedy: 'Romsmith reads the sound that is there. If any is missing, copy or export the file again.',
});

/** A fault that was read past does not stop a job, so the job hears of it as a warning. */
export const asWarnings =
  (onWarning: OnFinding | undefined): OnFinding =>
  (finding) =>
    onWarning?.(asWarning(finding));
