// npm run bench [quality|speed]
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { print, printError } from '../terminal';
import { SHARED } from './measure';

const [only] = process.argv.slice(2);
if (existsSync(SHARED)) {
  print(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}\n`);
  if (only !== 'speed') (await import('./quality')).benchQuality();
  if (only !== 'quality') (await import('./speed')).benchSpeed();
} else {
  printError('The benchmark needs the corpus in ../shared.');
  process.exitCode = 1;
}
