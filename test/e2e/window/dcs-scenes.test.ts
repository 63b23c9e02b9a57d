import axe from 'axe-core';
import { expect, it } from 'vitest';
import { describeInChromium, eventually, openApp, withoutSilentEnds } from '../../support/app';
import { wav } from '../../support/project';
import { tune, wavSteps } from '../../support/signals';

const track = (name, number, level) =>
  `Track ${name} : ${number} channel ${(number % 3) + 1} { SetMixingLevel(${level}); Play(Hit); Wait(stream); }\n`;
const SCRIPT = `Const Full = 127; Stream Hit "a.wav";
${track('Left', 1, 'Full')}${track('Right', 2, 'Full')}${track('Middle', 3, 'Full')}${track('Faint', 4, '$40')}`;
const FILES = { 'work/project.dcsrom': SCRIPT, 'work/a.wav': wav(tune(9600)) };

const samplesOf = (bytes) => withoutSilentEnds(wavSteps(bytes));
const chooseFromMenu = (app, name) => app.page.getByRole('menuitem', { name }).click();

async function expectAccessible({ page }) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ include: '.side', resultTypes: ['violations'] }));
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}

describeInChromium("the studio's Mix view", () => {
  it('records pads as a scene, and replays the samples that it renders, on both engines', async () => {
    const app = await openApp(FILES);
    await app.pad('$0001 Left').waitFor();
    await app.press('F9');
    await app.text('The scene starts with the first pad.').waitFor();
    await app.pad('$0001 Left').click();
    await app.page.getByRole('slider', { name: 'Volume' }).fill('200');
    await app.fill('Command in hexadecimal', '00 04');
    await app.text('3 commands. Stop ends it.').waitFor();
    await app.button('Stop').click();
    await app.fill('Name', 'First ball');
    await app.text('The mix never overflows.').waitFor();
    expect(String(app.home.read('work/scenes/First ball.dcsscene'))).toMatch(
      /^Scene 1\nProject "..\/project.dcsrom"\n\n +0.000 s +Track Left : \$0001\n.*Volume 200\n.*Track Faint : \$0004\n.*End\n$/,
    );

    for (const runsOnDsp of [false, true]) {
      await app.tab('Board').click();
      await app.field('Run on the DSP').setChecked(runsOnDsp);
      await app.tab('Mix').click();
      const rendered = samplesOf(await app.download(app.button('Render')));
      expect(await app.hear(() => app.button('Play').click())).toEqual(rendered);
    }
  });

  it('shows overflows and outliers, and follows the edits that mend them', async () => {
    const scene = 'Scene 1\n0 Track Left\n0 Track Old : 2 // renamed\n0 Track Middle\n40 End\n';
    const app = await openApp({ ...FILES, 'work/pile.dcsscene': scene });
    await app.pad('$0002 Right').click({ button: 'right' });
    await chooseFromMenu(app, 'Go to Its Line');
    await eventually(() => app.page.locator('.active-line-number').innerText()).toBe('3');

    await app.tab('Mix').click();
    await app.button('Loop the Scene').click();
    await app.option(/dB over.*\$0002 Right/).click();
    await app.page.waitForFunction(() => window.heard.filter(Boolean).length > 3 * 9600);
    await app.button('Stop').click();
    await app.button('$0003 Middle').click();
    await eventually(() => app.page.locator('.active-line-number').innerText()).toBe('4');
    await expectAccessible(app);

    // This makes the constant 17.
    await app.press('Control+Home', ...Array(14).fill('ArrowRight'), 'Delete');
    await app.text('The mix never overflows.').waitFor();
    await app.press('Control+z');
    await app.text('The mix overflows in 1 place.').waitFor();

    await app.button('Update the names and numbers').click();
    await app.line('Right : $0002').waitFor();
    await app.append('0 Volume 150');
    await app.text('The mix never overflows.').waitFor();
    expect(Buffer.from(await app.save('pile.dcsscene')).toString()).toContain('0 Track Right : $0002 // renamed\n');

    await app.tab('project.dcsrom').click();
    await app.tab('Balance').click();
    await app.option(/^\$0004 Faint.*-14\.\d dB/).click();
    await expectAccessible(app);
    await app.button('Match the median').click();
    await app.line('SetMixingLevel($7F)').waitFor();
    await app.text('No track stands out.').waitFor();
    await app.press('Control+z');
    await app.text('1 track stands out.').waitFor();
  });
});
