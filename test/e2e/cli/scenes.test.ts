import { expect, it } from 'vitest';
import { cliFolder } from '../../support/cli';
import { wav } from '../../support/project';
import { tune } from '../../support/signals';

const track = (name, number, level) =>
  `Track ${name} : ${number} channel ${(number % 3) + 1} { SetMixingLevel(${level}); Play("a.wav"); Wait(stream); }\n`;
const SCENE = `Scene 1
Project "..\\GAME.dcsrom"
0 s Track Left : 1
1 s Track Left : 1
+0 Track Right : 2
+0 Track Middle : 3
200 End
`;
const FILES = {
  'game.dcsrom': track('Left', 1, 127) + track('Right', 2, 127) + track('Middle', 3, 127) + track('Faint', 4, 60),
  'a.wav': wav(tune(9600)),
  'scenes/run.dcsscene': Buffer.from(`\ufeff${SCENE.replaceAll('\n', '\r\n')}`, 'utf16le'),
};
const OVERFLOW = /run\.dcsscene: 1\.\d+ s to 1\.\d+ s: the mix overflows the board by \d+\.\d dB, with .*\$0002 Right/;

it.each(['model', 'dsp'])('plays a scene on the %s as it plays the same bytes, and reports its overflows', (engine) => {
  const { succeed, bytes } = cliFolder(FILES);
  const played = succeed(`dcs play game.dcsrom --scene scenes/run.dcsscene --engine ${engine} -o scene.wav --json`);
  expect(played.stderr).toMatch(OVERFLOW);
  expect(JSON.parse(played.stdout)).toMatchObject({ frames: 200, overflows: [{ tracks: [3, 1, 2] }] });
  const sends = '--track 1 --send 130:000100020003 --frames 200';
  expect(succeed(`dcs play game.dcsrom ${sends} --engine ${engine} -o sent.wav`).stderr).toMatch(/board in \d+ frames/);
  expect(bytes('scene.wav')).toEqual(bytes('sent.wav'));
});

it('describes and verifies a scene, and plays none that has errors', () => {
  const { romsmith, succeed, info } = cliFolder({ ...FILES, 'bad.dcsscene': 'Scene 1\n0 Track Rihgt' });
  expect(info('scenes/run.dcsscene')).toMatchObject({ format: 'dcs-scene', frames: 200, errors: 0 });
  expect(succeed('verify scenes/run.dcsscene').stderr).toMatch(OVERFLOW);
  expect(succeed('verify bad.dcsscene').stderr).toContain('it names no project');
  const refused = romsmith('dcs play game.dcsrom --scene bad.dcsscene -o bad.wav');
  expect(refused.status).toBe(1);
  expect(refused.stderr).toMatch(/bad\.dcsscene:2:9: error: there is no track named "Rihgt"[^]*Did you mean Right\?/);
});

it('lists the tracks that stand out from their role', () => {
  const { succeed } = cliFolder(FILES);
  expect(succeed('dcs balance game.dcsrom').stdout).toMatch(/\$0004 +Faint +effect .* -15\.\d dB\n\nFound 1 track/);
  const { roles } = JSON.parse(succeed('dcs balance game.dcsrom --tolerance 20 --json').stdout);
  expect(roles[0].tracks.at(-1)).toMatchObject({ number: 4, name: 'Faint', standsOut: false });
});
