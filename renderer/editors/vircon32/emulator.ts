import { SOUND_RATE } from '../../../core/formats/vircon32/assets';
import { service } from '../../base/service';
import { outputAt, useTransport, type Player } from '../../playback/transport';

/** Runs a packed cartridge until the emulator closes. It is the transport's player meanwhile, so Stop closes it. */
export async function runInEmulator(path: string): Promise<void> {
  const transport = useTransport();
  const player: Player = {
    label: 'Vircon32 emulator',
    output: outputAt(SOUND_RATE),
    stop: () => void service.stopCartridge(),
  };
  transport.claim(player);
  try {
    await service.runCartridge(path);
  } finally {
    transport.release(player);
  }
}
