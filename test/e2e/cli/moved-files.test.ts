/** The examples build to the same bytes after their files have been moved about. */
import { cpSync, readdirSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { surveyMove } from '../../../main/host/searched-folder';
import { FileWork } from '../../../main/service/file-work';
import { Workspace } from '../../../main/service/workspace';
import { cliFolder } from '../../support/cli';

it.each([
  ['pinball', 'project.dcsrom', 'dcs build', '.zip'],
  ['cartridge', 'project.xml', 'v32 pack', '.v32'],
  ['rhythm', 'recipe.json', 'ac7 build', '.AC7'],
])('the %s example', async (example, main, command, extension) => {
  vi.stubEnv('SOURCE_DATE_EPOCH', '1000000000');
  const folder = cliFolder();
  const root = folder.path('work');
  cpSync(`resources/examples/${example}`, root, { recursive: true });
  function build(path, output) {
    folder.succeed(command, path, '-o', `${output}/built${extension}`);
    return folder.read(`${output}/built${extension}`);
  }
  const before = build(`work/${main}`, 'before');

  const workspace = new Workspace(root, () => undefined);
  onTestFinished(() => workspace.close());
  const work = new FileWork(workspace, { root }, { run: async (_, input) => surveyMove(input) }, {});
  const others = readdirSync(root).filter((name) => name !== main);
  const steps = [
    others.map((from) => ({ from, to: `R&B's/é ${from}` })),
    [{ from: main, to: `deep/er/${main}` }],
    [{ from: "R&B's", to: 'deep/音' }],
  ];
  for (const moves of steps) expect((await work.move(moves, [], false)).findings).toEqual([]);

  expect(build(`work/deep/er/${main}`, 'after').equals(before)).toBe(true);
});
