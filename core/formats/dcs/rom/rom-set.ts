import { InputError, tryOrUndefined } from '../../../base/problems/problem';
import { sameBytes } from '../../../base/binary/equal';
import { ByteReader } from '../../../base/binary/reader';
import { decodeLatin1 } from '../../../base/text/encoding';
import type { NamedFile } from '../../../base/archives/zip';
import { checksum, chipName, describePointer, fromPointer, hasCatalogAt, readCatalog } from './catalog';
import { MAX_SIGNATURE_LENGTH, POINTER_SIZE, SIGNATURE_OFFSET, type Catalog, type ChipEntry } from './catalog';
import { CATALOG_OFFSETS, detectFirmware, type Firmware } from './firmware';
import { fileOf, imagesIn, type ChipImage } from './larger-dumps';
import { explainMissingCatalog } from './later-systems';
import { readTrack, type Track } from './program';

/** A chip that the catalog lists, and the file that holds it, if one does. */
export interface Chip extends ChipEntry {
  readonly file?: ChipImage;
  readonly isIntact: boolean;
}

const READ_AGAIN = 'Rebuild the set, or read its chips again.';

/** U3 to U9 begin with a label such as "U3 11/19/95". */
const labelledIndex = (bytes: Uint8Array): number =>
  Number(/^[SU]\D*(\d)/.exec(decodeLatin1(bytes.subarray(0, 32)))?.[1]) - 2;

/** A label ends with a NUL, which tells it from a script that starts with an S. */
export const hasLabel = (bytes: Uint8Array): boolean => labelledIndex(bytes) > 0 && bytes.subarray(0, 256).includes(0);

/**
 * Matches files to chips by size and checksum, since names and labels mislead. A label only breaks a tie, or identifies
 * a damaged chip.
 */
function matchChips(entries: readonly ChipEntry[], u2: ChipImage, files: readonly NamedFile[]): Chip[] {
  const sums = new Map<ChipImage, number>();
  const sumOf = (file: ChipImage): number => sums.get(file) ?? sums.set(file, checksum(file.bytes)).get(file)!;
  const isIntact = (entry: ChipEntry, file: ChipImage): boolean =>
    file.bytes.length === entry.size && sumOf(file) === entry.checksum;
  const isLabelled = (entry: ChipEntry, file: ChipImage): boolean => labelledIndex(file.bytes) === entry.index;
  const found = new Map<ChipEntry, ChipImage>([[entries[0]!, u2]]);
  const match = (candidates: readonly ChipImage[], ...tests: (typeof isIntact)[]): void => {
    for (const entry of entries.filter((each) => !found.has(each))) {
      const taken = new Set([...found.values()].map(fileOf));
      const file = candidates.find((each) => !taken.has(fileOf(each)) && tests.every((test) => test(entry, each)));
      if (file) found.set(entry, file);
    }
  };
  match(files, isIntact, isLabelled);
  match(files, isIntact);
  const inLargerDumps = found.size < entries.length ? files.flatMap(imagesIn) : [];
  match(inLargerDumps, isIntact, isLabelled);
  match(inLargerDumps, isIntact);
  match(files, isLabelled);
  return entries.map((entry) => {
    const file = found.get(entry);
    return { ...entry, file, isIntact: file !== undefined && isIntact(entry, file) };
  });
}

/** The sound chips of one game, read through their pointers. */
export class RomSet {
  readonly firmware: Firmware;
  readonly catalog: Catalog;
  readonly chips: readonly Chip[];
  /** These are the game's other ROMs, and anything else that came with it. */
  readonly otherFiles: readonly NamedFile[];
  readonly u2: Uint8Array;
  /** These are the names of any other files that are a U2 too, with other contents. */
  otherRevisions: readonly string[] = [];

  private constructor(u2: ChipImage, catalogOffset: number, files: readonly NamedFile[]) {
    this.u2 = u2.bytes;
    this.firmware = detectFirmware(u2.bytes, catalogOffset);
    this.catalog = readCatalog(u2.bytes, this.firmware);
    this.chips = matchChips(this.catalog.chips, u2, files);
    this.otherFiles = files.filter((file) => !this.chips.some((chip) => chip.file && fileOf(chip.file) === file));
  }

