/** The four instruments of Casio's 1985 MIDI guidebook, and the CZ-1 that followed them. */
import { shownAs, withoutUnit } from '../../base/binary/field-displays';
import {
  bitFieldCoding,
  choice,
  field,
  inUnits,
  range,
  SWITCH,
  type Coding,
  type ValueRange,
} from '../../base/binary/fields';
import { CHANNELS, Control, PITCH_NAMES, Status } from '../../midi/messages';
import {
  consecutive,
  levelScale,
  lazy,
  singleMessageBlock,
  singleValueBlock,
  page,
  PLUS_CHANNEL,
  pagePerBlock,
  blocksInSection,
} from '../blocks';
import type { Block, Device, DeviceMap, Link, Page } from '../device';
import { CLOCK_STATUSES, type Profile } from '../profile';
import {
  channelPressure,
  controller,
  controllers,
  PEDAL,
  pitchBend,
  programChange,
  transport,
} from '../standard-blocks';
import { CURRENT_SLOT, panelBlock, panelIn, panelRequest, readCz, replyIn, sequenceBlock } from './protocol';
import { cz1ToneBlock, cz1ToneRequest, simulateCz, START, toneBlock, toneRequest, type CzModel } from './protocol';
import { CZ1_TONE_SIZE, TONE_SIZE } from './tone';

const ADVICE = 'Switch its memory protection off, or it takes no tone, not even to play.';
const MELODY: Profile = { plays: 'melody', hasOneChannel: true, controllers: [], statuses: [Status.Bend] };
/** A probe waits as long as it takes to send a tone. */
const PROBE_MILLISECONDS = 100;
const channelsOf = (link?: Link): readonly number[] => (link ? [link.channel] : CHANNELS);
const UP_TO_99 = range(0, 99);
const inSemitones = (scale: ValueRange): ValueRange => shownAs(scale, inUnits('semitones'));

/** In this coding, bit 6 is the sign. */
const SIGNED: Coding = {
  size: 1,
  read: ([byte]) => (byte! & 64 ? -(byte! & 63) : byte),
  write: (bytes, value) => (bytes[0] = value < 0 ? 64 - value : value),
};

interface Bank {
  readonly group: string;
  readonly first: number;
  readonly titles: readonly string[];
  readonly keeps: Block['keeps'];
  readonly isInBackup?: boolean;
}

const sharedSettings = (): Block[] => [
  singleValueBlock('Bend range', [...START, 0x40], inSemitones(range(0, 12, { initial: 2 }))),
  singleValueBlock(
    'Key transpose',
    [...START, 0x41],
    shownAs(range(-5, 6), (value) => PITCH_NAMES.at(value)),
    SIGNED,
  ),
  controller(6, 'Master tuning', withoutUnit(levelScale(64))),
  controller(5, 'Portamento time', UP_TO_99),
  ...controllers([65, 122]),
  pitchBend(),
];

function synthesiserMap(
  banks: readonly Bank[],
  settings: readonly Block[],
  extra: (names: Record<number, string>) => Omit<CzModel, 'tones'>,
  makeTone = toneBlock,
): DeviceMap {
  const current = makeTone('Current tone', CURRENT_SLOT, 'live');
  const tones = new Map([[CURRENT_SLOT, current]]);
  const names = {} as Record<number, string>;
  const pages: Page[] = [];
  for (const { group, first, titles, keeps, isInBackup } of banks) {
    const blocks = titles.map((title, at) => makeTone(title, first + at, keeps, isInBackup));
    for (const [at, block] of blocks.entries()) {
      names[first + at] = block.title;
      tones.set(first + at, block);
    }
    pages.push(...pagePerBlock(group, blocks));
  }
  const model = { tones, ...extra(names) };
  return {
    pages: [
      page('Current tone', [current]),
      page('Settings', [programChange('Tone', choice(names)), ...sharedSettings(), ...settings]),
      ...pages,
      ...[model.panel, model.sequence].flatMap((block) => (block ? page(block.title, [block]) : [])),
    ],
    read: (messages, at) => readCz(model, messages[at]!),
    simulate: () => simulateCz(model),
  };
}

const numberedTitles = (noun: string): string[] => consecutive(16, 1).map((number) => `${noun} ${number}`);
const letteredTitles = (noun: string, letters = 'ABCD'): string[] =>
  [...letters].flatMap((bank) => consecutive(8, 1).map((number) => `${noun} ${bank}${number}`));

const cz101 = (): DeviceMap =>
  synthesiserMap(
    [
      { group: 'Internal tones', first: 0x20, titles: numberedTitles('Internal'), keeps: 'memory', isInBackup: true },
      { group: 'Cartridge tones', first: 0x40, titles: numberedTitles('Cartridge'), keeps: 'memory' },
      { group: 'Preset tones', first: 0, titles: numberedTitles('Preset'), keeps: 'fixed' },
    ],
    [
      controller(1, 'Vibrato', PEDAL),
      singleMessageBlock(
        'Tone mix',
        [...START, 0x42],
        [
          field('Tone mix', 0, SWITCH, bitFieldCoding(6, 1)),
          field('Tone mix level', 0, range(1, 9), bitFieldCoding(0, 4)),
        ],
      ),
      controller(126, 'Mono mode, with this many voices', range(0, 4)),
      singleMessageBlock('Poly mode', [Status.Control + PLUS_CHANNEL, 127, 0]),
    ],
    (names) => ({ panel: panelBlock(names) }),
  );

