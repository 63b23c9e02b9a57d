import { readdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../../test/support/scratch';
import { surveyMove, surveyUsers } from '../host/searched-folder';
import { moveToTrash } from '../host/trash';
import { FileWork } from './file-work';
import { UserState } from './user-state';
import { Workspace } from './workspace';

const hasLinks = process.platform !== 'win32';

function open(files, afterPlanning = () => undefined) {
  const home = scratchFolder(Object.fromEntries(Object.entries(files).map(([name, text]) => [`work/${name}`, text])));
  vi.stubEnv('XDG_DATA_HOME', home.path('data'));
  const root = home.path('work');
  const workspace = new Workspace(root, () => undefined);
  onTestFinished(() => workspace.close());
  async function run(name, input) {
    const result = name === 'plan move' ? surveyMove(input) : surveyUsers(input);
    afterPlanning(home);
    return result;
  }
  const work = new FileWork(workspace, { root, served: root }, { run }, { trash: moveToTrash });
  const move = (from, to, isCopy = false) => work.move([{ from, to }], [], isCopy);
  return { home, work, workspace, move, text: (name) => home.text(`work/${name}`) };
}

describe('moving', () => {
  it.each([
    ['a.wav', 'b.wav', 'b.wav exists already'],
    ['a.wav', 'B.WAV', 'only its letter case differs'],
    ['a.wav', 'S/a.wav', 'only its letter case differs'],
    ['a.wav', 'b.wav/a.wav', 'is not a folder'],
    ['a.wav', 'what?.wav', 'cannot be a name on Windows'],
    ['a.wav', 'Aux.wav', 'a device on Windows'],
    ['a.wav', 'a.', 'ends with a dot'],
    ['a.wav', '.a.wav', 'would be hidden'],
    ['a.wav', 's/', 'A name is missing'],
    ['a.wav', 'é'.repeat(128), 'over 255 bytes'],
    ['a.wav', '../a.wav', 'outside the open folder'],
    ['s', 's/t/s', 'cannot go into itself'],
    ['', 'x', 'not inside the open folder'],
    ['gone.wav', 'x.wav', 'no such file'],
  ])('refuses %s to %s', async (from, to, reason) => {
    const { home, move, text } = open({ 'a.wav': 'a', 'b.wav': 'b', 's/c.wav': 'c' });
    await expect(move(from, to)).rejects.toThrow(reason);
    expect(readdirSync(home.path('work')).sort()).toEqual(['a.wav', 'b.wav', 's']);
    expect(text('a.wav') + text('b.wav')).toBe('ab');
  });

  it('changes only the letter case, and the script follows', async () => {
    const { home, move, text } = open({ 'a.wav': 'a', 'p.dcsrom': 'Stream A "a.wav";' });
    await move('a.wav', 'A.wav');
    expect(readdirSync(home.path('work')).sort()).toEqual(['A.wav', 'p.dcsrom']);
    expect(text('p.dcsrom')).toBe('Stream A "A.wav";');
  });

  it('refuses two files of one name, and moves neither', async () => {
    const { work, text } = open({ 'x/a.wav': 'x', 'y/A.wav': 'y' });
    const moves = [
      { from: 'x/a.wav', to: 'a.wav' },
      { from: 'y/A.wav', to: 'A.wav' },
    ];
    await expect(work.move(moves, [], false)).rejects.toThrow('two files');
    expect(text('x/a.wav') + text('y/A.wav')).toBe('xy');
  });

  it('keeps a whole path whole, and takes a correction file along', async () => {
    const { home, move, text } = open({ 'a.wv': 'a', 'a.wvc': 'c' });
    home.write('work/p.dcsrom', `Stream A "${home.path('work/a.wv')}";`);
    await move('a.wv', 's/b.wv');
    expect(text('p.dcsrom')).toBe(`Stream A "${home.path('work/s/b.wv')}";`);
    expect(text('s/b.wvc')).toBe('c');
  });

  it('overwrites no script that another program changes meanwhile', async () => {
    const { move, text } = open({ 'a.wav': '', 'p.dcsrom': 'Stream A "a.wav";' }, (home) =>
      home.write('work/p.dcsrom', 'Fit;'),
    );
    expect((await move('a.wav', 'b.wav')).findings).toMatchObject([{ code: 'file-changed', file: 'p.dcsrom' }]);
    expect(text('p.dcsrom')).toBe('Fit;');
  });

  it.runIf(hasLinks)('keeps links, and the paths that go through them, leading to their files', async () => {
    const { home, move, text } = open({ 's/a.wav': 'a', 'p.dcsrom': 'Stream A "alias/a.wav";' });
    symlinkSync('s', home.path('work/alias'));
    symlinkSync('s/a.wav', home.path('work/link.wav'));
    await move('link.wav', 'deep/link.wav');
    await move('alias/a.wav', 'alias/b.wav');
    expect(readlinkSync(home.path('work/deep/link.wav'))).toBe('../s/b.wav');
    expect(text(/"(.*)"/.exec(text('p.dcsrom'))[1])).toBe('a');
    await expect(move('s', 'alias/s')).rejects.toThrow('into itself');
    home.write('outside/kept', '');
    symlinkSync('../outside', home.path('work/out'));
    await expect(move('p.dcsrom', 'out/p.dcsrom')).rejects.toThrow('outside the open folder');
  });
});

it('copies a folder, and saves a script elsewhere, with their paths mended', async () => {
  const script = 'Stream A "a.wav"; Stream B "../b.wav";';
  const { work, move, text } = open({ 'g/p.dcsrom': script, 'g/a.wav': 'a', 'b.wav': 'b' });
  await move('g', 'v/g', true);
  expect([text('v/g/p.dcsrom'), text('v/g/a.wav')]).toEqual(['Stream A "a.wav"; Stream B "../../b.wav";', 'a']);
  await work.saveAs('g/p.dcsrom', 'q.dcsrom', Buffer.from(`Fit; ${script}`));
  expect([text('q.dcsrom'), text('g/p.dcsrom')]).toEqual(['Fit; Stream A "g/a.wav"; Stream B "b.wav";', script]);
  await expect(work.saveAs('g/p.dcsrom', 'b.wav', Buffer.from(''))).rejects.toThrow('exists already');
});

describe.runIf(process.platform === 'linux')('the trash', () => {
  it('keeps two files of one name, each with the place that it came from', async () => {
    const { home, work } = open({ 'x/a 100%.wav': 'x', 'y/a 100%.wav': 'y' });
    expect([await work.trash('x/a 100%.wav'), await work.trash('y/a 100%.wav')]).toEqual([null, null]);
    expect(home.text('data/Trash/files/a 100%.wav') + home.text('data/Trash/files/2.a 100%.wav')).toBe('xy');
    expect(home.text('data/Trash/info/2.a 100%.wav.trashinfo')).toMatch(
      /^\[Trash Info]\nPath=\/.*\/work\/y\/a%20100%25\.wav\nDeletionDate=\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\n$/,
    );
  });

  it('leaves a file where it is if it cannot take it', async () => {
    const { home, work, text } = open({ 's/a.wav': 'a' });
    home.write('data', 'not a folder');
    expect(await work.trash('s')).toContain('not a folder');
    expect(text('s/a.wav')).toBe('a');
    await expect(work.deleteForGood('.')).rejects.toThrow('not inside the open folder');
    await work.deleteForGood('s');
    expect(home.has('work/s')).toBe(false);
  });
});

it("remembers a folder's view, without what has gone, and passes over one that is damaged", async () => {
  const { home, workspace } = open({ 's/a.wav': '' });
  const state = new UserState(home.path('state'));
  const tabs = [
    { path: 's/a.wav', isActive: true },
    { path: '', part: 'Manual', editor: 'manual' },
  ];
  const gone = [{ path: 'gone.wav' }, { path: 's' }, { path: '../state' }];
  await state.keepView(workspace.root, { tabs: [...tabs, ...gone], unfolded: ['s', 't'], failedStarts: 0 });
  expect(workspace.withoutGone(await state.readView(workspace.root))).toEqual({
    tabs,
    unfolded: ['s'],
    failedStarts: 0,
  });
  home.write(`state/views/${readdirSync(home.path('state/views'))[0]}`, '{');
  expect((await state.readView(workspace.root)).tabs).toEqual([]);
});
