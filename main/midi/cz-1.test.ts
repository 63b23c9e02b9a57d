import { expect, it } from 'vitest';
import { bench } from '../../test/support/device-bench';
import { deviceOf, entriesOf, syxOf } from '../../test/support/devices';
import { fixture } from '../../test/support/fixtures';
import { planWrites } from '../../core/devices/plan';

const PLAIN = fixture('devices', 'cz-101.syx');

it("gives a CZ-1 a tone's name and velocities, and reads them back", async () => {
  const rig = await bench('cz-1');
  const tone = entriesOf(fixture('devices', 'cz1-tone.syx'))[0].data.with(20, 0x91);
  expect(await rig.restore(syxOf('cz-1', { 'Internal H8': tone }))).toMatchObject({ confirmed: 1 });
  expect(rig.sent.filter((bytes) => bytes.length > 100).map((bytes) => bytes.slice(5, 7))).toEqual([[0x21, 0x3f]]);
  expect(await rig.held('Internal H8')).toEqual([tone]);
});

it.each(['cz-1', 'cz-5000'])('gives a CZ-1 plain tones when it is named as %s', async (id) => {
  const rig = await bench('cz-1');
  const plan = planWrites(deviceOf(id), entriesOf(PLAIN, id));
  expect(await rig.restore(PLAIN, { plan })).toMatchObject({ confirmed: 2 });
});
