/** Times the steps of a job in the app, with the longest that the page stalls in each. */
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { launchChromium, startServing } from '../build/drive-app';
import { print } from '../main/cli/terminal';
import { SCRATCH } from './measure';

/** Runs in the page. The browser reports every task over 50 ms. */
function watchStalls(): void {
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries())
      sessionStorage.setItem('stall', String(Math.max(duration, Number(sessionStorage.getItem('stall')))));
  }).observe({ type: 'longtask' });
}

export async function step(page: Page, title: string, work: () => Promise<unknown>): Promise<void> {
  const start = performance.now();
  await work();
  const seconds = (performance.now() - start) / 1000;
  await page.waitForTimeout(100);
  const stall = await page.evaluate(() => {
    const longest = Number(sessionStorage.getItem('stall'));
    sessionStorage.removeItem('stall');
    return longest;
  });
  print(
    `${title.padEnd(44)}${seconds.toFixed(2).padStart(7)} s   longest stall ${stall ? stall.toFixed(0) : '< 50'} ms`,
  );
}

export async function inChromium(folder: string, use: (page: Page, url: string) => Promise<void>): Promise<void> {
  const browser = await launchChromium();
  const server = await startServing(['serve', folder], join(SCRATCH, 'home'));
  print(`Chromium ${browser.version()}`);
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(60_000);
    await page.addInitScript(watchStalls);
    await use(page, server.url);
  } finally {
    await Promise.all([browser.close(), server.kill()]);
  }
}
