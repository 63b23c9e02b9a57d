import { describe, expect, it } from 'vitest';
import { fixture } from '../../../test/support/fixtures';
import { readMidiFile, writeMidiFile } from '../../midi/file';
import { control, noteOff, noteOn } from '../../midi/messages';
import { loopOf, messageAt, notesIn, timelineOf } from '../../midi/sequence';
import { convert } from '../conversion';
import { describeFile, readNotes, readSound, verifyFile } from '../registry';
import { MIDI } from './formats';

const hexOf = (value, size) => value.toString(16).padStart(2 * size, '0');
const textHex = (text) => Buffer.from(text, 'latin1').toString('hex');
const bytesOf = (...parts) => new Uint8Array(Buffer.from(parts.join(''), 'hex'));
const header = (count, { type = 1, division = 96 } = {}) =>
  `${textHex('MThd')}00000006${hexOf(type, 2)}${hexOf(count, 2)}${hexOf(division, 2)}`;
const chunk = (name, body, error = 0) => textHex(name) + hexOf(body.length / 2 + error, 4) + body;
const track = (body, error) => chunk('MTrk', body, error);
const riff = (name, body) =>
  textHex(name) +
  hexOf(body.length / 2, 4)
    .match(/../g)
    .reverse()
    .join('') +
  body +
  (body.length % 4 ? '00' : '');

const END = '00ff2f00';
const LYRIC = `00ff0502${textHex('la')}`;
const NOTES = LYRIC + ['3c', '3e', '40', '41'].map((note) => `0090${note}6460${note}00`).join('');
const TRACK = track(NOTES + END);
const WHOLE = header(2) + TRACK + TRACK;

async function outcomeOf(bytes, options) {
  const warnings = [];
  const { sequence } = readNotes({ bytes, onWarning: ({ problem }) => warnings.push(problem) }, options);
  return {
    notes: notesIn(sequence).length,
    seconds: Number(timelineOf(sequence).seconds.toFixed(3)),
    warns: warnings.length > 0,
    fails: (await verifyFile({ bytes })).some(({ severity }) => severity === 'error'),
  };
}

it.each([
  ['type2.mid', 4, true, false],
  ['events-after-eot.mid', 4, true, false],
  ['zero-pad-after-eot.mid', 4, false, false],
  ['late-eot-10min.mid', 8, true, false],
  ['smpte.mid', 4, false, false],
  ['plain.rmi', 4, false, false],
])('reads %s as 2 s with %i notes', async (name, notes, warns, fails) => {
  const bytes = fixture('midi', name);
  expect(await outcomeOf(bytes)).toEqual({ notes, seconds: 2, warns, fails });
  expect(await outcomeOf((await convert({ bytes }, '.mid')).bytes)).toMatchObject({ notes, seconds: 2, fails: false });
  expect((await readSound({ bytes }, { rate: 8000 })).loop).toEqual({ start: 0, end: 16000 });
});

describe('a faulty file', () => {
  const lengthErrors = [-30, -5, -4, -1, 1, 4, 8, TRACK.length / 2, 0x7fff0000];

  it.each([
    ...lengthErrors.flatMap((error) => [
      [`a first length that is off by ${error}`, header(2) + track(NOTES + END, error) + TRACK],
      [`a last length that is off by ${error}`, header(2) + TRACK + track(NOTES + END, error)],
    ]),
    ...[0, 1, 3, 200].map((count) => [`a count of ${count} tracks`, header(count) + TRACK + TRACK]),
    ...[1, 2, 3, 4].map((size) => [`${size} bytes missing at its end`, WHOLE.slice(0, -2 * size)]),
    ['a byte missing between its tracks', header(2) + TRACK.slice(0, -2) + TRACK],
    ['no End of Track', header(2) + track(NOTES) + track(NOTES)],
    ['stray bytes between its tracks', `${header(2)}${TRACK}000000${TRACK}`],
    ['a wrong length of the header', WHOLE.replace('00000006', '0000000e')],
  ])('is read whole, and mended in a copy, with %s', async (_, text) => {
    const bytes = bytesOf(text);
    expect(await outcomeOf(bytes)).toEqual({ notes: 8, seconds: 2, warns: true, fails: true });
    const copy = (await convert({ bytes }, '.mid')).bytes;
    expect(await outcomeOf(copy)).toEqual({ notes: 8, seconds: 2, warns: false, fails: false });
    expect(Buffer.from(copy).toString('hex').split(LYRIC)).toHaveLength(3);
  });

  it('keeps its time when system messages are dropped', async () => {
    const bytes = bytesOf(header(1), track(`30f27f7f30fe${NOTES}${END}`));
    expect(await outcomeOf(bytes)).toEqual({ notes: 4, seconds: 2.5, warns: true, fails: true });
    expect(await outcomeOf((await convert({ bytes }, '.mid')).bytes)).toMatchObject({ seconds: 2.5, fails: false });
  });

  it.each([
    ['half of its last track', WHOLE.slice(0, -40)],
    ['the end of one track and all of the next', header(2) + TRACK.slice(0, -2)],
    ['half of its first track', header(2) + TRACK.slice(0, -40) + TRACK],
    ['every track with notes', header(3) + track(END)],
  ])('is refused without %s', (_, text) => {
    expect(() => readMidiFile(bytesOf(text))).toThrow('cut short');
  });
});

