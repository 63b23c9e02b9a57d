import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { nextTick, shallowRef } from 'vue';
import { cellsOf, patternText } from '../../../core/formats/xm/cells';
import { makeSong } from '../../../test/support/xm';
import { explainCell, instrumentAt } from './cell-help';
import { coloursOf, drawPattern } from './draw-pattern';
import { describeEnvelope, tickMarksOf } from './envelope-axes';
import { XmViewState } from './view-state';

const SONG = makeSong({ channels: 4, patterns: 3 }, (_, row, channel) =>
  row === 2 && channel === 1 ? [49, 2, 0x30, 0xa, 4] : undefined,
);

function openSong() {
  const requests = [];
  const send = (request) => requests.push(request);
  const player = { state: shallowRef(), post: send, play: send };
  const module = shallowRef(SONG);
  const report = (place, hasEnded = false) => (player.state.value = { place, hasEnded });
  return { song: new XmViewState(module, player), module, requests, report };
}

describe('the state of the view', () => {
  it('moves the cursor across orders, and keeps it within a song that shrinks', async () => {
    const { song, module, requests } = openSong();
    song.moveRows(35);
    expect(song.cursor.value).toEqual({ order: 2, row: 3, channel: 0 });
    song.moveRows(-4);
    expect(song.cursor.value).toMatchObject({ order: 1, row: 15 });
    song.moveTo({ channel: 9 });
    module.value = makeSong({ patterns: 1, rows: 4 }, () => undefined);
    await nextTick();
    expect(song.cursor.value).toEqual({ order: 0, row: 3, channel: 1 });
    expect(requests.map(({ kind }) => kind)).toEqual(['load', 'load']);
  });

  it('follows the song and takes it along, until following is turned off', () => {
    const { song, requests, report } = openSong();
    report({ order: 1, row: 5 });
    song.moveTo({ channel: 2 });
    expect(requests).toHaveLength(1);
    song.moveOrders(1);
    expect(requests.at(-1)).toEqual({ kind: 'play', from: { order: 2, row: 0 } });
    song.follows.value = false;
    report({ order: 2, row: 1 });
    song.moveOrders(-1);
    expect([requests.length, song.cursor.value.order]).toEqual([2, 1]);
    song.follows.value = true;
    expect(song.cursor.value).toEqual({ order: 2, row: 1, channel: 2 });
    report(undefined, true);
    expect(song.cursor.value).toEqual({ order: 0, row: 0, channel: 2 });
  });

  it('brings back the earlier mutes when a solo ends', () => {
    const { song, requests } = openSong();
    song.toggleMute(3);
    song.toggleSolo(0);
    song.toggleSolo(3);
    expect(requests.at(-1)).toEqual({ kind: 'mute', channels: [0, 1, 2] });
    song.toggleSolo(3);
    expect(song.muted.value).toEqual([3]);
  });
});

describe('cells', () => {
  it.each([
    [
      [49, 1, 0x40, 0, 0x37],
      ['xm-note', 'xm-instrument', 'xm-volume', 'xm-pitch'],
    ],
    [
      [0, 0, 0xc8, 0xe, 0x62],
      [undefined, undefined, 'xm-panning', 'xm-song'],
    ],
    [
      [97, 0, 0xf1, 0xe, 0xa1],
      ['xm-note', undefined, 'xm-pitch', 'xm-volume'],
    ],
    [
      [0, 0, 0x0f, 9, 0],
      [undefined, undefined, undefined, 'xm-other'],
    ],
  ])('colours %j by column and by kind of effect', (cell, colours) => {
    expect(coloursOf(Uint8Array.from(cell))).toEqual(colours);
  });

  it('explains any cell', () => {
    const explain = (...cell) => explainCell(Uint8Array.from(cell), SONG.instruments);
    expect(explain(49, 2, 0x30, 0xa, 4)).toBe('C-4, instrument 02 (Sine), 20 volume, A04 volume slide');
    expect(explain(97, 9, 0, 33, 0x12)).toBe('key off, instrument 09 (missing), X12 extra fine portamento up');
    expect(explain(0, 0, 0, 0, 0)).toBe('empty');
    const cells = fc.uint8Array({ minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(cells, (cell) => !explain(...cell).includes('undefined')),
      { seed: 1 },
    );
  });

  it("finds a note's instrument above the cursor, and copies a pattern as text", () => {
    const cells = cellsOf(SONG.patterns[0], 4);
    expect([1, 2, 9].map((row) => instrumentAt(cells, 4, row, 1))).toEqual([undefined, 1, 1]);
    expect(patternText(SONG.patterns[0], 4).split('\n')[2]).toMatch(/^ 02 {2}··· ·· ·· ··· {2}C-4 02 20 A04 /);
  });

  it('draws no more of a large pattern than is in view', () => {
    const texts = [];
    const context = { fillRect() {}, strokeRect() {}, fillText: (text) => texts.push(text) };
    drawPattern(
      { context, width: 242, height: 170, theme: String },
      {
        cells: new Uint8Array(256 * 32 * 5),
        rows: 256,
        channels: 32,
        muted: [],
        cursor: { row: 0, channel: 0 },
        scrollLeft: 1040,
        scrollTop: 3400,
      },
    );
    expect(texts).toHaveLength(10 * (2 * 4 + 1));
    expect(texts.at(-1)).toBe(' D1');
  });
});

describe('envelopes', () => {
  it('have a few round marks on their time axis, which reach the last point', () => {
    expect(tickMarksOf({ points: [{ tick: 230 }] })).toEqual([0, 50, 100, 150, 200, 250]);
    const isGood = (tick) => {
      const marks = tickMarksOf({ points: [{ tick }] });
      return marks.length <= 7 && marks.at(-1) >= tick && marks.every(Number.isInteger);
    };
    fc.assert(fc.property(fc.nat(65535), isGood), { seed: 1 });
  });

  it('are described in words', () => {
    const points = [
      { tick: 0, value: 0 },
      { tick: 8, value: 40 },
    ];
    const envelope = { isOn: true, points, sustain: points[1], loop: { start: points[0], end: points[1] } };
    expect(describeEnvelope('panning', envelope)).toBe(
      'L32 at tick 0, R8 at tick 8. Sustain at tick 8. Loop from tick 0 to 8.',
    );
  });
});
