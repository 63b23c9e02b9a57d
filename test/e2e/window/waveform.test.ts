import { expect, it } from 'vitest';
import { plainShape, withLevels } from '../../../core/audio/shape';
import { readWav } from '../../../core/audio/wav';
import { readDump } from '../../../core/formats/fz/dump';
import { shapeOfVoice } from '../../../core/formats/fz/shape';
import { readXm } from '../../../core/formats/xm/module';
import { shapeOfSample } from '../../../core/formats/xm/shape';
import { describeInChromium, eventually, openApp, withoutSilentEnds } from '../../support/app';
import { fixture } from '../../support/fixtures';
import { wav } from '../../support/project';
import { tune, wavSteps } from '../../support/signals';

const TUNE = wav(tune(31250));
const TRACK = 'Track 1 channel 0 { Play(Theme, repeat forever); Wait(forever); }';

const valueOf = (app, label) => eventually(() => app.field(label).inputValue());

describeInChromium('the waveform editor', () => {
  it("plays a sound's edits, keeps them over a rename and a restart, and takes them into a copy and a conversion", async () => {
    const first = await openApp({ 'work/take.wav': TUNE });
    await first.treeItem('take.wav').click();
    await first.fill('Selection start', '0.2');
    await first.fill('Selection end', '600 ms');
    await first.field('Position').focus();
    await first.press('Alt+T');
    await first.fill('Fade in', '1000 samples');
    await first.drag(first.field('Gain handle'), 0, 40);
    await valueOf(first, 'Gain').toMatch(/^-\d/);
    await first.press('Control+z');
    await valueOf(first, 'Gain').toBe('0 dB');

    await first.field('End handle').hover();
    await first.page.mouse.down();
    await first.page.mouse.move(700, 400);
    await valueOf(first, 'End').not.toBe('0.600');
    await first.press('Escape');
    await first.page.mouse.up();
    await valueOf(first, 'End').toBe('0.600');
    await first.command('Rename This File');
    await first.page.getByRole('dialog').getByRole('textbox').fill('tune.wav');
    await first.press('Enter');
    await first.tab('tune.wav').waitFor();
    await valueOf(first, 'End').toBe('0.600');
    await first.crash();

    const app = await openApp({}, first.home);
    await valueOf(app, 'Start').toBe('0.200');
    const shape = { ...plainShape(31250), start: 6250, end: 18750, fadeIn: 1000 };
    const wanted = withLevels(Int16Array.from(wavSteps(TUNE)), shape).slice(6250, 18750);
    const heard = await app.hear(() => app.button('Play').click());
    expect(heard.slice(-11_000)).toEqual(withoutSilentEnds(wanted).slice(-11_000));
    await app.button('Save a copy').click();
    await app.text('Saved as tune edited.wav.').waitFor();
    await app.button('Convert…').click();
    await app.field('Convert to').selectOption('.wav');
    await app.button('Convert').click();
    await app.text('Saved as tune edited 2.wav.').waitFor();
    for (const name of ['tune edited.wav', 'tune edited 2.wav'])
      expect(Int16Array.from(wavSteps(new Uint8Array(app.home.read(`work/${name}`))))).toEqual(wanted);
    expect(readWav(new Uint8Array(app.home.read('work/tune.wav'))).pcm.bytes).toEqual(readWav(TUNE).pcm.bytes);

    await app.button('As DCS').click();
    await app.text('Encoded, to 15.6 kHz').waitFor();
    await valueOf(app, 'End').toBe('0.600');
  });

  it("writes a stream's handles into the script, and a sound's edits when it is sent there", async () => {
    const script = `Stream Theme "tune.wav" (Gain=-3dB /* soft */); ${TRACK}`;
    const app = await openApp({ 'work/tune.wav': TUNE, 'work/project.dcsrom': script });
    await app.tab('Streams').click();
    await app.option(/^Theme/).click();
    await app.fill('Loop start', '0.2');
    await app.field('Gain handle').focus();
    await app.press('Shift+ArrowDown');
    await app.drag(app.field('Start handle'), 60, 0);
    async function savedScript() {
      await app.press('Control+s');
      return app.home.read('work/project.dcsrom').toString();
    }
    await eventually(savedScript).toMatch(/\(Gain=-4dB, LoopStart=200 ms, Start=[\d.]+ ms \/\* soft/);
    await app.press('Control+z');
    await valueOf(app, 'Start').toBe('0.000');
    await valueOf(app, 'Gain').toBe('-4 dB');
    expect((await app.hear(() => app.button("Play the Loop's Seam").click())).length).toBeGreaterThan(60_000);

    await app.treeItem('tune.wav').click();
    await app.fill('End', '0.5');
    await app.button('Send to…').click();
    await app.option('project.dcsrom').click();
    await app.button('Add 1 sound').click();
    await app.line('Stream Tune "tune.wav" (End=500 ms);').waitFor();
  });

  it('selects, zooms and scrolls as other sound editors do, and plays the selection', async () => {
    const app = await openApp({ 'work/tune.wav': TUNE });
    const scrolled = () => eventually(() => app.field('Scroll the waveform').getAttribute('aria-valuenow'));
    await app.treeItem('tune.wav').click();
    await app.field('Unit of time').selectOption('Samples');
    await app.field('Position').click({ position: { x: 200, y: 200 } });
    await app.field('Position').click({ position: { x: 400, y: 200 }, modifiers: ['Shift'] });
    const start = Number(await app.field('Selection start').inputValue());
    const end = Number(await app.field('Selection end').inputValue());
    const steps = wavSteps(TUNE);
    for (const edge of [start, end]) expect(steps[edge - 1] * steps[edge]).toBeLessThanOrEqual(0);
    expect(await app.hear(() => app.press('Space'))).toEqual(withoutSilentEnds(steps.slice(start, end)));

    await app.press('Control+e');
    await scrolled().not.toBe('0');
    await app.drag(app.field('Scroll the waveform').locator('div'), -300, 0);
    await scrolled().toBe('0');
    await app.press('Control+f');
    await app.field('Position').hover();
    await app.page.mouse.wheel(0, -300);
    await scrolled().toBe('50');
    await app.press('Control+a');
    await valueOf(app, 'Selection end').toBe('31250');
  });

  it('edits an FZ voice and an XM sample, and loses nothing on the way', async () => {
    const bank = fixture('formats/fz', 'bank.fzb');
    const song = fixture('formats/xm', 'regular.xm');
    const app = await openApp({ 'work/bank.fzb': bank, 'work/song.xm': song });
    await app.treeItem('bank.fzb').click();
    await app.option(/^Voice 2/).click();
    for (const gain of ['-90', '20', '0']) await app.fill('Gain', gain);
    expect(await app.save('bank.fzb')).toEqual(bank);
    await app.button('Suggest loop').click();
    await app.text('No click at the seam').waitFor();
    const { loop } = shapeOfVoice(readDump(await app.save('bank.fzb')), 1, 0);
    await valueOf(app, 'Loop end').toBe(String(loop.end));

    await app.treeItem('song.xm').click();
    await app.button('Edit sample 1').click();
    await app.fill('Start', '4');
    await app.fill('Gain', '-90');
    const lengthIn = (bytes) => shapeOfSample(readXm(bytes).instruments[0].samples[0]).end;
    expect(lengthIn(await app.save('song.xm'))).toBe(lengthIn(song) - 4);
    await app.press('Control+z', 'Control+z');
    await valueOf(app, 'Start').toBe('0');
    expect(await app.save('song.xm')).toEqual(song);
  });
});
