import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { convert } from '../conversion';
import { readMidiFile, writeMidiFile } from '../../midi/file';
import { bend, control, noteOff, noteOn, program } from '../../midi/messages';
import { messageAt } from '../../midi/sequence';
import { blankRhythm } from './blank';
import { withElement, withLength } from './edit';
import { eventsOf, notesOf, packEvents, packNotes } from './events';
import { COMMON_TIME, measuresOf, nameOf } from './model';
import { buildRecipe } from './recipe';
import { writeChecked } from './verify';
import { convertToRhythm, notesOfPart, problemsText, recipeFiles } from '../../../test/support/formats/ac7';

const midiFileOf = (end, ...tracks) => writeMidiFile({ ticksPerQuarter: 96, tracks, end });
const noteEvents = (tick, channel, key, length = 48) => [
  messageAt(tick, noteOn(channel, key, 90)),
  messageAt(tick + length, noteOff(channel, key)),
];
const marker = (tick, text) => ({ tick, kind: 'marker', text });
const buildFromRecipe = (rhythm, files) =>
  buildRecipe(
    'r.json',
    recipeFiles((path) => (path === 'r.json' ? new TextEncoder().encode(JSON.stringify({ rhythm })) : files[path])),
  );

describe('tracks', () => {
  it('hold any gap, with jumps of 256 ticks a unit', () => {
    expect([...packEvents([{ tick: 1152, code: 60, value: 1 }], 1152)]).toEqual([
      0, 0xe5, 0, 0x80, 0xff, 4, 0, 60, 1, 0, 0xfc, 0,
    ]);
    const notes = fc.uniqueArray(
      fc.record({
        tick: fc.nat(150_000),
        length: fc.integer({ min: 1, max: 900 }),
        note: fc.nat(127),
        velocity: fc.integer({ min: 1, max: 127 }),
      }),
      { selector: (each) => each.note },
    );
    const property = fc.property(notes, (given) => {
      const read = notesOf(eventsOf({ data: packNotes(given, [], 160_000) }), 0);
      expect(read).toEqual(given.toSorted((a, b) => a.tick - b.tick || a.note - b.note));
    });
    fc.assert(property, { seed: 7 });
  });

  it('are cut to a shorter element, and never written with event A0', () => {
    const rhythm = blankRhythm('x');
    const track = (data) => ({ part: 1, flags: 0, data });
    const long = {
      ...withLength(rhythm.elements[1], COMMON_TIME, 2),
      tracks: [
        track(
          packNotes(
            [
              { tick: 300, length: 200, note: 36, velocity: 9 },
              { tick: 400, length: 9, note: 38, velocity: 9 },
            ],
            [],
            768,
          ),
        ),
      ],
    };
    expect(notesOfPart(withLength(long, COMMON_TIME, 1), 1)).toEqual([
      { tick: 300, length: 84, note: 36, velocity: 9 },
    ]);
    const crashing = { ...long, tracks: [track(packEvents([{ tick: 0, code: 0xa0, value: 0 }], 768))] };
    expect(() => writeChecked(withElement(rhythm, 1, crashing))).toThrow(/Variation 1, Drum: it has event A0/);
  });
});

