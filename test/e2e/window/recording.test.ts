/** Chromium's fake microphone plays a file of ours over and over, from the moment that it is opened. */
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { secondsIn } from '../../../core/audio/sound';
import { readWav } from '../../../core/audio/wav';
import { describeFile, readSound } from '../../../core/formats/registry';
import { describeInChromium, eventually, openApp } from '../../support/app';
import { wav } from '../../support/project';
import { noise, wavSteps } from '../../support/signals';

const RATE = 44100;
const WORD_LENGTH = 0.6 * RATE;
/** Noise is what a suppressor would take out, and no two stretches of it are alike. */
const SPOKEN = new Float32Array(3 * RATE);
SPOKEN.set(noise(WORD_LENGTH, 0.4), RATE);
const SPOKEN_WAV = wav(SPOKEN, RATE);
const SPOKEN_PATH = join(tmpdir(), `romsmith-microphone-${process.pid}.wav`);
const FLAGS = [
  '--use-fake-device-for-media-stream',
  '--use-fake-ui-for-media-stream',
  `--use-file-for-fake-audio-capture=${SPOKEN_PATH}`,
];
const SCRIPT = '// My game\n';

/** This runs in the page. It notes the tracks that are opened, and refuses with the error that `refusal` names. */
function watchMicrophones() {
  const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  window.tracks = [];
  navigator.mediaDevices.getUserMedia = async (constraints) => {
    if (window.refusal) throw new DOMException('Refused.', window.refusal);
    const stream = await open(constraints);
    window.tracks.push(...stream.getTracks());
    return stream;
  };
}

async function openStudio(files = {}) {
  const app = await openApp({ 'work/project.dcsrom': SCRIPT, ...files });
  const { page } = app;
  await app.line('My game').waitFor();
  await page.evaluate(watchMicrophones);
  const waitForLevel = (isLoud) =>
    page.waitForFunction(
      (isLoud) => Number(document.querySelector('[aria-label="Input level"]')?.ariaValueNow ?? -60) > -20 === isLoud,
      isLoud,
    );
  const dialog = page.getByRole('dialog', { name: /^Record a/ });
  return {
    ...app,
    dialog,
    waitForLevel,
    takes: dialog.getByRole('listbox', { name: 'Takes' }).getByRole('option'),
    trackStates: () => page.evaluate(() => window.tracks.map(({ kind, readyState }) => `${kind} ${readyState}`)),
    /** Records one whole word, with silence on both sides. */
    async recordWord() {
      await waitForLevel(true);
      await waitForLevel(false);
      await app.press('r');
      await waitForLevel(true);
      await waitForLevel(false);
      await app.press('r');
      await dialog.getByRole('button', { name: 'Record' }).waitFor();
    },
  };
}

/** Returns the share of the word that is in the take unchanged. A busy computer may drop a buffer of the fake device. */
function shareThatMatches(take) {
  const word = wavSteps(SPOKEN_WAV).subarray(RATE, RATE + WORD_LENGTH);
  const stretches = Array.from({ length: WORD_LENGTH / 147 }, (_, index) =>
    word.subarray(index * 147, (index + 1) * 147),
  );
  let from = 0;
  const found = stretches.filter((stretch) => {
    // Chromium scales positive samples by 32,767, which moves them by less than one step.
    const isAt = (start) => stretch.every((sample, at) => Math.abs(sample - take[start + at]) < 1);
    for (let start = from; start < take.length; start++) {
      if (!isAt(start)) continue;
      from = start + stretch.length;
      return true;
    }
    return false;
  });
  return found.length / stretches.length;
}

