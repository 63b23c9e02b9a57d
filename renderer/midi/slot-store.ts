/** Stores a patch in a slot of a device's memory, in a way that can be undone. */
import { connectedFor } from '../../core/devices/catalog';
import type { Block, Device } from '../../core/devices/device';
import { placesFor, planWrites } from '../../core/devices/plan';
import { itemsIn } from '../../core/formats/syx/device-files';
import type { DeviceAddress } from '../../main/service/api';
import { useDialogs } from '../base/dialogs';
import { service } from '../base/service';
import { confirmAndWrite } from './device-transfer';

export interface SlotWrite {
  readonly address: DeviceAddress;
  readonly slot: string;
  /** This file has what the slot held before. There is none if the slot was empty, or could not be read. */
  readonly backupPath?: string;
}

/** Lists the slots in which a block's data can be stored. Rhythms and dumps are sent from their own editors. */
export const slotsFor = (device: Device, block: Block): Block[] =>
  block.holds ? [] : placesFor(device, block.kind).filter(({ keeps }) => keeps === 'memory');

export async function chooseSlot(address: DeviceAddress, block: Block): Promise<string | undefined> {
  const choices = slotsFor(connectedFor(address).device, block).map(({ title }) => ({ label: title }));
  return (await useDialogs().pick('Store in', choices))?.label;
}

/** Asks first, and always makes a backup. Resolves to undefined if the user backs out. */
export async function storeInSlot(
  address: DeviceAddress,
  bytes: Uint8Array,
  slot: string,
): Promise<SlotWrite | undefined> {
  const { device } = connectedFor(address);
  const plan = planWrites(device, itemsIn(bytes, device), slot);
  const restored = await confirmAndWrite(address, plan, { bytes, to: slot }, { verb: 'Store', needsBackup: true });
  return restored && { address, slot, backupPath: restored.backup?.path };
}

/**
 * Writes back what a slot held. That is backed up in turn, so reverting the result redoes the store. Resolves to
 * undefined if the user backs out.
 */
export async function revertSlot({ address, slot, backupPath }: SlotWrite): Promise<SlotWrite | undefined> {
  const file = backupPath === undefined ? undefined : await service.read(backupPath);
  if (!file) throw new Error(`${slot} cannot be put back, because its backup ${backupPath} is gone. Nothing was sent.`);
  const { device } = connectedFor(address);
  const plan = planWrites(device, itemsIn(file.bytes, device));
  const wording = { verb: 'Put back', needsBackup: true, preface: `${slot} gets back what is in ${backupPath}.` };
  const restored = await confirmAndWrite(address, plan, { bytes: file.bytes, to: null }, wording);
  return restored && { address, slot, backupPath: restored.backup?.path };
}
