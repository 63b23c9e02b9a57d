import { expect, it } from 'vitest';
import { describeInChromium, eventually, openApp } from '../../support/app';
import { wav } from '../../support/project';
import { sine, tune } from '../../support/signals';

const SCRIPT = `Include "more.dcsrom";
Const Loud = $70;
Stream Song "song.wav";
Track Hit : 1 channel 1 {
    SetMixingLevel(Loud);
    Play(Song); // the hit
    Wait(stream - 1) Queue(Echo);
    Wait(stream);
}
Track Music : 2 channel 0 {
    SetMixingLevel(100);
    Loop { Play(Song); Wait(stream - 1) StartDeferred(0); Wait(stream); }
}
Track Change : 3 channel 0 Defer(Echo);
`;
const MORE =
  'Stream Beep "beep.wav";\r\nTrack Echo : 4 channel 2 { SetMixingLevel(90, steps 20); Play(Beep); Wait(stream); }\r\n';

async function openStudio() {
  const app = await openApp({
    'work/project.dcsrom': SCRIPT,
    'work/more.dcsrom': MORE,
    'work/beep.wav': wav(sine(12000, 880, 0.3)),
    'work/song.wav': wav(tune(24000)),
  });
  await app.treeItem('project.dcsrom').click();
  const timeline = app.page.getByRole('region', { name: 'Timeline' });
  const says = (text) => timeline.getByText(text).first().waitFor();
  await says('Ends after 1.152 s');
  const saved = async (name) => new TextDecoder().decode(await app.save(name));
  return { app, timeline, says, saved, lanes: timeline.getByRole('application'), chosen: timeline.getByRole('img') };
}

describeInChromium('the timeline', () => {
  it('edits the script by dragging and by keys, in included files too', async () => {
    const { app, says, saved, lanes, chosen } = await openStudio();
    const { mouse } = app.page;
    await lanes.focus();
    await app.press('Home', 'PageDown');
    await says('Level 112');
    await app.press('Shift+ArrowDown');
    await says('Loud itself stays as it is');
    await app.press('PageDown');
    await says('Stream Song');

    const { x, y, width, height } = await chosen.boundingBox();
    await mouse.move(x + width / 2, y + height - 2);
    await mouse.down();
    await mouse.move(x + width / 2 + 80, y + height - 2, { steps: 3 });
    await eventually(async () => (await chosen.boundingBox()).x).toBeGreaterThan(x + 60);
    await app.press('Escape');
    await mouse.up();
    await says('at 0.000 s');
    await app.drag(chosen, 80, 0);
    await app.line('ms) Play(Song)').waitFor();
    expect(await saved('project.dcsrom')).toMatch(/\(Loud - 10\);\n {4}Wait\(\d+ ms\) Play\(Song\); \/\/ the hit/);
    await app.press('Control+z');
    expect(await saved('project.dcsrom')).toBe(SCRIPT.replace('(Loud)', '(Loud - 10)'));

    await app.press('End', 'PageUp');
    await app.tab('more.dcsrom').waitFor();
    await says('Wait of 0.384 s');
    await eventually(() => lanes.evaluate((element) => element === document.activeElement)).toBe(true);
    await app.press('PageUp', 'PageUp');
    await says('Fade of 0.154 s');
    await app.press('Control+ArrowRight');
    await says('Fade of 0.161 s');
    expect(await saved('more.dcsrom')).toBe(MORE.replace('steps 20', 'steps 21'));
    await chosen.click({ button: 'right', force: true });
    await app.page.getByRole('menuitem', { name: 'Remove the Fade' }).click();
    await app.line('SetMixingLevel(90);').waitFor();
  });

  it('follows the caret and the pads unless it is pinned, and rests while there are errors', async () => {
    const { app, timeline, says, lanes } = await openStudio();
    await app.line('SetMixingLevel(100)').click();
    await says('Goes on after 2.304 s');
    await app.pad('$0003 Change').click();
    await says('with $0002 Music');
    await lanes.focus();
    await app.press('Space');
    await timeline.locator('.playhead').waitFor();
    await app.press('Control+Shift+Enter');
    await timeline.locator('.playhead').waitFor({ state: 'detached' });

    await lanes.click({ position: { x: 300, y: 8 } });
    const start = await timeline.locator('.start').boundingBox();
    await app.press('Space');
    await eventually(async () => (await timeline.locator('.playhead').boundingBox()).x).toBeGreaterThan(start.x - 1);
    await app.press('Control+Shift+Enter');

    await app.button('Pin or Unpin the Track').click();
    await app.line('the hit').click();
    await app.append('Oops');
    await says('The script has errors');
    await says('$0003 Change');
    await lanes.focus();
    await app.press('Home', 'PageDown', 'PageDown', 'ArrowUp', 'Control+z');
    await app.tab('project.dcsrom').waitFor();

    await app.press('Control+j');
    await timeline.waitFor({ state: 'detached' });
    await app.button('Show or Hide the Timeline').click();
    await says('$0003 Change');
  });
});