// The guidebook omits the commands $43 to $46. They are taken from the CZ-1, which has the same settings in the same
// order.
const cz5000 = (): DeviceMap =>
  synthesiserMap(
    [
      { group: 'Memory tones', first: 0x20, titles: letteredTitles('Memory'), keeps: 'memory', isInBackup: true },
      { group: 'Preset tones', first: 0, titles: letteredTitles('Preset'), keeps: 'fixed' },
    ],
    [
      ...controllers([1, 64]),
      singleValueBlock('Modulation depth', [...START, 0x45], UP_TO_99),
      ...blocksInSection('Glide', [
        singleMessageBlock('Glide', [...START, 0x47], [field('Glide', 0, SWITCH, bitFieldCoding(6, 1))], {
          encode: ([byte = 0], { channel }) => [
            [Status.SysEx, 0x44, 0, 0, 0x70 + channel, 0x47, (byte & 64) + channel, Status.EndOfSysEx],
          ],
        }),
        singleValueBlock('Glide note', [...START, 0x43], inSemitones(range(-24, 24)), SIGNED),
        singleValueBlock('Glide time', [...START, 0x44], UP_TO_99),
      ]),
      ...blocksInSection('Volume', [
        singleMessageBlock(
          'Volume',
          [...START, 0x46],
          [field('Of channel', 1, range(1, 8, { zero: -1 })), field('Level', 0, range(1, 15, { initial: 15 }))],
        ),
      ]),
      ...transport('Start', 'Continue', 'Stop'),
    ],
    () => ({ sequence: sequenceBlock() }),
  );

const cz1 = (): DeviceMap =>
  synthesiserMap(
    [
      {
        group: 'Internal tones',
        first: 0,
        titles: letteredTitles('Internal', 'ABCDEFGH'),
        keeps: 'memory',
        isInBackup: true,
      },
    ],
    controllers([1, 64]),
    () => ({ isCz1: true }),
    cz1ToneBlock,
  );

export const CZ_101: Device = {
  id: 'cz-101',
  maker: 'Casio',
  title: 'CZ-101, CZ-1000',
  grade: 'real files',
  advice: ADVICE,
  // To a CZ-101, modulation is a switch and data entry is the tuning. A program change would lose the tone that is
  // being edited.
  profile: { ...MELODY, controllers: [65] },
  probe: {
    requests: (link) => channelsOf(link).map(panelRequest),
    gap: PROBE_MILLISECONDS,
    recognise: (message) =>
      panelIn(replyIn(message)?.body ?? []) ? { channel: replyIn(message)!.channel } : undefined,
  },
  map: lazy(cz101),
};

export const CZ_5000: Device = {
  id: 'cz-5000',
  maker: 'Casio',
  title: 'CZ-5000',
  grade: 'real files',
  advice: ADVICE,
  profile: {
    ...MELODY,
    controllers: [Control.Modulation, Control.Hold, 65],
    statuses: [Status.Bend, ...CLOCK_STATUSES],
  },
  probe: {
    requests: (link) => channelsOf(link).map((channel) => toneRequest(channel, CURRENT_SLOT)),
    gap: PROBE_MILLISECONDS,
    recognise: (message) =>
      replyIn(message)?.body.length === 2 * TONE_SIZE ? { channel: replyIn(message)!.channel } : undefined,
    unless: CZ_101.id,
  },
  map: lazy(cz5000),
};

export const CZ_1: Device = {
  id: 'cz-1',
  maker: 'Casio',
  title: 'CZ-1',
  grade: 'another program',
  advice: ADVICE,
  standsInFor: [CZ_101.id, CZ_5000.id],
  profile: { ...MELODY, controllers: [Control.Modulation, Control.Hold, 65], statuses: [Status.Bend, Status.Pressure] },
  probe: {
    requests: (link) => channelsOf(link).map((channel) => cz1ToneRequest(channel, CURRENT_SLOT)),
    gap: PROBE_MILLISECONDS,
    recognise: (message) =>
      replyIn(message)?.body.length === 2 * CZ1_TONE_SIZE ? { channel: replyIn(message)!.channel } : undefined,
  },
  map: lazy(cz1),
};

export const CT_6000: Device = {
  id: 'ct-6000',
  maker: 'Casio',
  title: 'CT-6000',
  grade: 'its document',
  profile: { ...MELODY, controllers: [Control.Hold], statuses: [Status.Bend, Status.Pressure, ...CLOCK_STATUSES] },
  map: lazy(() => ({
    pages: [
      page('Controllers', [
        ...controllers([64, 122]),
        channelPressure(),
        pitchBend(),
        ...transport('Start', 'Continue', 'Stop'),
      ]),
    ],
  })),
};

export const SZ_1: Device = {
  id: 'sz-1',
  maker: 'Casio',
  title: 'SZ-1',
  grade: 'its document',
  advice: 'Set its clock switch to EXT.',
  profile: { plays: 'everything', controllers: [], statuses: CLOCK_STATUSES },
  map: lazy(() => ({ pages: [page('Transport', transport('Start', 'Continue', 'Stop'))] })),
};
