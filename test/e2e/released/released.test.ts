/** A program that was written against the last release must keep working. recording.json was made with that release. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as library from '../../../core/library';
import { CLI } from '../../support/cli';
import { JOBS } from './jobs';
import { observeFlags, observeJobs } from './observe';

const RELEASED = JSON.parse(readFileSync('test/e2e/released/recording.json', 'utf8'));

// The list of devices may grow.
const releasedDevices = RELEASED.jobs.devices['midi devices --json'].json;
const releasedDeviceCount = releasedDevices.length;
releasedDevices.length = expect.toSatisfy((count) => count >= releasedDeviceCount);

// The release wrote these without the voices' root keys, so that a sampler played them at another pitch.
RELEASED.jobs.casio['fz voices full.fzf -o voices'].files = {
  'voices/01 LOW SAW.wav': '61b04bc29c18457b',
  'voices/02 HIGH SAW.wav': '7346123362a2cf01',
};

it('the library has every released export', () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(RELEASED.exports));
});

it('the command line has every released command and flag', () => {
  const expected = Object.entries(RELEASED.flags).map(([command, flags]) => [command, expect.arrayContaining(flags)]);
  expect(observeFlags(CLI)).toMatchObject(Object.fromEntries(expected));
});

it.each(Object.keys(JOBS))('the jobs on %s give the released exit codes, JSON and files', (name) => {
  expect(Object.keys(RELEASED.jobs[name])).toHaveLength(JOBS[name].length);
  expect(observeJobs(CLI, JOBS[name])).toMatchObject(RELEASED.jobs[name]);
});
