/** Works out what a script is built for: the firmware, the chips and their names. */
import { attempt, hasErrors, inFile, InputError, type Problem } from '../../../base/problems/problem';
import type { NamedFile } from '../../../base/archives/zip';
import { CHIP_SIZES, chipName, LARGE_CHIP, MAX_CHIPS, MAX_SIGNATURE_LENGTH } from '../rom/catalog';
import { allTracks, type SetContents } from '../rom/contents';
import { boardOf, withValidBootPage, type Firmware } from '../rom/firmware';
import { describeTrackNumber } from '../rom/program';
import { readContentsCached } from '../rom/remembered-contents';
import { RomSet } from '../rom/rom-set';
import { checkChips } from '../rom/verify';
import { formatDate } from '../rom/write-set';
import type { Diagnostics } from '../../../base/problems/diagnostics';
import type { Span } from '../../../base/problems/source-file';
import { findFile, locateFile } from '../../../base/files/locate';
import type { ProjectFiles } from '../script/load';
import type { ScriptSettings } from '../script/settings';
import type { Token } from '../script/lexer';
import { CHIP_IN_ZIP } from '../set-files';
import { chooseFirmware } from './choose-firmware';
import type { BuildOptions } from './host';

const DATE_MARK = /<date>/gi;
/** A set that does not ask for the date gets this one, so that building it on another day changes no chip. */
export const NO_DATE = new Date(Date.UTC(1980, 0, 1));
const DEFAULT_PREFIX = 'snd_';

export interface BuildTarget {
  readonly firmware: Firmware;
  readonly firmwareImage: Uint8Array;
  readonly prototype?: RomSet;
  readonly prototypePath?: string;
  /** These are the prototype's contents that are kept, unless the script replaces them. */
  readonly base?: SetContents;
  /** A patch leaves what it keeps in place; a repack keeps the same, and lays it out afresh. */
  readonly mode: 'new' | 'patch' | 'repack';
  readonly retime: boolean;
  readonly signature?: string;
  readonly date: Date;
  /** These are all the chips that may be used. The first `requiredChips` are written even if they stay empty. */
  readonly chipSizes: readonly number[];
  readonly requiredChips: number;
  readonly fit: boolean;
}

/**
 * A build copies from the prototype's chips, so they must be intact: U2 for its firmware, and all of them to keep any
 * track.
 */
function openPrototype(
  path: string,
  files: ProjectFiles,
  keepsTracks: boolean,
): Pick<BuildTarget, 'prototype' | 'base'> {
  return inFile(path, () => {
    const prototype = RomSet.open(files.readSet(path));
    const faults = checkChips(prototype.chips.slice(0, keepsTracks ? undefined : 1), prototype.firmware);
    if (hasErrors(faults)) throw new InputError(faults[0]!);
    const base = keepsTracks ? readContentsCached(prototype) : undefined;
    const indexFault = base?.faults.find(({ place }) => place === 'catalog');
    if (indexFault) throw new InputError(indexFault);
    return { prototype, base };
  });
}

/** Returns only the tracks that `Keep` names, and their tables. */
function keepOnly(base: SetContents, { keep }: ScriptSettings, diagnostics: Diagnostics): SetContents {
  const numbers = new Set(allTracks(base).map(({ number }) => number));
  for (const [number, span] of keep) {
    if (!numbers.has(number))
      diagnostics.error(
        span,
        'not-found',
        `the prototype has no track ${describeTrackNumber(number)}`,
        'Remove it from Keep.',
      );
  }
  const tracks = base.tracks.filter(({ number }) => keep.has(number));
  const tables = [...base.tables].filter(([table]) =>
    tracks.some((track) => track.type === 'indirect' && track.table === table),
  );
  return {
    ...base,
    tracks,
    tables: new Map(tables),
    brokenTracks: base.brokenTracks.filter(({ number }) => keep.has(number)),
  };
}

