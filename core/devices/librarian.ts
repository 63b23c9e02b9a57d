/**
 * Finds names, differences and duplicates among the entries of .syx files. A patch that has no name of its own can be
 * given one, which is kept beside the file under its fingerprint:
 *   { "version": 1, "names": { "0123456789abcdef": "Brass" } }
 */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { fullNameOf, readField, readName, showValue, withName } from '../base/binary/fields';
import { fieldsOf, readNamesFile, writeNamesFile } from '../base/files/names-file';
import { counted } from '../base/text/wording';
import type { ParsedMessage } from './device';
import type { SyxEntry } from './syx';

export const NAMES_FILE = 'syx-names.json';
const MAX_SHOWN_VALUES = 3;

export type Names = ReadonlyMap<string, string>;

export const readNames = (bytes: Uint8Array | undefined): Names =>
  new Map(Object.entries(fieldsOf(readNamesFile(bytes).names)).map(([key, name]) => [key, String(name)]));

/** Updates the bytes of a names file. An empty name removes its entry. */
export function withNames(bytes: Uint8Array | undefined, names: Names): Uint8Array {
  const file = readNamesFile(bytes);
  const changes = Object.fromEntries([...names].map(([key, name]) => [key, name || undefined]));
  return writeNamesFile({ ...file, names: { ...fieldsOf(file.names), ...changes } });
}

export const ownNameOf = ({ block, data }: SyxEntry): string | undefined =>
  block?.name && data && readName(block.name, data);

const fingerprints = new WeakMap<SyxEntry, string>();

/**
 * Returns a hash that is the same for the same sound, whatever its name, place and channel. An entry that is not a
 * patch has none.
 */
export function fingerprintOf(entry: SyxEntry): string | undefined {
  const { block, data } = entry;
  if (!block || !data?.length || (!block.kind && block.initial.length > 0)) return undefined;
  if (!fingerprints.has(entry)) {
    const nameless = ownNameOf(entry) === undefined ? data : withName(block.name!, data, '');
    const hash = sha256.create().update(new TextEncoder().encode(block.kind ?? block.title));
    fingerprints.set(entry, bytesToHex(hash.update(nameless).digest()).slice(0, 16));
  }
  return fingerprints.get(entry);
}

export const nameOf = (entry: SyxEntry, names: Names): string =>
  ownNameOf(entry) ?? names.get(fingerprintOf(entry) ?? '') ?? '';

/** Describes a message, with its values if it has only a few. */
export function describeParsed({ text, block, data }: ParsedMessage): string {
  if (!block || !data?.length) return text;
  if (block.fields.length === 0) return block.initial.length > 0 ? text : `${text}: ${counted(data.length, 'byte')}`;
  if (block.fields.length > MAX_SHOWN_VALUES) return text;
  const values = block.fields.map(
    (each) => `${block.fields.length > 1 ? `${each.name} ` : ''}${showValue(each, readField(each, data))}`,
  );
  return `${text} = ${values.join(', ')}`;
}

export interface Difference {
  readonly name: string;
  readonly left: string;
  readonly right: string;
}

export const areComparable = (left: SyxEntry, right: SyxEntry): boolean =>
  Boolean(left.data && right.data) && (left.block!.kind ?? left.text) === (right.block!.kind ?? right.text);

/** Lists the differences between two entries, which must be comparable. */
export function differencesOf(left: SyxEntry, right: SyxEntry, show = showValue): Difference[] {
  const first = left.data!;
  const second = right.data!;
  const values = left.block!.fields.map((each) => ({
    name: fullNameOf(each),
    left: show(each, readField(each, first)),
    right: show(each, readField(each, second)),
  }));
  const found = [{ name: 'Name', left: ownNameOf(left) ?? '', right: ownNameOf(right) ?? '' }, ...values].filter(
    (each) => each.left !== each.right,
  );
  if (found.length > 0) return found;
  if (first.length !== second.length)
    return [{ name: 'Size', left: counted(first.length, 'byte'), right: counted(second.length, 'byte') }];
  const at = first.findIndex((byte, index) => byte !== second[index]);
  const count = first.filter((byte, index) => byte !== second[index]).length;
  return at < 0
    ? []
    : [{ name: `${counted(count, 'byte')} from byte ${at}`, left: String(first[at]), right: String(second[at]) }];
}

export interface Pair {
  readonly left?: SyxEntry;
  readonly right?: SyxEntry;
}

/** Pairs the entries that are for the same place, and then the remaining ones in their order. */
export function pairEntries(lefts: readonly SyxEntry[], rights: readonly SyxEntry[]): Pair[] {
  const unpaired = new Set(rights.filter(({ data }) => data));
  const take = (suits: (right: SyxEntry) => boolean): SyxEntry | undefined => {
    for (const right of unpaired) if (suits(right) && unpaired.delete(right)) return right;
    return undefined;
  };
  const pairs = lefts
    .filter(({ data }) => data)
    .map((left) => ({ left, right: take((right) => right.text === left.text && areComparable(left, right)) }))
    .map(({ left, right }) => ({ left, right: right ?? take((each) => areComparable(left, each)) }));
  return [...pairs, ...[...unpaired].map((right) => ({ right }))];
}

/** Returns the groups of two or more entries that hold the same patch. */
export function findDuplicates<Item extends { readonly entry: SyxEntry }>(items: readonly Item[]): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = fingerprintOf(item.entry);
    if (!key) continue;
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return [...groups.values()].filter(({ length }) => length > 1);
}
