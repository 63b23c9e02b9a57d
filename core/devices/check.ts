import { warning, type Finding } from '../base/problems/problem';
import { isAllowedValue, fullNameOf, readField } from '../base/binary/fields';
import { counted } from '../base/text/wording';
import type { Block } from './device';
import type { SyxEntry } from './syx';

const MAX_FINDINGS = 100;

export const placeOf = ({ text }: Pick<SyxEntry, 'text'>, index: number): string => `entry ${index + 1} (${text})`;

function checkEntry({ fault, risk, block, data, isHarmless }: SyxEntry, place: string): Finding[] {
  if (fault) return [{ code: 'malformed', severity: 'error', place, problem: fault, remedy: 'Dump it again.' }];
  if (!block || !data)
    return isHarmless ? [] : [warning('unsupported', 'Romsmith cannot check it, and so does not send it', '', place)];
  // Real banks hold values that the documents do not allow, and the devices play them, so they are only a warning.
  const undocumented = block.fields.filter((each) => !isAllowedValue(each, readField(each, data) ?? NaN));
  const example = undocumented[0] && fullNameOf(undocumented[0]);
  const values = `${counted(undocumented.length, 'value')} that its document does not allow, such as ${example}`;
  const knownRisk = risk ?? block.risk;
  return [
    ...(knownRisk
      ? [
          {
            ...warning('needs-consent', knownRisk, 'It is sent only if you allow unconfirmed messages.', place),
            option: 'unconfirmed',
          },
        ]
      : []),
    ...(undocumented.length > 0
      ? [warning('questionable', `it has ${values}`, 'They are kept as they are.', place)]
      : []),
  ];
}

/**
 * Finds patches that follow each other into one edit buffer, where each would replace the one before. A bank that was
 * recorded from a device's replies is like that, since a reply names no place.
 */
export function findPileUp(
  entries: readonly Pick<SyxEntry, 'block'>[],
): { readonly block: Block; readonly problem: string } | undefined {
  const blocks = entries.flatMap(({ block }) => block ?? []);
  const block = blocks.find(
    (each, at) => each.keeps === 'live' && each.kind && !each.within && each === blocks[at + 1],
  );
  if (!block) return undefined;
  const count = blocks.filter((each) => each === block).length;
  return { block, problem: `${count} entries go to "${block.title}", where only the last would stay` };
}

export function checkEntries(entries: readonly SyxEntry[]): Finding[] {
  const pileUp = findPileUp(entries);
  const all = [
    ...(pileUp ? [warning('duplicate', pileUp.problem, 'When you send them, choose places in the memory.')] : []),
    ...entries.flatMap((entry, index) => checkEntry(entry, placeOf(entry, index))),
  ];
  if (all.length <= MAX_FINDINGS) return all;
  const errorsFirst = all.toSorted((a, b) => a.severity.localeCompare(b.severity));
  return [
    ...errorsFirst.slice(0, MAX_FINDINGS),
    warning('over-limit', `there are ${counted(all.length - MAX_FINDINGS, 'more finding')}`),
  ];
}
