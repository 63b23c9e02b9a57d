import { execFile, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DATA_SET, writeFrame } from '../../../core/devices/roland/protocol';
import { attachDevice } from '../../support/attached-device';
import { CLI, cliFolder } from '../../support/cli';
import { blockOf, dataOf, syxOf } from '../../support/devices';
import { fixture } from '../../support/fixtures';
import { describeWithTool } from '../../support/outside';
import { wav } from '../../support/project';
import { sine } from '../../support/signals';

const on = (id) => ['-p', `Simulated ${id}`];
const tone = (Delay) => dataOf(blockOf('cz-101', 'Current tone'), { Delay });
const TONES = syxOf('cz-101', { 'Internal 1': tone(1), 'Internal 2': tone(2), 'Internal 3': tone(1) });
const CAPTURED = fixture('devices', 'captured-16.syx');

it('lists, identifies, reads and sets', () => {
  const { succeed, romsmith } = cliFolder();
  const json = (line, ...more) => JSON.parse(succeed(`midi ${line} --json`, ...more).stdout);
  expect(json('devices')).toHaveLength(15);
  expect(succeed('midi devices TD-02 snare-trigger').stdout).toMatch(/^curve +memory +0 Linear, 1 Exp 1/m);
  expect(json('identify', ...on('CTK'))).toEqual([{ device: 'ctk-4200', model: 'CTK-4200', channel: 1, id: 1 }]);
  expect(romsmith('midi identify', ...on('J-9000')).stderr).toMatch(/no known device answered.*never answer: .*j-9000/);
  expect(json('get song-part-10', ...on('E-09'))).toMatchObject({
    'sound-drum-map': 1,
    'sound-level': 100,
    'playing-channel': 9,
  });
  expect(succeed('midi set system gs-reset reverb-macro=plate', ...on('E-09')).stdout).toBe('Sent 2 changes.\n');
  expect(romsmith('midi set system master-pan=64', ...on('E-09')).stderr).toMatch(
    /Master pan cannot be 64. Give a number from -63 to 63/,
  );
  expect(romsmith('midi set snare-trigger threshold=9', ...on('TD-02')).stderr).toMatch(
    /Overwrite Snare trigger, Threshold on the TD-02.*option: --yes/,
  );
  expect(succeed('midi set snare-trigger threshold=9 -y', ...on('TD-02')).stdout).toMatch(
    /read it back unchanged. What was there is in backups/,
  );
});

it('backs up, checks and restores', () => {
  const { succeed, romsmith, info, bytes, write, path, has } = cliFolder({
    'tones.syx': TONES,
    'a.wav': wav(sine(900, 440)),
  });
  succeed('midi backup -o vt.syx', ...on('VT-4'));
  expect([info('vt.syx').devices, info('vt.syx').entries.length, succeed('verify vt.syx').stdout]).toEqual([
    ['vt-4'],
    35,
    'vt.syx: OK\n',
  ]);
  write('bad.syx', bytes('vt.syx').with(-4, 1));
  expect(romsmith('midi restore bad.syx -y', ...on('VT-4')).stderr).toMatch(
    /bad.syx: entry 35 \(System\): its checksum is wrong. Nothing was sent/,
  );
  expect(romsmith('midi restore tones.syx -y -p Some').stderr).toMatch(
    /more than one device takes this. Name cz-101 or cz-5000. \(option: --device\)/,
  );
  expect(has('backups')).toBe(false);
  expect(succeed('midi restore vt.syx -y', ...on('VT-4')).stdout).toMatch(
    /Sent 35 entries, and read 29 of them back unchanged/,
  );
  expect(info(`backups/${readdirSync(path('backups'))[0]}`).entries).toHaveLength(35);
  expect(succeed('midi send tones.syx --entry 2 --to memory-d8 -y', ...on('CZ-5000')).stdout).toMatch(/Sent Memory D8/);
  expect(romsmith('midi erase user-preset-1 -y', ...on('FIREWORX')).stderr).toMatch(/--unconfirmed/);
  expect(succeed('midi erase user-preset-1 -y --unconfirmed', ...on('FIREWORX')).stdout).toMatch(
    /Erased User preset 1. What was there/,
  );
  expect(readdirSync(path('backups'))).toHaveLength(3);
  succeed('convert a.wav a.fzv');
  expect(succeed('midi send a.fzv -y', ...on('FZ')).stdout).toMatch(/Sent Current voice/);
});

