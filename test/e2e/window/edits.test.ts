/** What holds in every editor: hidden work comes back, Undo works from any field, and a refused entry stays. */
import { readdirSync, rmSync } from 'node:fs';
import { encode } from '@msgpack/msgpack';
import { expect, it } from 'vitest';
import { measuresOf, tempoOf } from '../../../core/formats/ac7/model';
import { readRhythm } from '../../../core/formats/ac7/read';
import { readModule } from '../../../core/formats/tbm/read';
import { wav } from '../../support/project';
import { sine } from '../../support/signals';
import { readWopl } from '../../../core/formats/wopl/wopl';
import { describeInChromium, eventually, exampleFile, openApp } from '../../support/app';

const RHYTHM = exampleFile('rhythm/project.AC7');
const MODULE = exampleFile('tracker/project.tbm');

const valueOf = (app, label) => eventually(() => app.field(label).inputValue());
const hiddenNote = (app) => app.page.getByRole('status', { name: 'Hidden' });
const bytesOf = (app, name) => new Uint8Array(app.home.read(`work/${name}`));

async function expectRefused(app, label, text, reason) {
  const input = app.field(label);
  const before = await input.inputValue();
  await app.fill(label, text);
  await app.page.getByRole('alert').filter({ hasText: reason }).waitFor();
  await input.blur();
  expect([await input.inputValue(), await input.getAttribute('aria-invalid')]).toEqual([text, 'true']);
  await input.press('Escape');
  expect([await input.inputValue(), await input.getAttribute('aria-invalid')]).toEqual([before, null]);
  expect(await app.page.locator('.refusal').count()).toBe(0);
}

/** Returns a function that hands the page a command, as the desktop's menu does. */
async function nativeMenuOf(app) {
  await app.page.evaluate(() => {
    const { send } = WebSocket.prototype;
    WebSocket.prototype.send = function (data) {
      window.socket = this;
      send.call(this, data);
    };
  });
  return async (id) => {
    await app.page.waitForFunction(() => window.socket);
    await app.page.evaluate(
      (bytes) => void window.socket.dispatchEvent(new MessageEvent('message', { data: Uint8Array.from(bytes).buffer })),
      [...encode({ event: { kind: 'command', id } })],
    );
  };
}