describe('a recipe', () => {
  const entry = { part: 3, element: 2, source_file: 'a.mid', source_channel: 1 };

  it("has neither of ac7maker's bugs", () => {
    const events = [
      messageAt(0, noteOn(0, 40, 90)),
      messageAt(96, noteOn(0, 40, 0)),
      ...noteEvents(0, 1, 70),
      messageAt(10, bend(0, 8191)),
      messageAt(12, control(0, 11, 5)),
      messageAt(13, control(0, 64, 5)),
    ];
    const built = buildFromRecipe({ tracks: [entry] }, { 'a.mid': midiFileOf(384, events) });
    expect(eventsOf(built.rhythm.elements[1].tracks[2]).map(Object.values)).toEqual([
      [0, 40, 90],
      [10, 0x8e, 255],
      [12, 0xb5, 5],
      [96, 40, 0],
    ]);
    expect(problemsText(built)).toBe('rhythm.tracks[0]: dropped changes of controller 64 (1)');
  });

  it('writes chord settings and effects as the notes have them', () => {
    const tracks = [{ ...entry, conversion_table: 'Bass Basic', lowest_note: 27, 'f-root': 'On', with_major: 0 }];
    const { rhythm } = buildFromRecipe(
      { tracks, tempo: 99, reverb_type: 'Hall 2', elements: [{ var_35: [10, 0, 5, 19, 60, 0] }] },
      { 'a.mid': midiFileOf(384, noteEvents(0, 0, 40)) },
    );
    const written = Buffer.from(writeChecked(rhythm)).toString('hex');
    for (const bytes of ['00409b00e500', '0f00a102', '020163400104', 'fe0035060a0005133c00ff00'])
      expect(written).toContain(bytes);
  });

  it('has all its faults told at once', () => {
    const built = buildFromRecipe(
      {
        tempo: 300,
        reverb_type: 'Hal 2',
        volum: 1,
        tracks: [{ ...entry, source_file: 'b.mid' }, { ...entry, part: 9 }, 4],
      },
      { 'a.mid': Uint8Array.of(1) },
    );
    expect(built.rhythm).toBeUndefined();
    const told = built.findings.map(({ place, remedy }) => `${place} ${remedy}`).join('\n');
    for (const part of [
      'tempo Write one from 20 to 255',
      'reverb_type Did you mean Hall 2',
      'volum Did you mean volume',
      '[0].source_file Did you mean a.mid',
      '[1].part',
      '[1].source_file',
      'tracks[2] ',
    ])
      expect(told).toContain(part);
    expect(() => buildRecipe('r', { read: () => new TextEncoder().encode('{\n"a": 1\n"b"') })).toThrow(
      /line 3, column 1/,
    );
  });

  it('is in the examples, beside the rhythm that it makes', () => {
    const read = (path) => new Uint8Array(readFileSync(path));
    const { rhythm, findings } = buildRecipe('resources/examples/rhythm/recipe.json', recipeFiles(read));
    expect(writeChecked(rhythm)).toEqual(read('resources/examples/rhythm/project.AC7'));
    expect(findings).toEqual([]);
  });
});

describe('a MIDI file', () => {
  it('becomes elements by its markers, with the lowest channel as the bass', async () => {
    const events = [
      marker(0, 'Intro'),
      marker(384, 'Main B'),
      marker(500, 'a remark'),
      marker(1152, 'Intro 2'),
      messageAt(0, program(0, 4)),
    ];
    const made = await convertToRhythm(
      midiFileOf(1536, [
        ...events,
        ...noteEvents(0, 9, 36),
        ...noteEvents(384, 0, 64),
        ...noteEvents(768, 4, 36),
        ...noteEvents(1152, 0, 60),
      ]),
    );
    expect(
      [notesOfPart(made.elements[0], 1), notesOfPart(made.elements[2], 2), notesOfPart(made.elements[2], 3)].map(
        ([each]) => [each.tick, each.note],
      ),
    ).toEqual([
      [0, 36],
      [384, 36],
      [0, 64],
    ]);
    expect(nameOf(made)).toBe('Test');
    expect(measuresOf(made.elements[2])).toBe(2);
    expect(made.elements[2].mixer[3].patch).toBe(4);
    expect(problemsText(made)).toBe('dropped Intro 2, for which a CT-X has no button');
    expect(readMidiFile((await convert({ bytes: made.bytes }, '.mid')).bytes).end).toBe(1152);
  });

  it('is refused if it is too long for an element', async () => {
    await expect(convertToRhythm(midiFileOf(384 * 256, noteEvents(384 * 255, 0, 60)))).rejects.toThrow(/256 bars/);
  });
});
