/** Reads the sound parameters of some blocks as one sound, and writes a sound back into them. */
import { fullNameOf, isAllowedValue, readField, withValue, type Field } from '../../base/binary/fields';
import type { Block, Device, Page } from '../device';
import { ruleFor, soundFieldsOf, type SoundRule, type SoundValues } from './sound-rules';

export interface BlockData {
  readonly block: Block;
  readonly data: Uint8Array;
}

export interface Sound {
  readonly rule: SoundRule;
  readonly fields: readonly Field[];
  /** A field whose bytes stand for no value is absent. */
  readonly values: SoundValues;
}

export interface SoundChange extends BlockData {
  /** These are the fields whose values changed. */
  readonly fields: readonly Field[];
}

export const soundBlocksOf = (device: Device, { blocks }: Page): Block[] =>
  blocks.filter((block) => ruleFor(device, block));

/** Returns undefined if the blocks have no sound parameters. */
export function soundIn(device: Device, parts: readonly BlockData[]): Sound | undefined {
  const rule = parts.map(({ block }) => ruleFor(device, block)).find(Boolean);
  const fields: Field[] = [];
  const values = new Map<string, number>();
  for (const { block, data } of parts) {
    for (const field of soundFieldsOf(device, block)) {
      const value = readField(field, data);
      fields.push(field);
      if (value !== undefined) values.set(fullNameOf(field), value);
    }
  }
  return rule && { rule, fields, values };
}

/** Lists the blocks that change when they take these values. Everything else in their data keeps its bytes. */
export function changesFor(device: Device, parts: readonly BlockData[], values: SoundValues): SoundChange[] {
  return parts.flatMap(({ block, data: before }) => {
    const soundFields = soundFieldsOf(device, block);
    let data = before;
    for (const field of soundFields) {
      const value = values.get(fullNameOf(field));
      // Writing one field may change a later one, so each is compared with the data as it is by then.
      if (value !== undefined && value !== readField(field, data) && isAllowedValue(field, value))
        data = withValue(field, data, value);
    }
    const fields = soundFields.filter((field) => readField(field, data) !== readField(field, before));
    return fields.length > 0 ? { block, data, fields } : [];
  });
}

/** Lists the other pages that hold the same sort of sound. */
export const pagesWithSound = (device: Device, rule: SoundRule, except: Page): Page[] =>
  device.map().pages.filter((page) => page !== except && page.blocks.some((block) => ruleFor(device, block) === rule));
