/** Measures the time from a keystroke in a very large project until the timeline has been painted again. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { print } from '../main/cli/terminal';
import { median, SCRATCH } from './measure';
import { inChromium } from './steps';
import { STREAMS, TRACKS, writeProject } from './window';

const KEYS = 40;
/** The longer pauses let the analysis and the build of the whole script begin, so that keys arrive during those. */
const PAUSES_IN_MILLISECONDS = [120, 400, 1500];

/** It comes first in the script, so that each key moves the text of all the other tracks. */
const EDITED_TRACK = `Track Edited : 3000 channel 4 { Wait(1
    ) SetMixingLevel(channel 0, decrease $20, steps 300 ms);
    SetMixingLevel(100);
    Loop (4) { Play(Sound1); Queue(Cue0); Wait(stream - 10) WriteDataPort($81); Queue(Cue1); Wait(stream); }
    SetMixingLevel(channel 0, increase $20, steps 1 sec);
    Wait(2 sec);
}
`;

/**
 * Runs in the page. The line below the lanes gives the track's length, and changes in the task that draws them. A task
 * that an animation frame starts runs once that frame has been painted.
 */
function watchRedraws(): void {
  let pressedAt: number[] = [];
  window.addEventListener('keydown', ({ timeStamp }) => pressedAt.push(timeStamp), { capture: true });
  const noteDelays = (presses: readonly number[]): void => {
    const delays = presses.map((time) => ` ${performance.now() - time}`);
    sessionStorage.setItem('delays', (sessionStorage.getItem('delays') ?? '') + delays.join(''));
  };
  new MutationObserver(() => {
    const presses = pressedAt;
    pressedAt = [];
    requestAnimationFrame(() => setTimeout(() => noteDelays(presses)));
  }).observe(document.querySelector('[aria-label=Timeline] .summary')!, {
    subtree: true,
    childList: true,
    characterData: true,
  });
}

async function typeAndMeasure(page: Page, pause: number): Promise<void> {
  for (let count = 0; count < KEYS; count++) {
    await page.keyboard.press(count % 2 === 0 ? '5' : 'Backspace');
    await page.waitForTimeout(pause);
  }
  await page.waitForTimeout(1000);
  const noted = await page.evaluate(() => {
    const delays = sessionStorage.getItem('delays') ?? '';
    sessionStorage.removeItem('delays');
    return delays;
  });
  const delays = noted
    .split(' ')
    .slice(1)
    .map(Number)
    .sort((a, b) => a - b);
  if (delays.length !== KEYS) throw new Error(`The timeline followed ${delays.length} of ${KEYS} keys.`);
  const figures = { median: median(delays), '95%': delays[Math.ceil(KEYS * 0.95) - 1]!, longest: delays.at(-1)! };
  const columns = Object.entries(figures).map(([name, delay]) => `${name} ${delay.toFixed(0).padStart(4)} ms`);
  print(`${`${KEYS} keys, ${pause} ms apart`.padEnd(28)}${columns.join('   ')}`);
}

async function useTimeline(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await page.locator('[aria-label=Timeline] .summary', { hasText: 'Ends after' }).waitFor({ timeout: 300_000 });
  await page.locator('.code').click();
  await page.keyboard.press('Control+Home');
  await page.keyboard.press('End');
  // The script is analysed once more after its first build.
  await page.locator('.codelens-decoration', { hasText: '·' }).first().waitFor();
  await page.evaluate(watchRedraws);
  for (const pause of PAUSES_IN_MILLISECONDS) await typeAndMeasure(page, pause);
}

export async function benchTimeline(): Promise<void> {
  const folder = join(SCRATCH, 'timeline');
  const script = join(folder, 'project.dcsrom');
  writeProject(folder);
  writeFileSync(script, EDITED_TRACK + readFileSync(script, 'utf8'));
  print(`From a key to the painted timeline, with ${TRACKS} other tracks and ${STREAMS} streams of 1 s`);
  await inChromium(folder, useTimeline);
}