describe('a wrapped file', () => {
  const macBinary = `0004${textHex('Song')}`.padEnd(166, '0') + hexOf(WHOLE.length / 2, 4).padEnd(90, '0');
  const info = riff('LIST', textHex('INFOodd'));

  it.each([
    ['RIFF, among other chunks', riff('RIFF', textHex('RMID') + info + riff('data', WHOLE) + info), false],
    ['RIFF, with a bank', riff('RIFF', textHex('RMID') + riff('data', WHOLE) + riff('RIFF', textHex('DLS '))), true],
    ['MacBinary', `${macBinary}${WHOLE}0000abcdef`, false],
    ['a mail header', textHex('From: someone\r\n\r\n') + WHOLE, true],
  ])('comes out of %s', async (_, text, warns) => {
    const bytes = bytesOf(text);
    expect(await outcomeOf(bytes)).toEqual({ notes: 8, seconds: 2, warns, fails: false });
    expect((await convert({ bytes }, '.mid')).bytes).toEqual(bytesOf(WHOLE));
  });

  it('is copied as it is with unknown chunks and padding, and takes no track from those', async () => {
    const bytes = bytesOf(header(2), chunk('XFIH', TRACK), TRACK, TRACK, chunk('OTSc', TRACK), '1a1a1a');
    expect(await outcomeOf(bytes)).toEqual({ notes: 8, seconds: 2, warns: false, fails: false });
    expect((await convert({ bytes }, '.mid')).bytes).toEqual(bytes);
  });

  it("is not found in an archive, a device's dump or a text", () => {
    const others = [`504b0304${WHOLE}`, `f043${WHOLE}`, textHex('A MIDI file starts with MThd.')];
    expect(others.map((text) => MIDI.detect(bytesOf(text)))).toEqual([false, false, false]);
  });
});

describe('a file of type 2', () => {
  const bytes = fixture('midi', 'type2.mid');
  const pitchesIn = (input, options) => notesIn(readNotes(input, options).sequence).map(({ note }) => note);

  it('has a song in each track', async () => {
    expect((await describeFile({ bytes })).songs).toMatchObject([{ seconds: 2 }, { seconds: 2 }]);
    expect(pitchesIn({ bytes })).toEqual([60, 62, 64, 65]);
    expect(pitchesIn({ bytes }, { song: 2 })).toEqual([67, 69, 71, 72]);
    expect(() => pitchesIn({ bytes }, { song: 3 })).toThrow('it has 2 songs, and so no song 3');
  });

  it.each(['.mid', '.tbm', '.tbs', '.ac7'])('gives the chosen song to %s', async (extension) => {
    const made = await convert({ bytes }, extension, { song: 2 });
    const pitches = pitchesIn(extension === '.tbs' ? await convert(made, '.tbm') : made);
    expect(pitches.slice(0, 4).map((note) => note % 12)).toEqual([7, 9, 11, 0]);
  });
});

it.each([
  [0xe728, 1],
  [0xe250, 1000 / 2400],
  [0xe364, 1001 / 3000],
])('times the division %i in frames, whatever the tempo', (division, seconds) => {
  const events = '00ff51030f4240' + '00903c64' + '8374ff510303d090' + '8374803c00';
  const sequence = readMidiFile(bytesOf(header(1, { division }), track(events + END)));
  expect(timelineOf(sequence).seconds).toBeCloseTo(seconds, 3);
});

