import { expect, it } from 'vitest';
import { readZip } from '../../../core/base/archives/zip';
import { toInt16Sample } from '../../../core/audio/sound';
import { rowAt, samplesOf, textOf } from '../../../core/formats/tbm/model';
import { renderSong } from '../../../core/formats/tbm/play/game-boy';
import { readModule, readPiece } from '../../../core/formats/tbm/read';
import { fieldTexts, sequenceText } from '../../../core/formats/tbm/text';
import { samplesOf as soundSamples } from '../../support/audio';
import { describeInChromium, eventually, exampleFile, openApp } from '../../support/app';

const saved = async (app, name = 'project.tbm') => readModule(await app.save(name));
const openExample = (files = {}) => openApp({ 'work/project.tbm': exampleFile('tracker/project.tbm'), ...files });

/** Draws a line across a graph, from its lower left to its upper right. */
async function drawRamp({ page }, name) {
  const { x, y, width, height } = await page.getByRole('img', { name }).boundingBox();
  await page.mouse.move(x + 2, y + height - 2);
  await page.mouse.down();
  await page.mouse.move(x + width - 2, y + 2, { steps: 1 });
  await page.mouse.up();
}

describeInChromium('the tracker', () => {
  it('writes a song by keyboard, and plays what it saves', async () => {
    const app = await openApp();
    const pattern = app.page.getByRole('application');
    await app.newFile('TrackerBoy Module');
    await app.button('Create').click();
    await pattern.focus();
    // On a busy machine the sound starts late, so the key is held until it is heard.
    const preview = await app.hear(async () => {
      await app.page.keyboard.down('z');
      await app.page.waitForFunction(() => window.heard.some(Boolean));
      await app.page.waitForTimeout(200);
      await app.page.keyboard.up('z');
    });
    expect(preview.length).toBeGreaterThan(4800);
    await app.press(
      ']',
      'c',
      'b',
      '1',
      'Home',
      'Shift+ArrowDown',
      'Shift+ArrowDown',
      'Control+c',
      'Tab',
      'Home',
      'Control+v',
    );
    await app.press(
      'Control+ArrowUp',
      'Control+Shift+ArrowDown',
      'Insert',
      'Insert',
      'Backspace',
      'Delete',
      'Control+z',
      'Control+y',
    );
    await app.press('ArrowDown', 'ArrowDown', 'Delete', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'e', 'a');
    await app.text(/^Exy: Envelope/).waitFor();
    await app.press('3', 'ArrowDown', 'ArrowDown');
    await app.button('Effects…').click();
    await app.option(/^C00/).click();
    await app.text(/^C00: Stop/).waitFor();
    const module = await saved(app, 'song.tbm');
    const shown = [0, 1, 2, 3, 4, 5].map((row) =>
      [0, 1]
        .flatMap((channel) => fieldTexts(rowAt(module.songs[0], 0, channel, row)))
        .filter((text) => text[0] !== '·')
        .join(' '),
    );
    expect(shown).toEqual(['C-4', 'E-5 C#3', 'G-5 EA3', '=== G-5', '', 'C00']);
    expect([module.major, module.minor]).toEqual([1, 1]);

    const wanted = [...soundSamples(renderSong(module)).filter((_, at) => at % 2 === 0)].map(toInt16Sample);
    const heard = await app.hear(() => app.button('Play').click());
    const start = wanted.findIndex(Boolean);
    expect(heard.slice(0, 20000).filter((step, at) => Math.abs(step - wanted[start + at]) > 32)).toEqual([]);
  });

  it('follows playback, solos and mutes', async () => {
    const app = await openExample();
    const { level } = app;
    await app.option(/^01 01/).click();
    await app.button('Play from the Cursor').click();
    await app.text(/^Pulse 1 01:0[4-9]/).waitFor();
    await app.button('Solo Wave').click();
    await eventually(level).toBeGreaterThan(-40);
    await app.button('Mute Wave').click();
    await eventually(level).toBe(-48);
    await app.button('Stop').click();
  });

  it('arranges the order', async () => {
    const app = await openExample();
    await app.option(/^00 00/).click();
    await app.button('Add a copy of this pattern').click();
    await app.button('Move down').click();
    await app.fill('Track of Noise', '1');

    expect((await saved(app)).songs[0].order.at(-1)).toEqual([2, 2, 2, 1]);
  });

  it('draws a waveform', async () => {
    const app = await openExample();
    await app.tab('Waveforms').click();
    await drawRamp(app, 'Graph of the waveform');
    const ramp = Array.from({ length: 32 }, (_, at) => Math.round((at * 15) / 31));
    expect(samplesOf((await saved(app)).waveforms[0])).toEqual(ramp);
  });

  it("draws a new instrument's sequence, and exports the instrument", async () => {
    const app = await openExample();
    const { page } = app;
    await app.tab('Instruments').click();
    await app.button('New instrument').click();
    await app.tab('timbre').click();
    await app.fill('Length', '4');
    await drawRamp(app, 'Graph of the timbre');
    await page.getByTitle('Click where it should loop to').click({ position: { x: 350, y: 5 } });

    await app.button(/^Export the Song/).click();
    expect(sequenceText(readPiece(await app.download(app.option(/^The instrument/))).value.timbre, 'timbre')).toBe(
      '0 | 1 2 3',
    );
  });

  it('exports a WAV file for each channel', async () => {
    const app = await openExample();
    await app.button(/^Export the Song/).click();
    expect(readZip(await app.download(app.option(/^WAV for each/))).map(({ name }) => name)).toEqual([
      'Pulse 1.wav',
      'Pulse 2.wav',
      'Wave.wav',
      'Noise.wav',
    ]);
  });

  it('imports a MIDI file as a song', async () => {
    const app = await openExample({ 'desk/tune.mid': exampleFile('opl3/tune.mid') });
    await app.choose(app.button(/^Import a Piece/), 'desk/tune.mid');
    await app.text(/no voice for 8 notes of channel 2/).waitFor();
    await app.button('Import').click();
    await app.text('tune.mid is now song 3.').waitFor();

    expect((await saved(app)).songs.map(({ name }) => textOf(name))).toEqual(['Theme', 'Multiball', 'tune']);
  });
});