  /** Returns a set for each file that holds a catalog. Those with the fewest missing or damaged chips come first. */
  static findAll(files: readonly NamedFile[]): RomSet[] {
    const setsOf = (u2: ChipImage): RomSet[] =>
      CATALOG_OFFSETS.filter((offset) => hasCatalogAt(u2.bytes, offset)).map((offset) => new RomSet(u2, offset, files));
    const plain = files.flatMap(setsOf);
    const candidates = plain.length > 0 ? plain : files.flatMap(imagesIn).flatMap(setsOf);
    const badChipCount = ({ chips }: RomSet): number => chips.filter(({ isIntact }) => !isIntact).length;
    return candidates.sort((a, b) => badChipCount(a) - badChipCount(b));
  }

  static open(files: readonly NamedFile[]): RomSet {
    const [set, ...others] = RomSet.findAll(files);
    if (!set) throw new InputError(explainMissingCatalog(files));
    set.otherRevisions = others.filter(({ u2 }) => !sameBytes(u2, set.u2)).map(({ chips }) => chips[0]!.file!.name);
    return set;
  }

  get chipFiles(): NamedFile[] {
    return this.chips.flatMap(({ file }) => (file ? { name: file.name, bytes: file.bytes } : []));
  }

  get signature(): string {
    const field = this.u2.subarray(SIGNATURE_OFFSET, SIGNATURE_OFFSET + MAX_SIGNATURE_LENGTH);
    return /^[ -~]*/.exec(decodeLatin1(field))![0];
  }

  /** Returns the bytes from the pointer to the end of its chip. */
  bytesAt(pointer: number): Uint8Array {
    const { chip, offset } = fromPointer(this.firmware, pointer);
    const bytes = this.chips.find(({ index }) => index === chip)?.file?.bytes;
    if (bytes && offset < bytes.length) return bytes.subarray(offset);
    const where = `${bytes ? 'past the end of' : 'into the absent chip'} ${chipName(this.firmware, chip)}`;
    throw new InputError({
      code: 'malformed',
      problem: `pointer ${describePointer(pointer)} leads ${where}`,
      remedy: READ_AGAIN,
    });
  }

  private readAt<T>(pointer: number, what: string, read: (reader: ByteReader) => T): T {
    const reader = new ByteReader(this.bytesAt(pointer), 'big');
    try {
      return read(reader);
    } catch (error) {
      // Only the byte reader's error has a place, and it means that the chip has ended.
      if (!(error instanceof InputError && error.details.place)) throw error;
      throw new InputError({ code: 'truncated', problem: `${what} runs past the end of its chip`, remedy: READ_AGAIN });
    }
  }

  private entry(pointer: number, index: number, size: number, what: string): number {
    return this.readAt(pointer, what, (reader) => {
      reader.take(index * size, what);
      return reader.unsigned(size, what);
    });
  }

  /** Returns undefined for a track number that the board would ignore. */
  trackPointer(number: number): number | undefined {
    if (number >= this.catalog.trackCount) return undefined;
    const pointer = this.entry(this.catalog.trackIndex, number, POINTER_SIZE, 'the track index');
    return pointer >> 16 === 0xff ? undefined : pointer;
  }

  trackNumbers(): number[] {
    const numbers = Array.from({ length: this.catalog.trackCount }, (_, number) => number);
    return numbers.filter((number) => this.trackPointer(number) !== undefined);
  }

  track(number: number): Track | undefined {
    const pointer = this.trackPointer(number);
    if (pointer === undefined) return undefined;
    return this.readAt(pointer, 'the track', (reader) => readTrack(reader, number, this.firmware));
  }

  /** Reads a broken track as far as the board would get. A missing chip reads as $FF. */
  salvageTrack(number: number): Track {
    const read = (reader: ByteReader): Track => readTrack(reader, number, this.firmware, () => undefined);
    const track = tryOrUndefined(() => this.readAt(this.trackPointer(number)!, 'the track', read));
    return track ?? { number, channel: 0xff, type: 'invalid', code: 0xff };
  }

  tablePointer(table: number): number {
    return this.entry(this.catalog.tableIndex, table, POINTER_SIZE, 'the table index');
  }

  /** Returns a track number from a deferred indirect table. */
  tableEntry(table: number, index: number): number {
    return this.entry(this.tablePointer(table), index, 2, 'the table');
  }
}
