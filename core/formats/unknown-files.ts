/** Says what a file is that Romsmith does not read, where its first bytes tell. */
import { hasText } from '../base/binary/reader';
import type { Problem } from '../base/problems/problem';
import { nameUnreadBank } from './wopl/unread-banks';

const RENDER = 'Render it to WAV or FLAC in the program that made it.';
const RECORD = 'Record it to WAV in a player for that format.';
const UNPACK = 'Unpack it, and name a file that was in it.';
const NO_SOUND = 'Check that this is the file that you meant.';
const CONVERT_MODULE = 'Save it as IT or XM in OpenMPT, or render it to WAV.';

const KNOWN_KINDS: readonly (readonly [what: string, remedy: string, mark: string, offset?: number])[] = [
  ['a SoundFont', 'Export the samples that you want from it as WAV.', 'sfbk', 8],
  ['a DLS bank', 'Export the samples that you want from it as WAV.', 'DLS ', 8],
  ['a Commodore 64 tune', RECORD, 'PSID'],
  ['a Commodore 64 tune', RECORD, 'RSID'],
  ['an NES tune', RECORD, 'NESM\x1a'],
  ['a Game Boy rip', RECORD, 'GBS\x01'],
  ['a Super NES tune', RECORD, 'SNES-SPC700'],
  ['a FamiTracker module', RENDER, 'FamiTracker Module'],
  ['a Furnace module', RENDER, '-Furnace module-'],
  ['an OctaMED module', CONVERT_MODULE, 'MMD'],
  ['a MultiTracker module', CONVERT_MODULE, 'MTM\x10'],
  ['an Oktalyzer module', CONVERT_MODULE, 'OKTASONG'],
  ['an MO3 module', CONVERT_MODULE, 'MO3'],
  ['an FL Studio project', RENDER, 'FLhd'],
  ['a REAPER project', RENDER, '<REAPER_PROJECT'],
  ['an Audacity project or another database', RENDER, 'SQLite format 3'],
  ['a playlist', 'Name one of the sounds that it lists.', '#EXTM3U'],
  ['a web page', 'A download may have failed. Save the file itself, and not its page.', '<!DOCTYPE html'],
  ['a 7-Zip archive', UNPACK, '7z\xbc\xaf\x27\x1c'],
  ['a RAR archive', UNPACK, 'Rar!'],
  ['an xz archive', UNPACK, '\xfd7zXZ'],
  ['a bzip2 archive', UNPACK, 'BZh'],
  ['a gzip archive', UNPACK, '\x1f\x8b\x08'],
  ['an LHA archive', UNPACK, '-lh', 2],
  ["macOS's notes on another file", 'Name the file that has the same name without "._" before it.', '\x00\x05\x16\x07'],
  ['a JPEG picture', 'For a texture, save it as PNG.', '\xff\xd8\xff'],
  ['a GIF picture', 'For a texture, save it as PNG.', 'GIF8'],
  ['a WebP picture', 'For a texture, save it as PNG.', 'WEBP', 8],
  ['a PDF document', NO_SOUND, '%PDF'],
];

export function explainUnknownFile(bytes: Uint8Array, name?: string): Problem {
  if (bytes.length === 0) return { code: 'empty', problem: 'the file is empty', remedy: 'Save or copy it again.' };
  const unreadBank = nameUnreadBank(bytes, name);
  if (unreadBank) return unreadBank;
  const [what, remedy] = KNOWN_KINDS.find(([, , mark, offset]) => hasText(bytes, mark, offset)) ?? [];
  if (what)
    return { code: 'unknown-format', problem: `this is ${what}, which Romsmith does not read`, remedy: remedy! };
  return {
    code: 'unknown-format',
    problem: 'its format is not one that Romsmith knows',
    remedy: "If it is a sound, save it as WAV or FLAC. The manual's page on converting lists the other formats.",
  };
}
