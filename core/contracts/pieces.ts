/** What it takes to convert a file that may be too large to hold, a piece at a time. */
import type { GrowingFile } from '../base/files/file-system';
import type { RangedFile } from '../base/files/ranged';
import type { Finding } from '../base/problems/problem';

export interface RunningHash {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

/** These threads each work on a piece at a time. The caller's own thread is one of them. */
export interface PieceThreads {
  readonly count: number;
  /** A job is plain data, which is copied to another thread. If they are all busy, `runHere` is called in its place. */
  run(job: object, runHere: () => Uint8Array): Promise<Uint8Array>;
}

/** A host may offer these to make the work quicker. The result is the same without them. */
export interface PieceServices {
  readonly startMd5?: () => RunningHash;
  readonly threads?: PieceThreads;
}

export interface InputInPieces {
  readonly whole: RangedFile;
  /** This is the .wvc beside a WavPack file. */
  readonly correction?: RangedFile;
  readonly onWarning?: (finding: Finding) => void;
}

export interface ConversionInPieces {
  fill(file: GrowingFile): Promise<void>;
  /** Checks what was written, in place of the output format's own verifier, which would hold it whole. */
  verify(written: RangedFile): Promise<readonly Finding[]>;
}

/** `outputId` is the id of the format to write. It resolves to undefined for a conversion that it cannot do in pieces. */
export type PlansConversion = (
  input: InputInPieces,
  outputId: string,
  services: PieceServices,
) => Promise<ConversionInPieces | undefined>;
