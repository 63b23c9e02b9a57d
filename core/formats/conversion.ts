/** Converts between any two formats, and knows which options suit each pair. */
import type { SongOptions } from '../audio/song';
import type { Intersection } from '../base/intersection';
import { asWarning, InputError, type Finding } from '../base/problems/problem';
import {
  cannotConvert,
  type Converted,
  type Format,
  type FormatTable,
  type Input,
  type Source,
  type WriterOutput,
} from '../contracts/format';
import type { Schema } from '../contracts/options';
import { SONG_OPTIONS } from '../contracts/shared-options';
import { findErrors, verifyOutput, type ToleratesErrors } from '../contracts/verify-output';
import { formatForPath, FORMATS, openFile, refuseJunk, sourceOf, withAnyCodec, type DeclaredFormat } from './registry';

type OptionsOf<Each> = Each extends Format<string, infer Options> ? Options : never;

/** These are the options of every format together. Each format takes those that it knows. */
export type ConvertOptions = SongOptions & Intersection<OptionsOf<DeclaredFormat>>;

export const WRITABLE_FORMATS = FORMATS.filter(({ writer }) => writer);

export const CONVERT_OPTIONS: Schema = Object.assign(
  { ...SONG_OPTIONS },
  ...WRITABLE_FORMATS.map(({ writer }) => writer!.options),
) as Schema;

export const writableFormatFor = (path: string): Format | undefined =>
  WRITABLE_FORMATS.find((format) => format === formatForPath(path));

/** Returns the options that mean something in a conversion from the one format to the other. */
export function optionsFor(input: Format, output: Format): Schema {
  const { song, seconds, rate, bank, chips } = SONG_OPTIONS;
  const unfit = output.writer?.optionsUnfitFor?.(input) ?? [];
  const isRendered = input.isSong && !output.isSong;
  return {
    ...Object.fromEntries(Object.entries(output.writer?.options ?? {}).filter(([name]) => !unfit.includes(name))),
    ...((input.isSong ?? input.hasSongs) && { song }),
    ...(isRendered && { seconds, rate }),
    ...(isRendered && !input.readSound && { bank, chips }),
    ...input.readOptionsFor?.(output),
  };
}

/** This is a conversion that has yet to be verified, as `Context.write` does. */
export interface UnverifiedOutput extends WriterOutput {
  readonly tolerates: ToleratesErrors;
}

export const prepareConversion = async (
  input: Input,
  output: Format,
  options: SongOptions,
): Promise<UnverifiedOutput> => withAnyCodec(sourceOf(input), (source) => convertSource(source, output, options));

async function convertSource(source: Source, output: Format, options: SongOptions): Promise<UnverifiedOutput> {
  const { format } = source;
  if (format.unwrap && format !== output)
    return prepareConversion({ ...source, bytes: format.unwrap(source, options) }, output, {
      ...options,
      song: undefined,
    });
  const writer = output.writer!;
  if (!writer.accepts(format) && writer.sources) cannotConvert(writer.sources);
  const { bytes, findings, checkedParts } = await writer.convert(source, options);
  const found: Finding[] = findings.map(asWarning);
  // A user's own faults travel with the content from one of its containers to another. Nothing else may be faulty.
  const tolerates = async (errors: readonly Finding[]): Promise<boolean> => {
    if (format.family === undefined || format.family !== output.family) return false;
    if (format === output && (await findErrors(format, source)).length === 0) return false;
    found.push(...errors.map(asWarning));
    return true;
  };
  return { bytes, findings: found, tolerates, checkedParts };
}

async function convertTo(input: Input, output: Format, options: SongOptions = {}): Promise<Converted> {
  const warnings = new Map<string, Finding>();
  const onWarning = (finding: Finding): void => void warnings.set(finding.problem, finding);
  const { bytes, findings, tolerates } = await prepareConversion({ onWarning, ...input }, output, options);
  await verifyOutput(output, { bytes }, tolerates);
  return { bytes, findings: [...warnings.values(), ...findings.filter(({ problem }) => !warnings.has(problem))] };
}

export function convert(input: Input, extension: string, options: ConvertOptions = {}): Promise<Converted> {
  const output = writableFormatFor(`output${extension}`);
  if (output) return convertTo(input, output, options);
  const problem = `Romsmith does not write ${extension} files`;
  return Promise.reject(new InputError({ code: 'unsupported', problem, remedy: 'Choose another format.' }));
}

export const FORMAT_TABLE: FormatTable = {
  open: sourceOf,
  openFile,
  refuseJunk,
  forPath: formatForPath,
  convert: convertTo,
};
