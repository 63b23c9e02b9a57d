/** Measures how the app in Chromium copes with a project far larger than any game's. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { monoSound } from '../core/audio/sound';
import { writeWav } from '../core/audio/wav';
import { SAMPLE_RATE } from '../core/formats/dcs/stream/frame';
import { print } from '../main/cli/terminal';
import { SCRATCH } from './measure';
import { inChromium, step } from './steps';

export const STREAMS = 1000;
export const TRACKS = 2000;
const TYPED = '// The quick brown fox jumps over the lazy dog.';
const KEY_MILLISECONDS = 120;

export function writeProject(folder: string): void {
  mkdirSync(join(folder, 'sounds'), { recursive: true });
  const streams = Array.from({ length: STREAMS }, (_, n) => {
    const samples = Float32Array.from(
      { length: SAMPLE_RATE },
      (_, i) => Math.sin((i * (n + 50)) / 2000) * Math.exp(-i / 9000) * 0.4,
    );
    writeFileSync(join(folder, 'sounds', `${n}.wav`), writeWav(monoSound(samples, SAMPLE_RATE)));
    return `Stream Sound${n} "sounds/${n}.wav";`;
  });
  const tracks = Array.from(
    { length: TRACKS },
    (_, n) =>
      `Track Cue${n} : ${n} channel ${n % 4} {\n    SetMixingLevel(100);\n    Play(Sound${n % STREAMS});\n    Wait(stream);\n}\n`,
  );
  writeFileSync(join(folder, 'project.dcsrom'), [...streams, ...tracks].join('\n'));
}

async function useStudio(page: Page, url: string): Promise<void> {
  const { keyboard } = page;
  const shows = (selector: string): Promise<void> => page.locator(selector).first().waitFor();
  const showPane = async (name: string, sign: string): Promise<void> => {
    await page.locator(`.side [role=tab]:has-text("${name}")`).click();
    await shows(sign);
  };
  await step(page, 'Open, until the pads show', () => page.goto(url).then(() => shows('.pad')));
  await step(page, 'First build, with an empty cache', () => showPane('Chips', '.chip .part'));
  await step(page, 'Show the streams', () => showPane('Streams', '.stream'));
  await step(page, 'Show the board', () => showPane('Board', '.pad'));
  await step(page, 'From a pad to sound', () =>
    page
      .locator('.pad')
      .first()
      .click()
      .then(() => shows('.pad.running')),
  );
  await page.locator('.code').click();
  await keyboard.press('Control+End');
  await step(page, `Type ${TYPED.length} keys, ${KEY_MILLISECONDS} ms apart`, () =>
    keyboard.type(`${TYPED}\n`, { delay: KEY_MILLISECONDS }),
  );
  await step(page, 'From a mistake to its mark', () =>
    keyboard.insertText('Oops;').then(() => shows('footer svg.error')),
  );
  await step(page, 'From its correction to sound', async () => {
    await keyboard.press('Control+Shift+K');
    await page.locator('.pad').first().click();
    await shows('.pad.running');
  });
  await page.locator('.code').click();
  await keyboard.press('Control+End');
  await keyboard.insertText('\nTrack 3000 channel 0 { Play');
  await step(page, 'Complete a stream name', () => keyboard.type('(').then(() => shows('.suggest-widget .focused')));
}

export async function benchWindow(): Promise<void> {
  const folder = join(SCRATCH, 'large');
  writeProject(folder);
  print(`${TRACKS} tracks, ${STREAMS} streams of 1 s`);
  await inChromium(folder, useStudio);
}
