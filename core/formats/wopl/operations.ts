import { inFile } from '../../base/problems/problem';
import { formatTable } from '../../base/text/table';
import { counted } from '../../base/text/wording';
import { chooseOutputFormat } from '../../contracts/check-options';
import type { Context, FolderResult } from '../../contracts/context';
import { defineCommand, defineOperation } from '../../contracts/operation';
import { bytesOption, choiceOption, flagOption, listOf, OUTPUT_FOLDER, outputFile } from '../../contracts/options';
import { pathOption, required } from '../../contracts/options';
import { compareFiles, type Difference } from './compare';
import { measureDurations, type Durations } from './durations';
import { exportInstruments, readAnyBank, WRITABLE_INSTRUMENT_CODECS, writeBankAs } from './exchange';
import { BANK_FORMATS } from './formats';
import { mergeFiles } from './merge';
import type { BankFile } from './model';
import { readOpli } from './wopl';

export interface WoplMergeResult {
  readonly output: string;
  /** There is one for each bank after the first. `clashes` counts the slots that were filled already. */
  readonly merged: readonly { readonly file: string; readonly added: number; readonly clashes: number }[];
}

export interface WoplDiffResult {
  /** These are the settings of the whole file that differ. */
  readonly settings: readonly { readonly name: string; readonly first: number; readonly second: number }[];
  readonly differences: readonly Difference[];
}

const openBank = (path: string, context: Context, isPercussion = false): BankFile =>
  inFile(path, () =>
    readAnyBank(context.files.read(path), isPercussion ? 'percussion' : 'melodic', (finding) =>
      context.report([finding], path),
    ),
  );

const MERGE = defineCommand({
  summary: 'Join banks into one. Where two of them fill the same slot, the later one wins.',
  input: {
    banks: required(listOf(pathOption({ description: 'The banks, in any of the OPL formats.' }))),
    output: required(outputFile('The bank to write. Its extension chooses the format.')),
    keep: flagOption({ description: 'Lets the earlier bank win instead.' }),
    drums: listOf(
      pathOption({
        description: 'A bank of which only the percussion is taken. An IBK, SB, O3 or HMI bank is taken as percussion.',
      }),
    ),
  },
  command: { arguments: ['banks'], examples: ['base.wopl leads.wopl --drums kit.ibk -o all.wopl'] },
  async run({ banks, output, keep, drums = [] }, context): Promise<WoplMergeResult> {
    const format = chooseOutputFormat(
      output,
      BANK_FORMATS.filter(({ writer }) => writer),
    );
    let bank = openBank(banks[0]!, context);
    const add = (file: string, other: BankFile): WoplMergeResult['merged'][number] => {
      const { added, clashes, file: joined } = mergeFiles(bank, other, keep);
      bank = joined;
      return { file, added, clashes };
    };
    const merged = [
      ...banks.slice(1).map((file) => add(file, openBank(file, context))),
      ...drums.map((file) => add(file, { ...openBank(file, context, true), melodic: [] })),
    ];
    const { bytes, findings } = writeBankAs(format.id, bank);
    await context.write(output, bytes, format);
    context.report(findings, output);
    return { output, merged };
  },
  report({ merged }, { keep }) {
    const fate = keep ? 'left out' : 'replaced';
    return merged
      .map(({ file, added, clashes }) => `${file}: ${counted(added, 'instrument')} added, ${clashes} ${fate}.`)
      .join('\n');
  },
});

const DIFF = defineCommand({
  summary: 'List the settings and instruments in which two banks differ.',
  input: {
    first: required(pathOption({ description: 'The first bank.' })),
    second: required(pathOption({ description: 'The second bank.' })),
  },
  command: { arguments: ['first', 'second'], examples: ['old.wopl new.wopl'] },
  run(paths, context): WoplDiffResult {
    const first = openBank(paths.first, context);
    const second = openBank(paths.second, context);
    const { settings, differences } = compareFiles(first, second);
    const valuesOf = (name: string): WoplDiffResult['settings'][number] => ({
      name,
      first: first[name as 'flags'],
      second: second[name as 'flags'],
    });
    return { settings: settings.map(valuesOf), differences };
  },
  report({ settings, differences }) {
    const rows = differences.map(({ kind, msb, lsb, number, name, change, fields }) => [
      `${kind} ${msb}:${lsb}`,
      String(number ?? '-'),
      name,
      change === 'changed' ? fields.join(', ') : change,
    ]);
    return [
      ...settings.map(({ name, first, second }) => `${name}: ${first}, then ${second}`),
      rows[0] ? formatTable([['Bank', 'Number', 'Name', 'Difference'], ...rows]) : 'The instruments are the same.',
    ].join('\n');
  },
  json: ({ settings, differences }) => ({ settings: settings.map(({ name }) => name), differences }),
});

const EXPORT = defineCommand({
  summary: 'Write every instrument of a bank to a file of its own.',
  input: {
    bank: required(pathOption({ description: 'The bank, in any of the OPL formats.' })),
    output: OUTPUT_FOLDER,
    as: choiceOption(
      WRITABLE_INSTRUMENT_CODECS.map(({ id }) => id),
      { valueName: 'format', description: "The instruments' format.", byDefault: 'opli' },
    ),
    percussion: flagOption({ description: 'Takes an IBK, SB, O3 or HMI bank as percussion.' }),
  },
  command: { arguments: ['bank'], examples: ['bank.wopl -o instruments --as sbi'] },
  async run({ bank, output, as = 'opli', percussion }, context): Promise<FolderResult> {
    const instruments = exportInstruments(openBank(bank, context, percussion), as);
    const written = await context.writeFiles(output, instruments);
    for (const { name, findings } of instruments) context.report(findings, name);
    return written;
  },
  report: ({ output, files }) => `Wrote ${counted(files.length, 'instrument')} to ${output}.`,
});

const MEASURE = defineOperation({
  summary: "Measure instruments' key-on and key-off durations.",
  input: { instruments: required(listOf(bytesOption('The instruments, each as an OPLI file.'))) },
  run: ({ instruments }, context): Promise<Durations[]> =>
    measureDurations(
      instruments.map((bytes) => readOpli(bytes).instrument),
      (done) => context.progress('Measuring', { done, total: instruments.length }),
    ),
});

export const OPERATIONS = { 'wopl merge': MERGE, 'wopl diff': DIFF, 'wopl export': EXPORT, 'wopl measure': MEASURE };
