import { expect, it, onTestFinished } from 'vitest';
import { InputError } from '../../core/base/problems/problem';
import { scratchFolder } from '../../test/support/scratch';
import { PiecePool } from './piece-pool';

const WORKER = `
import { parentPort } from 'node:worker_threads';
parentPort.on('message', ({ value, fault, crashes }) => {
  if (crashes) throw new Error('The worker crashed.');
  parentPort.postMessage(fault ? { fault } : { bytes: Uint8Array.of(value, 1) });
});`;

function openPool() {
  const pool = new PiecePool(scratchFolder({ 'worker.mjs': WORKER }).path('worker.mjs'), 2);
  onTestFinished(() => pool.close());
  return (job) => pool.run(job, () => Uint8Array.of(job.value, 0));
}

it('gives each job its own result, and does some itself while the worker is busy', async () => {
  const run = openPool();
  const values = [0, 1, 2, 3, 4, 5, 6, 7];
  const results = await Promise.all(values.map((value) => run({ value })));
  expect(results.map(([value]) => value)).toEqual(values);
  expect(new Set(results.map(([, isFromWorker]) => isFromWorker))).toEqual(new Set([0, 1]));
});

it("passes on a fault in the input as an InputError, and a worker's crash to every job", async () => {
  const run = openPool();
  await expect(run({ fault: { code: 'malformed', problem: 'it is damaged', remedy: '' } })).rejects.toThrow(InputError);
  await expect(run({ crashes: true })).rejects.toThrow('The worker crashed.');
  await expect(run({ value: 1 })).rejects.toThrow('The worker crashed.');
});
