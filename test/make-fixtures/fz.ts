/** Makes a Casio FZ voice, a bank, a full dump with no header, and the first cylinder of a disk as an HFE image. */
import { diskOf, hfeOf } from './fz-disk';
import { join, littleEndian, padded, save, times, zeros } from './bytes';

const BLOCK_SIZE = 1024;
const MAGIC = 476549224;
const NORMAL_MODE = 0x1d7;
const LENGTH = 256;

/** `rate` is the code: 0 for 36 kHz, 1 for 18 kHz. Each voice is a sawtooth that rises by `slope`. */
const LOW = { name: 'LOW SAW', rate: 1, keys: [59, 36, 48], slope: 100, loop: [64, 192] };
const HIGH = { name: 'HIGH SAW', rate: 0, keys: [96, 60, 72], slope: -200 };

const nameField = (name) => padded(14, name.padEnd(12));
const waveOf = ({ slope }) => littleEndian(2, ...times(LENGTH, (at) => slope * (at % 64)));

function voiceSlot({ name, rate, keys, loop }, index) {
  const start = index * LENGTH;
  const end = start + LENGTH;
  const loopAddresses = (side) => times(8, (at) => littleEndian(4, loop && at === 0 ? start + loop[side] : end));
  const addresses = [littleEndian(4, start, end, start, end), littleEndian(2, NORMAL_MODE), loop ? [0, 0] : [8, 0]];
  const loops = [loopAddresses(0), loopAddresses(1), zeros(16), littleEndian(2, loop ? 1024 : 0)];
  return padded(256, padded(174, addresses, loops), keys, rate, nameField(name));
}

function bankBlock(voices) {
  const list = (valueOf) => padded(64, voices.map(valueOf));
  const keys = times(3, (at) => list((voice) => voice.keys[at]));
  const lists = [keys[0], keys[1], list(() => 127), list(() => 1), keys[2], zeros(64), list(() => 255), zeros(64)];
  const numbers = padded(128, littleEndian(2, ...voices.keys()));
  return padded(BLOCK_SIZE, littleEndian(2, voices.length), lists, numbers, nameField('SAWS'));
}

/** With no `kind` the dump has no header. */
function dump(voices, kind = undefined) {
  const banks = voices.length > 1 ? [bankBlock(voices)] : [];
  const bytes = join(banks, padded(BLOCK_SIZE, voices.map(voiceSlot)), padded(BLOCK_SIZE, voices.map(waveOf)));
  const counts = [kind, banks.length, voices.length, 0, littleEndian(2, bytes.length / BLOCK_SIZE, 1)];
  if (kind !== undefined) bytes.set(join(littleEndian(4, MAGIC), littleEndian(2, 1), counts), 1000);
  return bytes;
}

save('core/formats/fz', {
  'voice.fzv': dump([LOW], 1),
  'bank.fzb': dump([LOW, HIGH], 2),
  'full.fzf': dump([LOW, HIGH], 0),
  'headerless.fzf': dump([LOW, HIGH]),
  'disk.hfe': hfeOf(diskOf({ voice: dump([LOW]), bank: dump([LOW, HIGH]) }), { cylinderCount: 1 }),
});
