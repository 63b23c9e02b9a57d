import { createPinia, setActivePinia } from 'pinia';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { nextTick, ref } from 'vue';
import { runCommand } from './commands';
import { markAsLasting } from './errors';
import { useNotices } from './notices';

const shown = () => useNotices().all.map(({ text }) => text);

beforeEach(() => {
  setActivePinia(createPinia());
  vi.useFakeTimers();
});
afterEach(() => vi.useRealTimers());

it('shows a notice for exactly as long as its cause lasts', async () => {
  const isUnplugged = ref(true);
  useNotices().showWhile(() => isUnplugged.value, 'Unplugged');
  vi.advanceTimersByTime(60_000);
  expect(shown()).toEqual(['Unplugged']);
  isUnplugged.value = false;
  await nextTick();
  expect(shown()).toEqual([]);
  expect(useNotices().history.map(({ text }) => text)).toEqual(['Unplugged']);
});

it("takes back a command's failure when it is run again", async () => {
  const command = { label: 'Export', run: vi.fn().mockRejectedValueOnce(new Error('The disk is full.')) };
  await runCommand(command);
  await runCommand({ label: 'Other', run: () => undefined });
  expect(shown()).toEqual(['The disk is full.']);
  await runCommand(command);
  expect(shown()).toEqual([]);
});

it('leaves time to read a failure, and keeps that of a write to a device', () => {
  const halfWritten = new Error('Half written');
  markAsLasting(halfWritten);
  useNotices().report(halfWritten);
  useNotices().report(new Error('Not a bank'));
  useNotices().withdrawFailures();
  vi.advanceTimersByTime(5000);
  expect(shown()).toEqual(['Half written', 'Not a bank']);
  vi.advanceTimersByTime(1000);
  expect(shown()).toEqual(['Half written']);
});

it('lets no run of ordinary notices push an error out', () => {
  useNotices().show('Error', true);
  for (const text of ['1', '2', '3', '4', '5', '6']) useNotices().show(text);
  expect(shown()).toEqual(['Error', '3', '4', '5', '6']);
});
