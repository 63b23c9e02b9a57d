/** The check that every output passes before it is written or handed to a program. */
import type { Input } from '../base/files/input-files';
import { asError, InputError, type Finding } from '../base/problems/problem';
import type { CheckedParts, Eventually, VerifiableType } from './format';

/** Decides whether an output may be written with these errors, as when its input had them already. */
export type ToleratesErrors = (errors: readonly Finding[]) => Eventually<boolean>;

export const anyErrors: ToleratesErrors = () => true;

/** Runs a verifier, and turns its failure to read the file at all into a finding. */
export async function findProblems(verify: () => Eventually<readonly Finding[]>): Promise<Finding[]> {
  try {
    return [...(await verify())];
  } catch (error) {
    if (error instanceof InputError) return [asError(error.details)];
    throw error;
  }
}

export async function findErrors(type: VerifiableType, input: Input, checkedParts?: CheckedParts): Promise<Finding[]> {
  const findings = await findProblems(() => type.verify(input, { wantsOnlyErrors: true, checkedParts }));
  return findings.filter(({ severity }) => severity === 'error');
}

/** Throws the first error in an output, unless its errors are tolerated. Returns those that were. */
export async function verifyOutput(
  type: VerifiableType,
  output: Input,
  tolerates?: ToleratesErrors,
  checkedParts?: CheckedParts,
): Promise<Finding[]> {
  const errors = await findErrors(type, output, checkedParts);
  const [first] = errors;
  if (!first || (await tolerates?.(errors))) return errors;
  throw new InputError({
    ...first,
    problem: `the ${type.title} would be faulty: ${first.problem}`,
    remedy: `Nothing was written. ${first.remedy}`.trim(),
  });
}
