import { describe, expect, it } from 'vitest';
import { hfeOf } from '../../../test/make-fixtures/fz-disk';
import { fixturesOf } from '../../../test/support/fixtures';
import { fzDisk } from '../../../test/support/fz-disk';
import { monoSound } from '../../audio/sound';
import { run } from '../../library/run';
import { convert } from '../conversion';
import { describeFile, readSound, verifyFile } from '../registry';
import { buildDump } from './build';
import { writeDump } from './dump';

const FILES = { ...fixturesOf('formats/fz'), 'disk.img': fzDisk() };
const SECTOR = 1024;

const runHere = (name, input, files = {}) => run(name, input, { files: { ...FILES, ...files } });
const expectSame = (a, b) => expect(Buffer.compare(a, b)).toBe(0);
const errorsIn = async (bytes) => (await verifyFile({ bytes })).filter(({ severity }) => severity === 'error');
const extract = (bytes) => runHere('fz extract', { images: ['a.img'], output: 'out' }, { 'a.img': bytes });
const copy = (bytes) => runHere('convert', { input: 'a.hfe', output: 'b.img' }, { 'a.hfe': bytes });

function changed(offset, ...values) {
  const bytes = fzDisk();
  bytes.set(values, offset);
  return bytes;
}

describe.each(['disk.img', 'disk.hfe'])('%s', (image) => {
  const bytes = FILES[image];

  it('is listed', async () => {
    expect(await describeFile({ bytes })).toMatchObject({
      label: 'SAWS',
      freeBlocks: 1271,
      files: [
        { name: 'LOW SAW', type: 'voice', size: 2048 },
        { name: 'SAWS', type: 'bank', size: 3072, voiceCount: 2 },
      ],
      voices: [{ name: 'LOW SAW' }, { name: 'LOW SAW' }, { name: 'HIGH SAW', file: 'SAWS' }],
    });
  });

  it('gives its files with their headers', async () => {
    expect((await runHere('fz extract', { images: [image], output: 'out' })).outputs).toEqual([
      { name: 'out/LOW SAW.fzv', bytes: FILES['voice.fzv'] },
      { name: 'out/SAWS.fzb', bytes: FILES['bank.fzb'] },
    ]);
    expect((await convert({ bytes }, '.fzb')).bytes).toEqual(FILES['bank.fzb']);
    expect((await convert({ bytes }, '.fzv')).bytes).toEqual(FILES['voice.fzv']);
    await expect(convert({ bytes }, '.fzf')).rejects.toThrow('it holds no full dump file');
  });

  it('gives its voices as sounds, counted over all its files', async () => {
    expect(await readSound({ bytes })).toMatchObject({ rootNote: 48, loop: { start: 64, end: 192 } });
    expect(await readSound({ bytes }, { song: 3 })).toMatchObject({ rootNote: 72, sampleRate: 36_000, length: 256 });
    await expect(readSound({ bytes }, { song: 4 })).rejects.toThrow('3 voices, and so no voice 4');
    const { result } = await runHere('fz voices', { file: image, output: 'out' });
    expect(result.files).toEqual(['01 LOW SAW.wav', '02 LOW SAW.wav', '03 HIGH SAW.wav']);
  });

  it('becomes a plain image', async () => {
    expectSame((await convert({ bytes }, '.img')).bytes, fzDisk());
  });
});

