/** Decides, for every kind of module, whether a file that ends too soon is still worth playing. */
import { InputError, type Finding } from '../../base/problems/problem';
import { counted } from '../../base/text/wording';

/** Any file may lack this many bytes at its end. */
export const FEW_BYTES = 16;
/** A file may lack more than a few bytes if they are no more than this share of its sound. */
export const MAX_LOST_SHARE = 0.1;

export function refuseCutFile(fileSize: number, problem: string): never {
  throw new InputError({
    code: 'truncated',
    place: `byte ${fileSize}`,
    problem,
    remedy: 'The file is cut short: copy or export it again.',
  });
}

/** Refuses a file that lacks much of its samples. `declared` is the size that they should have in all. */
export function checkMissingSamples(fileSize: number, missing: number, declared: number): void {
  if (missing > Math.max(FEW_BYTES, declared * MAX_LOST_SHARE))
    refuseCutFile(fileSize, `its samples lack ${counted(missing, 'byte')} of ${counted(declared, 'byte')}`);
}

export const missingBytesError = (missing: number): Finding => ({
  severity: 'error',
  code: 'truncated',
  problem: `the file lacks its last ${counted(missing, 'byte')}`,
  remedy: 'The rest plays. Copy the file again, or convert it to its own format to get a whole file.',
});
