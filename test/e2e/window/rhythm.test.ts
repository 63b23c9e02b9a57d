import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { blankRhythm } from '../../../core/formats/ac7/blank';
import { effectsOn } from '../../../core/formats/ac7/dsp';
import { Code, eventsOf, notesOf } from '../../../core/formats/ac7/events';
import { measuresOf, metreOf, nameOf, valueOf } from '../../../core/formats/ac7/model';
import { readRhythm } from '../../../core/formats/ac7/read';
import { checkRhythm } from '../../../core/formats/ac7/verify';
import { writeRhythm } from '../../../core/formats/ac7/write';
import { PANIC } from '../../../core/midi/messages';
import { syxOf } from '../../support/devices';
import { scratchFolder } from '../../support/scratch';
import { virtualPortIn } from '../../support/virtual-port';
import { describeInChromium, eventually, exampleFile, openApp } from '../../support/app';

const RHYTHM = exampleFile('rhythm/project.AC7');

/** Opens the app, plugs in a virtual port, and chooses that port as input and output. */
async function openWithPort(files) {
  const folder = scratchFolder({ '.keep': '' });
  vi.stubEnv('NODE_OPTIONS', virtualPortIn(folder.path()).NODE_OPTIONS);
  onTestFinished(() => vi.unstubAllEnvs());
  const app = await openApp(files);
  await app.button('MIDI').click();
  await app.page
    .getByLabel('MIDI input')
    .getByRole('option', { name: 'Simulated CT-X' })
    .waitFor({ state: 'attached' });
  appendFileSync(folder.path('plugged'), '');
  for (const side of ['input', 'output']) await app.page.getByLabel(`MIDI ${side}`).last().selectOption('Test port');
  const sent = () =>
    existsSync(folder.path('sent')) ? readFileSync(folder.path('sent'), 'utf8').trim().split('\n').map(JSON.parse) : [];
  const keys = (...notes) =>
    appendFileSync(
      folder.path('plugged'),
      [100, 0].flatMap((velocity) => notes.map((note) => `[144,${note},${velocity}]\n`)).join(''),
    );
  await eventually(async () => (keys(0), app.page.getByText('C-1 on').count())).toBeGreaterThan(0);
  return { ...app, sent, keys, plugged: folder.path('plugged') };
}

/** Returns the mouse's moves in the visible roll, which must show a single bar. */
function mouseOf({ page }) {
  async function within(target, across = 0.5, down = 0.5) {
    const { x, y, width, height } = await target.boundingBox();
    return [x + width * across, y + height * down];
  }
  const step = (index, note) => within(page.locator('.sheet:visible'), (index + 0.4) / 16, (127.5 - note) / 128);
  async function drag(from, to, { holding, escapes } = {}) {
    if (holding) await page.keyboard.down(holding);
    await page.mouse.move(...(await from));
    await page.mouse.down();
    await page.mouse.move(...(await to), { steps: 2 });
    if (escapes) await page.keyboard.press('Escape');
    await page.mouse.up();
    if (holding) await page.keyboard.up(holding);
  }
  return { within, step, drag };
}

const eventsIn = (rhythm, element, part) =>
  eventsOf(rhythm.elements[element].tracks.find((each) => each.part === part));
const notesIn = (rhythm, element, part) => notesOf(eventsIn(rhythm, element, part), 0);

