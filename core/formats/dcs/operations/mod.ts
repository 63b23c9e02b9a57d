/** The operations that explore a set, and that share changes to one. */
import { resampleWav } from '../../../audio/resample-wav';
import { isWav } from '../../../audio/wav';
import { readZip, type NamedFile } from '../../../base/archives/zip';
import { sameBytes } from '../../../base/binary/equal';
import { asWarning, inFile, type Finding } from '../../../base/problems/problem';
import { formatTable } from '../../../base/text/table';
import { counted, grouped } from '../../../base/text/wording';
import type { Context } from '../../../contracts/context';
import type { VerifiableType } from '../../../contracts/format';
import { defineCommand } from '../../../contracts/operation';
import { flagOption, listOf, OUTPUT_FOLDER, outputFile, pathOption, required } from '../../../contracts/options';
import type { RequiredOption } from '../../../contracts/options';
import { OUTPUT_RATE } from '../../../contracts/shared-options';
import { anyErrors } from '../../../contracts/verify-output';
import { DCS_PATCH, DCS_SET } from '../formats';
import { compareSets, describeChipChange, describeTrackChange, summariseComparison } from '../mod/compare';
import type { Comparison } from '../mod/compare';
import { extractSet, PROJECT_FILE } from '../mod/extract';
import { findNames } from '../mod/names';
import { applyPatch, checkIntact, exportPatch } from '../mod/share';
import { describeOrigin, firmwareOriginOf, type FirmwareOrigin } from '../rom/firmware-origin';
import { describeTrackNumber } from '../rom/program';
import { RomSet } from '../rom/rom-set';
import { verifySet } from '../rom/verify';
import { ScriptFiles } from '../script-files';
import { openSet } from '../set-files';
import { SAMPLE_RATE } from '../stream/frame';

export interface DcsExtractResult {
  /** This is the path of the script that builds the set again. */
  readonly script: string;
  readonly trackCount: number;
  readonly streamCount: number;
  /** This says whose firmware the set holds, which the project keeps. */
  readonly firmwareOrigin: FirmwareOrigin;
}

export interface DcsExportPatchResult {
  readonly output: string;
  readonly size: number;
}

export interface DcsApplyPatchResult {
  readonly output: string;
  /** These are the sockets whose chips differ from the base's, like "U3". */
  readonly chipsToBurn: readonly string[];
}

const setOption = (description: string): RequiredOption<string> =>
  required(pathOption({ description: `${description} It may be a zip, a folder or one of its chips.` }));

const openIntact = (path: string, { files }: Context): RomSet =>
  inFile(path, () => checkIntact(openSet([path], files)));

function* withWavsAt(rate: number | undefined, files: Iterable<NamedFile>): Generator<NamedFile> {
  for (const file of files) yield isWav(file.bytes) ? resampleWav(file, rate) : file;
}

export const EXTRACT = defineCommand({
  summary: 'Write a set out as a project that builds it again.',
  input: {
    set: required(listOf(pathOption({ description: 'A zip, a folder, or chips.' }))),
    output: OUTPUT_FOLDER,
    wav: flagOption({ description: 'Also writes each stream as a WAV file.' }),
    tracks: flagOption({ description: 'Also writes each track as a named WAV file, with loops once through.' }),
    rate: { ...OUTPUT_RATE, description: 'The sample rate of those WAV files.', byDefault: String(SAMPLE_RATE) },
  },
  command: { arguments: ['set'], examples: ['tz_l2.zip -o twilight --wav --tracks'] },
  async run({ set: paths, output, wav, tracks, rate }, context): Promise<DcsExtractResult> {
    const set = openSet(paths, context.files);
    const names = findNames(set, paths[0]!, new ScriptFiles(context.files));
    const extraction = extractSet(set, { names, withWav: wav, withTracks: tracks });
    await context.writeFolder(output, withWavsAt(rate, extraction.files()));
    context.report(extraction.findings.map(asWarning), paths[0]);
    const { trackCount, streamCount } = extraction;
    return {
      script: context.files.paths.join(output, PROJECT_FILE),
      trackCount,
      streamCount,
      firmwareOrigin: firmwareOriginOf(set.u2),
    };
  },
  report: ({ script, trackCount, streamCount, firmwareOrigin }) =>
    `Wrote ${script}: ${counted(trackCount, 'track')}, ${counted(streamCount, 'stream')}.\n${describeOrigin(firmwareOrigin)}`,
});

