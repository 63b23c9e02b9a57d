/**
 * A target is one parser, with all that users then do with its result. It is a function that takes `random`, and
 * returns a damaged input and a list of functions that use it.
 */
import { gzipSync } from 'fflate';
import { parseProgression } from '../../core/formats/ac7/chords';
import { pageCrc } from '../../core/audio/ogg-pages';
import { forEachBlock } from '../../core/audio/sound';
import { buildRhythm, buildRomSet, packCartridge } from '../../core/library/builders';
import { applyBps, createBpsMaker, readBps } from '../../core/base/archives/bps';
import { joinBytes } from '../../core/base/binary/join';
import { decodeText } from '../../core/base/text/encoding';
import { crc32, readZip, writeZip } from '../../core/base/archives/zip';
import { formatScript } from '../../core/formats/dcs/assist/format';
import { describeScript } from '../../core/formats/dcs/assist/model';
import { renderSet } from '../../core/formats/dcs/board/perform';
import { compareSets } from '../../core/formats/dcs/mod/compare';
import { extractSet } from '../../core/formats/dcs/mod/extract';
import { readNames, withNamesChanged } from '../../core/formats/dcs/mod/names';
import { overviewOf } from '../../core/formats/dcs/mod/overview';
import { RomSet } from '../../core/formats/dcs/rom/rom-set';
import { blocksOf, DEVICES } from '../../core/devices/catalog';
import { describeFor } from '../../core/devices/describe-message';
import { planWrites } from '../../core/devices/plan';
import { entryOf, readSyx } from '../../core/devices/syx';
import { convert, WRITABLE_FORMATS } from '../../core/formats/conversion';
import { describeFile, FORMATS, readNotes, readSound, verifyFile } from '../../core/formats/registry';
import { run } from '../../core/library/run';
import { MemoryFiles } from '../../core/library/memory-files';
import { MessageAssembler } from '../../core/midi/assembler';
import { timelineOf } from '../../core/midi/sequence';
import { inMacBinary } from '../support/formats/mac-binary';
import { HAS_SHARED } from '../support/outside';
import { mutateBytes, mutateText, pick } from './mutate';
import { HYBRID, OWN_FILES, seedsOf, SHARED_FILES } from './seeds';

const SHORT = { seconds: 0.2, effort: 'fast' };
const namesMatching = (files, pattern) => Object.keys(files).filter((name) => pattern.test(name));
const viewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The `mend` functions make a file's checksums right again, so that the damage reaches the parser. */
function mendPng(bytes) {
  const view = viewOf(bytes);
  for (
    let at = 8, end;
    at + 12 <= bytes.length && (end = at + 8 + view.getUint32(at)) + 4 <= bytes.length;
    at = end + 4
  )
    view.setUint32(end, crc32(bytes.subarray(at + 4, end)));
  return bytes;
}

function mendOgg(bytes) {
  const starts = [
    ...Buffer.from(bytes)
      .toString('latin1')
      .matchAll(/OggS.{23}/gs),
  ].map(({ index }) => index);
  for (const [at, start] of starts.entries()) {
    const page = bytes.subarray(start, starts[at + 1]);
    viewOf(page).setUint32(22, pageCrc(page), true);
  }
  return bytes;
}

function mendBps(bytes) {
  if (bytes.length >= 4) viewOf(bytes).setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
  return bytes;
}

function mutateChip(zip, random) {
  const files = readZip(zip).map((file) => ({ ...file, isDense: true }));
  const chip = pick(random, [files[0], ...files]);
  chip.bytes = mutateBytes(chip.bytes, random, random(10) === 0);
  return writeZip(files, new Date(0));
}

const mended = (mend) => (bytes, random) => mend(mutateBytes(bytes, random));
const MUTATORS = { 'dcs-set': mutateChip, woplx: mutateText, png: mended(mendPng), ogg: mended(mendOgg) };

const fileUses = (bytes, extension, random) => [
  () => describeFile({ bytes }),
  () => verifyFile({ bytes }),
  () => timelineOf(readNotes({ bytes }).sequence, true),
  async () => forEachBlock(await readSound({ bytes }, SHORT), () => {}),
  ...[extension, pick(random, WRITABLE_FORMATS).extensions[0]].map((to) => () => convert({ bytes }, to, SHORT)),
];

