/** Returns a file's name without its folder and extension. */
export const stemOf = (path: string): string => path.replace(/^.*[/\\]/s, '').replace(/(?<=.)\.[^.]*$/, '');

/** Returns the extension in lower case and with its dot, or an empty text if the name has none. */
export const extensionOf = (path: string): string => /(?<=[^/\\])\.[^./\\]*$/.exec(path)?.[0].toLowerCase() ?? '';

export const withExtension = (path: string, extension: string): string =>
  path.slice(0, path.length - extensionOf(path).length) + extension;

/** Returns the same text for any two names that Windows or macOS takes for the same file. */
export const foldName = (name: string): string => name.normalize().toLowerCase();

const MAX_NAME_PART_LENGTH = 60;

/** Returns a user's text as it may stand within a file's name on any system. It may be empty. */
export const safeFileName = (text: string): string =>
  [...text.replace(/[\p{C}/\\:*?"<>|\s]+/gu, ' ').trim()]
    .slice(0, MAX_NAME_PART_LENGTH)
    .join('')
    .replace(/^[. ]+|[. ]+$/g, '');

/** Windows takes such a name for a device, whatever follows it after a dot. */
export const isWindowsDeviceName = (name: string): boolean => /^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i.test(name);
