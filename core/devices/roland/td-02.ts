import { numberedChoices, showPan } from '../../base/binary/field-displays';
import { choice, field, multiByteCoding, inSection, inUnits, range } from '../../base/binary/fields';
import { DRUM_CHANNEL, Status } from '../../midi/messages';
import { lazy, page, pagePerBlock } from '../blocks';
import type { Device, DeviceMap } from '../device';
import { CHANNEL_MODE_CONTROLLERS } from '../profile';
import { controller, programChange } from '../standard-blocks';
import { probeFor } from './identity';
import { addressMappedDevice } from './mapped';
import { AddressMap, DEVICE_ID } from './protocol';

const IDENTITY = { family: [0x1e, 0x04], revision: [0, 0, 0, 0] };
const TRIGGERS = ['Kick', 'Snare', 'Tom 1', 'Tom 2', 'Tom 3', 'Hi-hat', 'Crash 1', 'Crash 2', 'Ride'];
const PADS =
  'KDA22,KD200,KD140,KD120,KD85,KD10,KD9,KD8,KD7,KT10,KT9,PDA120L,PDA100L,PD128,PD125X,PD125,PD108,PD105X,PD105,PD85,' +
  'PDX100,PDX12,PDX8,PDX6,PD8,VH11,VH10,CY16RT,CY15R,CY14CT,CY14C,CY13R,CY12C,CY12R/C,CY8,CY5,BT1,BT1 SENS,RT30K,' +
  'RT30HR,RT30H SN,RT30H TM,RT10K,RT10S,KD180L,KT1,PD4,RT10T,CY14RT,CY12CT';
const KITS = numberedChoices(range(1, 16, { zero: -1 }), 'Kit');
/**
 * Signed values are in two's complement, as on the TD-17: the appendix's centre of $40 could not hold a level of -601.
 */
const signedNibbles = (count: number): ReturnType<typeof multiByteCoding> => multiByteCoding(count, 4, 'big', true);

const showLevel = (value: number): string => (value === -601 ? 'Silent' : inUnits('dB', 0.1)(value));

const METRONOME = [
  field('Sound', 0, numberedChoices(range(1, 15, { zero: -1 }), 'Type')),
  field('Pan', 1, range(-30, 30, { show: showPan }), signedNibbles(2)),
  field('Level', 3, range(-601, 60, { show: showLevel }), signedNibbles(4)),
];

const ALL_TRIGGERS = [
  field('Foot splash sensitivity', 0, range(-10, 10), signedNibbles(2)),
  field('Cross-stick sensitivity', 2, range(0, 10, { show: (value) => (value === 0 ? 'Off' : undefined) })),
  field('Crash 2 input', 3, choice(['Crash 2', 'Ride bell'])),
  ...inSection(
    'Crosstalk cancel',
    TRIGGERS.map((name, at) => field(name, 4 + at, range(0, 80))),
  ),
];

const TRIGGER = [
  field('Pad type', 0, choice(PADS.split(','))),
  field('Sensitivity', 1, range(1, 32, { zero: -1, initial: 8 })),
  field('Rim gain', 2, range(0, 32, { show: inUnits('', 0.1), initial: 10 })),
  field('Threshold', 3, range(0, 31)),
  field('Curve', 4, choice(['Linear', 'Exp 1', 'Exp 2', 'Log 1', 'Log 2', 'Spline', 'Loud 1', 'Loud 2'])),
  field('Head and rim adjust', 6, range(0, 80)),
  field('Scan time', 7, range(0, 40, { show: inUnits('ms', 0.1) })),
  field('Mask time', 8, range(0, 64, { show: inUnits('ms') })),
  field('Retrigger cancel', 9, range(1, 16, { zero: -1 })),
];

function buildMap(): DeviceMap {
  const addresses = new AddressMap({ id: [0, 0, 0, 0, 0x1e], addressSize: 4, gap: 20 });
  const stored = { keeps: 'memory', isDivisible: true, isInBackup: true } as const;
  const triggers = TRIGGERS.map((name, at) =>
    addresses.add(`${name} trigger`, 0x02000100 + at * 0x100, { ...stored, fields: TRIGGER, kind: 'TD-02 trigger' }),
  );
  return addressMappedDevice(IDENTITY, addresses, [
    page('Kit', [
      addresses.add('Kit', 0, { fields: [field('Kit', 0, KITS)], isInBackup: true, changesOthers: true }),
      programChange('Kit, by program change', KITS),
      controller(4, 'Hi-hat pedal, open to closed', range(0, 90)),
    ]),
    ...pagePerBlock('Metronome', [addresses.add('Metronome', 0x01000000, { ...stored, fields: METRONOME })]),
    ...pagePerBlock('Triggers', triggers),
    ...pagePerBlock('All triggers', [addresses.add('All triggers', 0x02000000, { ...stored, fields: ALL_TRIGGERS })]),
  ]);
}

export const TD_02: Device = {
  id: 'td-02',
  maker: 'Roland',
  title: 'TD-02',
  grade: 'its document',
  channel: DRUM_CHANNEL,
  unit: { ...DEVICE_ID, min: 0x10 },
  profile: {
    plays: 'drums',
    hasOneChannel: true,
    controllers: CHANNEL_MODE_CONTROLLERS,
    statuses: [Status.KeyPressure],
  },
  probe: probeFor(IDENTITY),
  map: lazy(buildMap),
};
