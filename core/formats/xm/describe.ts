import type { Description } from '../../base/text/description';
import { warning, type Finding } from '../../base/problems/problem';
import { counted, grouped, hex } from '../../base/text/wording';
import {
  SongHeader,
  InstrumentHeader,
  numberOf,
  ordersOf,
  SampleHeader,
  textOf,
  type StoredPart,
  type XmModule,
} from './module';
import { soundOf } from './samples';
import { SONG_RATE } from '../../audio/song';
import { describeLength, songTables } from './song-list';
import { timelinesOf } from './timeline';
import { variantOf } from './variants';

export function describeSample(sample: StoredPart): string {
  const { length, encoding, channelCount, sampleRate, loop } = soundOf(sample);
  const looping = loop ? [loop.isPingPong ? 'ping-pong loop' : 'loop'] : [];
  return [
    counted(length, 'sample'),
    encoding!.split(' ')[0],
    ...(channelCount > 1 ? ['stereo'] : []),
    `${grouped(sampleRate)} Hz`,
    ...looping,
  ].join(', ');
}

export function describeXm(module: XmModule): Description {
  const field = (name: keyof typeof SongHeader): number => numberOf(module.header, SongHeader[name]);
  const title = textOf(module.header, SongHeader.title);
  const tracker = textOf(module.header, SongHeader.tracker);
  const variant = variantOf(module);
  const songs = timelinesOf(module, SONG_RATE).map(({ length, loopStart }) => ({
    seconds: length / SONG_RATE,
    loopSeconds: loopStart === undefined ? null : loopStart / SONG_RATE,
  }));
  const instruments = module.instruments.map(({ header, samples }) => ({
    name: textOf(header, InstrumentHeader.name),
    samples: samples.map((sample) => ({
      name: textOf(sample.header, SampleHeader.name),
      length: soundOf(sample).length,
    })),
  }));
  const channels = field('channels');
  const patterns = field('patterns');
  const orders = ordersOf(module);
  const rows = module.instruments.flatMap(({ samples }, at) =>
    samples.map((sample, index) => [
      `${at + 1}`,
      instruments[at]!.name,
      instruments[at]!.samples[index]!.name,
      describeSample(sample),
    ]),
  );
  return {
    data: {
      title,
      tracker,
      variant,
      version: field('version'),
      channels,
      patterns,
      orders,
      restart: field('restart'),
      speed: field('speed'),
      bpm: field('bpm'),
      ...songs[0],
      songs,
      instruments,
    },
    facts: [
      ['Title', title],
      ['File', [variant, `version $${hex(field('version'), 4)}`, tracker].filter(Boolean).join(', ')],
      ['Length', describeLength(songs[0]!)],
      [
        'Contents',
        [
          counted(channels, 'channel'),
          counted(orders.length, 'order'),
          counted(patterns, 'pattern'),
          counted(instruments.length, 'instrument'),
        ].join(', '),
      ],
    ],
    tables: [...songTables(songs), [['Instrument', 'Name', 'Sample', ''], ...rows]],
  };
}

export function verifyXm(module: XmModule): Finding[] {
  const absent = ordersOf(module).findIndex((pattern) => pattern >= module.patterns.length);
  if (absent < 0) return [];
  return [
    warning('not-found', 'it names a pattern that is not there', 'That plays as 64 empty rows.', `order ${absent}`),
  ];
}
