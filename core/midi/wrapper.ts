/** Finds a standard MIDI file behind whatever wraps or precedes it. */
import { ByteReader, hasText, littleEndian } from '../base/binary/reader';
import { warning, type Finding } from '../base/problems/problem';
import { counted } from '../base/text/wording';
import { Status } from './messages';

/** The header and the name of the first track must lie within this many bytes. */
const SEARCH_SIZE = 64 << 10;
const RIFF_HEADER_SIZE = 12;
const MAC_BINARY_HEADER_SIZE = 128;
const MAC_BINARY_LENGTH_OFFSET = 83;
const MAX_MAC_NAME_LENGTH = 63;
export const CHUNK_HEADER_SIZE = 8;
export const FILE_HEADER_SIZE = 14;

export interface MidiPlace {
  readonly start: number;
  /** This is where the wrapper says that the MIDI file ends, which may be wrong. */
  readonly end: number;
  readonly findings: readonly Finding[];
}

/** Returns the offset of the first `text` from `from` on, or the length of the bytes if there is none. */
export function findText(bytes: Uint8Array, text: string, from: number): number {
  const first = text.charCodeAt(0);
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1))
    if (bytes[at + 1] === text.charCodeAt(1) && hasText(bytes, text, at)) return at;
  return bytes.length;
}

/** An .rmi file is a RIFF file whose data chunk is the MIDI file. A RIFF chunk within it is a DLS or SoundFont bank. */
function findInRiff(bytes: Uint8Array): MidiPlace | undefined {
  if (!hasText(bytes, 'RMID', 8)) return undefined;
  const findings: Finding[] = [];
  let place: MidiPlace | undefined;
  for (let at = RIFF_HEADER_SIZE; at + CHUNK_HEADER_SIZE <= bytes.length;) {
    const start = at + CHUNK_HEADER_SIZE;
    const size = littleEndian(bytes.subarray(at + 4, start));
    if (hasText(bytes, 'data', at) && hasText(bytes, 'MThd', start)) place ??= { start, end: start + size, findings };
    else if (hasText(bytes, 'RIFF', at) && findings.length === 0)
      findings.push(warning('lossy', 'the instruments that come with its notes are left out'));
    else if (bytes[at] === 0) break;
    at = start + size + (size % 2);
  }
  return place;
}

function findInMacBinary(bytes: Uint8Array): MidiPlace | undefined {
  const start = MAC_BINARY_HEADER_SIZE;
  const [version, nameLength = 0] = bytes;
  if (version !== 0 || nameLength < 1 || nameLength > MAX_MAC_NAME_LENGTH || !hasText(bytes, 'MThd', start))
    return undefined;
  const size = new ByteReader(bytes, 'big', MAC_BINARY_LENGTH_OFFSET).unsigned(4, 'the MacBinary header');
  return { start, end: start + size, findings: [] };
}

function findBehindOtherBytes(bytes: Uint8Array): MidiPlace | undefined {
  // An archive or a device's dump may hold a MIDI file without being one.
  if (hasText(bytes, 'PK\x03\x04') || (bytes[0] === Status.SysEx && bytes[1]! < 0x80)) return undefined;
  const searched = bytes.subarray(0, SEARCH_SIZE);
  const start = findText(searched, 'MThd\0\0\0\x06', 0);
  if (!hasText(searched, 'MTrk', start + FILE_HEADER_SIZE)) return undefined;
  const problem = `its header comes after ${counted(start, 'byte')} of something else`;
  return { start, end: bytes.length, findings: [warning('questionable', problem, 'Only the MIDI file is read.')] };
}

export function findMidi(bytes: Uint8Array): MidiPlace | undefined {
  if (hasText(bytes, 'MThd')) return { start: 0, end: bytes.length, findings: [] };
  return findInRiff(bytes) ?? findInMacBinary(bytes) ?? findBehindOtherBytes(bytes);
}
