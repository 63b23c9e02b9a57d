import type { Parameter } from '../script/syntax';

/**
 * Returns a text by which a stream is known again after the script has been edited. A file that a Play names directly
 * has its quoted path for a name, and only its parameters tell it from other uses of that file.
 */
export function streamKey(name: string, parameters: readonly Parameter[] = []): string {
  if (!name.startsWith('"')) return name.normalize().toLowerCase();
  const written = parameters.map(({ name: first, value }) => first.file.text.slice(first.start, value.span.end));
  return [name, ...written].join();
}
