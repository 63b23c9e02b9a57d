import type { SongOptions } from '../../../audio/song';
import { stemOf } from '../../../base/files/file-name';
import { asError, InputError, refuseErrors } from '../../../base/problems/problem';
import { holdsSound, type Converted, type Format, type Source } from '../../../contracts/format';
import { SONG_OPTIONS } from '../../../contracts/shared-options';
import { checkDump } from '../check';
import { dumpOfOwnKind, FAMILY, isDiskFormat, isFzFormat, openDisk } from '../from-source';
import { soundOf } from '../sounds';
import { paddedName } from '../voice';
import { checkDisk, findUnusedLoss } from './check';
import { describeDisk } from './describe';
import { readDisk } from './directory';
import { chooseVoice, dumpOf, findWrongSize } from './dumps';
import { isHfe } from './hfe';
import { isImage } from './image';
import { DISK_SIZE, type StoredFile } from './layout';
import { mendDisk, storedFileOf, writeDisk } from './write';

/** Makes a disk's file of a dump or a sound. */
export async function fileFrom(
  source: Source,
  options: SongOptions,
): Promise<{ file: StoredFile } & Pick<Converted, 'findings'>> {
  const { dump, findings } = await dumpOfOwnKind(source, options);
  const file = storedFileOf(dump, stemOf(source.name ?? 'Untitled'));
  return { file, findings: [...findings, ...refuseErrors(checkDump(dump))] };
}

/** The copy has the right size and counts. A sector that was lost stays as it was read. */
function copyDisk({ bytes: image }: Source): Converted {
  const disk = readDisk(image);
  for (const { fault } of disk.files) if (fault) throw new InputError(fault);
  const bytes = mendDisk(disk);
  const remaining = refuseErrors(checkDisk(readDisk(bytes)));
  const faults = checkDisk(disk).filter(({ severity }) => severity === 'error');
  const mended = [...(isHfe(image) ? [] : findWrongSize(image)), ...faults].map((finding) =>
    finding.code === 'bad-checksum' ? finding : { ...finding, remedy: 'The copy is mended.' },
  );
  return { bytes, findings: [...mended, ...remaining] };
}

async function imageFrom(source: Source, options: SongOptions): Promise<Converted> {
  if (isDiskFormat(source.format) && options.song === undefined) return copyDisk(source);
  const { file, findings } = await fileFrom(source, options);
  return { bytes: writeDisk([file], paddedName(stemOf(source.name ?? 'Untitled'))), findings };
}

const DISK_READING = {
  family: FAMILY,
  hasSongs: true,
  describe: (input) => describeDisk(openDisk(input)),
  readSound(input, { song = 1 }) {
    const { file, index } = chooseVoice(openDisk(input), song, input.onWarning);
    return soundOf(dumpOf(file), index);
  },
} satisfies Partial<Format>;

export const FZ_IMAGE: Format<'img'> = {
  ...DISK_READING,
  id: 'img',
  title: 'Casio FZ disk image',
  extensions: ['.img'],
  detect: isImage,
  verify: ({ bytes }) => [
    ...findWrongSize(bytes).map((finding) => (bytes.length < DISK_SIZE ? asError(finding) : finding)),
    ...checkDisk(readDisk(bytes)),
  ],
  writer: {
    accepts: holdsSound,
    options: { rate: SONG_OPTIONS.rate },
    optionsUnfitFor: (input) => (isFzFormat(input) ? ['rate'] : []),
    convert: imageFrom,
  },
};

export const FZ_HFE: Format<'hfe'> = {
  ...DISK_READING,
  id: 'hfe',
  title: 'Casio FZ disk in an HFE image',
  extensions: ['.hfe'],
  detect: isHfe,
  verify({ bytes }) {
    const disk = readDisk(bytes);
    return [...checkDisk(disk), ...findUnusedLoss(disk)];
  },
};

export const FZ_DISK_FORMATS = [FZ_IMAGE, FZ_HFE];