describeInChromium('hidden work', () => {
  it("brings a rhythm's notes back, and asks before any save drops them", async () => {
    const app = await openApp({ 'work/project.AC7': RHYTHM });
    await app.field('Bars').press('ArrowDown');
    await hiddenNote(app)
      .getByText(/^Variation 1: \d+ notes/)
      .waitFor();
    await app.fill('Tempo', '90');
    for (const keys of ['Control+s', 'Control+Shift+s', 'Alt+w']) {
      await app.press(keys);
      if (keys === 'Alt+w') await app.button('Save').click();
      await app.page.getByRole('dialog', { name: 'Save project.AC7 without what is hidden?' }).waitFor();
      await app.button('Cancel').click();
    }
    expect(bytesOf(app, 'project.AC7')).toEqual(RHYTHM);

    await app.press('Control+s');
    await app.button('Save').click();
    await app.tab('project.AC7').waitFor();
    expect(measuresOf(readRhythm(bytesOf(app, 'project.AC7')).elements[1])).toBe(1);
    await app.fill('Tempo', String(tempoOf(readRhythm(RHYTHM))));
    await app.field('Metre').selectOption('3/4');
    await app.field('Bars').press('ArrowUp');
    await app.field('Metre').selectOption('4/4');
    await app.tab('Rhythm').click();
    for (const count of ['6', '12']) {
      await app.field('Elements').selectOption(count);
      await app.button('Change').click();
      await hiddenNote(app).waitFor({ state: count === '6' ? 'visible' : 'detached' });
    }
    await app.press('Control+s');
    await eventually(() => bytesOf(app, 'project.AC7')).toEqual(RHYTHM);
  });

  it("keeps a song's hidden rows through a crash, even if the file has gone", async () => {
    const app = await openApp({ 'work/project.tbm': MODULE });
    await app.tab('Song').click();
    const rows = await app.field('Rows').inputValue();
    await app.fill('Rows', '4');
    const said = await hiddenNote(app).textContent();
    expect(said).toMatch(/Song 1 Theme: \d+ filled rows past the end/);
    await eventually(() =>
      app.home.has('state/unsaved') ? readdirSync(app.home.path('state/unsaved')) : [],
    ).toContainEqual(expect.stringMatching(/\.json$/));
    await app.crash();
    rmSync(app.home.path('work/project.tbm'));

    const again = await openApp({}, app.home);
    await again.tab(/project.tbm/).click();
    expect(await hiddenNote(again).textContent()).toBe(said);
    await again.tab('Song').click();
    await again.fill('Rows', rows);
    await again.press('Control+s');
    await again.tab('project.tbm').waitFor();
    expect(bytesOf(again, 'project.tbm')).toEqual(MODULE);
  });

  it("brings back a sequence's values and a custom tick rate", async () => {
    const app = await openApp({ 'work/project.tbm': MODULE });
    await app.tab('Instruments').click();
    await app.fill('Arpeggio values', '0 4 | 7 12');
    await app.fill('Arpeggio length', '1');
    await hiddenNote(app).getByText('3 values and the loop point').waitFor();
    await app.fill('Arpeggio values', '2');
    await app.fill('Arpeggio length', '4');
    await valueOf(app, 'Arpeggio values').toBe('2 4 | 7 12');
    await expectRefused(app, 'Arpeggio values', '0 4 seven', '"seven" cannot be in the arpeggio');
    await app.tab('Song').click();
    await expectRefused(app, 'Title', 'é'.repeat(20), 'That is 40 bytes');
    await app.field('Tick rate').selectOption('Custom rate');
    await app.fill('Hz', '120');
    for (const rate of ['0', '2']) await app.field('Tick rate').selectOption(rate);
    await app.field('Comment').fill('Not yet left');
    await app.press('Control+Shift+s');
    await app.tab('project.tbm').waitFor();
    const { customRate, comment } = readModule(bytesOf(app, 'project.tbm'));
    expect([customRate, Buffer.from(comment).toString()]).toEqual([120, 'Not yet left']);
  });

  it("says that version 1 hides an OPL3 bank's name", async () => {
    const app = await openApp({ 'work/project.wopl': exampleFile('opl3/project.wopl') });
    await expectRefused(app, 'Instrument name', 'x'.repeat(33), 'Shorten it to 32');
    await app.tab('Banks').click();
    await app.fill('Bank name', 'Mine');
    await app.field('Version').selectOption('1');
    await app.button('Change').click();
    await hiddenNote(app).getByText('will not be saved in version 1').waitFor();
    await app.press('Control+s');
    await app.page.getByRole('dialog', { name: /without what is hidden/ }).waitFor();
    await app.button('Cancel').click();
    expect(readWopl(bytesOf(app, 'project.wopl')).version).toBe(3);
    await app.field('Version').selectOption('2');
    await valueOf(app, 'Bank name').toBe('Mine');
  });

  it('asks before an FZ voice takes its areas with it', async () => {
    const app = await openApp({ 'desk/low C3.wav': wav(sine(4800, 220)) });
    await app.newFile('Casio FZ Bank');
    await app.button('Create').click();
    await app.drop([app.home.path('desk/low C3.wav')], app.text('Drop sounds here'));
    await app.option('Voice 1 LOW C3').click();
    await expectRefused(app, 'Name', 'Bäss', 'cannot be its name');
    await expectRefused(app, 'DCA (amplitude), Level 2', '300', 'from 0 to 255');
    await app.button('Remove').click();
    await app.text('Bank 1: removing the voice removes its 1 area too.').waitFor();
    await app.button('Cancel').click();
    expect(await app.option('Voice 1 LOW C3').count()).toBe(1);
  });
});

