import type { Description } from '../../../base/text/description';
import { grouped } from '../../../base/text/wording';
import { noteName } from '../../../midi/messages';
import { voicesOf } from '../dump';
import { readVoice } from '../voice';
import { startsDump, typeNameOf, type Disk, type DiskFile } from './directory';
import { blocksElsewhere, dumpOf, voicesOn } from './dumps';

export interface ListedVoice {
  readonly name: string;
  /** This is the name of the disk's file that holds the voice. */
  readonly file: string;
  /** The length is in samples. */
  readonly length: number;
  readonly sampleRate: number | null;
  readonly rootKey: number;
}

/** Returns which of two disks a file is on, or null if it is whole. */
function partOf(file: DiskFile): number | null {
  if (file.isSecondPart) return 2;
  return !file.fault && blocksElsewhere(file) > 0 ? 1 : null;
}

function remarkOn({ isDamaged, part }: { isDamaged: boolean; part: number | null }): string {
  if (isDamaged) return 'damaged';
  return part === null ? '' : `disk ${part} of 2`;
}

export function describeDisk(disk: Disk): Description {
  const files = disk.files.map((file) => ({
    name: file.name,
    type: typeNameOf(file),
    size: file.content.length,
    bankCount: startsDump(file) ? file.bankCount : 0,
    voiceCount: startsDump(file) ? file.voiceCount : 0,
    part: partOf(file),
    isDamaged: file.fault !== undefined || file.lostCount > 0,
  }));
  const voices = voicesOn(disk).map(({ file, index }): ListedVoice => {
    const { name, waveStart, waveEnd, sampleRate = null, rootKey } = readVoice(voicesOf(dumpOf(file))[index]!);
    return { name, file: file.name, length: Math.max(0, waveEnd - waveStart), sampleRate, rootKey };
  });
  const fileRows = files.map((file) => [
    file.name,
    file.type,
    `${grouped(file.size / 1024)} KiB`,
    String(file.bankCount),
    String(file.voiceCount),
    remarkOn(file),
  ]);
  const voiceRows = voices.map(({ name, file, length, sampleRate, rootKey }, at) => [
    String(at + 1),
    name,
    file,
    grouped(length),
    sampleRate === null ? 'unknown' : `${grouped(sampleRate)} Hz`,
    noteName(rootKey),
  ]);
  return {
    data: { label: disk.label, freeBlocks: disk.freeSectors, files, voices },
    facts: [
      ['Label', disk.label],
      ['Files', String(files.length)],
      ['Free', `${grouped(disk.freeSectors)} KiB`],
    ],
    tables: [
      [['File', 'Type', 'Size', 'Banks', 'Voices', 'Remark'], ...fileRows],
      [['Voice', 'Name', 'File', 'Samples', 'Rate', 'Root'], ...voiceRows],
    ].filter((table) => table.length > 1),
  };
}
