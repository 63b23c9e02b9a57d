import { resampleWav } from '../../audio/resample-wav';
import { stemOf } from '../../base/files/file-name';
import { asWarning, attempt, inFile, inFileAsync, InputError } from '../../base/problems/problem';
import { counted } from '../../base/text/wording';
import type { Context, FolderResult } from '../../contracts/context';
import { soundToCopy, type Format } from '../../contracts/format';
import { defineCommand } from '../../contracts/operation';
import { choiceOption, listOf, OUTPUT_FOLDER, outputFile, pathOption, required } from '../../contracts/options';
import { OUTPUT_RATE } from '../../contracts/shared-options';
import { buildDump, type Sample } from './build';
import { startsDump } from './disk/directory';
import { dumpOf } from './disk/dumps';
import { isHfe } from './disk/hfe';
import { isImage } from './disk/image';
import { DISK_OPERATIONS, readFilesOn } from './disk/operations';
import { kindOf, readDump, type Dump } from './dump';
import { FZ_BANK, writeBuilt } from './formats';
import { rootKeyIn } from './root-note';
import { exportVoice } from './sounds';
import { RATES } from './voice';

export interface FzBankResult {
  readonly output: string;
  readonly voiceCount: number;
  readonly size: number;
}

/** `given` is a path, which may be followed by the sound's note, as in "piano.wav=C4". */
async function readSample(given: string, context: Context): Promise<Sample> {
  const [, path = given, note] = /^(.*)=([a-g][#b]?\d)$/is.exec(given) ?? [];
  const source = await context.openSource(path);
  const sound = await inFileAsync(path, () => soundToCopy(source, {}));
  return { name: stemOf(path), sound, rootKey: rootKeyIn(note ?? stemOf(path)), isRootStated: note !== undefined };
}

/** A sound file would hold only the first voice, so a bank may become only a format that holds entries. */
const canHoldBank = (format: Format): boolean => format.hasSongs === true && !format.isSong;

const BANK = defineCommand({
  summary: 'Build a bank in which each sound is mapped to the keys nearest its root note.',
  input: {
    sounds: required(
      listOf(
        pathOption({
          description:
            'The sounds. Each is given as FILE=C4, or has its note in its name or in the file itself. If none has a note, each gets one key, from C2 up.',
        }),
      ),
    ),
    output: required(outputFile('The .fzb file or .img disk image to write, or a .syx file to send to the sampler.')),
    rate: choiceOption(RATES, {
      quantity: 'hertz',
      valueName: 'hz',
      description: 'The sample rate of the voices.',
      byDefault: 'the lowest that loses nothing',
    }),
  },
  command: { arguments: ['sounds'], examples: ['low.wav=C2 middle.wav=C4 -o piano.fzb'] },
  async run({ sounds, output, rate }, context): Promise<FzBankResult> {
    const samples: Sample[] = [];
    for (const sound of sounds) samples.push(await readSample(sound, context));
    const { bytes, findings } = writeBuilt(buildDump(samples, stemOf(output), rate));
    const size = await context.write(output, bytes, FZ_BANK, { mayBecome: canHoldBank });
    context.report(findings);
    return { output, voiceCount: samples.length, size };
  },
  report: ({ output, voiceCount, size }) =>
    `Wrote ${output}: ${counted(voiceCount, 'voice')}, ${counted(size, 'byte')}.`,
});

function readDumpsIn(path: string, context: Context): Dump[] {
  const bytes = context.files.read(path);
  if (kindOf(bytes) !== undefined || !(isImage(bytes) || isHfe(bytes))) return [readDump(bytes)];
  return readFilesOn([path], context)
    .map(({ file }) => file)
    .filter(startsDump)
    .map(dumpOf);
}

const VOICES = defineCommand({
  summary: "Write a dump's voices as WAV files, with their loops.",
  input: {
    file: required(pathOption({ description: 'The voice, bank, full dump or disk image.' })),
    output: OUTPUT_FOLDER,
    rate: OUTPUT_RATE,
  },
  command: { arguments: ['file'], examples: ['piano.fzb -o voices'] },
  run({ file, output, rate }, context): Promise<FolderResult> {
    const voices = inFile(file, () => readDumpsIn(file, context))
      .flatMap((dump) => Array.from({ length: dump.voiceCount }, (_, index) => ({ dump, index })))
      .map(({ dump, index }, at) =>
        attempt(
          () => exportVoice(dump, index, at + 1),
          (problem) => context.report([asWarning(problem)], file),
        ),
      )
      .filter((voice) => voice !== undefined);
    if (voices.length > 0)
      return context.writeFiles(
        output,
        voices.map((voice) => resampleWav(voice, rate)),
      );
    throw new InputError({ code: 'empty', file, problem: 'it has no audio', remedy: 'Name another dump.' });
  },
  report: ({ output, files }) => `Wrote ${counted(files.length, 'voice')} to ${output}.`,
});

export const OPERATIONS = { 'fz bank': BANK, 'fz voices': VOICES, ...DISK_OPERATIONS };
