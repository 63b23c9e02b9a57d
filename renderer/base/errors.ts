/** Is thrown when the user stops a job or backs out of a question. It is never shown as an error. */
export class Cancelled extends Error {
  // Monaco gives its own cancellations this name, so one test recognises both.
  override name = 'Canceled';
}

export const isCancellation = (error: unknown): boolean => error instanceof Error && error.name === 'Canceled';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const lastingErrors = new WeakSet<Error>();

/** Marks an error that may have left a device half written. Its notice stays until the user dismisses it. */
export function markAsLasting(error: unknown): void {
  if (error instanceof Error) lastingErrors.add(error);
}

export const isLasting = (error: unknown): boolean => error instanceof Error && lastingErrors.has(error);
