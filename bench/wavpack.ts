/** Times the packing and unpacking of WavPack against wavpack and wvunpack, and shows that memory stays flat. */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { formatTable } from '../core/base/text/table';
import { print } from '../main/cli/terminal';
import { measure, median, romsmith, SCRATCH, type Cost } from './measure';
import { makeWavWriter } from './speed';

const RUNS = 7;
const SECONDS = 180;
const LONG_SECONDS = 1200;

const OURS = join(SCRATCH, 'ours.wv');
const THEIRS = join(SCRATCH, 'theirs.wv');
const UNPACKED = join(SCRATCH, 'unpacked.wav');

/** The commands take turns, so that a change in the machine's load meets all alike. The first is the yardstick. */
function compare(title: string, commands: Record<string, () => Cost>): void {
  const rounds = Array.from({ length: RUNS }, () => Object.values(commands).map((run) => run()));
  const medianOf = (at: number, field: 'seconds' | 'cpuSeconds'): number =>
    median(rounds.map((costs) => costs[at]![field]));
  const rows = Object.keys(commands).map((name, at) => [
    name,
    `${medianOf(at, 'seconds').toFixed(2)} s`,
    (medianOf(at, 'seconds') / medianOf(0, 'seconds')).toFixed(2),
    `${medianOf(at, 'cpuSeconds').toFixed(2)} s`,
    Math.max(...rounds.map((costs) => costs[at]!.mebibytes)).toFixed(0),
  ]);
  print(`${formatTable([[title, `Median of ${RUNS}`, 'Ratio', 'CPU', 'Peak MiB'], ...rows])}\n`);
}

/** `wav` is a file to time in place of the corpus's music. */
export function benchWavPack(wav?: string): void {
  const writeMusic = makeWavWriter();
  const input = wav ?? writeMusic('music.wav', SECONDS, 0);
  compare('Packing', {
    'wavpack -m -v': () => measure('wavpack', '-q', '-y', '-m', '-v', input, '-o', THEIRS),
    'romsmith convert': () => romsmith('convert', input, OURS),
  });
  compare('Unpacking', {
    'wvunpack -m': () => measure('wvunpack', '-q', '-y', '-m', THEIRS, '-o', UNPACKED),
    "romsmith convert, wavpack's file": () => romsmith('convert', THEIRS, UNPACKED),
    'romsmith convert, its own file': () => romsmith('convert', OURS, UNPACKED),
  });
  print(`Romsmith's file is ${((100 * statSync(OURS).size) / statSync(THEIRS).size).toFixed(1)}% of wavpack's.`);

  const long = writeMusic('long.wav', LONG_SECONDS, 0);
  const packing = romsmith('convert', long, OURS).mebibytes.toFixed(0);
  const unpacking = romsmith('convert', OURS, UNPACKED).mebibytes.toFixed(0);
  if (!readFileSync(UNPACKED).equals(readFileSync(long))) throw new Error('The long file did not come back the same.');
  print(`${LONG_SECONDS / 60} minutes take ${packing} MiB to pack and ${unpacking} MiB to unpack.`);
}
