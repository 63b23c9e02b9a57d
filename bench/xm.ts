/** Measures how soon an XM song sounds and falls silent in the app, and how quickly a large pattern is drawn. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { CELL_SIZE } from '../core/formats/xm/cells';
import { ORDERS_OFFSET, readXm, SongHeader, withFields, writeXm, type XmModule } from '../core/formats/xm/module';
import { print } from '../main/cli/terminal';
import { SCRATCH, SHARED } from './measure';
import { inChromium } from './steps';

const SONG = 'adpcm-lucifer.xm';
const RUNS = 9;
const CHANNELS = 32;
const ROWS = 256;

/** Gives a song one pattern of the largest usual size, with every field of every cell filled. */
function withFullPattern(module: XmModule): XmModule {
  const data = new Uint8Array(ROWS * CHANNELS * CELL_SIZE);
  for (let cell = 0; cell < ROWS * CHANNELS; cell++)
    data.set([37 + (cell % 29), 1 + (cell % 7), 0x11 + (cell % 13), [1, 4, 8, 10][cell % 4]!, 1], cell * CELL_SIZE);
  const header = withFields(new Uint8Array(9), [[0, 4], 9], [[5, 2], ROWS], [[7, 2], data.length]);
  const songHeader = withFields(
    module.header,
    [SongHeader.channels, CHANNELS],
    [SongHeader.patterns, 1],
    [SongHeader.songLength, 1],
    [SongHeader.restart, 0],
    [[ORDERS_OFFSET, 1], 0],
  );
  return { ...module, header: songHeader, patterns: [{ rows: ROWS, header, data }], trailer: new Uint8Array(0) };
}

/** Runs in the page, and keeps the node that leads to the speakers. */
function keepOutput(): void {
  const { AnalyserNode: Original } = window;
  window.AnalyserNode = class extends Original {
    constructor(context: BaseAudioContext, options?: AnalyserOptions) {
      super(context, options);
      Object.assign(window, { output: this });
    }
  };
}

/** Clicks elements, each as soon as it can be, and returns the time until the latest buffer has sound or has none. */
function timeClicks(page: Page, selectors: readonly string[], until: 'sound' | 'silence'): Promise<number> {
  return page.evaluate(
    async ({ selectors, until }) => {
      const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
      const samples = new Float32Array(1024);
      const start = performance.now();
      for (const selector of selectors) {
        while (!document.querySelector(selector)) await pause();
        document.querySelector<HTMLElement>(selector)!.click();
      }
      for (;;) {
        (window as { output?: AnalyserNode }).output?.getFloatTimeDomainData(samples);
        const hasSound = samples.subarray(-128).some((sample) => Math.abs(sample) > 1e-4);
        if (hasSound === (until === 'sound')) return performance.now() - start;
        await pause();
      }
    },
    { selectors, until },
  );
}

/** Moves down by a row in every frame, and returns the time that each frame takes. */
function timeRows(page: Page): Promise<number[]> {
  return page.locator('[aria-label=Pattern]:visible').evaluate(async (grid, count) => {
    const times: number[] = [];
    for (let row = 0; row < count; row++) {
      const start = performance.now();
      grid.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowDown' }));
      await new Promise(requestAnimationFrame);
      times.push(performance.now() - start);
    }
    return times;
  }, ROWS / 4);
}

function printTimes(title: string, times: readonly number[]): void {
  const sorted = times.toSorted((a, b) => a - b);
  const median = sorted[sorted.length >> 1]!;
  print(`${title.padEnd(44)}${median.toFixed(0).padStart(5)} ms   longest ${sorted.at(-1)!.toFixed(0)} ms`);
}

async function useSongs(page: Page, url: string): Promise<void> {
  const fileAt = (index: number): string => `[role=treeitem][data-index="${index}"]`;
  const mute = '[aria-label="Mute channel 1"]';
  await page.addInitScript(keepOutput);
  await page.goto(url);
  const play = page.getByRole('button', { name: 'Play', exact: true });
  await play.evaluate((button) => (button.id = 'play'));
  // A page may only sound after a real click.
  await page.locator('footer').last().click();
  printTimes('From opening the first song to sound', [await timeClicks(page, [fileAt(0), '#play:enabled'], 'sound')]);
  await page.getByRole('button', { name: 'Solo channel 1', exact: true }).click();
  const times = { play: [] as number[], mute: [] as number[] };
  for (let run = 0; run < RUNS; run++) {
    await page.keyboard.press('Control+Shift+Enter');
    await page.waitForTimeout(200);
    await page.keyboard.press('Control+Home');
    times.play.push(await timeClicks(page, ['#play'], 'sound'));
    await page.waitForTimeout(200);
    await timeClicks(page, [], 'sound');
    times.mute.push(await timeClicks(page, [mute], 'silence'));
    await page.locator(mute).click();
  }
  await page.keyboard.press('Control+Shift+Enter');
  printTimes('From Play to sound', times.play);
  printTimes('From Mute to silence', times.mute);
  await page.locator(fileAt(1)).click();
  await page.getByRole('button', { name: `Mute channel ${CHANNELS}` }).waitFor();
  printTimes(`A frame of ${CHANNELS} full channels by ${ROWS} rows`, await timeRows(page));
}

export async function benchXm(): Promise<void> {
  const folder = join(SCRATCH, 'xm');
  const bytes = new Uint8Array(readFileSync(join(SHARED, 'formats/xm/samples', SONG)));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, SONG), bytes);
  writeFileSync(join(folder, 'full.xm'), writeXm(withFullPattern(readXm(bytes))));
  await inChromium(folder, useSongs);
}
