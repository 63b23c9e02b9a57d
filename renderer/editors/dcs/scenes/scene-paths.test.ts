import { expect, it } from 'vitest';
import { findNamedScript, findNearestScript, projectNamedIn } from './scene-paths';

const SCRIPTS = ['top.dcsrom', 'game/project.dcsrom', 'gamer/other.dcsrom'];

it('finds the script that a scene names, however its path is spelt', () => {
  const named = projectNamedIn('Scene 1\nproject "..\\.\\Project.DCSROM" // ours');
  expect(findNamedScript('game/scenes/a.dcsscene', named, SCRIPTS)).toBe('game/project.dcsrom');
  expect(findNamedScript('a.dcsscene', '../top.dcsrom', SCRIPTS)).toBeUndefined();
  expect(findNamedScript('a.dcsscene', 'gone.dcsrom', SCRIPTS)).toBeUndefined();
});

it('finds the nearest script above a scene', () => {
  expect(findNearestScript('game/scenes/a.dcsscene', SCRIPTS)).toBe('game/project.dcsrom');
  expect(findNearestScript('games/a.dcsscene', SCRIPTS)).toBe('top.dcsrom');
  expect(findNearestScript('a.dcsscene', SCRIPTS.slice(1))).toBeUndefined();
});