function setUses(bytes, original, random) {
  const open = (zip = bytes) => RomSet.open(readZip(zip));
  const sends = [0, 1, 2, 3].map((frame) => ({ frame, bytes: [random(2), random(12)] }));
  return [
    () => verifyFile({ bytes }),
    () => describeFile({ bytes }),
    () => [overviewOf(open()), compareSets(open(original), open())],
    () => renderSet(open(), sends, 255, 40),
    () => [...extractSet(open()).files()],
    () =>
      buildRomSet(
        's',
        { s: '', 'base.zip': bytes },
        { prototype: 'base.zip', [pick(random, ['patch', 'repack'])]: true },
      ),
  ];
}

function formatTarget(format, seeds) {
  return (random) => {
    if (seeds.length === 0) throw new Error(`There is no ${format.id} file to damage. Add a fixture.`);
    const original = pick(random, seeds);
    const bytes = (MUTATORS[format.id] ?? mutateBytes)(original, random);
    return [
      bytes,
      format.id === 'dcs-set' ? setUses(bytes, original, random) : fileUses(bytes, format.extensions[0], random),
    ];
  };
}

/** Damages a text that names other files. Each of `uses` takes the text's path and all the files. */
function textTarget(files, pattern, ...uses) {
  const paths = namesMatching(files, pattern);
  return (random) => {
    const path = pick(random, paths);
    const bytes = mutateText(files[path], random);
    return [bytes, uses.map((use) => () => use(path, { ...files, [path]: bytes }))];
  };
}

const simpleTarget = (seeds, mutate, use) => (random) => {
  const bytes = mutate(pick(random, seeds), random);
  return [bytes, [() => use(bytes)]];
};

/** A ready stream stands for every sound, since encoding would take all the time. */
function scriptTarget(files, pattern) {
  const stream = OWN_FILES['formats/dcs/fixtures/1994-type0-fine.dcs'];
  const entries = Object.entries(files).map(([name, bytes]) => [name, /\.(wav|tbm|flac)$/.test(name) ? stream : bytes]);
  return textTarget(
    Object.fromEntries(entries),
    pattern,
    buildRomSet,
    (path, all) => describeScript(path, new MemoryFiles(all), new Map()),
    (path, all) => formatScript(decodeText(all[path])),
  );
}

const toneTarget = (files, recipePath, tonePath) =>
  simpleTarget([files[tonePath]], mutateBytes, (bytes) => buildRhythm(recipePath, { ...files, [tonePath]: bytes }));

const zipTarget = (files) =>
  simpleTarget(
    namesMatching(files, /\.zip$/).map((name) => files[name]),
    mutateBytes,
    readZip,
  );

const BPS_SOURCE = OWN_FILES['rhythm/variation-1.mid'];
const BPS_TARGET = OWN_FILES['rhythm/variation-2.mid'];
const encode = (text) => new TextEncoder().encode(text);

const sendable = (device) => blocksOf(device).filter(({ initial, encode }) => initial?.length > 0 && encode);

function deviceTarget(random) {
  const device = pick(
    random,
    DEVICES.filter((each) => sendable(each).length > 0),
  );
  const block = pick(random, sendable(device));
  const bytes = mutateBytes(entryOf(device, block, block.initial).bytes, random);
  const describeEach = () => new MessageAssembler().push(bytes).map((message) => describeFor(device, message));
  return [
    bytes,
    [...fileUses(bytes, '.syx', random), describeEach, () => planWrites(device, readSyx(bytes, device).entries)],
  ];
}

const GAME = OWN_FILES['formats/dcs/fixtures/set-1994.zip'];
const PACK_TABLES = {
  'altsound.csv':
    'ID,CHANNEL,DUCK,GAIN,LOOP,STOP,NAME,FNAME\n0x0001,0,100,80,100,0,"A, b",a.wav\n2;1;50,5;100;0;1;c;.\\A.WAV\n',
  'g-sound.csv': 'ID,TYPE,GAIN,DUCKING_PROFILE,FNAME\n0x0001,music,100,0,a.wav\n0x0002,callout,90,1,a.wav\n',
};

function packTarget(random) {
  const [name, table] = pick(random, Object.entries(PACK_TABLES));
  const bytes = mutateText(encode(table), random);
  const files = { 'game.zip': GAME, [`pack/${name}`]: bytes, 'pack/a.wav': OWN_FILES['pinball/sounds/spinner.wav'] };
  return [bytes, [() => run('dcs import-pack', { pack: 'pack', prototype: 'game.zip', output: 'out' }, { files })]];
}

