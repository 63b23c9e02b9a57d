/** File > Convert, and the check that every file passes before an editor writes it. */
import { expect, it } from 'vitest';
import { convert } from '../../../core/formats/conversion';
import { describeFile } from '../../../core/formats/registry';
import { readModule } from '../../../core/formats/tbm/read';
import { writeModule } from '../../../core/formats/tbm/write';
import { describeInChromium, openApp } from '../../support/app';
import { fixture } from '../../support/fixtures';

const MODULE = fixture('formats/tbm', 'revision-2.tbm');

describeInChromium('converting', () => {
  const infoOf = (app, name) => describeFile({ bytes: new Uint8Array(app.home.read(`work/${name}`)) });

  it('takes options as they are typed, refuses a wrong one in place, and keeps them through a change of mind', async () => {
    const app = await openApp({ 'work/tones.wav': fixture('audio', 'tones.wav'), 'work/tones.dcs': 'Mine' });
    await app.treeItem('tones.wav').click();
    await app.button('Convert…').click();
    await app.field('Convert to').selectOption('.dcs');
    await app.field('Format').selectOption('1993b');
    await app.fill('Bit rate', '64,5kbps');
    await app.text(/^Bit rate is wrong: .*decimal comma/).waitFor();

    await app.field('Convert to').selectOption('.wv');
    expect(await app.field('Bit rate').count()).toBe(0);
    await app.field('Convert to').selectOption('.dcs');
    expect(await app.field('Bit rate').inputValue()).toBe('64,5kbps');
    await app.fill('Bit rate', '64kbps');
    await app.text(/^Saved as tones 2.dcs/).waitFor();

    const expected = await convert({ bytes: fixture('audio', 'tones.wav') }, '.dcs', {
      format: '1993b',
      bitRate: 64_000,
    });
    expect(new Uint8Array(app.home.read('work/tones 2.dcs'))).toEqual(expected.bytes);
    expect(app.home.text('work/tones.dcs')).toBe('Mine');
  });

  it("offers only the formats and options that suit the file, from any editor's File menu", async () => {
    const app = await openApp({ 'work/bank.wopl': fixture('formats/wopl', 'version-3.wopl') });
    await app.treeItem('bank.wopl').click();
    await app.tab('bank.wopl').waitFor();
    await app.command('Convert…');
    await app.field('Convert to').selectOption('.wopl');
    expect(await app.field('Convert to').locator('option').allTextContents()).toHaveLength(10);
    await app.fill('To version', '2');
    await app.text(/^Saved as bank 2.wopl/).waitFor();
    expect(await infoOf(app, 'bank 2.wopl')).toMatchObject({ version: 2 });
  });

  it('asks before it saves a file with a new fault', async () => {
    // No edit can make this fault. It is no news while the file has it too, and becomes news when that is mended.
    const module = readModule(MODULE);
    const faulty = writeModule({ ...module, songs: [{ ...module.songs[0], rowsPerBeat: 8, rowsPerMeasure: 4 }] });
    const app = await openApp({ 'work/song.tbm': faulty });
    await app.treeItem('song.tbm').click();
    await app.tab('Song').click();
    await app.fill('Title', 'Once');
    expect(readModule(await app.save('song.tbm')).songs[0].rowsPerBeat).toBe(8);

    await app.fill('Title', 'Twice');
    app.home.write('work/song.tbm', MODULE);
    await app.press('Control+s');
    await app.text('song.tbm may be faulty').waitFor();
    await app.button('Cancel').click();
    expect(new Uint8Array(app.home.read('work/song.tbm'))).toEqual(MODULE);
  });
});
