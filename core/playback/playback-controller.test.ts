import { describe, expect, it } from 'vitest';
import { blankRhythm, blankTrack } from '../formats/ac7/blank';
import { withCellTracks } from '../formats/ac7/cells';
import { withElement } from '../formats/ac7/edit';
import { packNotes } from '../formats/ac7/events';
import { writeRhythm } from '../formats/ac7/write';
import { isNoteOff, isNoteOn } from '../midi/messages';
import { PlaybackController } from './playback-controller';

const FILL = 3;

/** Makes a rhythm whose bars last two seconds, and whose fill has these notes in each part. */
function bytesOf(notesByPart) {
  const rhythm = blankRhythm('Test');
  let element = rhythm.elements[FILL];
  for (const [key, list] of Object.entries(notesByPart)) {
    const notes = list.map(([tick, note, length]) => ({ tick, note, length, velocity: 100 }));
    const part = Number(key);
    element = withCellTracks(element, part, [{ ...blankTrack(FILL, part), data: packNotes(notes, [], 384) }]);
  }
  return writeRhythm(withElement(rhythm, FILL, element));
}

function start(notesByPart, options) {
  let milliseconds = 0;
  const heard = [];
  const playback = new PlaybackController(
    () => milliseconds / 1000,
    (message) => {
      if (isNoteOn(message) || isNoteOff(message))
        heard.push(`${(milliseconds / 1000).toFixed(1)}${isNoteOn(message) ? '+' : '-'}${message[1]}`);
    },
  );
  playback.handle({
    kind: 'rhythm',
    bytes: bytesOf(notesByPart),
    element: FILL,
    variation: 1,
    chords: 'C',
    ...options,
  });
  function runTo(seconds) {
    for (; milliseconds < seconds * 1000; milliseconds += 5) playback.tick();
  }
  return { playback, heard, runTo, starts: () => heard.filter((each) => each.includes('+')).join(' ') };
}

describe('listening to a rhythm', () => {
  it('counts in, loops a fill, and tells the tick that is heard', () => {
    const { playback, runTo, starts } = start({ 1: [[0, 36, 24]] }, { countInBars: 1, loops: true });
    runTo(1);
    expect(playback.state.rhythm.clock.elapsed).toBeCloseTo(-192);
    runTo(4.25);
    expect(playback.state.rhythm.clock.elapsed).toBeCloseTo(384 + 48);
    expect(starts()).toBe('0.0+76 0.5+77 1.0+77 1.5+77 2.0+36 4.0+36');
    playback.handle({ kind: 'steer', clicks: true, loops: false });
    runTo(6.1);
    expect(starts()).toMatch(/4.0\+36 4.5\+77 5.0\+77 5.5\+77 6.0\+76$/);
  });

  it('ends the notes of a part that is muted, and plays the others on', () => {
    const { playback, runTo, heard } = start({ 0: [[192, 40, 96]], 1: [[192, 36, 96]], 3: [[0, 60, 300]] });
    runTo(0.5);
    playback.handle({ kind: 'steer', mutedParts: [0, 3] });
    runTo(1.9);
    expect(heard).toEqual(['0.0+60', '0.5-60', '1.0+36', '1.5-36']);
  });

  it('lets the notes that an edit keeps ring on, and ends those that it removes', () => {
    const { playback, runTo, heard } = start({
      3: [
        [0, 60, 288],
        [0, 64, 288],
      ],
    });
    runTo(0.5);
    playback.handle({
      kind: 'steer',
      bytes: bytesOf({
        3: [
          [0, 60, 288],
          [0, 67, 288],
        ],
      }),
    });
    runTo(1.9);
    expect(heard).toEqual(['0.0+60', '0.0+64', '0.5-64', '1.5-60']);
  });
});
