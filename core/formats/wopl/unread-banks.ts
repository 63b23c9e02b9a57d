/** Names the files of FM instruments that Romsmith does not read, so that their refusal can say what to do. */
import { hasText, littleEndian } from '../../base/binary/reader';
import { extensionOf } from '../../base/files/file-name';
import type { Problem } from '../../base/problems/problem';
import { decodeLatin1 } from '../../base/text/encoding';
import { hasMilesDirectory } from './miles';

interface UnreadKind {
  /** This finishes "this is ...". */
  readonly title: string;
  readonly remedy: string;
  /** The extension is empty if the file's name is not known. */
  readonly matches: (bytes: Uint8Array, extension: string) => boolean;
}

const SAVE_AS_OPLI = 'Load it in OPL3 Bank Editor, and save the instrument as OPLI.';
const SAVE_AS_WOPL = 'Open it in OPL3 Bank Editor, and save it as WOPL.';
const IMPORT_FROM_SONG = 'Import its instruments into OPL3 Bank Editor, and save them as WOPL.';
const copySettingsFrom = (program: string): string =>
  `Load it in ${program}, and enter the settings that it shows there in a WOPL bank.`;

const startsWith =
  (...signatures: string[]) =>
  (bytes: Uint8Array): boolean =>
    signatures.some((signature) => hasText(bytes, signature));

/** These are the highest values of an SGI file's bytes: 12 for each operator, then the feedback and the connection. */
const SGI_OPERATOR_LIMITS = [15, 15, 15, 15, 3, 15, 3, 63, 1, 1, 1, 1];
const SGI_LIMITS = [...SGI_OPERATOR_LIMITS, ...SGI_OPERATOR_LIMITS, 7, 1];
/** An HSC file has eight registers of any value, then C0 and two waveforms in either order, and a fine tuning. */
const HSC_LIMITS = [...Array<number>(8).fill(255), 15, 15, 15, 255];
/** Surprise! AdLib Tracker stores C0, six registers, two waveforms, two levels, a length and a name. */
const SURPRISE_LIMITS = [15, ...Array<number>(6).fill(255), 7, 7, 255, 255, 16, ...Array<number>(15).fill(255)];

/** Says whether a file with no signature has the size of `limits`, and either its extension or values within them. */
const fitsLimits =
  (limits: readonly number[], usualExtension: string) =>
  (bytes: Uint8Array, extension: string): boolean =>
    bytes.length === limits.length &&
    (extension === usualExtension || (bytes.every((byte, at) => byte <= limits[at]!) && bytes.some(Boolean)));

const FIN_SIZE = 50;
const DOS_NAME_SIZE = 12;

/** Such a file starts with its own name. */
const isFin = (bytes: Uint8Array, extension: string): boolean =>
  bytes.length === FIN_SIZE &&
  (extension === '.fin' || /\.FIN *$/i.test(decodeLatin1(bytes.subarray(0, DOS_NAME_SIZE))));

/** Sierra's patch has a header of two bytes, and then 48 or 96 instruments. */
const SIERRA_SIZES = [1346, 2692];

const TIMBRE_HEADER_SIZE = 6;
const TIMBRE_NAME_SIZE = 9;

/** Such a file has version 1.0, the count of timbres, and their offset, which is where their names end. */
function isTimbreBank(bytes: Uint8Array): boolean {
  const count = littleEndian(bytes.subarray(2, 4));
  const offset = littleEndian(bytes.subarray(4, 6));
  return hasText(bytes, '\x01\0') && count > 0 && offset === TIMBRE_HEADER_SIZE + count * TIMBRE_NAME_SIZE;
}

/** The kinds that have a signature come first, so that none of them is taken for another by its size. */
const UNREAD_KINDS: readonly UnreadKind[] = [
  { title: 'a BoomTracker CIF instrument', remedy: SAVE_AS_OPLI, matches: startsWith('<CUD-FM-Instrument>') },
  { title: 'an OPLIX text instrument', remedy: SAVE_AS_OPLI, matches: startsWith('WOPLX-INST') },
  { title: 'an AdLib Gold bank', remedy: SAVE_AS_WOPL, matches: startsWith('Accomp. Bank, (C) AdLib Inc') },
  {
    title: "a bank of Windows's FM driver (FM4 patches)",
    remedy: SAVE_AS_WOPL,
    matches: (bytes) => hasText(bytes, 'RIFF') && hasText(bytes, 'Ptch', 8),
  },
  { title: 'a DOSBox recording of an OPL chip (DRO)', remedy: IMPORT_FROM_SONG, matches: startsWith('DBRAWOPL') },
  { title: 'a Creative CMF song', remedy: IMPORT_FROM_SONG, matches: startsWith('CTMF') },
  { title: 'a Reality AdLib Tracker song', remedy: IMPORT_FROM_SONG, matches: startsWith('RAD by REALiTY!!') },
  {
    title: 'a Reality AdLib Tracker instrument',
    remedy: copySettingsFrom('that tracker'),
    matches: startsWith('RAD INST'),
  },
  { title: 'an Adlib Tracker II bank', remedy: copySettingsFrom('that tracker'), matches: startsWith('_A2insbank_') },
  { title: 'an Adlib Tracker II instrument', remedy: copySettingsFrom('that tracker'), matches: startsWith('_A2ins_') },
  { title: 'an AdLib timbre bank (TIM or SND)', remedy: SAVE_AS_WOPL, matches: isTimbreBank },
  {
    title: 'a Sierra SCI patch for AdLib',
    remedy: "Convert it to an AdLib BNK bank with a tool for Sierra's games.",
    matches: (bytes) => hasText(bytes, '\x89\0') && SIERRA_SIZES.includes(bytes.length),
  },
  {
    title: 'a Miles timbre library that is damaged or is not for an OPL chip',
    remedy: "Use the game's own .ad or .opl file.",
    matches: hasMilesDirectory,
  },
  { title: 'an FM-Kingtracker FIN instrument', remedy: copySettingsFrom('Adlib Tracker II'), matches: isFin },
  { title: 'a Sound Generator SGI instrument', remedy: SAVE_AS_OPLI, matches: fitsLimits(SGI_LIMITS, '.sgi') },
  { title: 'an HSC-Tracker instrument', remedy: SAVE_AS_OPLI, matches: fitsLimits(HSC_LIMITS, '.ins') },
  {
    title: 'a Surprise! AdLib Tracker instrument',
    remedy: copySettingsFrom('Adlib Tracker II'),
    matches: fitsLimits(SURPRISE_LIMITS, '.ins'),
  },
];

/** Returns the refusal of a file that no format has recognised, if it is of a known kind. */
export function nameUnreadBank(bytes: Uint8Array, name = ''): Problem | undefined {
  const kind = UNREAD_KINDS.find(({ matches }) => matches(bytes, extensionOf(name)));
  if (!kind) return undefined;
  return { code: 'unsupported', problem: `this is ${kind.title}, which Romsmith does not read`, remedy: kind.remedy };
}
