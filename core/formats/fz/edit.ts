/** Edits to a dump. Each returns a new dump, and leaves the old one as it was. */
import { InputError } from '../../base/problems/problem';
import { joinBytes } from '../../base/binary/join';
import { grouped } from '../../base/text/wording';
import { areaFor, MAX_AREAS, readBank, withAreas, type Area } from './bank';
import { mapKeys } from './build';
import { FULL_MEMORY } from './check';
import { banksOf, BLOCK_SIZE, DumpKind, MAX_VOICES, newDump, voicesOf, type Dump } from './dump';
import { EFFECTS_OFFSET } from './fields';
import type { Roots } from './root-note';
import { VoiceMode, withAudioMoved, readVoice, type Voice } from './voice';

const EFFECTS_SIZE = 24;

export interface AddedVoice {
  /** This is a dump that holds only the voice. */
  readonly dump: Dump;
  /** This is the root note that the sound's name gave, if any. */
  readonly rootKey?: number;
}

/** Replaces `part`, which must be a view of the dump's own tables: a bank, a voice, or all of them. */
export function withPart(dump: Dump, part: Uint8Array, bytes: Uint8Array): Dump {
  const tables = dump.tables.slice();
  tables.set(bytes, part.byteOffset - dump.tables.byteOffset);
  return { ...dump, tables };
}

export function changeAreas(dump: Dump, bank: number, change: (areas: readonly Area[]) => readonly Area[]): Dump {
  const bankBytes = banksOf(dump)[bank]!;
  const areas = change(readBank(bankBytes).areas);
  return withPart(dump, bankBytes, withAreas(bankBytes, areas));
}

function rebuilt(dump: Dump, banks: readonly Uint8Array[], voices: readonly Uint8Array[], wave: Uint8Array): Dump {
  if (dump.wave.length < dump.waveBlocks * BLOCK_SIZE)
    throw new InputError({
      code: 'truncated',
      problem: 'its audio is cut short, so its voices cannot be moved',
      remedy: 'Export the voices that are whole.',
    });
  const next = newDump(dump.kind, banks, voices, wave);
  next.tables.set(dump.tables.subarray(EFFECTS_OFFSET, EFFECTS_OFFSET + EFFECTS_SIZE), EFFECTS_OFFSET);
  return next;
}

const isAudible = ({ mode }: Voice): boolean => mode !== VoiceMode.Silent;

/** Returns the length of a dump's audio in samples, without the padding of its last block. */
function audioLengthOf(dump: Dump): number {
  const voices = voicesOf(dump).map(readVoice).filter(isAudible);
  return Math.max(0, ...voices.map(({ waveEnd }) => waveEnd));
}

/** Maps each area to the keys nearest its root note. */
export function spreadAreas(areas: readonly Area[]): Area[] {
  const keys = mapKeys(areas.map(({ rootKey }, at) => ({ name: `area ${at + 1}`, rootKey })));
  return areas.map((area, at) => ({ ...area, ...keys[at] }));
}

function rootsOf({ dump, rootKey }: AddedVoice): Roots {
  const voice = readVoice(voicesOf(dump)[0]!);
  return { name: voice.name, rootKey, rootNote: voice.rootKey };
}

/**
 * Adds areas for new voices. In an empty bank they share the keyboard. In any other bank each gets one key, and the old
 * areas stay as they are.
 */
function areasFor(added: readonly AddedVoice[], firstVoice: number, old: readonly Area[]): Area[] {
  if (old.length + added.length > MAX_AREAS)
    throw new InputError({
      code: 'over-limit',
      problem: 'the bank has no room for that many areas',
      remedy: `A bank holds ${MAX_AREAS}.`,
    });
  const free = Math.max(...old.map(({ highKey }) => highKey)) + 1;
  const keys =
    old.length === 0
      ? mapKeys(added.map(rootsOf))
      : added
          .map(({ rootKey }, at) => Math.min(127, rootKey ?? free + at))
          .map((key) => ({ lowKey: key, highKey: key, rootKey: key }));
  return [...old, ...keys.map((each, at) => areaFor(firstVoice + at, each))];
}

/** Adds voices to a dump. They also get areas in `bank`, if the dump has that bank. */
export function withVoices(dump: Dump, added: readonly AddedVoice[], bank: number): Dump {
  if (dump.kind === DumpKind.Voice || dump.kind === DumpKind.Effect)
    throw new InputError({
      code: 'wrong-format',
      problem: 'this kind of dump has no room for more voices',
      remedy: 'Add them to a bank.',
    });
  let address = audioLengthOf(dump);
  const voices = voicesOf(dump);
  const waves = [dump.wave.subarray(0, address * 2)];
  for (const each of added) {
    const length = audioLengthOf(each.dump);
    voices.push(withAudioMoved(voicesOf(each.dump)[0]!, address));
    waves.push(each.dump.wave.subarray(0, length * 2));
    address += length;
  }
  if (voices.length > MAX_VOICES)
    throw new InputError({
      code: 'over-limit',
      problem: `that is ${voices.length} voices`,
      remedy: `An FZ holds ${MAX_VOICES}.`,
    });
  if (address * 2 > FULL_MEMORY * BLOCK_SIZE)
    throw new InputError({
      code: 'no-room',
      problem: `that is ${grouped(address)} samples, which is more than an FZ holds`,
      remedy: 'Use shorter sounds.',
    });
  const next = rebuilt(dump, banksOf(dump), voices, joinBytes(waves));
  return bank < dump.bankCount ? changeAreas(next, bank, (old) => areasFor(added, dump.voiceCount, old)) : next;
}

/** Removes a voice and its areas. Its audio is removed too, unless another voice shares it. */
export function withoutVoice(dump: Dump, index: number): Dump {
  const removed = readVoice(voicesOf(dump)[index]!);
  const others = voicesOf(dump).toSpliced(index, 1);
  const isShared = others
    .map(readVoice)
    .some((each) => isAudible(each) && each.waveStart < removed.waveEnd && each.waveEnd > removed.waveStart);
  const freed = isShared || !isAudible(removed) ? 0 : Math.max(0, removed.waveEnd - removed.waveStart);
  const voices = others.map((bytes) =>
    freed > 0 && readVoice(bytes).waveStart >= removed.waveEnd ? withAudioMoved(bytes, -freed) : bytes,
  );
  const wave = joinBytes([
    dump.wave.subarray(0, removed.waveStart * 2),
    dump.wave.subarray((removed.waveStart + freed) * 2, audioLengthOf(dump) * 2),
  ]);
  const banks = banksOf(dump).map((bytes) => {
    const areas = readBank(bytes).areas.filter(({ voice }) => voice !== index);
    return withAreas(
      bytes,
      areas.map((area) => ({ ...area, voice: area.voice - Number(area.voice > index) })),
    );
  });
  return rebuilt(dump, banks, voices, wave);
}