describe('writing a disk', () => {
  it('lays the files out byte for byte', async () => {
    const { outputs } = await runHere('fz disk', { files: ['voice.fzv', 'bank.fzb'], output: 'saws.img' });
    expectSame(outputs[0].bytes, fzDisk());
  });

  it('adds to another image, with a label, and numbers a name that is taken', async () => {
    const input = { files: ['disk.hfe', 'voice.fzv', 'headerless.fzf'], output: 'a.img', label: 'Live set' };
    const { result, outputs, findings } = await runHere('fz disk', input);
    expect(result.files).toEqual(['LOW SAW', 'SAWS', 'LOW SAW 2', 'FULL-DATA-FZ']);
    expect(findings).toMatchObject([{ code: 'duplicate', file: 'voice.fzv' }]);
    expect(await describeFile(outputs[0])).toMatchObject({ label: 'Live set' });
    expect((await convert(outputs[0], '.fzf')).bytes).toEqual(FILES['full.fzf']);
  });

  it('is done by convert and by fz bank too', async () => {
    const converted = await runHere('convert', { input: 'bank.fzb', output: 'a.img' });
    expect(await describeFile(converted.outputs[0])).toMatchObject({ label: 'BANK', files: [{ type: 'bank' }] });
    const built = await runHere('fz bank', { sounds: ['voice.fzv'], output: 'keys.img' });
    expect(await describeFile(built.outputs[0])).toMatchObject({ label: 'KEYS', files: [{ name: 'KEYS' }] });
  });

  it.each([
    [{ files: ['full.fzf', 'headerless.fzf'] }, 'only one full dump'],
    [{ files: ['voice.fzv'], label: 'Thirteen long' }, 'cannot have the label'],
    [{ files: Array(65).fill('voice.fzv') }, 'A disk holds 64'],
    [{ files: ['cut.fzb'] }, 'lacks the last 1,024 bytes'],
    [{ files: ['voice.fzv'], secondDisk: 'A.img' }, 'the same path'],
  ])('refuses case %#', async (input, message) => {
    const files = { 'cut.fzb': FILES['bank.fzb'].subarray(0, 2048) };
    await expect(runHere('fz disk', { ...input, output: 'a.img' }, files)).rejects.toThrow(message);
  });
});

it('keeps a dump on two disks, and reads it only as far as it goes', async () => {
  const noise = (length) =>
    monoSound(
      new Int16Array(length).map((_, at) => at * 31 + (at >> 9)),
      36_000,
    );
  const samples = [1000, 700_000].map((length) => ({ name: 'a', sound: noise(length) }));
  const big = { 'big.fzb': writeDump(buildDump(samples, 'big').dump) };
  const input = { files: ['big.fzb'], output: 'one.img' };
  await expect(runHere('fz disk', input, big)).rejects.toThrow('95 KiB more than');
  const [one, two] = (await runHere('fz disk', { ...input, secondDisk: 'two.img' }, big)).outputs;
  expect(await describeFile(one)).toMatchObject({ freeBlocks: 0, files: [{ part: 1 }] });
  expect(await describeFile(two)).toMatchObject({ files: [{ part: 2, size: 95 * SECTOR }], voices: [] });
  const disks = { 'one.img': one.bytes, 'two.img': two.bytes };
  const joined = await runHere('fz extract', { images: ['two.img', 'one.img'], output: 'out' }, disks);
  expect(joined.findings).toEqual([]);
  expectSame(joined.outputs[0].bytes, big['big.fzb']);
  expect(await readSound(one)).toMatchObject({ length: 1008 });
  await expect(readSound(one, { song: 2 })).rejects.toThrow('on a second disk');
  await expect(convert(one, '.fzb')).rejects.toThrow('on a second disk');
  await expect(readSound(two)).rejects.toThrow('the second part');
  await expect(extract(two.bytes)).rejects.toThrow('the second part');
  expect((await extract(one.bytes)).findings).toMatchObject([{ code: 'truncated' }]);
});