describeInChromium('the rhythm editor', () => {
  const openRhythm = (files = {}) => openApp({ 'work/project.AC7': RHYTHM, ...files });
  const saved = async (app) => readRhythm(await app.save('project.AC7'));

  it('plays an element, and follows a progression', async () => {
    const app = await openRhythm();
    expect((await app.hear(() => app.button('Play Ending').click())).length).toBeGreaterThan(48_000);
    await app.fill('Progression', 'Am | Dm7 G7');
    await app.button('Play Var 1').click();
    await eventually(() => app.field('Chord that is playing').textContent()).toBe('G7');
    await app.fill('Tempo', '90');
    await app.button('Stop').click();
    await app.stopped();
  });

  it('makes two variations and a fill from an empty file, and copies a part to another rhythm', async () => {
    const empty = writeRhythm(blankRhythm('Empty'));
    const app = await openApp({ 'work/project.AC7': empty, 'work/other.AC7': empty });
    const { within, step, drag } = mouseOf(app);
    const lane = app.page.getByRole('slider', { name: /lane/ });
    await app.treeItem('project.AC7').click();
    await app.page.getByRole('tabpanel', { name: 'project.AC7' }).getByRole('application').click({ trial: true });
    await drag(step(0, 42), step(15, 42));
    await drag(step(0, 38), step(9, 38), { escapes: true });
    await drag(within(lane, 0.01, 0.7), within(lane, 0.99, 0.01), { holding: 'Shift' });
    await app.button('Variation 1, Drum: 16 notes').click();
    await app.press('ArrowDown');
    await drag(step(0, 36), step(3, 36));
    await app.press('Control+d', 'Control+d', 'ArrowUp', 'ArrowUp', 'ArrowRight');
    await app.field('Lane').selectOption('Pitch bend');
    await lane.press('PageDown');
    await app.button('Variation 1, Chord 1: 0 notes').click();
    await app.page.getByRole('application').press('Home');
    await app.press('Enter', 'ArrowUp', 'ArrowUp', 'ArrowUp', 'Enter', 'Control+a', 'Alt+ArrowRight', 'q');
    await drag(step(0, 64), step(8, 64), { holding: 'Control' });
    await drag(within(app.button('Select Var 1')), within(app.button('Select Var 2')), { holding: 'Control' });
    await app.contextMenu(app.button('Variation 2, Chord 1: 4 notes'), 'Double the Element');
    await app.button('Variation 2, Chord 1: 8 notes').waitFor();
    await app.button('Variation 1, Drum: 16 notes').click();
    await app.press('Control+c');
    await app.button('Fill 1, Drum: 0 notes').click();
    await app.press('Control+v');
    await drag(step(8, 42), step(15, 42));

    const rhythm = await saved(app);
    expect(checkRhythm(rhythm)).toEqual([]);
    const velocities = notesIn(rhythm, 3, 1).map(({ velocity }) => velocity);
    expect(new Set(velocities).size).toBe(8);
    expect(velocities).toEqual(velocities.toSorted((a, b) => a - b));
    const textOf = (notes) => notes.map(({ tick, note, length }) => `${tick}:${note}+${length}`).join(' ');
    expect(textOf(notesIn(rhythm, 1, 2))).toBe('0:36+96 96:36+96 216:38+96');
    expect(textOf(notesIn(rhythm, 1, 3))).toBe('0:64+24 0:67+24 192:64+24 192:67+24');
    expect(eventsIn(rhythm, 2, 2).filter(({ code }) => code === Code.Bend)).toEqual(
      [216, 600].map((tick) => ({ tick, code: Code.Bend, value: 240 })),
    );

    await app.button('Select Bass').click();
    await app.press('Control+c');
    await app.treeItem('other.AC7').click();
    await app.button('Variation 1, Bass: 0 notes').click();
    await app.press('Control+v');
    await app.button('Variation 2, Bass: 6 notes').waitFor();
  });

  it("records the computer's keys as one step of undo", async () => {
    const app = await openRhythm();
    await app.fill('Tempo', '240');
    await app.button('Fill 3, Chord 1: 0 notes').click();
    await app.press('F9');
    await app.page.locator('.playhead').waitFor();
    await app.page.getByText('Recording', { exact: true }).waitFor();
    await app.press('z');
    await app.button('Fill 3, Chord 1: 1 note').waitFor();
    await app.press('c', 'Space');
    await app.button('Fill 3, Chord 1: 2 notes').waitFor();
    const notes = notesIn(await saved(app), 9, 3);
    expect(notes.map(({ tick, note }) => `${note} ${tick % 24}`).sort()).toEqual(['60 0', '64 0']);
    await app.press('Control+z');
    await app.button('Fill 3, Chord 1: 0 notes').waitFor();
  });

  it('imports a channel into a cell, whose notes are then added, moved, removed and cut off', async () => {
    const app = await openRhythm({ 'desk/v.mid': exampleFile('rhythm/variation-1.mid') });
    const { page } = app;
    await app.drop([app.home.path('desk/v.mid')], app.button('Variation 3, Chord 2: 0 notes'));
    await app.option(/^Channel 2 into Variation 3, Chord 2/).click();
    await app.button('Variation 3, Chord 2: 18 notes').waitFor();
    const box = await page.getByRole('application', { name: 'Piano roll' }).locator('.sheet').boundingBox();
    const place = (step, note) => [box.x + (box.width * (step + 0.3)) / 32, box.y + (127.5 - note) * 12];
    async function drag(from, to) {
      await page.mouse.move(...place(...from));
      await page.mouse.down();
      await page.mouse.move(...place(...to), { steps: 4 });
      await page.mouse.up();
    }
    await drag([8, 62], [10, 62]);
    await drag([8, 62], [9, 65]);
    await page.mouse.click(...place(0, 67), { button: 'right' });
    await page.getByRole('menuitem', { name: 'Remove the Notes' }).click();
    await page.getByRole('menu').waitFor({ state: 'detached' });
    await app.fill('Bars', '1');
    await app.field('Metre').selectOption('7/8');
    await app.press('Control+s');
    await page.getByRole('dialog').getByText('past the last bar will not be saved').waitFor();
    await app.button('Save').click();
    await app.tab('project.AC7').waitFor();

    const element = readRhythm(app.home.read('work/project.AC7')).elements[7];
    const notes = notesOf(eventsOf(element.tracks[4]), 0).map(({ tick, note, length }) => `${tick}:${note}+${length}`);
    expect(notes.join(' ')).toBe(
      '0:60+120 0:64+120 144:60+48 144:64+48 144:67+48 216:65+72 288:60+48 288:64+48 288:67+48',
    );
    expect(measuresOf(element)).toBe(1);
    expect(metreOf(element)).toEqual({ beats: 7, unit: 8 });
  });

  it('takes drum strokes and adds a track, with the keyboard moving between cells', async () => {
    const app = await openRhythm();
    await app.button('Fill 3, Drum: 0 notes').click();
    await app.page.getByRole('application', { name: 'Drum grid' }).focus();
    await app.press('Enter', 'ArrowRight', 'Enter', 'ArrowRight', 'Enter', 'Control+z');
    await app.button('Fill 3, Drum: 2 notes').click();
    await app.press('ArrowDown');
    await app.tab('Tracks').click();
    await app.button('Add a track').click();
    await app.field('Plays over').last().selectOption('Minor only');
    await app.field('Break point').last().selectOption('A');
    expect((await saved(app)).elements[9].tracks[3]).toMatchObject({ part: 2, flags: 0xa0, chords: { breakPoint: 9 } });
  });

  it("sets a part's volume, and takes its DSP from a tone", async () => {
    const tone = new Uint8Array(492);
    tone.set(Buffer.from('TONH'), 16);
    tone.set([23, 0, 1, 2, 3, 4, 5], 0x156);
    const app = await openRhythm({ 'desk/a.TON': tone });
    await app.tab('Mixer').click();
    await app.fill('Bass volume', '77');
    await app.field('Drum tone').selectOption('BRUSH SET');
    await app.choose(app.page.getByTitle('Chord 1 DSP', { exact: true }), 'desk/a.TON');
    await app.button('Clear Chord 1 DSP').waitFor();
    const { elements } = await saved(app);
    expect(elements[0].mixer[2].volume).toBe(77);
    expect(elements[0].mixer[1]).toMatchObject({ bank: 120, patch: 40 });
    expect(effectsOn(elements[5], 3)).toEqual(['LFO wah']);
  });

  it('sets the name and the reverb', async () => {
    const app = await openRhythm();
    await app.tab('Rhythm').click();
    await app.fill('Name', 'Café');
    await app.field('Type of reverb').selectOption('Church');
    const rhythm = await saved(app);
    expect(nameOf(rhythm)).toBe('Cafe');
    expect(valueOf(rhythm, 0x40)).toBe(22);
  });

  it('sends to a keyboard, keeps what the slot held, and fetches', async () => {
    const app = await openApp({ 'work/project.AC7': RHYTHM });
    for (const tempo of ['104', '90']) {
      await app.fill('Tempo', tempo);
      await app.button('To keyboard…').click();
      if (tempo === '104')
        await app.page
          .getByRole('dialog', { name: /output/ })
          .getByText('Simulated CT-X')
          .click();
      await app.option('User rhythm 3').click();
      await app.button('Back up and send').click();
      await app.text(tempo === '104' ? /back unchanged. Nothing was there/ : /What was there is in backups/).waitFor();
    }
    expect(
      readdirSync(app.home.path('work/backups')).map((name) => new Uint8Array(app.home.read(`work/backups/${name}`))),
    ).toEqual([syxOf('ct-x', { 'User rhythm 3': RHYTHM })]);
    await app.button('From keyboard…').click();
    await app.option('User rhythm 3').click();
    await app.tab(/ct-x-user-rhythm-3.AC7/).waitFor();
    expect(valueOf(readRhythm(app.home.read('work/ct-x-user-rhythm-3.AC7')), 2)).toBe(90);
  });
});

