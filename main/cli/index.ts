#!/usr/bin/env node
import workerPath from '../workers/encode-stream?modulePath';
import { run } from './program';

/** Set when the program is built. */
declare const BUILD: { readonly version: string; readonly coreHash: string };

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
process.exitCode = await run(process.argv.slice(2), { ...BUILD, workerPath });
