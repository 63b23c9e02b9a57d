/** Finds an installed MAME, and runs it without a screen or speakers in a folder of its own. */
import { spawn } from 'node:child_process';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Sound } from '../../core/audio/sound';
import { readWav } from '../../core/audio/wav';
import { InputError } from '../../core/base/problems/problem';
import { SAMPLE_RATE } from '../../core/formats/dcs/stream/frame';
import { romFilesFor, type Chips, type MameMachine } from './mame-machines';
import { END_MARK, FAILURE_MARK, REPORT_MARK, wrapScript } from './mame-script';
import { findProgram } from './find-program';
import { removeTemporary, temporaryIn } from './temporary-files';

/** Debian puts MAME here, which is not on everybody's PATH. */
const GAMES_FOLDER = '/usr/games';
const QUOTED_LINES = 4;
/** MAME says these things in every run, since it has no sound card here and its ROMs are not the game's. */
const USUAL_COMPLAINTS = /^\s*$|ALSA|WRONG CHECKSUMS|EXPECTED:|FOUND:|might not run correctly|^Average speed/;

export interface MameJob {
  readonly machine: MameMachine;
  readonly chips: Chips;
  /** This is a body for `wrapScript`. MAME ends when it returns. */
  readonly script: string;
  /** The job fails if the script has not returned after this many seconds of the machine's time. */
  readonly maxSeconds: number;
}

export interface MameOutput {
  /** Each holds the values of one of the script's calls of `report`. */
  readonly reports: readonly string[][];
  /** This is all that the machine played, at the board's own rate. */
  readonly sound: Sound;
}

/** If ROMSMITH_MAME is set, no other MAME will do. */
export const findMame = (): string | undefined => findProgram('mame', 'ROMSMITH_MAME', [GAMES_FOLDER]);

function refuseMissing(): never {
  const { ROMSMITH_MAME } = process.env;
  throw new InputError({
    code: 'file-missing',
    problem: ROMSMITH_MAME ? `ROMSMITH_MAME names ${ROMSMITH_MAME}, which is not a program` : 'MAME was not found',
    remedy: 'Install MAME, and put it on the PATH or give its path in the environment variable ROMSMITH_MAME.',
  });
}

function refuseRun(problem: string): never {
  throw new InputError({
    code: 'unsupported',
    problem,
    remedy: 'Romsmith is tested with MAME 0.251. Name another MAME in ROMSMITH_MAME, or use another engine.',
  });
}

/**
 * The paths are relative, because MAME gives `;` and `$` in a path meanings of their own. The script is `boot.lua`,
 * because MAME 0.251 often crashes on its way out after an `-autoboot_script`.
 */
const argumentsFor = ({ machine, maxSeconds }: MameJob): string[] =>
  `${machine.name} -noreadconfig -rompath roms -video none -sound none -nothrottle -skip_gameinfo -nonvram_save
   -cfg_directory state -nvram_directory state -snapshot_directory state -nohttp -output none -nocompressor
   -samplerate ${SAMPLE_RATE} -plugins -pluginspath scripts -seconds_to_run ${Math.ceil(maxSeconds)}
   -wavwrite sound.wav`.split(/\s+/);

async function writeInputs(folder: string, { machine, chips, script }: MameJob): Promise<void> {
  const roms = join(folder, 'roms', machine.name);
  await mkdir(folder, { mode: 0o700 });
  await mkdir(roms, { recursive: true });
  await mkdir(join(folder, 'scripts'));
  for (const { name, bytes } of romFilesFor(machine, chips)) await writeFile(join(roms, name), bytes);
  await writeFile(join(folder, 'scripts', 'boot.lua'), wrapScript(machine.circuit, script));
}

/** Returns the script's reports. A run counts only if the script reached its end and MAME took every file whole. */
async function runProcess(program: string, folder: string, job: MameJob): Promise<string[][]> {
  const env = { ...process.env, SDL_VIDEODRIVER: 'dummy', SDL_AUDIODRIVER: 'dummy' };
  const child = spawn(program, argumentsFor(job), { cwd: folder, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const reports: string[][] = [];
  const complaints: string[] = [];
  let hasEnded = false;
  for (const input of [child.stdout, child.stderr])
    createInterface({ input }).on('line', (line) => {
      if (line.startsWith(REPORT_MARK)) reports.push(line.slice(REPORT_MARK.length).split(' '));
      else if (line === END_MARK) hasEnded = true;
      else if (!USUAL_COMPLAINTS.test(line)) complaints.push(line.replace(FAILURE_MARK, '').trim());
    });
  const failure = await new Promise<string | undefined>((settle) => {
    child.on('error', (error) => settle(`could not be started (${error.message})`));
    child.on('close', (status, signal) =>
      settle(status === 0 ? undefined : `ended with ${signal ?? `status ${status}`}`),
    );
  });
  const said = complaints.length > 0 ? `: ${complaints.slice(-QUOTED_LINES).join('; ')}` : '';
  if (failure) refuseRun(`MAME ${failure}${said}`);
  const misfit = complaints.find((line) => line.includes('WRONG LENGTH'));
  if (misfit) refuseRun(`this MAME has other chips in ${job.machine.name}: ${misfit}`);
  if (!hasEnded) refuseRun(`MAME did not finish the script that stands in for the game${said}`);
  return reports;
}

export async function runMame(job: MameJob): Promise<MameOutput> {
  const program = findMame() ?? refuseMissing();
  const folder = temporaryIn(tmpdir());
  try {
    await writeInputs(folder, job);
    const reports = await runProcess(program, folder, job);
    const wav = await readFile(join(folder, 'sound.wav')).catch(() => refuseRun('MAME wrote no recording'));
    return { reports, sound: readWav(wav) };
  } finally {
    await removeTemporary(folder);
  }
}
