/** Measures re-theming a full game of 600 tracks, on the command line and in the set explorer. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Page } from 'playwright-core';
import { formatTable } from '../core/base/text/table';
import { print } from '../main/cli/terminal';
import { FULL_GAME, madeGame, madePack, type MadeFiles } from './game';
import { romsmith, SCRATCH } from './measure';
import { inChromium, step } from './steps';

const PACK_SOUNDS = 300;
const STEPPED_ROWS = 40;
const KEY_MILLISECONDS = 60;

const pathOf = (...parts: string[]): string => join(SCRATCH, 'retheme', ...parts);

function writeFiles(folder: string, files: MadeFiles): void {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(pathOf(folder, name)), { recursive: true });
    writeFileSync(pathOf(folder, name), contents);
  }
}

function runCommands(game: string): void {
  const script = pathOf('remix', 'project.dcsrom');
  const jobs: Readonly<Record<string, readonly string[]>> = {
    'List the tracks with info': ['info', game],
    [`Import a pack of ${PACK_SOUNDS} sounds`]: [
      'dcs',
      'import-pack',
      pathOf('pack'),
      '--prototype',
      game,
      '-o',
      pathOf('remix'),
    ],
    'Build it, with an empty cache': ['dcs', 'build', script],
    'Build it again': ['dcs', 'build', script],
    'Export the game as a pack': ['dcs', 'export-pack', game, '--as', 'altsound', '-o', pathOf('exported')],
  };
  const rows = Object.entries(jobs).map(([title, args]) => {
    const { seconds, mebibytes } = romsmith(...args);
    return [title, `${seconds.toFixed(1)} s`, mebibytes.toFixed(0)];
  });
  print(formatTable([['Job', 'Wall time', 'MiB'], ...rows]));
}

async function useExplorer(page: Page): Promise<void> {
  // A locator would look only twice a second by then, whereas this looks before each frame is drawn.
  const shows = (selector: string): Promise<unknown> =>
    page.waitForFunction((wanted) => document.querySelector(wanted), selector);
  await shows('[role=treeitem]');
  await step(page, 'Open, until the tracks show', async () => {
    await page.getByRole('treeitem', { name: 'game.zip' }).click();
    await shows('.tracks [role=option]');
  });
  await step(page, 'Then, until the waveforms show', () => shows('.tracks polygon:not([points=""])'));
  await page.locator('.tracks [role=option]').nth(1).click();
  await step(page, `Audition ${STEPPED_ROWS} rows, ${KEY_MILLISECONDS} ms apart`, async () => {
    for (let row = 0; row < STEPPED_ROWS; row++) await page.keyboard.press('ArrowDown', { delay: KEY_MILLISECONDS });
  });
  await step(page, 'Sort by loudness', () => page.getByLabel('Sort by loudness').click());
  await step(page, 'Type a search', () => page.getByLabel('Find in Tracks').pressSequentially('callout 12'));
  for (const title of ['Mute a track, until the room shows', 'Mute another']) {
    await page.locator('.tracks [role=option]:has-text("original")').first().click();
    await step(page, title, async () => {
      await page.getByRole('button', { name: 'Mute' }).click();
      await shows('.room .stale');
      await shows('.room .chips:not(.stale)');
    });
  }
}

export async function benchRetheme(): Promise<void> {
  writeFiles('source', madeGame(FULL_GAME));
  writeFiles('pack', madePack(FULL_GAME, PACK_SOUNDS));
  mkdirSync(pathOf('work'));
  const game = pathOf('work', 'game.zip');
  romsmith('dcs', 'build', pathOf('source', 'game.dcsrom'), '--no-cache', '-o', game);
  romsmith('dcs', 'names', game, '--from', pathOf('source', 'sounds.dat'));
  runCommands(game);
  await inChromium(pathOf('work'), async (page, url) => {
    await page.goto(url);
    await useExplorer(page);
  });
}
