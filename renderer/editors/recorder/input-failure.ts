import { messageOf } from '../../base/errors';

/** An input that was asked for by its id, and is not there, counts as a constraint that cannot be met. */
export const isMissingInput = (error: unknown): boolean =>
  error instanceof Error && ['NotFoundError', 'OverconstrainedError'].includes(error.name);

/** Says why an input could not be opened, and what to do about it. */
export function explainInputFailure(error: unknown, isInBrowser: boolean): string {
  if (isMissingInput(error)) return 'No microphone was found. Plug one in, or turn one on in the sound settings.';
  const name = error instanceof Error ? error.name : '';
  if (name === 'NotAllowedError' || name === 'SecurityError') {
    const where = isInBrowser ? "beside the browser's address, and in" : 'in';
    return `Romsmith is not allowed to use the microphone. Allow it ${where} the system's privacy settings.`;
  }
  if (name === 'NotReadableError' || name === 'AbortError')
    return 'The microphone cannot be opened. Close any other program that is using it, or choose another input.';
  return `The microphone cannot be opened: ${messageOf(error)}`;
}
