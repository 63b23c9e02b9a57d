import { describe, expect, it } from 'vitest';
import { deviceOf, entriesOf } from '../../../test/support/devices';
import { fixture } from '../../../test/support/fixtures';
import { fullNameOf, withValue } from '../../base/binary/fields';
import { checkEntries } from '../check';
import { ownNameOf } from '../librarian';
import { lossesOf, offerPlaces, planWrites } from '../plan';
import { readSyx } from '../syx';

const planFor = (bytes, id, to) => planWrites(deviceOf(id), entriesOf(bytes, id), to);
const devicesOf = (bytes) => readSyx(bytes).devices.map(({ id }) => id);

describe('a bank that was recorded from replies', () => {
  const bytes = fixture('devices', 'captured-16.syx');

  it('is not piled into the current tone', () => {
    expect(checkEntries(entriesOf(bytes))).toMatchObject([{ severity: 'warning', code: 'duplicate' }]);
    expect(() => planFor(bytes, 'cz-101')).toThrow(/only the last would stay.*Internal 1 to Internal 16/);
    expect(planFor(bytes.subarray(0, 263), 'cz-101').writes).toMatchObject([{ block: { title: 'Current tone' } }]);
  });

  it('is offered the places that hold it', () => {
    const twice = Uint8Array.from([...bytes, ...bytes]);
    const offered = (given, id) => offerPlaces(deviceOf(id), entriesOf(given, id)).places;
    expect(offered(bytes, 'cz-101')).toEqual(planFor(bytes, 'cz-101', 'Internal 1').writes.map(({ block }) => block));
    expect(offered(twice, 'cz-5000')).toHaveLength(32);
    expect(() => planFor(twice, 'cz-101')).toThrow('Choose which of the entries to send');
  });
});

describe("a CZ-1's tone", () => {
  const bytes = fixture('devices', 'cz1-tone.syx');

  it('is known for one, even among plain tones or as a reply', () => {
    const plain = fixture('devices', 'cz-101.syx');
    expect(devicesOf(bytes)).toEqual(['cz-1']);
    expect(devicesOf(Uint8Array.from([...bytes].toSpliced(5, 2, 0x30)))).toEqual(['cz-1']);
    expect(devicesOf(Uint8Array.from([...plain, ...bytes]))).toEqual(['cz-1']);
    expect(devicesOf(plain)).toEqual(['cz-101', 'cz-5000']);
    expect(ownNameOf(entriesOf(bytes)[0])).toBe('CZ1 BRASS');
  });

  it('has its velocities and levels in the high nibbles', () => {
    const [{ block, data }] = entriesOf(bytes);
    const edited = (name, value) =>
      withValue(
        block.fields.find((each) => fullNameOf(each) === name),
        data,
        value,
      );
    expect(edited('Line 1, Velocity to amplitude', 9)).toEqual(data.with(20, data[20] | 0x90));
    expect(edited('Line 2, Level', 12)).toEqual(data.with(73, data[73] | 0x30));
  });

  it('loses them only on another model, with a warning', () => {
    expect(lossesOf(planFor(bytes, 'cz-1'))).toEqual([]);
    expect(lossesOf(planFor(bytes, 'cz-101'))).toMatchObject([{ code: 'lossy' }]);
  });
});