describe('a plain image', () => {
  it('may have a file in several runs of sectors, and a gap in its directory', async () => {
    const bytes = changed(5 * SECTOR, 5, 0, 6, 0, 9, 0, 9, 0, 8, 0, 8, 0);
    bytes.copyWithin(9 * SECTOR, 7 * SECTOR, 8 * SECTOR).fill(0, 7 * SECTOR, 8 * SECTOR);
    bytes[SECTOR] = 0;
    expect((await extract(bytes)).outputs).toEqual([{ name: 'out/SAWS.fzb', bytes: FILES['bank.fzb'] }]);
  });

  it.each([
    ['is cut short after its files', fzDisk().subarray(0, 9 * SECTOR)],
    ['counts too many wave blocks', changed(6 * SECTOR - 2, 2)],
    ['counts too few wave blocks', changed(6 * SECTOR - 2, 0)],
  ])('that %s fails verify, but is read and mended', async (_, bytes) => {
    expect(await errorsIn(bytes)).toHaveLength(1);
    expect((await extract(bytes)).outputs[1].bytes).toEqual(FILES['bank.fzb']);
    const { outputs, findings } = await copy(bytes);
    expect(findings).toMatchObject([{ severity: 'warning' }]);
    expectSame(outputs[0].bytes, fzDisk());
  });

  it.each([
    ['a head sector beyond the disk', changed(SECTOR + 30, 0, 5)],
    ['a run of sectors that goes backwards', changed(5 * SECTOR, 8, 0, 5)],
    ['too many voices', changed(6 * SECTOR - 4, 65)],
    ['its voices cut off', fzDisk().subarray(0, 7 * SECTOR)],
  ])('with %s in one file still gives the other', async (_, bytes) => {
    expect((await errorsIn(bytes)).at(-1)).toMatchObject({ place: 'bank "SAWS"' });
    expect((await extract(bytes)).result.files).toEqual(['LOW SAW.fzv']);
    await expect(convert({ bytes }, '.fzb')).rejects.toThrow('bank "SAWS"');
    await expect(copy(bytes)).rejects.toThrow('bank "SAWS"');
  });

  it('that calls its last sector free gets a warning, is copied as it is, and is mended on a new disk', async () => {
    const bytes = changed(129, 0);
    expect(await verifyFile({ bytes })).toMatchObject([{ severity: 'warning', place: 'bank "SAWS"' }]);
    expectSame((await copy(bytes)).outputs[0].bytes, bytes);
    const { outputs } = await runHere('fz disk', { files: ['a.img'], output: 'saws.img' }, { 'a.img': bytes });
    expectSame(outputs[0].bytes, fzDisk());
  });

  it('gives a program as it is', async () => {
    const { outputs } = await extract(changed(SECTOR + 12, 5));
    expect(outputs[0]).toEqual({ name: 'out/LOW SAW.program.bin', bytes: fzDisk().slice(3 * SECTOR, 5 * SECTOR) });
  });

  it.each([0, 0xe5, 0xff])('is not made of the byte %i alone', async (byte) => {
    await expect(describeFile({ bytes: fzDisk().fill(byte) })).rejects.toMatchObject({
      details: { code: 'unknown-format' },
    });
  });
});

describe('an HFE image', () => {
  const recorded = (settings, disk = fzDisk()) => hfeOf(disk, { cylinderCount: 1, ...settings });

  it.each([{ turn: 5003 }, { turn: 261 }, { isVersion3: true }])('is read with %j', async (settings) => {
    const { outputs, findings } = await copy(recorded(settings));
    expect(findings).toEqual([]);
    expectSame(outputs[0].bytes, fzDisk());
  });

  it('with one bad sector of audio is read with a warning, and fails verify', async () => {
    const bytes = recorded({ damaged: [8] });
    expect(await errorsIn(bytes)).toMatchObject([{ code: 'bad-checksum', place: 'bank "SAWS"' }]);
    expect((await extract(bytes)).findings).toMatchObject([{ severity: 'warning', code: 'bad-checksum' }]);
    expectSame((await copy(bytes)).outputs[0].bytes, fzDisk());
  });

  it.each([
    [{ damaged: [6] }, fzDisk(), '1 of its 4 sectors is missing or damaged'],
    [{ damaged: [1] }, fzDisk(), 'its directory is missing or damaged'],
    [{}, fzDisk().fill(0), "does not hold a Casio FZ's disk"],
  ])('is refused in case %#', async (settings, disk, message) => {
    await expect(copy(recorded(settings, disk))).rejects.toThrow(message);
  });
});