const WRAPPERS = [
  (bytes) => gzipSync(bytes, { mtime: 0 }),
  (bytes) => joinBytes([encode('ID3\x03\0\0\0\0\0\x14'), new Uint8Array(40), bytes]),
  (bytes) => writeZip([{ name: 'song.mid', bytes }], new Date(0)),
  inMacBinary,
];

function wrapperTarget(random) {
  const bytes = mutateBytes(pick(random, WRAPPERS)(OWN_FILES['rhythm/variation-1.mid']), random);
  return [bytes, fileUses(bytes, '.mid', random)];
}

const OWN_TARGETS = {
  ...Object.fromEntries(FORMATS.map((format) => [format.id, formatTarget(format, seedsOf(format, OWN_FILES))])),
  script: scriptTarget(OWN_FILES, /\.dcsrom$/),
  // A short sound stands for the song, since rendering would take all the time.
  definition: textTarget(
    { ...OWN_FILES, 'cartridge/music.tbm': OWN_FILES['pinball/sounds/spinner.wav'] },
    /\.xml$/,
    packCartridge,
  ),
  recipe: textTarget(OWN_FILES, /recipe\.json$/, buildRhythm),
  tone: toneTarget(OWN_FILES, 'formats/ac7/fixtures/recipe.json', 'formats/ac7/fixtures/effect.ton'),
  correction(random) {
    const correction = mutateBytes(HYBRID.correction, random);
    return [correction, [() => convert({ ...HYBRID, correction }, '.wav')]];
  },
  pieces: simpleTarget([OWN_FILES['made/spinner.wv'], HYBRID.bytes], mutateBytes, (bytes) =>
    run('convert', { input: 'a.wv', output: 'a.wav' }, { files: { 'a.wv': bytes } }),
  ),
  wrapper: wrapperTarget,
  device: deviceTarget,
  zip: zipTarget(OWN_FILES),
  bps: simpleTarget([createBpsMaker(BPS_SOURCE)(BPS_TARGET)], mended(mendBps), (bytes) =>
    applyBps(readBps(bytes), BPS_SOURCE),
  ),
  names: simpleTarget([withNamesChanged(undefined, 'KEY', { tracks: { '0001': 'Theme' } })], mutateText, (bytes) =>
    readNames(bytes, 'KEY'),
  ),
  pack: packTarget,
  'name-list': simpleTarget(
    [encode('dcs:\n:0000:Off\ngame_l1:\n:0001:Music: Main\n'), encode('Track,Name\r\n0x0001,"\'=A, ""b"""\r\n')],
    mutateText,
    (bytes) =>
      run(
        'dcs names',
        { set: 'game.zip', from: 'list', output: 'names.csv' },
        { files: { 'game.zip': GAME, list: bytes } },
      ),
  ),
  scene: simpleTarget(
    [encode('Scene 1\nProject "a.dcsrom"\n0 s Track "A b" : $0001 // c\n+20 ms Volume 9\n9 Send 55 C2\n0.3 s End\n')],
    mutateText,
    (bytes) =>
      run(
        'dcs play',
        { set: ['game.zip'], scene: 'a.dcsscene', frames: 40, output: 'a.wav' },
        { files: { 'game.zip': GAME, 'a.dcsscene': bytes } },
      ),
  ),
  chords: simpleTarget([encode('C Am7 | F/A G7 | Bbmaj7 | D#dim')], mutateText, (bytes) =>
    parseProgression(decodeText(bytes)),
  ),
};

function sharedTargets() {
  const targets = {
    script: scriptTarget(SHARED_FILES, /\.dcsrom$|tour\.txt$/),
    definition: textTarget(SHARED_FILES, /\.xml$/, packCartridge),
    recipe: textTarget(SHARED_FILES, /(recipe|example-\d)\.json$/, buildRhythm),
    tone: toneTarget(SHARED_FILES, 'ac7/samples/ac7maker/example-2.json', 'ac7/samples/ac7maker/Ex02.TON'),
    zip: zipTarget(SHARED_FILES),
  };
  for (const format of FORMATS) {
    const seeds = seedsOf(format, SHARED_FILES);
    if (seeds.length > 0) targets[format.id] = formatTarget(format, seeds);
  }
  return Object.fromEntries(Object.entries(targets).map(([name, target]) => [`shared-${name}`, target]));
}

/** The reference files have targets of their own, so that a target and a seed mean the same case on every machine. */
export const TARGETS = { ...OWN_TARGETS, ...(HAS_SHARED ? sharedTargets() : {}) };
