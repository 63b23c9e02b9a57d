import { expect, it } from 'vitest';
import { describeInChromium, openApp } from '../../support/app';
import { fixture } from '../../support/fixtures';

describeInChromium("an FZ's disk", () => {
  it('plays a voice, and gives its files to the editor', async () => {
    const app = await openApp({ 'work/disk.hfe': fixture('formats/fz', 'disk.hfe') });
    await app.treeItem(/disk.hfe/).click();
    const heard = await app.hear(() => app.option('3 HIGH SAW').click());
    // The third voice is the only one that falls from zero.
    expect(Math.min(...heard)).toBeLessThan(-10_000);
    await app.button('Extract files').click();
    await app.option('Voice 1 LOW SAW').waitFor();
    expect(new Uint8Array(app.home.read('work/disk files/SAWS.fzb'))).toEqual(fixture('formats/fz', 'bank.fzb'));
  });
});
