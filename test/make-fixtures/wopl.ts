/** Makes a file of each OPL bank and instrument format. Each holds the same organ, in banks as program 5. */
import { bigEndian, join, littleEndian, padded, save, times, zeros } from './bytes';

const NAME = 'Organ';
const PROGRAM = 5;
const TRANSPOSE = -12;
const BLANK_FLAG = 4;
/** An operator is its registers 20, 40, 60, 80 and E0. */
const MODULATOR = [0x22, 0x58, 0xf3, 0x25, 0x01];
const CARRIER = [0x21, 0x04, 0xe2, 0x17, 0x00];
const CONNECTION = 0x06;

const slots = (count, organ, other) => times(count, (number) => (number === PROGRAM ? organ : other));

const WOPL_ORGAN = [
  padded(32, NAME),
  bigEndian(2, TRANSPOSE, 0),
  zeros(4),
  CONNECTION,
  0,
  CARRIER,
  MODULATOR,
  zeros(10),
];
const WOPL_BLANK = padded(62, zeros(39), BLANK_FLAG);

function wopl(version, hasDrums) {
  const durations = (...milliseconds) => (version === 3 ? bigEndian(2, ...milliseconds) : []);
  const blank = [WOPL_BLANK, durations(0, 0)];
  const bankNames = [padded(32, 'Keys'), 2, 1, hasDrums ? padded(34, 'Kit') : []];
  return join(
    ['WOPL3-BANK\0', littleEndian(2, version), bigEndian(2, 1, Number(hasDrums)), 0x01, 3],
    version > 1 ? bankNames : [],
    slots(128, [WOPL_ORGAN, durations(40000, 300)], blank),
    hasDrums ? times(128, () => blank) : [],
  );
}

const VOICE = [MODULATOR.map((register, at) => [register, CARRIER[at]]), CONNECTION];
const SOUND_BLASTER_ORGAN = padded(16, VOICE, 0, TRANSPOSE);

function genMidi() {
  const operator = ([flags, level, ...rest]) => [flags, rest, level & 0xc0, level & 0x3f];
  // DMX plays an octave above the others.
  const voice = [operator(MODULATOR), CONNECTION, operator(CARRIER), 0, littleEndian(2, TRANSPOSE - 12)];
  const entries = slots(175, padded(36, 0, 0, 128, 0, voice), padded(36, 0, 0, 128));
  return join('#OPL_II#', entries, slots(175, padded(32, NAME), zeros(32)));
}

const wadOf = (lump) =>
  join('PWAD', littleEndian(4, 1, 12 + lump.length), lump, littleEndian(4, 12, lump.length), 'GENMIDI\0');

/** Linux's drivers have no transpose in an O3 bank, so the organ is an octave higher there. */
const linuxBank = (size, voice) =>
  join(slots(128, padded(size, '2OP\x1a', padded(32, NAME), voice), padded(size, '2OP\x1a')));

/** AdLib gives each field a value of its own, and stores 1 for FM. */
const adLibOperator = ([flags, level, attackDecay, sustainRelease]) => [
  [level >> 6, flags & 15, CONNECTION >> 1, attackDecay >> 4, sustainRelease >> 4, (flags >> 5) & 1, attackDecay & 15],
  [sustainRelease & 15, level & 63, flags >> 7, (flags >> 6) & 1, (flags >> 4) & 1, 1 - (CONNECTION & 1)],
];
const ADLIB_VALUES = [adLibOperator(MODULATOR), adLibOperator(CARRIER), MODULATOR[4], CARRIER[4]].flat(2);

function adLibBank() {
  const count = PROGRAM + 1;
  const entries = times(count, (index) => [littleEndian(2, index), 1, padded(9, index === PROGRAM ? NAME : 'Empty')]);
  const header = padded(28, 1, 0, 'ADLIB-', littleEndian(2, count, count), littleEndian(4, 28, 28 + 12 * count));
  return join(header, entries, slots(count, [0, 0, ADLIB_VALUES], zeros(30)));
}

const PAIR = [MODULATOR, CONNECTION, CARRIER];
const MILES_BANK = join(
  [PROGRAM, 0, littleEndian(4, 14), 36, 127, littleEndian(4, 28), 0xff, 0xff],
  [littleEndian(2, 14), TRANSPOSE, PAIR],
  [littleEndian(2, 25), 48, MODULATOR, CONNECTION | 0x80, CARRIER, PAIR],
);
const JUNGLEVISION_BANK = join(
  [padded(32, 'Junglevision Patch File\x1a'), littleEndian(2, 1, 1, PROGRAM, 36)],
  padded(24, 0, 0, PAIR),
  [1, 48, PAIR, MODULATOR, CONNECTION | 0x31, CARRIER],
);

const WOPLX = `WOPLX-BANK

DEEP_VIBRATO=0
DEEP_TREMOLO=1
VOLUME_MODEL=3

MELODIC_BANK:
NAME=Keys
MIDI_BANK_MSB=0
MIDI_BANK_LSB=0

INSTRUMENT=5:
NAME=Organ
FLAGS: 2OP;
ATTRS: NOTE_OFF_1=-12;
FBCONN: FB1=3;CONN1=0;
OP0: AT=14;DC=2;ST=1;RL=7;WF=0;ML=1;TL=4;KL=0;VB=0;AM=0;EG=1;KR=0;
OP1: AT=15;DC=3;ST=2;RL=5;WF=1;ML=2;TL=24;KL=1;VB=0;AM=0;EG=1;KR=0;

MELODIC_BANK_END
`;

save('core/formats/wopl', {
  'version-3.wopl': wopl(3, true),
  'version-2.wopl': wopl(2, false),
  'version-1.wopl': wopl(1, false),
  'organ.woplx': WOPLX,
  'organ.opli': join('WOPL3-INST\0', littleEndian(2, 2), 0, WOPL_ORGAN),
  'organ.sbi': join('SBI\x1a', padded(32, NAME), SOUND_BLASTER_ORGAN),
  'organ.ibk': join('IBK\x1a', slots(128, SOUND_BLASTER_ORGAN, zeros(16)), slots(128, padded(9, NAME), zeros(9))),
  'organ.tmb': join(slots(256, [VOICE, TRANSPOSE, 0], zeros(13))),
  'organ.sb': linuxBank(52, SOUND_BLASTER_ORGAN),
  'organ.o3': linuxBank(60, VOICE),
  'organ.bnk': adLibBank(),
  'organ.ins': padded(80, 0, 0, littleEndian(2, ...ADLIB_VALUES), NAME),
  'organ.ad': MILES_BANK,
  'organ.op3': JUNGLEVISION_BANK,
  'organ.op2': genMidi(),
  'organ.wad': wadOf(genMidi()),
});
