import { expect, it } from 'vitest';
import { newModScript, withFit, withTrackParameter, withTracksChanged } from './mod-edits';

const change = (text, changes) => withTracksChanged(text, new Map(changes));
const replace = (file) => ({ kind: 'replace', file, name: 'my "hit"' });
const START = newModScript('game.zip');

it('adds a statement for each change, and takes each away again', () => {
  const changed = change(START, [
    [1, replace('a "b".wav')],
    [2, replace('c.wav')],
    [3, { kind: 'mute' }],
    [4, { kind: 'shrink', quality: 40 }],
  ]);
  expect(changed.slice(START.length).split('\n')).toEqual([
    '',
    'Stream MyHit "a ""b"".wav" replaces track $0001 (Loudness=match);',
    'Stream MyHit_2 "c.wav" replaces track $0002 (Loudness=match);',
    'Mute $0003;',
    'Shrink $0004 (Quality=40);',
    '',
  ]);
  expect(
    change(
      changed,
      [1, 2, 3, 4].map((number) => [number, { kind: 'restore' }]),
    ),
  ).toBe(`${START}\n`);
});

it("keeps a user's parameters, comments, names and line breaks", () => {
  const text =
    'Const Hit = 5;\r\nStream A "a.wav" (Gain=-3 dB) replaces track Hit; // Too loud\r\nStream B "b.wav" replaces track 6, Hit + 2, 8;\r\n';
  expect(
    change(text, [
      [5, replace('new.wav')],
      [6, { kind: 'mute' }],
    ]),
  ).toBe(
    'Const Hit = 5;\r\nStream A "new.wav" (Gain=-3 dB) replaces track Hit; // Too loud\r\nStream B "b.wav" replaces track Hit + 2, 8;\r\nMute $0006;\r\n',
  );
});

it('sets and removes a parameter, and Fit', () => {
  const text = 'Stream A "a.wav" (Loudness=match, gain=1 dB) replaces track 5;';
  expect(withTrackParameter(text, 5, 'Gain', '-2 dB')).toBe(
    'Stream A "a.wav" replaces track 5 (Loudness=match, Gain=-2 dB);',
  );
  expect(withTrackParameter(text, 5, 'Gain')).toBe('Stream A "a.wav" replaces track 5 (Loudness=match);');
  expect(withTrackParameter(text, 6, 'Gain')).toBeUndefined();
  expect(withFit(START, true)).toBe('Prototype "game.zip";\nFit;\nPatch;\nRetime;\n');
  expect(withFit(withFit(START, true), false)).toBe(START);
});
