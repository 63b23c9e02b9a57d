import { resampleWav } from '../../audio/resample-wav';
import type { NamedFile } from '../../base/archives/zip';
import { inFile, InputError, type Finding } from '../../base/problems/problem';
import { counted } from '../../base/text/wording';
import type { FolderResult } from '../../contracts/context';
import type { Input } from '../../contracts/format';
import { defineCommand } from '../../contracts/operation';
import { numberOption, OUTPUT_FOLDER, pathOption, required } from '../../contracts/options';
import { OUTPUT_RATE } from '../../contracts/shared-options';
import { exportSamples } from './export-samples';
import { openXm } from './mend';
import { isXm } from './module';

function findSamples(input: Input, instrument?: number): NamedFile[] {
  if (!isXm(input.bytes))
    throw new InputError({ code: 'wrong-format', problem: 'this is not an XM file', remedy: 'Name one.' });
  const module = openXm(input);
  const isWanted = (index: number): boolean => instrument === undefined || instrument === index + 1;
  const files = module.instruments.flatMap((_, index) => (isWanted(index) ? exportSamples(module, index) : []));
  if (files.length > 0) return files;
  throw new InputError({
    code: 'empty',
    problem: `${instrument ? `instrument ${instrument}` : 'it'} has no samples`,
    remedy: "See which of the module's instruments have some.",
    operation: 'info',
  });
}

const SAMPLES = defineCommand({
  summary: "Write a module's samples as WAV files, with their loops.",
  input: {
    file: required(pathOption({ description: 'The XM module.' })),
    output: OUTPUT_FOLDER,
    instrument: numberOption({
      min: 1,
      max: 256,
      description: 'The only instrument whose samples to write, counting from 1.',
      byDefault: 'all',
    }),
    rate: OUTPUT_RATE,
  },
  command: { arguments: ['file'], examples: ['song.xm -o samples'] },
  run({ file, output, instrument, rate }, context): Promise<FolderResult> {
    const onWarning = (finding: Finding): void => context.reportOnce(finding, file);
    const samples = inFile(file, () => findSamples({ bytes: context.files.read(file), onWarning }, instrument));
    return context.writeFiles(
      output,
      samples.map((sample) => resampleWav(sample, rate)),
    );
  },
  report: ({ output, files }) => `Wrote ${counted(files.length, 'sample')} to ${output}.`,
});

export const OPERATIONS = { 'xm samples': SAMPLES };