function chooseChips(
  settings: ScriptSettings,
  options: BuildOptions,
  prototype?: RomSet,
): Pick<BuildTarget, 'chipSizes' | 'requiredChips'> {
  const { romSize } = options;
  const stated = options.chipSizes ?? settings.chipSizes?.map((size) => romSize ?? size);
  if (stated) return { chipSizes: stated, requiredChips: stated.length };
  const prototypeChips = prototype?.chips ?? [];
  const addedChipSize = Math.max(LARGE_CHIP, ...prototypeChips.map(({ size }) => size));
  const chipSizes = Array.from(
    { length: MAX_CHIPS },
    (_, at) => romSize ?? prototypeChips.find(({ index }) => index === at)?.size ?? addedChipSize,
  );
  if (!options.fit && !settings.fit) {
    const keepsSizes = prototypeChips.every(({ size }) => size === (romSize ?? size));
    return { chipSizes, requiredChips: keepsSizes ? Math.max(1, prototypeChips.length) : 1 };
  }
  if (!prototype && romSize === undefined) {
    throw new InputError({
      code: 'invalid-option',
      problem: 'fitting needs to know which chips you have',
      remedy: 'List them in the options of the build, or in the script with a statement like Chips 1M, 1M;',
      option: 'chipSizes',
    });
  }
  return {
    chipSizes: chipSizes.slice(0, prototypeChips.length || MAX_CHIPS),
    requiredChips: prototypeChips.length || MAX_CHIPS,
  };
}

/** `spans` are the places of the sizes in the script. The list is empty if the sizes come from elsewhere. */
function checkChipSizes(
  sizes: readonly number[],
  firmware: Firmware,
  spans: readonly Span[],
  diagnostics: Diagnostics,
): void {
  const board = boardOf(firmware);
  const tooLarge = sizes.findIndex((size) => size > 2 ** board.chipShift);
  if (tooLarge < 0) return;
  const fault: Problem = {
    code: 'hardware-rule',
    problem: `a ${board.name} board cannot use a chip that large`,
    remedy: 'Use 512K or 1M.',
  };
  const span = spans[tooLarge];
  if (!span) throw new InputError(fault);
  // A size that no board takes was reported when the script's settings were read.
  if (sizes[tooLarge] === CHIP_SIZES['2M']) diagnostics.blame(span, fault);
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
      'lossy',
      `a signature holds ${MAX_SIGNATURE_LENGTH} ASCII characters at most`,
      `It becomes "${plain}".`,
    );
  }
  return plain;
}

export function locatePrototype(name: Token, files: ProjectFiles, diagnostics: Diagnostics): string | undefined {
  const [, zipName, chip] = CHIP_IN_ZIP.exec(name.text) ?? [];
  const zip = zipName === undefined ? undefined : findFile(files, zipName, name.file.path);
  return zip === undefined ? locateFile(files, name.text, name, diagnostics, true) : `${zip}/${chip}`;
}

