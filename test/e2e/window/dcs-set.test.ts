import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { compareSets } from '../../../core/formats/dcs/mod/compare';
import { dcsFile, describeWithShared } from '../../support/outside';
import { readZip } from '../../../core/base/archives/zip';
import { openSet, play, wav } from '../../support/project';
import { rms, sine, wavSteps } from '../../support/signals';
import { describeInChromium, eventually, openApp, withoutSilentEnds } from '../../support/app';

describeWithShared("with DCSEncoder's sets", () =>
  describeInChromium('the set explorer', () => {
    const tour = () => dcsFile('roms/tour-1994.zip');

    async function openTour() {
      const app = await openApp({ 'work/game.zip': tour() });
      await app.treeItem('game.zip').click();
      return app;
    }

    it('plays a track and a stream of a set', async () => {
      const app = await openTour();
      await app.text('Language tour · DCS board, 1994 firmware').waitFor();
      const heard = await app.hear(() => app.option(/^\$0002/).click());
      expect(heard).toEqual(withoutSilentEnds(play(openSet(tour()), { 0: '0002' }).samples));
      await app.text('Wait(stream) WriteDataPort($81);').waitFor();
      await app.button('$006672').click();
      const stream = await app.hear(() => app.button('Play').click());
      const theirs = wavSteps(dcsFile('vectors/speech-1994-type0.wav'));
      expect(rms(stream) / rms(withoutSilentEnds(theirs))).toBeCloseTo(1, 1);
    });

    it('names tracks and streams, and keeps the names for a search and an extraction', async () => {
      const app = await openTour();
      await app.option(/^\$0002/).click();
      await app.field('Name').fill('<b>Ball saved');
      await app.press('Enter');
      await app.option(/<b>Ball saved/).waitFor();

      await app.button('$006672').click();
      await app.field('Name').fill('Voice');
      await app.press('Enter');
      await app.option(/Voice/).waitFor();
      await app.press('Control+Z');
      await app.option(/Voice/).waitFor({ state: 'detached' });
      await app.press('Control+Y');
      await app.option(/Voice/).waitFor();

      await app.page.reload();
      await app.treeItem('game.zip').click();
      await app.page.getByLabel('Find in Tracks').fill('voice');
      await eventually(() => app.page.getByRole('listbox', { name: 'Tracks' }).getByRole('option').count()).toBe(2);
      await app.button('Extract').click();
      await app.line('Stream Voice "streams/006672-Voice.dcs"').waitFor();
      await app.pad('$0002 BBallSaved').waitFor();
    });

    it('replaces a stream by a drop, says what to burn, compares, and shares the mod', async () => {
      const app = await openApp({
        'work/game.zip': tour(),
        'desk/one.wav': wav(sine(9600, 300)),
        'desk/two.wav': wav(sine(48000, 440, 0.3)),
      });
      const { page, home } = app;
      await app.treeItem('game.zip').click();
      await app.tab('Streams').click();
      for (const name of ['one', 'two']) {
        await app.drop([home.path(`desk/${name}.wav`)], app.option(/^\$006672/));
        await eventually(() => home.has('work/game mod.dcsrom') && String(home.read('work/game mod.dcsrom'))).toContain(
          `Stream One "sounds/${name}.wav" replaces $006672 (Loudness=match);`,
        );
      }
      await app.button('Script').click();
      const heard = await app.hear(() => app.pad('$0002 One').click());
      expect(heard.length).toBeGreaterThan(47900);
      await app.button('Build').click();
      await app.text('Verified, and saved as build/game mod.zip').waitFor();
      await app.text('Burn U2.').waitFor();
      const [download] = await Promise.all([page.waitForEvent('download'), app.button('Export as a patch').click()]);
      home.write('desk/patch.zip', readFileSync(await download.path()));

      await app.tab('game.zip').click();
      await app.button('Compare…').click();
      await app.option(/^game mod.zip/).click();
      await app.text('2 tracks different, 6 the same.').waitFor();
      await app.option(/\$0010 program and sound changed/).waitFor();
      await app.drop([home.path('desk/patch.zip')], app.text('2 tracks different'));
      await app.tab('game patched.zip').waitFor();
      const [built, patched] = ['build/game mod', 'game patched'].map((name) => openSet(home.read(`work/${name}.zip`)));
      expect(compareSets(built, patched).chips[0].change).toBe('same');
      expect(home.read('work/game.zip')).toEqual(Buffer.from(tour()));
    });

    it('opens loose chips, names the one that is missing, and notices it come', async () => {
      const [u2, u3, u4] = readZip(dcsFile('roms/many-chips-1995.zip'));
      const app = await openApp({ 'work/first.l1': u2.bytes, 'work/second': u3.bytes });
      await app.treeItem('second').click();
      await app.button(/faults$/).click();
      await app.text(/^Chip S4: .*no file matches/).waitFor();
      app.home.write('work/third.bin', u4.bytes);
      await app.button(/ ?1 fault$/).waitFor();
      await app.text(/crosses a 2,048-byte bank/).waitFor();
    });
  }),
);
