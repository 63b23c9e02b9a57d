/** Writes to a device's memory, with the questions that must be asked first. */
import { asWarning, InputError, warning, type Finding } from '../../base/problems/problem';
import { flagOption, type ValuesOf } from '../../contracts/options';
import type { ConnectedDevice } from '../../devices/catalog';
import { lossesOf, questionFor, type Plan } from '../../devices/plan';
import { refuseRisks, reportOf, restore, type SafetyBackup } from '../../devices/restore';
import { SYX } from '../../formats/syx/formats';
import { freeBackupPath, saveBackup } from './backup-files';
import { choosePort, DEVICE_OPTIONS, withChosenPorts } from './connection';
import { midiOf, type MidiContext } from './services';

export const WRITE_OPTIONS = {
  ...DEVICE_OPTIONS,
  yes: flagOption({ shortFlag: 'y', description: "Writes to the device's memory without asking first." }),
  backup: flagOption({
    isOnByDefault: true,
    description: 'Saves what the write replaces first, in the folder backups.',
    whenOff: 'Does not save what the write replaces.',
  }),
  allowIncomplete: flagOption({ description: 'Writes even if the backup of what it replaces may be incomplete.' }),
  unconfirmed: flagOption({ description: "Allows messages whose meaning the maker's documents leave open." }),
};

type WriteChoice = ValuesOf<typeof WRITE_OPTIONS>;

export interface DeviceWriteResult {
  /** This is how many places were written or erased. */
  readonly written: number;
  /** This is how many of them were read back, and found as they were sent. */
  readonly confirmed: number;
  /** It is absent if none was asked for, or if the write replaced nothing that the user made. */
  readonly backup?: SafetyBackup;
  /** This says what happened, in sentences. */
  readonly summary: string;
}

/** Throws unless the user says yes. */
async function confirm(question: string, context: MidiContext): Promise<void> {
  const midi = await midiOf(context);
  if (!midi.confirm)
    throw new InputError({
      code: 'needs-consent',
      problem: `there is no terminal on which to ask "${question}"`,
      remedy: 'Nothing was sent. Give the answer in advance.',
      option: 'yes',
    });
  if (!(await midi.confirm(question)))
    throw new InputError({ code: 'cancelled', problem: 'Cancelled', remedy: 'Nothing was sent.' });
}

/** `yes` answers only the question that a script's author could foresee, and so it does not waive a backup. */
async function acceptGaps(gaps: readonly Finding[], choice: WriteChoice, context: MidiContext): Promise<true> {
  context.report(gaps.map(asWarning));
  if (choice.allowIncomplete) return true;
  if (choice.yes || !(await midiOf(context)).confirm)
    throw new InputError({
      code: 'incomplete-backup',
      problem: 'the backup of what would be replaced may be incomplete',
      remedy: 'To write even so, allow an incomplete backup.',
      option: 'allowIncomplete',
    });
  await confirm('The backup may be incomplete. Write even so?', context);
  return true;
}

export async function carryOut(
  plan: Plan,
  { link }: ConnectedDevice,
  choice: WriteChoice,
  context: MidiContext,
): Promise<DeviceWriteResult> {
  refuseRisks(plan, choice.unconfirmed);
  const question = questionFor(plan);
  const port = await choosePort('output', choice, context);
  context.report(lossesOf(plan));
  context.report(question?.cautions.map((caution) => warning('questionable', caution.replace(/\.$/, ''))) ?? []);
  if (question && !choice.yes) await confirm(`${port}: ${question.title}`, context);
  const keep = async (bytes: Uint8Array): Promise<string> => {
    const path = freeBackupPath(plan.device, context);
    await saveBackup(path, bytes, SYX, context);
    return path;
  };
  const options = {
    optsIn: choice.unconfirmed,
    keep: choice.backup === false ? undefined : keep,
    acceptGaps: (gaps: readonly Finding[]) => acceptGaps(gaps, choice, context),
  };
  const restored = await withChosenPorts(choice, context, (dialogue) => restore(dialogue, link, plan, options), {
    isWrite: true,
  });
  context.report(restored.findings);
  const { confirmed, backup } = restored;
  return { written: plan.writes.length, confirmed, backup, summary: reportOf(plan, restored) };
}
