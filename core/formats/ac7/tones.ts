/** The names of the tones and kits that a mixer row can choose. */
import { PROGRAM_NAMES } from '../../midi/general-midi';
import { CT_X_TONE_LIST } from './ct-x-tones';
import { AtomType, isDrumPart, KIT_BANK, payloadOf, type Element, type MixerRow } from './model';

export type ToneNumbers = Pick<MixerRow, 'bank' | 'patch'>;

export interface Tone extends ToneNumbers {
  readonly name: string;
}

export interface ToneList {
  /** This says whose names they are. */
  readonly source: string;
  readonly tones: readonly Tone[];
}

const CT_X: ToneList = {
  source: 'CT-X3000 and CT-X5000',
  tones: Array.from(CT_X_TONE_LIST.matchAll(/(\d+):(\d+) ([^,]+)/g), ([, bank, patch, name]) => ({
    bank: Number(bank),
    patch: Number(patch),
    name: name!,
  })),
};

const GENERAL_MIDI: ToneList = {
  source: 'General MIDI',
  tones: PROGRAM_NAMES.map((name, patch) => ({ bank: 0, patch, name })),
};

/**
 * Only the CT-X family marks where an element's DSP starts. The other families give the same numbers to other tones,
 * so only their General MIDI bank is named.
 */
export const toneListOf = (element: Element): ToneList => (payloadOf(element, AtomType.DspStart) ? CT_X : GENERAL_MIDI);

/** Returns a tone's name, or its numbers if the list does not have it. */
export function toneName({ tones }: ToneList, { bank, patch }: ToneNumbers): string {
  const name = tones.find((each) => each.bank === bank && each.patch === patch)?.name;
  return name ?? (bank === KIT_BANK ? `Kit ${patch}` : `Bank ${bank}, program ${patch}`);
}

/** Lists the tones that a part may play. The two drum parts take only kits. */
export function tonesFor(list: ToneList, part: number): readonly Tone[] {
  if (!isDrumPart(part)) return list.tones;
  const kits = list.tones.filter(({ bank }) => bank === KIT_BANK);
  if (kits.length > 0) return kits;
  return Array.from({ length: 128 }, (_, patch) => ({ bank: KIT_BANK, patch, name: `Kit ${patch}` }));
}
