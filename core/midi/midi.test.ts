import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readMidiFile, writeMidiFile } from './file';
import { drumName, PROGRAM_NAMES } from './general-midi';
import { control, noteOff, noteOn, program } from './messages';
import { timelineSource, Scheduler } from './scheduler';
import { messageAt, notesIn, timelineOf } from './sequence';

const SONG = {
  ticksPerQuarter: 96,
  end: 384,
  tracks: [
    [
      { tick: 96, kind: 'tempo', bpm: 60 },
      { tick: 192, kind: 'marker', text: 'loopStart' },
    ],
    [
      messageAt(0, program(0, 5)),
      messageAt(0, noteOn(0, 60, 9)),
      messageAt(96, noteOn(0, 60, 0)),
      messageAt(192, noteOn(0, 62, 9)),
      messageAt(384, noteOff(0, 62)),
    ],
  ],
};

function perform(performance, seconds) {
  let now = 100;
  const sent = [];
  const scheduler = new Scheduler(
    () => now,
    (bytes) => sent.push([Number((now - 100).toFixed(3)), ...bytes]),
  );
  scheduler.start(performance);
  for (let wait; now < 100 + seconds && (wait = scheduler.tick()) !== undefined;) now += Math.max(wait, 1e-6);
  scheduler.stop();
  return sent;
}

it('reads back what it writes', () => {
  const data = fc.integer({ min: 0, max: 127 });
  const message = fc.oneof(
    fc.tuple(fc.constantFrom(0x83, 0xa0, 0xbf, 0xe9), data, data),
    fc.tuple(fc.constantFrom(0xc1, 0xd2), data),
    fc.array(data).map((bytes) => [0xf0, ...bytes, 0xf7]),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(1e5), message)), (events) => {
      const track = [
        { tick: 0, kind: 'name', text: 'Jäger ☃' },
        ...events.map(([tick, bytes]) => messageAt(tick, bytes)),
      ].sort((a, b) => a.tick - b.tick);
      const sequence = { ticksPerQuarter: 480, tracks: [track, SONG.tracks[0]], end: 1e5 };
      expect(readMidiFile(writeMidiFile(sequence))).toMatchObject(sequence);
    }),
  );
});

it('refuses a file that is cut anywhere before its last few bytes', () => {
  const bytes = writeMidiFile(SONG);
  for (let length = 4; length < bytes.length - 16; length++)
    expect(() => readMidiFile(bytes.subarray(0, length))).toThrow('cut short');
});

const fileOf = (track) =>
  new Uint8Array(
    Buffer.from(
      `4d546864000000060000000100604d54726b${(track.length / 2).toString(16).padStart(8, '0')}${track}`,
      'hex',
    ),
  );

it('refuses a length that 32 bits would take for a negative one', () => {
  expect(() => readMidiFile(fileOf('00ff018fffffff78'))).toThrow(
    'track 1: it is damaged (a number has over four bytes)',
  );
});

it('refuses over a million events', () => {
  expect(() => readMidiFile(fileOf(`00c001${'0001'.repeat(1e6)}`))).toThrow('over 1,000,000 events');
});

it('keeps running status over other events, and takes a last event with no length', () => {
  const { tracks, end } = readMidiFile(fileOf('00903c40' + '00ff010141' + '603c00' + '00ff2f'));
  expect([tracks, end]).toEqual([[[messageAt(0, [0x90, 60, 64]), messageAt(96, [0x80, 60, 0])]], 96]);
});

it('lists only so much clock for a rest of years', () => {
  expect(timelineOf(readMidiFile(fileOf('ffffff7fff2f00')), true).messages.length).toBe(480_000);
});

it('knows notes, times and names', () => {
  expect(notesIn(SONG).map(({ tick, length }) => [tick, length])).toEqual([
    [0, 96],
    [192, 192],
  ]);
  expect(timelineOf(SONG)).toMatchObject({ seconds: 3.5, loopStart: 1.5, loopEnd: 3.5 });
  expect(timelineOf(SONG, true).messages.filter(({ bytes }) => bytes[0] === 0xf8)).toHaveLength(96);
  expect([PROGRAM_NAMES.length, PROGRAM_NAMES[73], drumName(35), drumName(81)]).toEqual([
    128,
    'Flute',
    'Acoustic Bass Drum',
    'Open Triangle',
  ]);
});

it('plays on time, loops, and leaves no note on', () => {
  expect(perform(timelineSource(timelineOf(SONG), { loops: true }), 4).map((each) => each.slice(0, 3))).toEqual([
    [0, 0xc0, 5],
    [0, 0x90, 60],
    [0.5, 0x90, 60],
    [1.5, 0x90, 62],
    [3.5, 0x80, 62],
    [3.5, 0x90, 62],
    [expect.closeTo(4, 1), 0x80, 62],
  ]);
});

it('starts midway with the settings from before, and lifts the pedal at the end', () => {
  const song = { ...SONG, tracks: [...SONG.tracks, [messageAt(200, control(1, 64, 127))]] };
  const sent = perform(timelineSource(timelineOf(song), { from: 1 }), 9);
  expect([sent[0], sent[1], sent.at(-1).slice(1)]).toEqual([[0, 0xc0, 5], [0.5, 0x90, 62, 9], control(1, 64, 0)]);
});
