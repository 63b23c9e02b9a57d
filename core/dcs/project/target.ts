/** What a script is built for: the firmware, the chips and their names. */
import { attempt, hasErrors, inFile, InputError } from '../../bytes/errors';
import { readZip, type NamedFile } from '../../bytes/zip';
import { chipName, LARGE_CHIP, MAX_CHIPS, MAX_SIGNATURE_LENGTH } from '../rom/catalog';
import { readContents, type SetContents } from '../rom/contents';
import { dataOnlyImage, USUAL_FIRMWARE, type Firmware } from '../rom/firmware';
import { RomSet } from '../rom/rom-set';
import { checkChips } from '../rom/verify';
import { formatDate } from '../rom/write-set';
import type { Diagnostics } from '../script/diagnostics';
import { locateFile, type ProjectFiles } from '../script/load';
import type { ScriptSettings } from '../script/settings';
import type { BuildOptions } from './host';

const DATE_MARK = /<date>/gi;
/** A set that does not ask for the date gets this one, so that building it on another day changes no chip. */
const NO_DATE = new Date(Date.UTC(1980, 0, 1));
const DEFAULT_PREFIX = 'snd_';

export interface Target {
  readonly firmware: Firmware;
  readonly firmwareImage: Uint8Array;
  readonly prototype?: RomSet;
  readonly prototypePath?: string;
  /** What the prototype holds, when it is being patched. */
  readonly base?: SetContents;
  readonly signature?: string;
  readonly date: Date;
  /** Every chip that may be used; the first `requiredChips` are always written. */
  readonly chipSizes: readonly number[];
  readonly requiredChips: number;
  readonly fit: boolean;
}

/** A build copies from these chips, so they must be sound: U2 for its firmware, and for a patch all of them. */
function openPrototype(path: string, files: ProjectFiles, patch = false): Pick<Target, 'prototype' | 'base'> {
  return inFile(path, () => {
    const prototype = RomSet.open(readZip(files.read(path)));
    const base = patch ? readContents(prototype) : undefined;
    const faults = [
      ...checkChips(prototype.chips.slice(0, patch ? undefined : 1), prototype.firmware),
      ...(base?.faults ?? []),
    ];
    if (hasErrors(faults)) throw new InputError(faults[0]!);
    return { prototype, base };
  });
}

function chooseChips(
  settings: ScriptSettings,
  options: BuildOptions,
  prototype?: RomSet,
): Pick<Target, 'chipSizes' | 'requiredChips'> {
  const { romSize } = options;
  const stated = options.chipSizes ?? settings.chipSizes?.map((size) => romSize ?? size);
  if (stated) return { chipSizes: stated, requiredChips: stated.length };
  const own = prototype?.chips ?? [];
  const chipSizes = Array.from(
    { length: MAX_CHIPS },
    (_, at) => romSize ?? own.find(({ index }) => index === at)?.size ?? LARGE_CHIP,
  );
  if (!options.fit && !settings.fit) {
    const keepsSizes = own.every(({ size }) => size === (romSize ?? size));
    return { chipSizes, requiredChips: keepsSizes ? Math.max(1, own.length) : 1 };
  }
  if (!prototype && romSize === undefined) {
    throw new InputError({
      problem: 'fitting needs to know which chips you have',
      remedy: 'Write them in the script, as in Chips 1M, 1M; or give --chips 2x1M.',
    });
  }
  return { chipSizes: chipSizes.slice(0, own.length || MAX_CHIPS), requiredChips: own.length || MAX_CHIPS };
}

function makeSignature({ signature }: ScriptSettings, date: Date, diagnostics: Diagnostics): string | undefined {
  if (!signature) return undefined;
  const text = signature.text.replace(DATE_MARK, formatDate(date));
  const plain = text
    .replaceAll('©', '(c)')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '?')
    .slice(0, MAX_SIGNATURE_LENGTH);
  if (plain !== text) {
    diagnostics.warn(
      signature,
      `a signature holds ${MAX_SIGNATURE_LENGTH} ASCII characters at most`,
      `It becomes "${plain}".`,
    );
  }
  return plain;
}

/** Undefined when the script's prototype cannot be had, which has been reported. */
export function findTarget(
  settings: ScriptSettings,
  options: BuildOptions,
  files: ProjectFiles,
  diagnostics: Diagnostics,
): Target | undefined {
  const named = options.prototype === undefined ? settings.prototype : undefined;
  const prototypePath = named ? locateFile(files, named.text, named, diagnostics) : options.prototype;
  if (named && prototypePath === undefined) return undefined;
  if (options.patch && prototypePath === undefined) {
    throw new InputError({
      problem: '--patch needs the set to patch',
      remedy: 'Name it with --prototype, or in the script with Prototype "game.zip";',
    });
  }
  const open = (): ReturnType<typeof openPrototype> =>
    prototypePath === undefined ? {} : openPrototype(prototypePath, files, options.patch);
  const opened = named ? attempt(open, (fault) => diagnostics.blame(named, fault)) : open();
  if (!opened) return undefined;

  const { prototype } = opened;
  const { board } = settings;
  const firmware = prototype?.firmware ?? USUAL_FIRMWARE[board?.family ?? '1994'];
  if (board && board.family !== firmware.family) {
    const message = `the script is for ${board.family} firmware, and ${prototypePath} holds ${firmware.family} firmware`;
    diagnostics.error(board.span, message, 'Use a prototype from a game with that firmware, or change Board.');
  }
  const date = options.date ?? (settings.signature?.text.match(DATE_MARK) ? new Date() : NO_DATE);
  return {
    ...opened,
    prototypePath,
    firmware,
    firmwareImage: prototype?.u2.subarray(0, firmware.catalogOffset) ?? dataOnlyImage(firmware),
    signature: makeSignature(settings, date, diagnostics) ?? (prototype ? undefined : 'Romsmith data-only set'),
    date,
    fit: Boolean(options.fit) || settings.fit,
    ...chooseChips(settings, options, prototype),
  };
}

/** The prototype's own names, which PinMAME needs, and more in their style. */
export function nameChips(
  chips: readonly Uint8Array[],
  { firmware, prototype }: Target,
  romPrefix?: string,
): NamedFile[] {
  const ownName = (at: number): string | undefined => prototype?.chips.find(({ index }) => index === at)?.file?.name;
  const taken = new Set(prototype?.otherFiles.map(({ name }) => name.toLowerCase()));
  return chips.map((bytes, at) => {
    const plain = `${romPrefix ?? DEFAULT_PREFIX}${chipName(firmware, at).toLowerCase()}.rom`;
    const inStyle = /^(.*[us])2(?!\d)(.*)$/i.exec(ownName(0) ?? '');
    const name =
      romPrefix === undefined ? (ownName(at) ?? (inStyle ? `${inStyle[1]}${at + 2}${inStyle[2]}` : plain)) : plain;
    if (taken.has(name.toLowerCase())) {
      throw new InputError({
        problem: `two files of the set would be named ${name}`,
        remedy: 'Name the chips with --rom-prefix.',
      });
    }
    taken.add(name.toLowerCase());
    return { name, bytes };
  });
}