it('neither saves nor replaces what a lossy cable has cut, unless that is allowed', async () => {
  const frame = (address, size) =>
    writeFrame(
      { id: [0, 0, 0x17], addressSize: 4 },
      { unit: 0x10, command: DATA_SET, address, body: Array(size).fill(1) },
    );
  const song = Uint8Array.from(frame(0x40000000, 128));
  const { path, has, bytes } = cliFolder({ 'song.syx': song });
  const device = attachDevice('e-09');
  device.store('User program 1', Uint8Array.from([...frame(0x10000000, 128), ...frame(0x10000100, 20)]));
  device.passes = ({ length }) => length < 100;
  const midi = (line) =>
    new Promise((resolve) => {
      const args = [CLI, 'midi', ...line.split(' '), '-d', 'e-09', '-p', 'Test port'];
      execFile(
        process.execPath,
        args,
        { cwd: path(), env: { ...process.env, ...device.env } },
        (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }),
      );
    });

  const cut = await midi('backup --only user-program-1 -o cut.syx');
  expect([cut.status, has('cut.syx')]).toEqual([1, false]);
  expect(cut.stderr).toMatch(/User program 1: its addresses have a gap.*--allow-incomplete/s);
  expect((await midi('backup --only user-program-1 -o cut.syx --allow-incomplete')).status).toBe(0);
  expect(bytes('cut.syx').length).toBe(33);

  const refused = await midi('restore song.syx --yes');
  expect([refused.status, device.received.some(({ length }) => length > 100)]).toEqual([1, false]);
  expect(refused.stderr).toMatch(/User song: the keyboard sent nothing.*Nothing was written.*--allow-incomplete/s);
  device.passes = () => true;
  expect((await midi('restore song.syx --yes --allow-incomplete')).stdout).toMatch(
    /Sent User song.*could not be saved/,
  );
});

it('names, compares and finds duplicates', () => {
  const presets = syxOf('d-two', { 'User preset 51': blockOf('d-two', 'User preset 51').initial });
  const { succeed, info, bytes } = cliFolder({
    'a.syx': TONES,
    'b.SYX': syxOf('cz-101', { 'Internal 2': tone(1) }),
    'p.syx': presets,
  });
  succeed('syx name a.syx 1', 'Blech <é>');
  const [group] = JSON.parse(succeed('syx duplicates a.syx b.SYX --json').stdout);
  expect(group.map(({ file, entry, name }) => `${file} ${entry} ${name}`)).toEqual([
    'a.syx 1 Blech <é>',
    'a.syx 3 Blech <é>',
    'b.SYX 1 Blech <é>',
  ]);
  expect(succeed('syx compare a.syx b.SYX').stdout).toMatch(/Internal 2 +Vibrato, Delay +2 +1/);
  succeed('syx name p.syx 1 Slapback');
  expect([info('p.syx').entries[0].name, bytes('a.syx')]).toEqual(['Slapback', TONES]);
});

it("sends recorded replies only to places that are named, and a CZ-1's tone to a CZ-1", () => {
  const { succeed, romsmith } = cliFolder({ 'bank.syx': CAPTURED, 'cz1.syx': fixture('devices', 'cz1-tone.syx') });
  expect(romsmith('midi send bank.syx -y', ...on('CZ-101')).stderr).toMatch(/only the last would stay.*--to/);
  expect(succeed('midi send bank.syx -y --to internal-1', ...on('CZ-101')).stdout).toMatch(/read them back/);
  expect(succeed('info cz1.syx').stdout).toMatch(/Casio CZ-1$/m);
  expect(succeed('midi send cz1.syx', ...on('CZ-1')).stderr).not.toMatch(/no room/);
  expect(succeed('midi send cz1.syx', ...on('CZ-101')).stderr).toMatch(/no room for a CZ-1 tone's name/);
});

describeWithTool('script', 'on a terminal', () => {
  it('recorded replies are offered the internal places', () => {
    const { path } = cliFolder({ 'bank.syx': CAPTURED });
    const line = `"${process.execPath}" "${CLI}" midi send bank.syx -p "Simulated CZ-101"`;
    const { stdout } = spawnSync('script', ['-qec', line, '/dev/null'], {
      cwd: path(),
      input: 'y\n',
      encoding: 'utf8',
    });
    expect(stdout).toMatch(/only the last would stay.*from Internal 1 to Internal 16.*Sent 16 entries, and read/s);
  });

  it.each(['y', 'n'])('a write waits for the answer "%s"', (answer) => {
    const { path, has } = cliFolder({ 'tones.syx': TONES });
    const line = `"${process.execPath}" "${CLI}" midi restore tones.syx -p "Simulated CZ-101"`;
    const { stdout } = spawnSync('script', ['-qec', line, '/dev/null'], {
      cwd: path(),
      input: `${answer}\n`,
      encoding: 'utf8',
    });
    expect(stdout).toMatch(/Overwrite Internal 1, Internal 2 and Internal 3 on the CZ-101/);
    expect([/Sent 3 entries/.test(stdout), has('backups')]).toEqual([answer === 'y', answer === 'y']);
  });
});
