import { describe, expect, it } from 'vitest';
import { decodeUtf8 } from '../../../../test/support/formats/dcs';
import { command, heardLoudness, smallGame } from '../../../../test/support/game';
import { build, play, wav } from '../../../../test/support/project';
import { zipOf } from '../../../../test/support/sets';
import { sine, snr, wavSteps } from '../../../../test/support/signals';
import { readWav } from '../../../audio/wav';
import { describeProblem } from '../../../base/problems/problem';
import { encodeText } from '../../../base/text/encoding';
import { run } from '../../../library/run';
import { matchFiles } from './match-files';

const TONE = wav(sine(9600, 800, 0.2));
const OTHER = wav(sine(4800, 500, 0.2));
const HEADING = 'ID,CHANNEL,DUCK,GAIN,LOOP,STOP,NAME,FNAME';

async function runOnGame(name, input, files = {}) {
  const { zip, soundsDat } = await smallGame();
  const { result, outputs, findings } = await run(name, input, {
    files: { 'game.zip': zip, 'sounds.dat': soundsDat, ...files },
  });
  const written = Object.fromEntries(outputs.map(({ name: path, bytes }) => [path.replace(/^out\//, ''), bytes]));
  return { result, written, problems: findings.map(describeProblem) };
}

async function importPack(files, input = {}) {
  const imported = await runOnGame(
    'dcs import-pack',
    { pack: 'pack', prototype: 'game.zip', output: 'out', ...input },
    files,
  );
  const script = decodeUtf8(imported.written['project.dcsrom']);
  return { ...imported, script, statements: script.split('\n').filter((line) => line.startsWith('Stream')) };
}

const inPack = (files) => Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`pack/${name}`, bytes]));
const SOUNDS = { 'snd/Thème.wav': TONE, 'snd/hit.wav': OTHER };
const importTable = (table, input) => importPack(inPack({ 'altsound.csv': table, ...SOUNDS }), input);

describe('importing an altsound pack', () => {
  const ROWS = ['0x0001,0,100,100,100,0,Thème,snd/Thème.wav', '0x0064,,100,80,0,0,Hit,snd/hit.wav'];
  const CLEAN = [HEADING, ...ROWS].join('\n');
  const EXPECTED = [
    'Stream Thème "sounds/0001-Theme.wav" replaces track $0001;',
    'Stream Hit "sounds/0064-hit.wav" replaces track $0064;',
  ];
  const quoted = (line) => `"${line.replaceAll(',', '","')}"`;

  it.each([
    ['as it is', CLEAN],
    ['with semicolons and a decimal comma', CLEAN.replaceAll(',', ';').replace(';80;', ';80,5;')],
    ['with tabs', CLEAN.replaceAll(',', '\t')],
    ['with quotes and CRLF', [HEADING, ...ROWS].map(quoted).join('\r\n')],
    ['with each row in one cell', [HEADING, ...ROWS].map((line) => `"${line}";;`).join('\r\n')],
    ['with empty rows and more columns', `\n${HEADING},GROUP\n,,,,,,,,\n${ROWS[0]},1\n\n${ROWS[1]},2\n,,,,,,,,\n`],
    ['with a line that names its delimiter', `sep=;\r\n${CLEAN.replaceAll(',', ';')}`],
    ['with no heading', ROWS.join('\r')],
    [
      'with backslashes, spaces and other letter case',
      CLEAN.replace('snd/hit.wav', ' .\\SND\\HIT.WAV ').replace('0x0064', '64').replace(HEADING, HEADING.toLowerCase()),
    ],
    ["with its author's whole paths", CLEAN.replaceAll('snd/', 'C:\\VP\\altsound\\game\\snd\\')],
    ['in Windows-1252', encodeText(CLEAN, { name: 'windows-1252' })],
    ['in UTF-16', encodeText(CLEAN, { name: 'utf-16le', hasMark: true })],
    ['with a byte-order mark', `\ufeff${CLEAN}`],
  ])('takes the table %s', async (_, table) => {
    const { statements, problems } = await importTable(table);
    expect(statements.map((line) => line.replace(/-hit/i, '-hit'))).toEqual(EXPECTED);
    expect(problems).toEqual([]);
  });

  it('finds the pack in a download, in a zip, and from its table', async () => {
    const files = {
      'Mix/altsound/game/AltSound.CSV': encodeText(CLEAN),
      'Mix/altsound/game/snd/Thème.wav': TONE,
      'Mix/altsound/game/snd/hit.wav': OTHER,
    };
    const zip = zipOf(Object.entries(files).map(([name, bytes]) => ({ name, bytes })));
    for (const pack of ['Mix', 'mix.zip', 'Mix/altsound/game/AltSound.CSV'])
      expect((await importPack({ ...files, 'mix.zip': zip }, { pack })).statements).toEqual(EXPECTED);
  });

  it('names each row that it leaves out, and keeps the rest', async () => {
    const rows = [
      '0x0999,,100,100,0,0,a,snd/hit.wav',
      '',
      '0x0065,,100,100,0,0,"stray,snd/gone.wav',
      '1.00E+03,,100,100,0,0,c,snd/hit.wav',
      '0x0066,,loud,100,0,0,d,snd/hit.wav',
      '0x03E7,,100,100,0,0,e,snd/hit.wav',
      '0x0067,,100,100,0,0,f,altsound.csv',
    ];
    const { statements, problems } = await importTable([CLEAN, ...rows].join('\n'));
    expect(statements).toEqual(EXPECTED);
    expect(problems.toSorted()).toEqual([
      expect.stringMatching(/^pack.altsound.csv: row 10: "altsound.csv" is left out/),
      expect.stringMatching(/row 4: the game has no track \$0999/),
      expect.stringMatching(/row 6: there is no file "snd.gone.wav" for track \$0065/),
      expect.stringMatching(/row 7: .*power of ten/),
      expect.stringMatching(/row 8: its DUCK is "loud"/),
      expect.stringMatching(/row 9: the game's track \$03E7 plays no sound/),
    ]);
  });

  it('reports what a ROM cannot do', async () => {
    const rows = [
      '64,,100,100,100,0,a,snd/hit.wav',
      '64,,100,100,100,0,b,snd/Thème.wav',
      '200,1,-1,100,0,0,c,snd/hit.wav',
      '201,1,5,100,0,0,d,snd/hit.wav',
      '202,1,100,100,0,1,e,snd/hit.wav',
    ];
    const { script, problems, written } = await importTable([HEADING, ...rows].join('\n'));
    expect(problems.map((problem) => problem.replace(/\. .*/, ''))).toEqual([
      'pack/altsound.csv: row 2: track $0064 has 2 random alternatives, and a ROM cannot pick at random',
      'pack: for 1 track the pack pauses the music, which a ROM cannot do: $0200',
      'pack: for 1 track the pack differs from the game on whether the music stops: $0202',
      'pack: for 1 track the pack ducks the music differently from the game: $0201',
      'pack: for 1 track the pack loops a sound that the game plays once, and may never stop: $0064',
    ]);
    expect(script).toContain('// The pack also has "sounds/0064_2-Theme.wav" for this.');
    expect(script).toContain('replaces track $0200, $0201, $0202;');
    expect(written['sounds/0064_2-Theme.wav']).toEqual(TONE);
  });

  it("gives a deferred track's sound to the music that it leads to, and follows the pack on loops and gains", async () => {
    const rows = ['41,0,100,50,100,0,a,snd/hit.wav', '1,0,100,100,0,0,b,snd/Thème.wav'];
    const { statements, script } = await importTable([HEADING, ...rows].join('\n'), { matchLoudness: false });
    expect(statements.map((line) => line.replace(/.* replaces /, ''))).toEqual([
      'track $0001 (Loop=no);',
      'track $0002 (Gain=-6.0 dB);',
    ]);
    expect(script).not.toContain('match');
  });

  it('keeps a name as text, whatever it holds', async () => {
    const { script, written } = await importTable(`${HEADING}\n64,,100,100,0,0,"x"";\nPatch; // Track",snd/hit.wav`);
    expect((await build(script, written, { effort: 'fast' })).messages).toEqual([]);
  });

  it('refuses a folder that is no pack, several packs, and a pack for another game', async () => {
    await expect(importPack({ 'pack/a.wav': TONE })).rejects.toThrow('it has no altsound.csv or g-sound.csv');
    await expect(importPack({ 'pack/audio/A/sfx/1/a.wav': TONE, 'pack/audio/B/sfx/1/a.wav': TONE })).rejects.toThrow(
      '2 packs: A and B',
    );
    await expect(importTable(`${HEADING}\n999,,100,100,0,0,a,snd/hit.wav`)).rejects.toThrow(
      'none of its sounds can go into this game',
    );
  });
});

it("reads a folder's number as decimal, with six digits or ten", async () => {
  const { statements, problems, written } = await importPack({
    'pack/audio/My mix/Music/000001-Main theme/a.wav': TONE,
    'pack/audio/My mix/SFX/0000000100-hit/b.WAV': OTHER,
    'pack/audio/My mix/SFX/ducking.txt': '100\r\n',
    'pack/audio/My mix/SFX/extra/c.wav': OTHER,
  });
  expect(statements).toEqual([
    'Stream MainTheme "sounds/0001-a.wav" replaces track $0001;',
    'Stream Hit "sounds/0064-b.wav" replaces track $0064;',
  ]);
  expect(problems).toEqual([expect.stringMatching(/extra: its name does not start with a number/)]);
  expect(decodeUtf8(written['dcs-names.json'])).toContain('"$0001": "Main theme"');
});

describe('exporting', () => {
  const exportPack = async (as) => {
    const named = await runOnGame('dcs names', { set: 'game.zip', from: 'sounds.dat' });
    return runOnGame('dcs export-pack', { set: ['game.zip'], as, output: 'out' }, named.written);
  };
  const rowsOf = (bytes) => decodeUtf8(bytes).trimEnd().split('\r\n');

  it('reads roles, loops and ducking from the programs', async () => {
    const { written, problems } = await exportPack('altsound');
    expect(rowsOf(written['altsound.csv'])).toEqual(
      expect.arrayContaining([
        HEADING,
        '0x0000,1,100,100,0,1,All_sound_off,sounds/0000-All_sound_off.wav',
        '0x0001,0,100,100,100,0,Music_Tune_1,sounds/0001-Music_Tune_1.wav',
        '0x0041,0,100,100,100,0,Music_Change_to_tune_2,sounds/0002-Music_Tune_2.wav',
        '0x0064,,100,100,0,0,SFX_Effect_1,sounds/0064-SFX_Effect_1.wav',
        '0x0200,1,34,100,0,0,Callout_1,sounds/0200-Callout_1.wav',
        '0x0201,1,58,100,0,0,Callout_2,sounds/0201-Callout_2.wav',
      ]),
    );
    expect(problems).toHaveLength(3);
    const gSound = (await exportPack('g-sound')).written;
    expect(rowsOf(gSound['g-sound.csv'])).toContain('0x0200,callout,100,2,sounds/0200-Callout_1.wav');
    expect(rowsOf(gSound['altsound.ini'])).toContain('ducking_profile2 = music:34');
    expect(rowsOf((await exportPack('pinsound')).written['voice/000512-Callout_1/ducking.txt'])).toEqual(['34']);
  });

  it('records what the board plays, with a loop once through and marked', async () => {
    const { set } = await smallGame();
    const { written } = await runOnGame('dcs extract', { set: ['game.zip'], output: 'out', tracks: true });
    const bytes = written['tracks/0001-music.wav'];
    const intro = 66 * 240;
    expect(readWav(bytes).loop).toMatchObject({ start: intro, end: intro + 4 * 163 * 240 });
    expect(snr(wavSteps(bytes), play(set, { 0: '0001' }, 800).samples.subarray(16))).toBe(Infinity);
  });

  it.each(['altsound', 'g-sound', 'pinsound'])(
    'as %s and importing again gives a game that does the same',
    async (kind) => {
      const { set } = await smallGame();
      const { script, written, problems } = await importPack(inPack((await exportPack(kind)).written));
      expect(problems).toEqual([]);
      const again = await build(script.replace('Fit;', ''), written, { effort: 'fast' });
      expect(again.messages).toEqual([]);
      for (const number of [0x64, 0x68, 0x200, 0x203]) {
        expect(play(again.set, { 0: command(number) }).log).toEqual(play(set, { 0: command(number) }).log);
        expect(Math.abs(heardLoudness(again.set, number) - heardLoudness(set, number))).toBeLessThan(0.6);
      }
      const changing = { 0: '0001', 100: '0041', 900: '0040' };
      expect(play(again.set, changing, 1500).log).toEqual(play(set, changing, 1500).log);
    },
  );
});

describe('names', () => {
  const namesFrom = async (text, input = {}, files = {}) =>
    runOnGame('dcs names', { set: 'game.zip', from: 'list', ...input }, { list: text, ...files });

  it("come from the game's heading in sounds.dat and from the common one, and the last duplicate wins", async () => {
    const text =
      '; note\r\ndcs:\r\n:0000:Off\r\n:55aa47b8:Volume\r\nother_l1:\r\n:0001:Wrong\r\nGAME_L4:\r\n# ---\r\n:0001:First\r\n:0001:Music: Café\r\n:0999:Absent\r\n';
    const { result, problems } = await namesFrom(encodeText(text, { name: 'windows-1252' }));
    expect(result.names).toEqual({ $0000: 'Off', $0001: 'Music: Café' });
    expect(problems).toEqual([]);
    expect((await namesFrom(text, { game: 'other_l1' })).result.names.$0001).toBe('Wrong');
    expect((await namesFrom(text, { game: 'none' })).problems).toEqual([
      expect.stringContaining('no names for the game "none"'),
    ]);
  });

  it('that a track has already are kept, unless they are to be overwritten', async () => {
    const { written } = await namesFrom('Track,Name\n0x0001,Mine');
    const list = 'game:\n:0001:Theirs\n:0002:Second';
    expect((await namesFrom(list, {}, written)).result.names).toEqual({ $0001: 'Mine', $0002: 'Second' });
    expect((await namesFrom(list, { overwrite: true }, written)).result.names.$0001).toBe('Theirs');
  });

  it('go out as text that no spreadsheet takes for a formula, and come back the same', async () => {
    const names = { $0001: '=HYPERLINK("x"), 1', $0002: '-5; +A1', $0064: "'@home", $0065: '"Ça va"' };
    const stored = await namesFrom(
      `game:\n${Object.entries(names)
        .map(([id, name]) => `:${id.slice(1)}:${name}`)
        .join('\n')}`,
      { output: 'names.csv' },
    );
    const lines = decodeUtf8(stored.written['names.csv']).split('\r\n');
    expect(lines[2]).toMatch(/^0x0001,"'=HYPERLINK\(""x""\), 1",music,5\.51,yes,-\d\d(\.\d)?,\d+$/);
    expect(lines[3]).toMatch(/^0x0002,"'-5; \+A1",/);
    expect((await namesFrom(stored.written['names.csv'])).result.names).toEqual(names);
  });

  it('are listed by info, with each role, length and loudness', async () => {
    const { written } = await namesFrom((await smallGame()).soundsDat);
    const { tracks } = (await runOnGame('info', { files: ['game.zip'] }, written)).result.files[0].data;
    expect(new Set(tracks.map(({ role }) => role))).toEqual(
      new Set(['control', 'music', 'deferred', 'effect', 'callout']),
    );
    const callout = tracks.find(({ number }) => number === 0x203);
    expect(callout).toMatchObject({ name: '"Callout 4!"', role: 'callout', frames: 57, loops: false, ducking: 40 });
    expect(Math.abs(callout.loudness - heardLoudness((await smallGame()).set, 0x203))).toBeLessThan(0.5);
  });
});

it("matches loose files by a number or a track's name", () => {
  const tracks = [
    { number: 0x10 },
    { number: 10 },
    { number: 300, name: 'SFX: Jet Bumper 1' },
    { number: 7, name: '"Jackpot!"' },
    { number: 8, name: '"Super Jackpot!"' },
  ];
  const paths = [
    '0010 hit.wav',
    '10.wav',
    'new_0x12c.ogg',
    '$7.wav',
    'sfx/000300-x/take 2.wav',
    'jet_bumper_1.wav',
    'my super-jackpot v2.mp3',
    'face.wav',
  ];
  expect(matchFiles(paths, tracks).map(({ number }) => number)).toEqual([0x10, 10, 300, 7, 300, 300, 8, undefined]);
});
