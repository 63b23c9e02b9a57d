/** The controls that every editor shares: tabs, splitters, the picker and number fields. */
import { expect, it } from 'vitest';
import { tempoOf } from '../../../core/formats/ac7/model';
import { readRhythm } from '../../../core/formats/ac7/read';
import { describeInChromium, eventually, exampleFile, openApp } from '../../support/app';

const openRhythm = () => openApp({ 'work/project.AC7': exampleFile('rhythm/project.AC7') });
const activeTab = (app) => app.page.getByRole('tablist', { name: 'Open files' }).getByRole('tab', { selected: true });
const expectValue = (app, label, value) => eventually(() => app.field(label).inputValue()).toBe(value);

async function openTexts() {
  const app = await openApp({ 'work/a.txt': 'aaa', 'work/b.txt': 'bbb', 'work/c.txt': 'ccc' });
  for (const name of ['a', 'b', 'c']) {
    await app.treeItem(`${name}.txt`).click();
    await app.line(name.repeat(3)).waitFor();
  }
  return app;
}

describeInChromium('tabs', () => {
  it('give the focus to the editor on a click, and keep it for the arrow keys', async () => {
    const app = await openTexts();
    await app.tab('a.txt').click();
    await app.press('x');
    await app.tab('a.txt, unsaved').focus();
    await app.press('ArrowLeft');
    await app.line('ccc').waitFor();
    await app.press('ArrowLeft');
    await app.line('bbb').waitFor();
    await app.press('Enter', 'y');
    await app.line('ybbb').waitFor();
  });

  it('close in the background without being shown', async () => {
    const app = await openTexts();
    await app.tab('a.txt').getByTitle('Close').click();
    await app.tab('a.txt').waitFor({ state: 'detached' });
    await app.tab('b.txt').click({ button: 'middle' });
    await app.tab('b.txt').waitFor({ state: 'detached' });
    expect(await activeTab(app).getAttribute('aria-label')).toBe('c.txt');
  });

  it('commit what is being typed to the pane that it was typed in', async () => {
    const app = await openApp({ 'work/project.tbm': exampleFile('tracker/project.tbm') });
    await app.tab('Instruments').click();
    await app.field('Arpeggio values').fill('1 2 3');
    await app.tab('Waveforms').click();
    await app.tab('Instruments').click();
    await expectValue(app, 'Arpeggio values', '1 2 3');
  });
});

describeInChromium('a splitter', () => {
  const widthOf = async (locator) => (await locator.boundingBox()).width;
  const near = (wanted) => (width) => Math.abs(width - wanted) <= 3;

  it('is dragged and moved by keys within its limits, and keeps its size', async () => {
    const app = await openApp();
    const treeWidth = () => widthOf(app.page.getByRole('navigation', { name: 'Files' }));
    const splitter = app.page.getByRole('separator', { name: 'Width of the files' });
    await app.drag(splitter, 100, 0);
    await eventually(treeWidth).toSatisfy(near(300));
    await app.press('Control+Shift+E', 'Control+Shift+E');
    await eventually(treeWidth).toSatisfy(near(300));
    await app.page.setViewportSize({ width: 1000, height: 700 });
    await eventually(treeWidth).toSatisfy(near(300));
    await splitter.press('ArrowRight');
    await eventually(treeWidth).toSatisfy(near(320));
    await app.drag(splitter, -300, 0);
    await eventually(treeWidth).toSatisfy(near(140));
  });

  it('keeps its size while its tab is hidden', async () => {
    const app = await openApp({ 'work/project.dcsrom': '', 'work/a.txt': 'aaa' });
    const paneWidth = () => widthOf(app.page.getByRole('tabpanel', { name: 'Board' }));
    const before = await paneWidth();
    await app.drag(app.page.getByRole('separator', { name: 'Width of the side pane' }), -100, 0);
    await app.treeItem('a.txt').click();
    await app.line('aaa').waitFor();
    await app.tab('project.dcsrom').click();
    await eventually(paneWidth).toSatisfy(near(before + 100));
  });
});

describeInChromium('the picker', () => {
  it('keeps its choice when it shrinks from under the pointer', async () => {
    const app = await openApp();
    await app.press('Control+Shift+P');
    await app.option(/^File: Open Folder/).hover();
    await app.page.keyboard.type('hide problems');
    await app.page.mouse.move(700, 600);
    await app.press('Enter');
    await app.text('No problems.').waitFor();
  });
  it('wraps around, stays open when nothing matches, and leaves Home to the caret', async () => {
    const app = await openApp({ 'work/a.txt': 'aaa', 'work/b.txt': 'bbb' });
    const query = app.page.getByRole('dialog').getByRole('combobox');
    await app.press('Control+p');
    await query.fill('zb.txt');
    await app.press('Enter');
    await app.text('Nothing matches.').waitFor();
    await app.press('Home', 'Delete', 'Delete');
    expect(await query.inputValue()).toBe('.txt');
    await app.press('ArrowUp', 'Enter');
    await app.line('bbb').waitFor();
  });
});

describeInChromium('a number field', () => {
  it('takes hexadecimal, and names a decimal comma', async () => {
    const app = await openRhythm();
    await app.fill('Tempo', '90,5');
    await app.text('"90,5" has a decimal comma. Give a whole number').waitFor();
    await app.fill('Tempo', ' $5A ');
    await expectValue(app, 'Tempo', '90');
    expect(tempoOf(readRhythm(await app.save('project.AC7')))).toBe(90);
  });

  it('steps from what is typed, by key and by pointer, and stops at its limit', async () => {
    const app = await openRhythm();
    await app.field('Tempo').fill('254');
    await app.press('ArrowUp', 'ArrowUp');
    await expectValue(app, 'Tempo', '255');
    await app.field('Tempo').locator('..').locator('.steppers svg').last().click();
    await expectValue(app, 'Tempo', '254');
    await app.press('Control+z');
    await expectValue(app, 'Tempo', '255');
  });

  it('takes a Unicode minus', async () => {
    const app = await openApp({ 'work/project.wopl': exampleFile('opl3/project.wopl') });
    await app.fill('Note offset', '\u221212');
    await expectValue(app, 'Note offset', '-12');
  });

  it('takes a unit', async () => {
    const app = await openApp({ 'work/project.tbm': exampleFile('tracker/project.tbm') });
    await app.tab('Song').click();
    await app.field('Tick rate').selectOption('Custom rate');
    await app.fill('Hz', '0.12 kHz');
    await expectValue(app, 'Hz', '120');
  });
});
