import { Command, CommanderError } from 'commander';
import { InputError } from '../../core/bytes/errors';
import type { Installation } from '../system/installation';
import { addApp } from './app';
import { addConvert } from './convert';
import { addBuild } from './dcs-build';
import { addModCommands } from './dcs-mod';
import { addPlay } from './dcs-play';
import { addInfo, addVerify } from './inspect';
import { AlreadyReported, printError } from './terminal';
import { addXm } from './xm';

const EXIT = { success: 0, badInput: 1, wrongUsage: 2 } as const;

export async function run(args: readonly string[], installation: Installation): Promise<number> {
  const program = new Command('romsmith')
    .description('Makes sound ROMs for DCS pinball boards.')
    .version(installation.version)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  const dcs = program.command('dcs').description('build, play and mod DCS ROM sets');
  addBuild(dcs, installation);
  addPlay(dcs);
  addModCommands(dcs);
  addXm(program);
  addConvert(program);
  addInfo(program);
  addVerify(program);
  addApp(program, installation);
  try {
    await program.parseAsync(args, { from: 'user' });
    return EXIT.success;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.wrongUsage;
    if (error instanceof InputError) printError(`error: ${error.message}`);
    else if (!(error instanceof AlreadyReported)) {
      const detail = process.env.ROMSMITH_DEBUG && error instanceof Error ? error.stack : String(error);
      printError(
        `internal error: ${detail}\nThis is a bug in Romsmith. Set ROMSMITH_DEBUG=1 for the details to report.`,
      );
    }
    return EXIT.badInput;
  }
}
