import { foldName, stemOf } from '../../../base/files/file-name';
import { inFile, inFileAsync, InputError, warning } from '../../../base/problems/problem';
import { counted, grouped, listed } from '../../../base/text/wording';
import type { Context, FolderResult } from '../../../contracts/context';
import { defineCommand } from '../../../contracts/operation';
import { listOf, OUTPUT_FOLDER, outputFile, pathOption, required, textOption } from '../../../contracts/options';
import { isDiskFormat, openDisk } from '../from-source';
import { paddedName } from '../voice';
import { placeOf, readDisk, startsDump } from './directory';
import { checkReadable, dumpOf } from './dumps';
import { exportFiles, gatherFiles, type FileOnImage } from './extract';
import { fileFrom, FZ_IMAGE } from './formats';
import type { StoredFile } from './layout';
import { needsTwoDisks, splitOverTwoDisks, withFreeName, writeDisk } from './write';

export interface FzDiskResult {
  /** These are the images that were written, which are two if a dump goes on to a second disk. */
  readonly outputs: readonly string[];
  /** These are the names that the sampler shows. */
  readonly files: readonly string[];
  /** This is the room that is left on the last disk, in blocks of 1 KiB. */
  readonly freeBlocks: number;
}

/** Reads the files on the images, with the two parts of any dump joined. */
export function readFilesOn(paths: readonly string[], context: Context): FileOnImage[] {
  const all = paths.flatMap((path) => {
    const { files } = inFile(path, () =>
      openDisk({ bytes: context.files.read(path), onWarning: (finding) => context.reportOnce(finding, path) }),
    );
    return files.map((file) => ({ file, path }));
  });
  const [first] = all;
  if (!first)
    throw new InputError({
      code: 'empty',
      file: paths[0],
      problem: 'it holds no files',
      remedy: 'Name another image.',
    });
  if (all.every(({ file }) => file.fault)) throw new InputError({ ...first.file.fault!, file: first.path });
  return gatherFiles(all, (finding, path) => context.reportOnce(finding, path));
}

async function filesToStore(path: string, context: Context): Promise<StoredFile[]> {
  const source = await context.openSource(path);
  if (isDiskFormat(source.format))
    return openDisk(source).files.map((file) => {
      checkReadable(file, source.onWarning);
      return startsDump(file) ? { ...file, waveBlocks: dumpOf(file).waveBlocks } : file;
    });
  const { file, findings } = await fileFrom(source, {});
  context.report(findings, path);
  return [file];
}

const DISK = defineCommand({
  summary: 'Write a disk image for a floppy emulator.',
  input: {
    files: required(
      listOf(
        pathOption({
          description:
            'The voices, banks and full dump to put on the disk. A sound becomes a voice, and another image gives all its files.',
        }),
      ),
    ),
    output: required(outputFile('The .img file to write.')),
    label: textOption({
      valueName: 'text',
      description: "The disk's name, of up to 12 characters.",
      byDefault: "the output's name",
    }),
    secondDisk: pathOption({ description: 'The .img file for the rest of the last dump, if one disk is too small.' }),
  },
  command: {
    arguments: ['files'],
    examples: ['piano.fzb gong.fzv -o live.img --label LIVE', 'strings.fzf -o one.img --second-disk two.img'],
  },
  async run({ files: paths, output, label = paddedName(stemOf(output)), secondDisk }, context): Promise<FzDiskResult> {
    if (secondDisk !== undefined && foldName(secondDisk) === foldName(output))
      throw new InputError({
        code: 'invalid-option',
        problem: 'both disks have the same path',
        remedy: 'Give the second another name.',
        option: 'secondDisk',
      });
    const files: StoredFile[] = [];
    for (const path of paths) {
      for (const file of await inFileAsync(path, () => filesToStore(path, context))) {
        const named = inFile(path, () => withFreeName(file, files));
        if (named.name !== file.name)
          context.report(
            [warning('duplicate', `its name is taken, so it is "${named.name}"`, '', placeOf(file))],
            path,
          );
        files.push(named);
      }
    }
    const isSplit = secondDisk !== undefined && needsTwoDisks(files);
    const outputs = isSplit ? [output, secondDisk] : [output];
    const images = (isSplit ? splitOverTwoDisks(files) : [files]).map((each) => writeDisk(each, label));
    for (const [at, path] of outputs.entries())
      await context.write(path, images[at]!, FZ_IMAGE, { mayBecome: () => false });
    if (secondDisk !== undefined && !isSplit)
      context.report([warning('unused', 'it was not written, since one disk holds everything')], secondDisk);
    return { outputs, files: files.map(({ name }) => name), freeBlocks: readDisk(images.at(-1)!).freeSectors };
  },
  report: ({ outputs, files, freeBlocks }) =>
    `Wrote ${listed(outputs, 'and')}: ${counted(files.length, 'file')}, with ${grouped(freeBlocks)} KiB free.`,
});

const EXTRACT = defineCommand({
  summary: 'Write the files on disk images as .fzv, .fzb and .fzf files.',
  input: {
    images: required(
      listOf(pathOption({ description: 'The .img or .hfe files. Name both disks of a dump that lies on two.' })),
    ),
    output: OUTPUT_FOLDER,
  },
  command: { arguments: ['images'], examples: ['piano.hfe -o piano', 'one.img two.img -o strings'] },
  run: ({ images, output }, context): Promise<FolderResult> =>
    context.writeFiles(output, exportFiles(readFilesOn(images, context).map(({ file }) => file))),
  report: ({ output, files }) => `Wrote ${counted(files.length, 'file')} to ${output}.`,
});

export const DISK_OPERATIONS = { 'fz disk': DISK, 'fz extract': EXTRACT };
