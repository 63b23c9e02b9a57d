import { expect, it } from 'vitest';
import { describeFile, verifyFile } from '../../../core/formats/registry';
import { describeInChromium, eventually, openApp } from '../../support/app';
import { fixturesOf } from '../../support/fixtures';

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
});
