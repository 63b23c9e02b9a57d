import { expect, it } from 'vitest';
import { describeInChromium, eventually, openApp, withoutSilentEnds } from '../../support/app';
import { smallGame } from '../../support/game';
import { build, openSet, play, wav } from '../../support/project';
import { zipOf } from '../../support/sets';
import { sine, strengthAt } from '../../support/signals';

const HERTZ = 3000;
const TONE = wav(sine(31250, HERTZ, 0.3));

async function openGame(files = {}) {
  const game = await smallGame();
  const app = await openApp({
    'work/game.zip': game.zip,
    'desk/sounds.dat': game.soundsDat,
    'desk/tone.wav': TONE,
    ...files,
  });
  const row = (id) => app.option(new RegExp(`^\\${id} `)).locator('visible=true');
  await app.treeItem('game.zip').click();
  await row('$0001').waitFor();
  return {
    ...app,
    game,
    row,
    dropOn: (name, id) => app.drop([app.home.path(`desk/${name}`)], row(id)),
    ids: async () =>
      (await app.page.getByRole('listbox', { name: 'Tracks' }).getByRole('option').allTextContents()).map((text) =>
        text.slice(0, 5),
      ),
    script: () => (app.home.has('work/game mod.dcsrom') ? String(app.home.read('work/game mod.dcsrom')) : ''),
    hearsTone: async () => strengthAt(await app.page.evaluate(() => window.heard.slice(-4000)), HERTZ, 31250) > 200,
  };
}

describeInChromium('re-theming in the set explorer', () => {
  it('takes names, sorts and filters the tracks, auditions by key, and exports the table', async () => {
    const app = await openGame();
    await app.dropOn('sounds.dat', '$0001');
    await app.option(/^\$0201 "Callout 2!" callout 0\.28 s -\d\d\.\d [\d,]+ original$/).waitFor();
    await app.field('Role').selectOption('effect');
    await app.button('Sort by length').click();
    expect(await app.ids()).toEqual(['$0067', '$0068', '$0066', '$0065', '$0064']);
    await app.page.getByRole('listbox', { name: 'Tracks' }).focus();
    const heard = await app.hear(() => app.press('Home'));
    expect(heard).toEqual(withoutSilentEnds(play(app.game.set, { 0: '0067' }).samples));
    const table = await app.download({ click: () => app.command('Export the Tracks as CSV') });
    expect(new TextDecoder().decode(table)).toContain('0x0064,SFX: Effect 1,effect');
    await app.press('Control+Z');
    await app.text('SFX: Effect 1').waitFor({ state: 'detached' });
  });

  it('replaces a track by a drop, switches between old and new as the music plays, and builds', async () => {
    const app = await openGame();
    await app.dropOn('tone.wav', '$0040');
    await app.option(/^\$0001 .* tone\.wav$/).waitFor();
    await app.text('Burn U2.').waitFor();
    expect(app.script()).toContain('Stream Tone "sounds/tone.wav" replaces track $0001 (Loudness=match);');
    await app.row('$0001').click();
    await eventually(app.hearsTone).toBe(true);
    await app.press('x');
    await eventually(app.hearsTone).toBe(false);
    await app.button('New').click();
    await eventually(app.hearsTone).toBe(true);
    // The music was never started again.
    expect(await app.page.getByText('to the board').count()).toBe(1);
    await app.button('Stop').click();

    await app.fill('Gain in dB', '-3');
    await eventually(app.script).toContain('(Loudness=match, Gain=-3 dB);');
    await app.button('Build the mod').click();
    await app.text('Verified, and saved as build/game mod.zip').waitFor();
    const mod = openSet(app.home.read('work/build/game mod.zip'));
    expect(strengthAt(play(mod, { 0: '0001' }, 10).samples, HERTZ, 31250)).toBeGreaterThan(100);
  });

  it('reviews the matches of a folder, makes room, and undoes each step', async () => {
    const app = await openGame({
      'desk/new/0064 hit.wav': TONE,
      'desk/new/0x64.wav': TONE,
      'desk/new/other.wav': TONE,
    });
    await app.dropOn('new', '$0001');
    await app.text('$0064 is taken').waitFor();
    await app.field('Track for new/other.wav').fill('$0200');
    await app.button('Replace 2 tracks').click();
    await app.option(/^\$0200 .* other\.wav$/).waitFor();
    await app.row('$0201').click({ button: 'right' });
    await app.page.getByRole('menuitem', { name: 'Mute the Track' }).click();
    await app.option(/^\$0201 .*muted$/).waitFor();
    await app.row('$0002').click();
    await app.button('Shrink…').click();
    await app.fill('Quality', '40');
    await app.option(/^\$0002 .*shrunk$/).waitFor();
    await app.text('Burn U2.').waitFor();
    const before = app.script();
    await app.row('$0200').click();
    await app.press('Delete');
    await app.option(/^\$0200 .*original$/).waitFor();
    await app.press('Control+Z');
    await eventually(app.script).toBe(before);
  });

  it('imports a dropped pack as a project, says what it left out, and exports it again', async () => {
    const table = 'ID,CHANNEL,DUCK,GAIN,LOOP,STOP,NAME,FNAME\n64,,100,100,0,0,Ping,a.wav\n999,,100,100,0,0,x,a.wav';
    const app = await openGame({ 'desk/mix/altsound.csv': table, 'desk/mix/a.wav': TONE });
    await app.dropOn('mix', '$0001');
    await app.text(/Row 3: the game has no track \$0999/).waitFor();
    await app.button('Open it').click();
    await app.option(/^\$0064 Ping .* 0064-a\.wav$/).waitFor();
    await app.command('Export as a Pack');
    await app.option(/^PinSound/).click();
    await app.text('The pack is exported').waitFor();
    expect(app.home.has('work/game with mix/game pinsound/sfx/000100-Ping/0064-Ping.wav')).toBe(true);
  });

  it('lets the user choose a revision of U2, which the mod then names', async () => {
    const { zip, chips } = await smallGame();
    const second = (await build('Prototype "game.zip"; Patch; Signature "Second";', { 'game.zip': zip })).chips[0];
    const app = await openGame({ 'work/game.zip': zipOf([...chips, { ...second, name: 'u2_l2.rom' }]) });
    await app.field('Revision of U2').selectOption('u2_l2.rom');
    await app.text(/^Second · /).waitFor();
    await app.dropOn('tone.wav', '$0064');
    await app.text('Burn U2.').waitFor();
    expect(app.script()).toContain('Prototype "game.zip/u2_l2.rom";');
  });
});
