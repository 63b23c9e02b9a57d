import { asError, warning, type Finding } from '../../../base/problems/problem';
import { counted } from '../../../base/text/wording';
import { checkDump } from '../check';
import { IMAGE_AGAIN, placeOf, startsDump, type Disk, type DiskFile } from './directory';
import { blocksElsewhere, dumpOf, findDamage, findOtherDisk } from './dumps';
import { FileType, FULL_DUMP_NAME, isInUse } from './layout';

function checkSectors(file: DiskFile, { bytes, files }: Disk): Finding[] {
  const findings: Finding[] = [];
  const freeCount = file.sectors.filter((sector) => !isInUse(bytes, sector)).length;
  if (freeCount > 0) {
    const problem = `it uses ${counted(freeCount, 'sector')} that the disk calls free, so saving could overwrite it`;
    // Many images of Casio's library call their last sector free. That does no harm until something is saved on them.
    const remedy = 'Before you save anything on it, put its files on a new disk.';
    findings.push({ ...warning('questionable', problem, remedy, placeOf(file)), operation: 'fz disk' });
  }
  const own = new Set(file.sectors);
  const other = files.slice(0, files.indexOf(file)).find(({ sectors }) => sectors.some((sector) => own.has(sector)));
  if (other)
    findings.push(
      asError(warning('malformed', `it shares sectors with ${placeOf(other)}`, IMAGE_AGAIN, placeOf(file))),
    );
  return findings;
}

function checkContent(file: DiskFile): Finding[] {
  if (!startsDump(file)) return [];
  const findings = checkDump(dumpOf(file))
    // Audio that is on a second disk has a finding of its own.
    .filter(({ code }) => code !== 'truncated' || blocksElsewhere(file) === 0)
    .map((finding) => ({ ...finding, place: [placeOf(file), finding.place].filter(Boolean).join(', ') }));
  if (file.type !== FileType.Full || file.name === FULL_DUMP_NAME) return findings;
  const problem = `the sampler looks for a full dump by the name ${FULL_DUMP_NAME}`;
  return [...findings, warning('hardware-rule', problem, 'Extract it, and put it on a new disk.', placeOf(file))];
}

export function checkDisk(disk: Disk): Finding[] {
  const findings = disk.files.flatMap((file): Finding[] =>
    file.fault
      ? [asError(file.fault)]
      : [...findDamage(file).map(asError), ...checkSectors(file, disk), ...findOtherDisk(file), ...checkContent(file)],
  );
  if (disk.lost.has(0)) findings.push(asError(warning('bad-checksum', 'it is damaged', IMAGE_AGAIN, 'sector 0')));
  return findings;
}

/** Warns of sectors that an HFE image lacks, but that no file needs. */
export function findUnusedLoss({ lost, files }: Disk): Finding[] {
  const used = new Set([0, ...files.flatMap(({ sectors }) => sectors)]);
  const count = [...lost].filter((sector) => !used.has(sector)).length;
  const problem = `it cannot give ${counted(count, 'sector')} of the disk's free space`;
  return count > 0 ? [warning('questionable', problem, 'Convert it to .img before saving anything on it.')] : [];
}