/** Returns undefined if the prototype that the script names cannot be read, which has then been reported. */
export function findTarget(
  settings: ScriptSettings,
  options: BuildOptions,
  files: ProjectFiles,
  diagnostics: Diagnostics,
): BuildTarget | undefined {
  const prototypeInScript = options.prototype === undefined ? settings.prototype : undefined;
  const prototypePath = prototypeInScript ? locatePrototype(prototypeInScript, files, diagnostics) : options.prototype;
  if (prototypeInScript && prototypePath === undefined) return undefined;
  const wantsRepack = options.repack || settings.repack;
  const wantsPatch = wantsRepack || options.patch || settings.patch;
  const keepsTracks = wantsPatch || settings.keep.size > 0;
  if (keepsTracks && prototypePath === undefined) {
    throw new InputError({
      code: 'invalid-option',
      problem: `${options.patch ? 'patching' : 'keeping tracks'} needs a prototype`,
      remedy: 'Name a ROM set as the prototype of the build, or in the script with Prototype "game.zip";',
      option: 'prototype',
    });
  }
  const open = (): ReturnType<typeof openPrototype> =>
    prototypePath === undefined ? {} : openPrototype(prototypePath, files, keepsTracks);
  const opened = prototypeInScript ? attempt(open, (fault) => diagnostics.blame(prototypeInScript, fault)) : open();
  if (!opened) return undefined;

  const { prototype } = opened;
  const { board } = settings;
  const { firmware, firmwareImage, defaultSignature } = chooseFirmware(settings, options, prototype, diagnostics);
  if (board && board.family !== firmware.family) {
    const message = `the script is for ${board.family} firmware, and ${prototypePath} holds ${firmware.family} firmware`;
    diagnostics.error(
      board.span,
      'mismatch',
      message,
      'Use a prototype from a game with that firmware, or change Board.',
    );
  }
  const date = options.date ?? (settings.signature?.text.match(DATE_MARK) ? new Date() : NO_DATE);
  const { chipSizes, requiredChips } = chooseChips(settings, options, prototype);
  checkChipSizes(chipSizes, firmware, (options.chipSizes ?? options.romSize) ? [] : settings.chipSpans, diagnostics);
  // A patch can leave things in place only if every chip of the prototype is still there, and no smaller.
  const keepsChips = prototype?.chips.every(({ index, size }, at) => index === at && size <= (chipSizes[at] ?? 0));
  // A firmware knows where its catalog is, so under another one the catalog may have to move.
  const keepsCatalog = prototype?.firmware.catalogOffset === firmware.catalogOffset;
  let mode: BuildTarget['mode'] = 'new';
  if (wantsPatch) mode = keepsChips && keepsCatalog && !wantsRepack ? 'patch' : 'repack';
  return {
    prototype,
    base: opened.base && !wantsPatch ? keepOnly(opened.base, settings, diagnostics) : opened.base,
    mode,
    retime: Boolean(options.retime) || settings.retime,
    prototypePath,
    firmware,
    firmwareImage: mode === 'patch' ? firmwareImage : withValidBootPage(firmwareImage),
    signature: makeSignature(settings, date, diagnostics) ?? defaultSignature,
    date,
    fit: Boolean(options.fit) || settings.fit,
    chipSizes,
    requiredChips: Math.max(requiredChips, mode === 'patch' ? prototype!.chips.length : 0),
  };
}

/** Gives the chips the prototype's file names, which PinMAME needs. Further chips are named in the same style. */
export function nameChips(
  chips: readonly Uint8Array[],
  { firmware, prototype }: Pick<BuildTarget, 'firmware' | 'prototype'>,
  romPrefix?: string,
): NamedFile[] {
  const prototypeNameOf = (at: number): string | undefined =>
    prototype?.chips.find(({ index }) => index === at)?.file?.name;
  const nameOf = (at: number): string => {
    const withPrefix = (prefix: string): string => `${prefix}${chipName(firmware, at).toLowerCase()}.rom`;
    if (romPrefix !== undefined) return withPrefix(romPrefix);
    const aroundDigit = /^(.*[us])2(?!\d)(.*)$/i.exec(prototypeNameOf(0) ?? '');
    const likeU2 = aroundDigit && `${aroundDigit[1]}${at + 2}${aroundDigit[2]}`;
    return prototypeNameOf(at) ?? likeU2 ?? withPrefix(DEFAULT_PREFIX);
  };
  const taken = new Set(prototype?.otherFiles.map(({ name }) => name.toLowerCase()));
  return chips.map((bytes, at) => {
    const name = nameOf(at);
    if (taken.has(name.toLowerCase())) {
      throw new InputError({
        code: 'duplicate',
        problem: `two files of the set would be named ${name}`,
        remedy: "Choose another prefix for the chips' names.",
        option: 'romPrefix',
      });
    }
    taken.add(name.toLowerCase());
    return { name, bytes };
  });
}