export const COMPARE = defineCommand({
  summary: 'List the chips and tracks in which two sets differ.',
  input: { first: setOption('The first set.'), second: setOption('The second set.') },
  command: { arguments: ['first', 'second'], examples: ['tz_l2.zip tz_mod.zip'] },
  run: ({ first, second }, { files }): Comparison => compareSets(openSet([first], files), openSet([second], files)),
  report(comparison) {
    const chips = comparison.chips.map((chip) => [chip.socket, describeChipChange(chip)]);
    const tracks = comparison.tracks.map((track) => [describeTrackNumber(track.number), describeTrackChange(track)]);
    const table = (heading: string, rows: string[][]): string => (rows[0] ? formatTable([[heading, ''], ...rows]) : '');
    return [table('Chip', chips), table('Track', tracks), summariseComparison(comparison)].filter(Boolean).join('\n\n');
  },
  json: (comparison) => comparison,
});

/** A patch is right if it turns the base into the mod. */
const patchBetween = (base: RomSet, mod: RomSet): VerifiableType => ({
  ...DCS_PATCH,
  verify({ bytes }): Finding[] {
    const { chipFiles } = RomSet.open(readZip(applyPatch(base, [{ name: 'the patch', bytes }])));
    const isSame = mod.chipFiles.every((chip, at) => chipFiles[at] && sameBytes(chipFiles[at].bytes, chip.bytes));
    const problem = 'applying it to the base does not give the mod';
    return isSame ? [] : [{ severity: 'error', code: 'mismatch', problem, remedy: 'Check that both are of one game.' }];
  },
});

export const EXPORT_PATCH = defineCommand({
  summary: "Write BPS patches that make a mod from its base, and that hold none of the game's content.",
  input: {
    base: { ...setOption('The unmodified game.'), mayLieOutside: true },
    mod: setOption('The modified set.'),
    output: required(outputFile('The zip of patches to write.')),
  },
  command: { arguments: ['base', 'mod'], examples: ['tz_l2.zip tz_mod.zip -o tz_patch.zip'] },
  async run({ output, ...paths }, context): Promise<DcsExportPatchResult> {
    const base = openIntact(paths.base, context);
    const mod = openIntact(paths.mod, context);
    return { output, size: await context.write(output, exportPatch(base, mod), patchBetween(base, mod)) };
  },
  report: ({ output, size }) => `Wrote ${output}: ${grouped(size)} bytes.`,
});

export const APPLY_PATCH = defineCommand({
  summary: 'Make a mod from its base and its BPS patches.',
  input: {
    base: setOption('The unmodified game.'),
    patches: required(listOf(pathOption({ description: 'A zip of patches, or .bps files.' }))),
    output: required(outputFile('The set to write.')),
  },
  command: { arguments: ['base', 'patches'], examples: ['tz_l2.zip tz_patch.zip -o tz_mod.zip'] },
  async run({ patches, output, ...paths }, context): Promise<DcsApplyPatchResult> {
    const base = openIntact(paths.base, context);
    const patchFiles = patches.map((name) => ({ name, bytes: context.files.read(name) }));
    const zip = applyPatch(base, patchFiles);
    // The patches' checksums prove that this is the very set that their author made, so its faults are only told.
    await context.write(output, zip, DCS_SET, { tolerates: anyErrors });
    const set = RomSet.open(readZip(zip));
    context.report(verifySet(set).map(asWarning), output);
    const toBurn = compareSets(base, set).chips.filter(({ change }) => change === 'changed' || change === 'added');
    return { output, chipsToBurn: toBurn.map(({ socket }) => socket) };
  },
  report: ({ output, chipsToBurn }) => `Wrote ${output}. Chips to burn: ${chipsToBurn.join(' ') || 'none'}.`,
});
