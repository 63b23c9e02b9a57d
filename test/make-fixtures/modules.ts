/** Makes the same two short songs as MOD, Soundtracker, S3M and IT files. */
import { bigEndian, join, littleEndian, padded, save, times, zeros } from './bytes';

const TITLE = 'Two songs';
const ORDERS = [0, 1, 2];
const END_OF_ORDERS = 255;
const ROWS = 64;
const SAMPLE_RATE = 8363;
const LOOP_LENGTH = 32;
const WAVE = times(512, (at) => 8 * (Math.abs(((at + 24) % LOOP_LENGTH) - 16) - 8));

/**
 * Only one channel plays, a row to each entry. A tick is 20 ms. The first song has an intro of 0.24 s, and then a loop
 * of 0.32 s. Nothing leads to the last pattern, which is therefore a second song, of 0.3 s.
 */
const PATTERNS = [
  [{ semitone: 0, speed: 3 }, { semitone: 4 }, { semitone: 7 }, { jump: 1 }],
  [{ semitone: 5, speed: 4 }, {}, { semitone: 9 }, { jump: 1 }],
  [{ semitone: 11, speed: 5 }, { semitone: 2 }, { jump: 2 }],
];

function modCell({ semitone, speed, jump } = {}) {
  const hasNote = semitone !== undefined;
  const period = hasNote ? Math.round(428 / 2 ** (semitone / 12)) : 0;
  const [effect, parameter] = (speed && [0xf, speed]) || (jump && [0xb, jump]) || [0, 0];
  return [bigEndian(2, period), (hasNote ? 0x10 : 0) | effect, parameter];
}

function mod(sampleCount, tag) {
  const sample = [padded(22, 'Triangle'), bigEndian(2, WAVE.length / 2), 0, 64, bigEndian(2, 0, WAVE.length / 2)];
  const emptySamples = times(sampleCount - 1, () => [zeros(28), bigEndian(2, 1)]);
  const patterns = PATTERNS.map((rows) => times(ROWS, (row) => padded(16, modCell(rows[row]))));
  const song = [ORDERS.length, tag ? 127 : 120, padded(128, ORDERS)];
  return join(padded(20, TITLE), sample, emptySamples, song, tag, patterns, littleEndian(1, ...WAVE));
}

/** S3M and IT number their effects alike: A sets the speed, and B jumps. */
const effectOf = ({ speed, jump }) => (speed && [1, speed]) || (jump && [2, jump]) || [];

/** Returns the offset of each part, when they follow one another from `start`. */
const offsetsOf = (start, parts) => parts.map((_, index) => start + join(parts.slice(0, index)).length);

function s3mPattern(rows) {
  const data = join(
    times(ROWS, (row) => {
      const cell = rows[row] ?? {};
      const note = cell.semitone === undefined ? [] : [0x40 | cell.semitone, 1];
      const effect = effectOf(cell);
      const what = (note.length > 0 ? 0x20 : 0) | (effect.length > 0 ? 0x80 : 0);
      return what ? [what, note, effect, 0] : [0];
    }),
  );
  return padded(96, littleEndian(2, data.length + 2), data);
}

function s3m() {
  const headerSize = 112;
  const patterns = PATTERNS.map(s3mPattern);
  const offsets = offsetsOf(headerSize, [zeros(80), ...patterns, []]);
  const paragraphs = offsets.map((offset) => offset / 16);
  const counts = littleEndian(2, ORDERS.length + 1, 1, patterns.length, 0, 0x1320, 2);
  const header = padded(64, padded(28, TITLE), 0x1a, 16, 0, 0, counts, 'SCRM', 64, 6, 125, 0xb0);
  const channels = times(32, (channel) => (channel === 0 ? 0 : 255));
  const tables = [ORDERS, END_OF_ORDERS, littleEndian(2, ...paragraphs.slice(0, -1))];
  const lengths = littleEndian(4, WAVE.length, 0, WAVE.length);
  const fields = [1, zeros(13), littleEndian(2, paragraphs.at(-1)), lengths, 64, 0, 0, 1, littleEndian(4, SAMPLE_RATE)];
  const instrument = [padded(48, fields), padded(28, 'Triangle'), 'SCRS'];
  const unsigned = WAVE.map((value) => value + 128);
  return join(padded(headerSize, header, channels, tables), instrument, patterns, unsigned);
}

function itPattern(rows) {
  const data = join(
    times(ROWS, (row) => {
      const cell = rows[row] ?? {};
      const note = cell.semitone === undefined ? [] : [60 + cell.semitone, 1];
      const effect = effectOf(cell);
      const mask = (note.length > 0 ? 3 : 0) | (effect.length > 0 ? 8 : 0);
      return mask ? [0x81, mask, note, effect, 0] : [0];
    }),
  );
  return [littleEndian(2, data.length, ROWS), zeros(4), data];
}

/** Packs the wave as one block of differences, all at the width of 9 bits with which a block begins. */
function compressedWave() {
  const differences = WAVE.map((value, at) => (value - (WAVE[at - 1] ?? 0)) & 255);
  const bits = differences.flatMap((difference) => times(9, (bit) => (difference >> bit) & 1));
  const block = times(bits.length / 8, (at) => times(8, (bit) => bits[8 * at + bit] << bit).reduce((a, b) => a | b));
  return [littleEndian(2, block.length), block];
}

function impulseTracker({ isCompressed }) {
  const headerSize = 192 + ORDERS.length + 1 + 4 * (1 + PATTERNS.length);
  const patterns = PATTERNS.map(itPattern);
  const offsets = offsetsOf(headerSize, [zeros(80), ...patterns, []]);
  const counts = littleEndian(2, ORDERS.length + 1, 0, 1, patterns.length, 0x214, 0x214, 9, 0);
  const header = padded(64, 'IMPM', padded(26, TITLE), 4, 16, counts, 128, 48, 6, 125, 128);
  const channels = [times(64, () => 32), times(64, () => 64)];
  const tables = [ORDERS, END_OF_ORDERS, littleEndian(4, ...offsets.slice(0, -1))];
  const lengths = littleEndian(4, WAVE.length, 0, WAVE.length, SAMPLE_RATE, 0, 0, offsets.at(-1));
  const flags = isCompressed ? 0x19 : 0x11;
  const sample = padded(80, 'IMPS', zeros(13), 64, flags, 64, padded(26, 'Triangle'), 1, 32, lengths);
  return join(header, channels, tables, sample, patterns, isCompressed ? compressedWave() : littleEndian(1, ...WAVE));
}

save('core/formats/xm', {
  'protracker.mod': mod(31, 'M.K.'),
  'soundtracker.mod': mod(15, ''),
  'two-songs.s3m': s3m(),
  'two-songs.it': impulseTracker({ isCompressed: false }),
  'compressed.it': impulseTracker({ isCompressed: true }),
});
