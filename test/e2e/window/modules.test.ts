import { expect, it } from 'vitest';
import { describeFile, verifyFile } from '../../../core/formats/registry';
import { monoSound } from '../../../core/audio/sound';
import { writeWav } from '../../../core/audio/wav';
import { readXm, writeXm } from '../../../core/formats/xm/module';
import { renderXm } from '../../../core/formats/xm/render';
import { soundOf } from '../../../core/formats/xm/samples';
import { describeInChromium, eventually, openApp, withoutSilentEnds } from '../../support/app';
import { samplesOf } from '../../support/audio';
import { fixturesOf } from '../../support/fixtures';
import { makeSong } from '../../support/xm';

const FILES = fixturesOf('formats/xm');

describeInChromium('modules in the app', () => {
  it('shows and plays a MOD, an S3M and an IT file', async () => {
    const titles = { 'protracker.mod': 'MOD module', 'two-songs.s3m': 'S3M module', 'two-songs.it': 'IT module' };
    const app = await openApp(Object.fromEntries(Object.keys(titles).map((name) => [`work/${name}`, FILES[name]])));
    for (const [name, title] of Object.entries(titles)) {
      await app.treeItem(name).click();
      await app.text(title).waitFor();
      expect((await app.hear(() => app.button('Play').click())).length).toBeGreaterThan(20_000);
    }
  });

  it("shows the one of a module's songs that is chosen", async () => {
    const app = await openApp({ 'work/two-songs.it': FILES['two-songs.it'] });
    const { songs } = await describeFile({ bytes: FILES['two-songs.it'] });
    await app.treeItem('two-songs.it').click();
    await app.page.getByLabel('Song', { exact: true }).selectOption('Song 2');
    const length = async () => Number(await app.page.getByLabel('Position').getAttribute('aria-valuemax'));
    expect(songs[1].seconds).not.toBe(songs[0].seconds);
    await eventually(length).toBe(songs[1].seconds);
  });

  it('says that an XM file is a little short, and saves it whole', async () => {
    const app = await openApp({ 'work/short.xm': FILES['stripped.xm'].subarray(0, -4) });
    await app.treeItem('short.xm').click();
    await app.text(/because the file lacks its last 4 bytes/).waitFor();
    await app.page.getByLabel('Title').fill('Whole');
    await app.page.keyboard.press('Enter');
    await app.page.keyboard.press('Control+s');
    await eventually(() => app.home.read('work/short.xm').length).toBe(FILES['stripped.xm'].length);
    expect(await verifyFile({ bytes: new Uint8Array(app.home.read('work/short.xm')) })).toEqual([]);
  });

  it('plays an XM song with the samples that it is converted to', async () => {
    const app = await openApp({ 'work/song.xm': FILES['regular.xm'] });
    await app.treeItem('song.xm').click();
    const rendered = samplesOf(await renderXm(readXm(FILES['regular.xm'])));
    const left = rendered.filter((_, at) => at % 2 === 0).map((sample) => Math.round(sample * 32768));
    expect(await app.hear(() => app.button('Play').click())).toEqual(withoutSilentEnds(left));
  });

  it('solos a channel of an XM song, and replaces and trims a sample while the song plays on', async () => {
    const song = makeSong({ rows: 256, patterns: 3 }, (_, row, channel) =>
      channel === 0 && row % 4 === 0 ? [61, 1] : undefined,
    );
    song.instruments[0].header.set([0, 0, 64, 0, 20, 0, 48, 0], 129);
    song.instruments[0].header.set([2, 0, 1, 0, 0, 0, 0, 0, 0b011], 225);
    const tone = Float32Array.from({ length: 9000 }, (_, at) => Math.sin(at / 5) / 2);
    const app = await openApp({ 'work/song.xm': writeXm(song), 'desk/new.wav': writeWav(monoSound(tone, 8000)) });
    const { page, level } = app;
    const playingOrder = page.locator('[role=option][aria-current=true]');
    await app.treeItem('song.xm').click();
    await page
      .getByRole('img', { name: /^Volume envelope: 64 at tick 0, 48 at tick 20. Sustain at tick 20/ })
      .waitFor();
    await app.text('Loop 0 to 32').waitFor();

    await page.getByRole('application', { name: 'Pattern' }).focus();
    await app.text('channel 1: C-5, instrument 01 (Triangle)').waitFor();
    await app.press('Control+ArrowRight', 'Enter');
    await eventually(level).toBeGreaterThan(-40);
    await app.press('ArrowRight', 's');
    await eventually(level).toBe(-48);
    await app.button('Solo channel 1').click();
    await eventually(level).toBeGreaterThan(-40);

    await app.press('f', 'Control+Home');
    await app.text('Order 00, row 00').waitFor();
    await app.option(/^01\s*Triangle/).click();
    await app.choose(app.button('Replace sample 1'), 'desk/new.wav');
    await app.text(/^9,000 samples, 16-bit/).waitFor();
    await app.button('Edit sample 1').click();
    await app.fill('Start', '1000');
    await app.text(/^8,000 samples, 16-bit/).waitFor();
    expect(await playingOrder.getAttribute('aria-description')).toMatch(/^Order 0[12]/);
    await app.button('Stop').click();
    await playingOrder.waitFor({ state: 'detached' });
    expect(soundOf(readXm(await app.save('song.xm')).instruments[0].samples[0]).length).toBe(8000);
  });
});
