/** Tells what was assumed in reading a set's files. */
import { warning, type Finding } from '../../../base/problems/problem';
import { listed } from '../../../base/text/wording';
import { chipName, describeChipSize } from './catalog';
import type { RomSet } from './rom-set';

function checkLargerDumps({ chips, firmware }: RomSet): Finding[] {
  const doubled = chips.filter(({ file }) => file?.dump);
  if (doubled.length === 0) return [];
  const described = doubled.map(
    ({ index, size, file }) =>
      `${chipName(firmware, index)} (${describeChipSize(size)} in a file of ${describeChipSize(file!.dump!.bytes.length)})`,
  );
  const problem = `${listed(described, 'and')} ${doubled.length > 1 ? 'were' : 'was'} doubled or padded to fill a larger EPROM`;
  const remedy =
    'One copy is read, and a build writes chips of that size, as PinMAME needs them. To burn one into the larger EPROM, double it again.';
  return [warning('questionable', problem, remedy)];
}

function checkRevisions({ chips, firmware, otherRevisions }: RomSet): Finding[] {
  if (otherRevisions.length === 0) return [];
  const used = chips[0]!.file!.name;
  const all = listed([used, ...otherRevisions], 'and');
  const problem = `it holds ${otherRevisions.length + 1} revisions of ${chipName(firmware, 0)}, ${all}, and ${used} is used`;
  const remedy = `To choose one, put its name after the zip's, as in game.zip/${otherRevisions[0]}`;
  return [warning('ambiguous', problem, remedy)];
}

export const noticesOfSet = (set: RomSet): Finding[] => [...checkLargerDumps(set), ...checkRevisions(set)];
