/**
 * Makes the manual's pictures in docs/images, one of each editor. Name some on the command line to make only those.
 * Controls are found by role and label, as a user finds them, so that a change of markup does not break this.
 */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { launchChromium, startServing } from './drive-app';
import { toPalettePng } from './palette-png';
import { makeScreenshotFiles } from './screenshot-files';

const VIEWPORT = { width: 1280, height: 760 };
const USUAL_PALETTE_SIZE = 96;
/** Canvases, meters and syntax colours have no role to wait for, so they get this long to be drawn. */
const DRAWING_MS = 1200;

interface Picture {
  readonly name: string;
  /** A smaller palette keeps a picture with much fine detail small. */
  readonly paletteSize?: number;
  /** Brings the editor to what the picture shows, from a window with no file open. */
  readonly arrange: (page: Page) => Promise<void>;
}

type Role = Parameters<Page['getByRole']>[0];

const control = (page: Page, role: Role, name: string | RegExp): Locator =>
  page.getByRole(role, { name, exact: typeof name === 'string' }).first();

async function runCommand(page: Page, name: string): Promise<void> {
  await page.keyboard.press('ControlOrMeta+Shift+P');
  await page.getByRole('dialog').getByRole('combobox').fill(name);
  await page.keyboard.press('Enter');
}

/** Opens a file by way of its folders in the list of files, which then shows where it is. */
async function openFile(page: Page, path: string): Promise<void> {
  for (const name of path.split('/')) await control(page, 'treeitem', name).click();
  await control(page, 'tab', basename(path)).waitFor();
}

/** A running job has a button in the status bar that cancels it. */
const waitForJobs = (page: Page): Promise<void> => control(page, 'button', /^Cancel /).waitFor({ state: 'hidden' });

async function connectSimulator(page: Page, title: string): Promise<void> {
  await runCommand(page, 'MIDI Devices');
  await control(page, 'button', new RegExp(`^Try the ${title}`)).click();
  await control(page, 'listbox', 'Pages').waitFor();
}

const PICTURES: readonly Picture[] = [
  {
    name: 'welcome',
    arrange: (page) => control(page, 'button', /^New DCS project/).waitFor(),
  },
  {
    name: 'studio',
    async arrange(page) {
      await openFile(page, 'pinball/project.dcsrom');
      await control(page, 'option', /MainTheme/).click();
      await page
        .getByRole('group', { name: 'Transport' })
        .getByRole('button', { name: 'Stop', disabled: false })
        .waitFor();
      await waitForJobs(page);
      await page.waitForTimeout(DRAWING_MS);
      await control(page, 'option', /JackpotScored/).click();
    },
  },
  {
    name: 'stream',
    paletteSize: 20,
    async arrange(page) {
      await openFile(page, 'pinball/project.dcsrom');
      await control(page, 'tab', 'Streams').click();
      await control(page, 'option', /^Jackpot/).click();
      await page.getByRole('button', { name: 'Play', exact: true, disabled: false }).waitFor();
    },
  },
  {
    name: 'set',
    async arrange(page) {
      await openFile(page, 'game.zip');
      await control(page, 'option', /^\$0200/).click();
      const choosing = page.waitForEvent('filechooser');
      await control(page, 'button', 'Replace…').click();
      await (await choosing).setFiles('resources/examples/pinball/sounds/spinner.wav');
      await page.getByText('Burn S2').waitFor();
    },
  },
  {
    name: 'sound',
    async arrange(page) {
      await openFile(page, 'pinball/sounds/jackpot.wav');
      await page.getByRole('button', { name: 'Play', exact: true, disabled: false }).waitFor();
    },
  },
  {
    name: 'xm',
    async arrange(page) {
      await openFile(page, 'song.xm');
      await page.getByRole('button', { name: 'Play', exact: true, disabled: false }).click();
    },
  },
  {
    name: 'cartridge',
    async arrange(page) {
      await openFile(page, 'cartridge/project.xml');
      await control(page, 'tab', /^Textures/).click();
    },
  },
  {
    name: 'card',
    arrange: (page) => openFile(page, 'saves.memc'),
  },
  {
    name: 'opl3',
    async arrange(page) {
      await openFile(page, 'opl3/project.wopl');
      await control(page, 'region', 'Operator 2').waitFor();
    },
  },
  {
    name: 'tracker',
    async arrange(page) {
      await openFile(page, 'tracker/project.tbm');
      // The cursor's row is in the middle of the view, so at row 0 the upper half would be empty.
      await page.getByRole('application').press('PageDown');
    },
  },
  {
    name: 'rhythm',
    async arrange(page) {
      await openFile(page, 'rhythm/project.AC7');
      await control(page, 'button', /^Variation 1, Bass/).click();
    },
  },
  {
    name: 'fz',
    async arrange(page) {
      await openFile(page, 'pinball.fzb');
      await control(page, 'option', /Voice 1/).click();
    },
  },
  {
    name: 'librarian',
    async arrange(page) {
      await openFile(page, 'vt-4.syx');
      await control(page, 'option', /Dalek/).click();
    },
  },
  {
    name: 'device',
    arrange: (page) => connectSimulator(page, 'CZ-101'),
  },
  {
    name: 'midi',
    async arrange(page) {
      await connectSimulator(page, 'J-9000');
      await openFile(page, 'rhythm/project.AC7');
      await control(page, 'button', 'MIDI').click();
      await control(page, 'button', 'Play').click();
      await page.waitForTimeout(DRAWING_MS);
    },
  },
];

async function takePicture(page: Page, { name, paletteSize = USUAL_PALETTE_SIZE, arrange }: Picture): Promise<void> {
  await page.getByRole('navigation', { name: 'Files' }).waitFor();
  await arrange(page);
  await waitForJobs(page);
  await page.mouse.move(0, VIEWPORT.height - 1);
  await page.waitForTimeout(DRAWING_MS);
  const png = toPalettePng(await page.screenshot(), paletteSize);
  writeFileSync(`docs/images/${name}.png`, png);
  process.stdout.write(`docs/images/${name}.png: ${Math.round(png.length / 1000)} KB\n`);
}

const wanted = process.argv.slice(2);
const home = mkdtempSync(join(tmpdir(), 'romsmith-'));
const folder = join(home, 'Examples');
const browser = await launchChromium();
try {
  makeScreenshotFiles(folder, home);
  for (const picture of PICTURES.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
    // Each picture has preferences of its own, so that no tab or port is remembered from the one before.
    const server = await startServing(['serve', folder], join(home, picture.name));
    const page = await browser.newPage({ viewport: VIEWPORT, colorScheme: 'dark' });
    try {
      await page.goto(server.url);
      await takePicture(page, picture);
    } finally {
      await page.close();
      await server.kill();
    }
  }
} finally {
  await browser.close();
  rmSync(home, { recursive: true });
}