describeInChromium(
  'the recorder',
  () => {
    beforeAll(() => writeFileSync(SPOKEN_PATH, SPOKEN_WAV));
    afterAll(() => rmSync(SPOKEN_PATH));

    it('saves a take whole and unprocessed, and adds it as a callout that the script cuts', async () => {
      const app = await openStudio({ 'work/sounds/Jackpot.wav': 'This is taken.' });
      const { page, home } = app;
      const { headers } = await fetch(app.server.url);
      expect(headers.get('permissions-policy')).toBe('microphone=(self), camera=(), display-capture=()');
      await app.command('Record a Callout');
      await app.recordWord();
      await eventually(() => app.takes.allTextContents()).toEqual([expect.stringMatching(/Take 1.*peak -8 dB/)]);

      await app.takes.click({ button: 'right' });
      await page.getByRole('menuitem', { name: 'Delete the Take' }).click();
      await app.text('Your takes will be listed here.').waitFor();
      await app.press('Control+z');
      await app.takes.waitFor();
      await page.evaluate(() => (window.heard = []));
      await app.press('Space');
      await page.waitForFunction(() => window.heard.some(Boolean));
      await page.evaluate(axe.source);
      expect((await page.evaluate(() => window.axe.run('dialog'))).violations).toEqual([]);

      await app.fill('Name', 'Jackpot');
      await app.dialog.waitFor({ state: 'detached' });
      expect(await app.trackStates()).toEqual(['audio ended']);
      expect(home.read('work/sounds/Jackpot.wav').toString()).toBe('This is taken.');
      const saved = new Uint8Array(home.read('work/sounds/Jackpot 2.wav'));
      expect(readWav(saved)).toMatchObject({ sampleRate: RATE, channelCount: 1, encoding: '24-bit integer' });
      const samples = wavSteps(saved);
      expect(shareThatMatches(samples)).toBeGreaterThan(0.9);

      const script = Buffer.from(await app.save('project.dcsrom')).toString();
      const stream = /^Stream Jackpot2 "sounds\/Jackpot 2.wav" \(Start=(\d+) ms, End=(\d+) ms\);$/m.exec(script);
      const millisecondsAt = (sample) => (sample * 1000) / RATE;
      expect(Math.abs(millisecondsAt(samples.findIndex(Boolean)) - 30 - stream[1])).toBeLessThan(6);
      expect(Math.abs(millisecondsAt(samples.findLastIndex(Boolean)) + 100 - stream[2])).toBeLessThan(6);
      expect(script).toContain('Track Jackpot2 : $0200 channel 3 {');

      await app.press('Control+b');
      await eventually(() => readdirSync(home.path('work'), { recursive: true })).toContain('build/project.zip');
      const { streams } = await describeFile({ bytes: new Uint8Array(home.read('work/build/project.zip')) });
      expect(streams[0].seconds).toBeCloseTo((stream[2] - stream[1]) / 1000, 1);
      await app.command('Undo');
      expect(Buffer.from(await app.save('project.dcsrom')).toString()).toBe(SCRIPT);
    });

    it('explains a refusal, keeps a take that is cut short, and asks before it is lost', async () => {
      const app = await openStudio();
      const { page } = app;
      await page.evaluate(() => (window.refusal = 'NotAllowedError'));
      await app.command('Record a Callout');
      await app.text('Romsmith is not allowed to use the microphone.').waitFor();
      await page.evaluate(() => (window.refusal = undefined));
      await app.button('Try again').click();
      await app.button('Record').click();
      await app.waitForLevel(true);
      await page.evaluate(() => window.tracks[0].dispatchEvent(new Event('ended')));
      await app.text('The take is kept up to that moment.').waitFor();
      await app.field('Input').selectOption('Fake Audio Input 2');
      await eventually(app.trackStates).toEqual(['audio ended', 'audio live']);

      const question = page.getByRole('dialog', { name: 'Discard 1 take?' });
      for (let count = 0; count < 3; count++) {
        await app.press('Escape');
        await question.waitFor();
        await app.press('Escape');
        await question.waitFor({ state: 'detached' });
        await app.takes.waitFor();
      }
      await app.button('Close').click();
      await app.button('Discard').click();
      await eventually(app.trackStates).toEqual(['audio ended', 'audio ended']);
      await app.idle();
      expect(readdirSync(app.home.path('work'))).not.toContain('sounds');
    });

    it('gives an FZ bank the part that is kept, and saves the whole take too', async () => {
      const app = await openStudio();
      await app.newFile('Casio FZ Bank');
      await app.button('Create').click();
      await app.button('Add sounds…').waitFor();
      await app.command('Record a Sound');
      await app.recordWord();
      await app.field('End (ms)').waitFor();
      const kept = (await app.field('End (ms)').inputValue()) - (await app.field('Start (ms)').inputValue());
      await app.dialog.getByLabel('Name').fill('Hiss');
      await app.button('Add').click();
      await app.text('Added as Hiss (whole).wav').waitFor();
      await app.press('Escape');
      await app.dialog.waitFor({ state: 'detached' });
      const voice = await readSound({ bytes: await app.save('bank.fzb') });
      expect(secondsIn(voice)).toBeCloseTo(kept / 1000, 1);
      expect(secondsIn(readWav(app.home.read('work/sounds/Hiss (whole).wav')))).toBeGreaterThan(kept / 1000);
    });
  },
  FLAGS,
);
