import { songOptionsOf, type SongRequest } from '../audio/song';
import { attempt, inFileAsync, type Finding } from '../base/problems/problem';
import { chooseOutputFormat, UsageError } from '../contracts/check-options';
import type { Context } from '../contracts/context';
import type { Format } from '../contracts/format';
import { fieldsOf, type FormField } from '../contracts/form';
import { defineCommand, defineOperation } from '../contracts/operation';
import { outputFile, pathOption, required, type Option } from '../contracts/options';
import { CONVERT_OPTIONS, optionsFor, prepareConversion, WRITABLE_FORMATS } from '../formats/conversion';
import type { ConvertOptions } from '../formats/conversion';
import { detectFormat, FORMATS } from '../formats/registry';

export interface ConvertResult {
  readonly output: string;
  /** This is the id of the format that was written. */
  readonly format: string;
  readonly size: number;
}

/** This is a format that a file can become, with the options that suit that. */
export interface ConversionChoice {
  readonly title: string;
  readonly extension: string;
  readonly fields: readonly FormField[];
}

/** An operation names its bank by a path, where the conversion itself takes the bank's bytes. */
type Values = Omit<ConvertOptions, 'bank' | 'edits' | 'cuts' | 'section' | 'subtype' | 'transcode'> & SongRequest;
type Declared = { readonly [Name in keyof Values]-?: Option<NonNullable<Values[Name]>> };

const INPUT = required(pathOption({ description: 'The file to convert, in any format that Romsmith reads.' }));

/** Refuses an option that suits none of the `inputs` when it is converted to the `output`. */
function refuseUnfit(names: readonly string[], inputs: readonly Format[], output: Format): void {
  const unfit = names.find((name) => !inputs.some((input) => name in optionsFor(input, output)));
  if (unfit === undefined) return;
  throw new UsageError({ problem: `is for ${CONVERT_OPTIONS[unfit]!.purpose}`, remedy: 'Leave it out.' }, unfit);
}

/** Converts without holding either file, if some format can. Returns the size of the output, or else undefined. */
async function convertInPieces(
  input: string,
  output: string,
  format: Format,
  context: Context,
): Promise<number | undefined> {
  const { files } = context;
  if (!files.isFile(input)) return undefined;
  const correction = files.findCorrection(input);
  const source = {
    whole: files.openRanged(input),
    correction: correction === undefined ? undefined : files.openRanged(correction),
    onWarning: (finding: Finding) => context.reportOnce(finding, input),
  };
  for (const { planInPieces } of FORMATS) {
    const plan = await inFileAsync(input, () => planInPieces?.(source, format.id, context.host.pieces ?? {}));
    if (!plan) continue;
    context.progress(`Converting ${input}`);
    let size = 0;
    const verify: Format['verify'] = ({ whole }) => {
      size = whole!.size;
      return plan.verify(whole!);
    };
    await context.writeInPieces(output, { ...format, verify }, (file) => inFileAsync(input, () => plan.fill(file)));
    return size;
  }
  return undefined;
}

const CONVERT = defineCommand({
  summary: "Convert a file to the format that the output's extension names.",
  input: {
    input: INPUT,
    output: required(
      outputFile('The file to write. With the same format on both sides, the input is checked and copied.'),
    ),
    ...(CONVERT_OPTIONS as Declared),
  },
  command: {
    arguments: ['input', 'output'],
    alsoFlags: ['output'],
    examples: ['bumper.flac bumper.dcs --bitrate 96kbps', 'song.xm -o song.wav --seconds 90 --rate 44.1kHz'],
  },
  async run({ input, output, ...request }, context): Promise<ConvertResult> {
    const format = chooseOutputFormat(output, WRITABLE_FORMATS);
    // An option that no input could make fit is refused before any file is read.
    refuseUnfit(Object.keys(request), FORMATS, format);
    // Any option changes the sound or is to be refused, and both need the whole file.
    const hasOptions = Object.keys(request).length > 0;
    const sizeInPieces = hasOptions ? undefined : await convertInPieces(input, output, format, context);
    if (sizeInPieces !== undefined) return { output, format: format.id, size: sizeInPieces };
    const source = await context.openSource(input);
    refuseUnfit(Object.keys(request), [source.format], format);
    const options = songOptionsOf((bank) => context.files.read(bank), request);
    context.progress(`Converting ${input}`);
    const { bytes, findings, tolerates, checkedParts } = await inFileAsync(input, () =>
      prepareConversion(source, format, options),
    );
    const size = await context.write(output, bytes, format, { tolerates, checkedParts, blames: input });
    context.report(findings, input);
    return { output, format: format.id, size };
  },
});

const CHOICES = defineOperation({
  summary: 'List the formats that a file can be converted to, each with the options that suit it.',
  input: { input: INPUT },
  async run({ input }, context): Promise<ConversionChoice[]> {
    const source = await context.openSource(input);
    const { format } = source;
    const held =
      format.unwrap &&
      attempt(
        () => detectFormat(format.unwrap!(source, {})),
        () => undefined,
      );
    const outputs = WRITABLE_FORMATS.filter(({ writer }) => writer!.accepts(format) || (held && writer!.accepts(held)));
    return outputs.map((output) => ({
      title: output.title,
      extension: output.extensions[0],
      fields: fieldsOf(optionsFor(format, output)),
    }));
  },
});

export const OPERATIONS = { convert: CONVERT, 'convert choices': CHOICES };
