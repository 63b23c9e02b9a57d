/** Reads banks that are whole but for their last few bytes, and says which of a reader's warnings are damage. */
import { joinBytes } from '../../base/binary/join';
import { asError, InputError, tryOrUndefined, warning, type Finding } from '../../base/problems/problem';
import { counted } from '../../base/text/wording';

export type OnWarning = (finding: Finding) => void;

/** This is about one instrument in the smaller formats, and one name or half an instrument in the others. */
const MAX_MISSING_BYTES = 32;
/** A small bank that lacks more than this share of its size has lost too much. */
const MAX_MISSING_SHARE = 1 / 20;

export interface WholeFile<Contents> {
  readonly contents: Contents;
  /** These are the file's bytes, with zeros for any that were missing at its end. */
  readonly bytes: Uint8Array;
  /** These are the reader's warnings about those bytes. */
  readonly warnings: readonly Finding[];
}

type Read<Contents> = (bytes: Uint8Array, onWarning: OnWarning) => Contents;

export const isDamage = ({ code }: Finding): boolean => code === 'truncated' || code === 'malformed';

/** Turns a reader's warning into a verifier's finding, for which damage is an error. */
export const asVerdict = (finding: Finding): Finding => (isDamage(finding) ? asError(finding) : finding);

/** Reads a file with `count` zeros after it. It returns the reader's error if the file is still too short. */
function readPadded<Contents>(file: Uint8Array, count: number, read: Read<Contents>): WholeFile<Contents> | InputError {
  const bytes = count === 0 ? file : joinBytes([file, new Uint8Array(count)]);
  const warnings: Finding[] = [];
  try {
    return { contents: read(bytes, (finding) => warnings.push(finding)), bytes, warnings };
  } catch (error) {
    if (error instanceof InputError && error.details.code === 'truncated') return error;
    throw error;
  }
}

/** Finds the fewest zeros with which a file can be read, by halving. It returns undefined if too many are needed. */
function readWithFewestZeros<Contents>(bytes: Uint8Array, read: Read<Contents>): WholeFile<Contents> | undefined {
  let fewest = 1;
  let most = Math.min(MAX_MISSING_BYTES, Math.floor(bytes.length * MAX_MISSING_SHARE));
  let found: WholeFile<Contents> | undefined;
  while (fewest <= most) {
    const count = Math.ceil((fewest + most) / 2);
    const result = readPadded(bytes, count, read);
    if (result instanceof InputError) fewest = count + 1;
    else {
      found = result;
      most = count - 1;
    }
  }
  return found;
}

export function readDespiteMissingEnd<Contents>(
  bytes: Uint8Array,
  read: Read<Contents>,
  onWarning?: OnWarning,
): WholeFile<Contents> {
  let whole = readPadded(bytes, 0, read);
  if (whole instanceof InputError) {
    // A reader may find other faults in the zeros, but what the user must hear is that the file is cut short.
    const padded = tryOrUndefined(() => readWithFewestZeros(bytes, read));
    if (!padded) throw whole;
    whole = padded;
    const missing = counted(whole.bytes.length - bytes.length, 'byte');
    const problem = `the file is ${missing} short, and is filled up with zeros`;
    onWarning?.(warning('truncated', problem, 'Check its last instrument, or copy it again.', `byte ${bytes.length}`));
  }
  for (const finding of whole.warnings) onWarning?.(finding);
  return whole;
}