describeInChromium('a MIDI port', () => {
  it('plays rhythms, MIDI files and songs, and gives chords and tracker notes', async () => {
    const app = await openWithPort({
      'work/project.AC7': RHYTHM,
      'work/a.mid': exampleFile('rhythm/ending.mid'),
      'work/b.tbm': exampleFile('tracker/project.tbm'),
    });
    const notesOn = (channel, from) =>
      app
        .sent()
        .slice(from)
        .filter(([status]) => status === 0x90 + channel)
        .map(([, note]) => note % 12);
    app.keys(50, 53, 57);
    await app.button('D').and(app.page.locator('[aria-pressed=true]')).waitFor();
    expect(await app.field('Progression').inputValue()).toBe('C');
    await app.page.getByLabel('Send clock').check();
    await app.button('Play').click();
    await eventually(() => new Set(notesOn(11, 0))).toEqual(new Set([2, 5, 9]));
    await app.button('Stop').click();
    await eventually(() => app.sent().slice(-PANIC.length - 1)).toEqual([[0xfc], ...PANIC]);
    for (const name of ['a.mid', 'b.tbm']) {
      const from = app.sent().length;
      await app.treeItem(name).click();
      await app.tab(new RegExp(name)).waitFor();
      await app.button('Play the Notes on a MIDI Output…').click();
      await app.page.getByRole('dialog').getByRole('option').first().click();
      await eventually(() => notesOn(0, from).length).toBeGreaterThan(1);
      await app.button('Panic').click();
      await eventually(() => app.sent().slice(-PANIC.length)).toEqual(PANIC);
    }
    const before = app.home.read('work/b.tbm');
    app.keys(61);
    await app.text(/00:01 /).waitFor();
    await app.page.getByRole('application').press('Home');
    await app.text(/00:00 C#4/).waitFor();
    await app.press('Control+s');
    await eventually(() => Buffer.compare(before, app.home.read('work/b.tbm'))).not.toBe(0);
  });

  it('records notes and bends from the input, and plays only the soloed part and the click', async () => {
    const app = await openWithPort({ 'work/project.AC7': RHYTHM });
    const notesOut = () => app.sent().filter(([status]) => status >> 4 === 9);
    await app.fill('Tempo', '240');
    await app.button('Solo Bass').click();
    await app.button('Variation 1, Chord 5: 0 notes').click();
    await app.button('Record').click();
    await eventually(() => notesOut().some(([status]) => status === 0x9a)).toBe(true);
    appendFileSync(app.plugged, '[224,0,96]\n');
    app.keys(72);
    await app.button('Variation 1, Chord 5: 1 note').waitFor();
    await app.button('Stop').click();
    const others = notesOut().filter(([status]) => status !== 0x9a);
    expect(new Set(others.map(([status, note]) => `${status} ${note}`))).toEqual(new Set(['153 76', '153 77']));
    const events = eventsIn(readRhythm(await app.save('project.AC7')), 1, 7);
    expect(events.map(({ code, value }) => `${code} ${value}`).sort()).toEqual(['142 64', '72 0', '72 100']);
  });

  it('plays the piano, and fires pads', async () => {
    const script = 'Track 1 channel 0 { SetMixingLevel(level 100); Play("a.mid"); Wait(stream); };';
    const app = await openWithPort({
      'work/project.wopl': exampleFile('opl3/project.wopl'),
      'work/a.mid': exampleFile('rhythm/ending.mid'),
      'work/set.dcsrom': script,
    });
    const strike = async (note) => appendFileSync(app.plugged, `[144,${note},100]\n`);
    await strike(72);
    await app.page.locator('[data-note=C5].down').waitFor();
    expect((await app.hear(async () => app.keys(72))).length).toBeGreaterThan(100);
    await app.treeItem('set.dcsrom').click();
    await app.page.getByRole('listbox', { name: 'Pads' }).getByRole('option').waitFor();
    expect((await app.hear(async () => app.keys(36))).length).toBeGreaterThan(31_250);
  });
});
