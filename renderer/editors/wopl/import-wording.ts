/** Words what an import will do, or has done. */
import { counted, grouped, listed } from '../../../core/base/text/wording';
import { isImported, type ImportStep } from '../../../core/formats/wopl/import-plan';
import type { ImportedFile } from '../../../core/formats/wopl/import-source';
import { BankFlag, type BankFile } from '../../../core/formats/wopl/model';
import { instrumentLabel } from './labels';

export function describeOutcome({ outcome, target, occupant }: ImportStep): string {
  const occupantName = target && occupant ? instrumentLabel(occupant, target) : '';
  return {
    added: 'Fills an empty slot',
    replaces: `Replaces ${occupantName}`,
    'own kept': `Left out, to keep ${occupantName}`,
    'slot taken': `Left out, as ${occupantName} goes there`,
    'no room': 'Left out, as no slot is left',
    'no number': 'Left out, as it has no number of its own',
  }[outcome];
}

/** Returns a count of each outcome, such as "3 added, 1 replaced and 2 left out". */
export function summariseSteps(steps: readonly ImportStep[]): string {
  const counts = {
    added: steps.filter(({ outcome }) => outcome === 'added').length,
    replaced: steps.filter(({ outcome }) => outcome === 'replaces').length,
    'left out': steps.filter((step) => !isImported(step)).length,
  };
  const parts = Object.entries(counts).flatMap(([fate, count]) => (count > 0 ? `${grouped(count)} ${fate}` : []));
  return listed(parts, 'and');
}

export const nameFiles = (files: readonly ImportedFile[]): string =>
  files.length > 2
    ? counted(files.length, 'file')
    : listed(
        files.map(({ name }) => name),
        'and',
      );

/** Names the settings that an import does not carry over, although they change how its instruments sound. */
export function describeOtherSettings(own: BankFile, files: readonly ImportedFile[]): string {
  const others = files.flatMap((file) => ('banks' in file ? file.banks : []));
  const differsIn = (flag: number): boolean => others.some(({ flags }) => (flags ^ own.flags) & flag);
  const differences = {
    'volume model': others.some(({ volumeModel }) => volumeModel !== own.volumeModel),
    'tremolo depth': differsIn(BankFlag.DeepTremolo),
    'vibrato depth': differsIn(BankFlag.DeepVibrato),
  };
  const names = Object.entries(differences).flatMap(([name, differs]) => (differs ? name : []));
  if (names.length === 0) return '';
  return `The files differ in ${listed(names, 'and')}. You hear each instrument as it will sound in yours.`;
}