describe('silence at the end', () => {
  const SECOND = 192;
  const NOTE = [messageAt(0, noteOn(0, 60, 9)), messageAt(SECOND, noteOff(0, 60))];
  const LATE_SYSEX = messageAt(90 * SECOND, [0xf0, 0x7e, 0x7f, 9, 1, 0xf7]);
  const fileOf = (events, seconds) => writeMidiFile({ ticksPerQuarter: 96, tracks: [events], end: seconds * SECOND });

  it.each([
    ['30 s of it', NOTE, 31, 31],
    ['31 s of it', NOTE, 32, 1],
    ['a late message', [...NOTE, LATE_SYSEX, messageAt(99 * SECOND, noteOff(0, 61))], 99, 1],
    ['a pedal', [...NOTE, messageAt(0, control(0, 64, 127)), messageAt(5 * SECOND, control(0, 64, 0))], 99, 5],
    ['a marker', [...NOTE, { tick: 4 * SECOND, kind: 'marker', text: 'Fill 1' }], 99, 4],
    ['a held note', [NOTE[0]], 99, 99],
    ['a drum that is not ended', [...NOTE, messageAt(0, noteOn(9, 36, 9))], 99, 1],
    ['no notes', [LATE_SYSEX], 99, 99],
  ])('with %s', (_, events, seconds, kept) => {
    expect(timelineOf(readMidiFile(fileOf(events, seconds))).seconds).toBe(kept);
  });

  it('keeps no SysEx out of a .syx file', async () => {
    expect([...(await convert({ bytes: fileOf([...NOTE, LATE_SYSEX], 99) }, '.syx')).bytes]).toEqual(LATE_SYSEX.bytes);
  });
});

describe('a loop', () => {
  const cc = (tick, number, value = 0, channel = 0) => messageAt(tick, control(channel, number, value));
  const marker = (tick, text) => ({ tick, kind: 'marker', text });
  const notes = [0, 20, 40, 60, 80].map((tick) => messageAt(tick, noteOn(0, 60, 9)));
  const songOf = (events) => ({ ticksPerQuarter: 96, tracks: [notes, events], end: 100 });

  it.each([
    ['111', [cc(10, 111)], 10, 100],
    ['111 on two channels', [cc(10, 111), cc(10, 111, 0, 1)], 10, 100],
    ['111 twice', [cc(10, 111), cc(50, 111)], 0, 100],
    ['110', [cc(10, 110)], 10, 100],
    ['110 and 111', [cc(10, 110), cc(90, 111)], 10, 90],
    ['111 before 110', [cc(10, 111), cc(50, 110)], 0, 100],
    ['116 and 117', [cc(10, 116), cc(90, 117, 127)], 10, 90],
    ['118 and 119', [cc(10, 118), cc(90, 119, 127)], 10, 90],
    ["EMIDI's sound cards", [cc(1, 110), cc(2, 110, 4), cc(3, 111, 7), cc(10, 116), cc(90, 117, 127)], 10, 90],
    ["EMIDI's sound cards alone", [cc(1, 110), cc(1, 110, 4, 1)], 0, 100],
    ['a counted repeat', [cc(10, 116, 2), cc(50, 117, 127)], 0, 100],
    ['a repeat within a loop', [cc(10, 116), cc(20, 116, 2), cc(50, 117, 127), cc(90, 117, 127)], 10, 90],
    ['every controller at once', Array.from({ length: 120 }, (_, number) => cc(5, number)), 0, 100],
    ['markers before controllers', [cc(5, 111), marker(10, 'loopStart'), marker(90, 'loopEnd')], 10, 90],
    ['an end alone', [marker(90, 'loopEnd')], 0, 90],
    ['an end before the start', [marker(90, 'loopStart'), marker(10, 'loopEnd')], 0, 100],
    ...['LOOPSTART,LOOPEND', 'loop_start,loop_end', 'Loop Begin,Loop End', '[,]', 'loopStart=0,loopEnd=0'].map(
      (names) => [names, [marker(10, names.split(',')[0]), marker(90, names.split(',')[1])], 10, 90],
    ),
  ])('is found from %s', (_, events, start, end) => {
    expect(loopOf(songOf(events))).toEqual({ start, end });
  });

  it('may be named in a cue point', () => {
    const bytes = bytesOf(header(1), track(`${NOTES}00ff0709${textHex('loopStart')}${NOTES}${END}`));
    expect(timelineOf(readMidiFile(bytes))).toMatchObject({ loopStart: 2, loopEnd: 4 });
  });

  it('is reported if it is counted', async () => {
    const bytes = writeMidiFile(songOf([marker(10, 'loopStart=3'), marker(50, 'loopEnd=0')]));
    expect(await verifyFile({ bytes })).toMatchObject([{ severity: 'warning', code: 'lossy' }]);
  });

  it('reaches the rendered sound', async () => {
    const sound = await readSound({ bytes: fixture('midi', 'cc110-cc111-loop.mid') }, { rate: 8000 });
    expect(sound.loop).toEqual({ start: 4000, end: 28000 });
  });
});
