import { isWindowsDeviceName, safeFileName } from '../../../core/base/files/file-name';

/** Returns the name of a take's file, without its extension. Throws if what the user typed cannot give one. */
export function stemFor(typed: string): string {
  const stem = safeFileName(typed.trim().replace(/\.wav$/i, ''));
  if (stem === '') throw new Error('Give a name with a letter or a digit in it.');
  if (isWindowsDeviceName(stem))
    throw new Error(`Windows cannot have a file that is called ${stem}. Give another name.`);
  return stem;
}
