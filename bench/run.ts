// npm run bench [quality [FOLDER]|speed|window|timeline|retheme|cartridge|songs|xm|jitter|scale|dsp|wavpack [WAV]]
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { print, printError } from '../main/cli/terminal';
import { SHARED } from './measure';

const [only, path] = process.argv.slice(2);
const wants = (name: string): boolean => only === undefined || only === name;
if (existsSync(SHARED)) {
  print(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}\n`);
  if (wants('quality')) (await import('./quality')).benchQuality(path);
  if (wants('speed')) (await import('./speed')).benchSpeed();
  if (wants('window')) await (await import('./window')).benchWindow();
  if (wants('timeline')) await (await import('./timeline')).benchTimeline();
  if (wants('retheme')) await (await import('./retheme')).benchRetheme();
  if (wants('cartridge')) (await import('./cartridge')).benchCartridge();
  if (wants('songs')) (await import('./songs')).benchSongs();
  if (wants('xm')) await (await import('./xm')).benchXm();
  if (wants('jitter')) await (await import('./jitter')).benchJitter();
  if (wants('scale')) (await import('./scale')).benchScale();
  if (wants('dsp')) (await import('./dsp')).benchDsp();
  if (wants('wavpack')) (await import('./wavpack')).benchWavPack(path);
} else {
  printError('The benchmark needs the corpus in ../shared.');
  process.exitCode = 1;
}
