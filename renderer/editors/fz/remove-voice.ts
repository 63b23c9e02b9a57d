import { warning } from '../../../core/base/problems/problem';
import { counted } from '../../../core/base/text/wording';
import { readBank } from '../../../core/formats/fz/bank';
import { banksOf } from '../../../core/formats/fz/dump';
import { withoutVoice } from '../../../core/formats/fz/edit';
import { useDialogs } from '../../base/dialogs';
import type { DumpContent } from './dump-content';

/** Removes a voice, and asks first if areas of a bank would go with it. */
export async function removeVoice(content: DumpContent, index: number): Promise<void> {
  const dump = content.model;
  const losses = banksOf(dump.value).flatMap((bank, at) => {
    const { length } = readBank(bank).areas.filter((area) => area.voice === index);
    return length > 0
      ? [warning('lossy', `removing the voice removes its ${counted(length, 'area')} too`, '', `bank ${at + 1}`)]
      : [];
  });
  if (await useDialogs().acceptLosses(losses, 'Remove')) content.edit(withoutVoice(dump.value, index));
}