describeInChromium('fields', () => {
  it.each(['keys', 'menu'])('undo typing first, and then the document, by the %s', async (way) => {
    const app = await openApp({ 'work/project.AC7': RHYTHM });
    const menu = await nativeMenuOf(app);
    const undo = () => (way === 'keys' ? app.press('Control+z') : menu('edit.undo'));
    const redo = () => (way === 'keys' ? app.press('Control+y') : menu('edit.redo'));
    await app.fill('Tempo', '90');
    await app.field('Tempo').fill('95');
    for (const [step, tempo] of [
      [undo, '90'],
      [redo, '95'],
      [undo, '90'],
      [undo, '104'],
      [redo, '90'],
    ]) {
      await step();
      await valueOf(app, 'Tempo').toBe(tempo);
    }
    await app.fill('Tempo', '999');
    await undo();
    await valueOf(app, 'Tempo').toBe('90');
    expect(await app.field('Tempo').getAttribute('aria-invalid')).toBe(null);

    await app.field('Metre').press('ArrowDown');
    await valueOf(app, 'Metre').toBe('5/4');
    await undo();
    await valueOf(app, 'Metre').toBe('4/4');
    await app.field('Progression').focus();
    await undo();
    await app.tab('project.AC7').waitFor();
  });

  it("undo on a device's page", async () => {
    const app = await openApp();
    await app.command('MIDI Devices');
    await app.button('Try the VT-4').click();
    await valueOf(app, 'Voice, Pitch').toBe('128');
    await expectRefused(app, 'Voice, Pitch', '256', 'from 0 to 255');
    await app.fill('Voice, Pitch', '200');
    await valueOf(app, 'Voice, Pitch').toBe('200');
    await app.press('Control+z');
    await valueOf(app, 'Voice, Pitch').toBe('128');
  });

  it("ignore the desktop's menu behind a dialog, but not its closing", async () => {
    const app = await openApp({ 'work/project.AC7': RHYTHM });
    const menu = await nativeMenuOf(app);
    await app.fill('Tempo', '90');
    await app.newFile('Text');
    await app.field('Path').waitFor();
    await menu('edit.undo');
    await menu('edit.undo');
    await app.page.evaluate(() => (window.close = () => undefined));
    await menu('app.close');
    await app.button('Save').click();
    await eventually(() => tempoOf(readRhythm(bytesOf(app, 'project.AC7')))).toBe(90);
  });

  it('keep a refused entry until it is corrected or given up', async () => {
    const app = await openApp({ 'work/project.AC7': RHYTHM });
    for (const text of ['999', '90.5', '']) await expectRefused(app, 'Tempo', text, 'Give a whole number');
    await expectRefused(app, 'Progression', 'C Am Xyz', 'Xyz');
    await app.tab('Rhythm').click();
    await expectRefused(app, 'Name', 'Far too long', 'Shorten it to 8');
    await expectRefused(app, 'Name', 'ソロ', 'cannot show');
    await app.tab('project.AC7').waitFor();
    await app.fill('Tempo', '999');
    await app.press('End', 'Backspace', 'Enter');
    await app.tab('project.AC7, unsaved').waitFor();
    expect(await app.field('Tempo').getAttribute('aria-invalid')).toBe(null);

    await app.newFile('Text');
    await app.fill('Path', 'project.AC7');
    await app.page.getByRole('dialog').getByRole('alert').getByText('exists already').waitFor();
    await app.press('End', '.', 't', 'x', 't', 'Enter');
    await app.tab('project.AC7.txt').waitFor();
  });

  it("keep a refused label out of a cartridge's XML", async () => {
    const names = readdirSync('resources/examples/cartridge');
    const app = await openApp(
      Object.fromEntries(names.map((name) => [`work/${name}`, exampleFile(`cartridge/${name}`)])),
    );
    await expectRefused(app, 'Version', 'one', 'cannot be the version');
    await expectRefused(app, 'Title', 'x'.repeat(64), 'Shorten it to 63');
    expect(await app.tab('project.xml').count()).toBe(1);
  });
});
