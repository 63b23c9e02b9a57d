import { existsSync } from 'node:fs';
import { Command as Parser, CommanderError } from 'commander';
import { asError, InputError } from '../../core/base/problems/problem';
import { nearestWord } from '../../core/base/text/suggest';
import { isCommand, type Command } from '../../core/contracts/operation';
import { groupNamed, loadOperations } from '../../core/operations/registry';
import type { Installation } from '../host/installation';
import { addCommand } from './add-command';
import { openApp, serveCommand } from './app';
import { execute } from './execute';
import { printFinding } from './problems';
import { printError } from './terminal';

const EXIT = { success: 0, badInput: 1, wrongUsage: 2 } as const;

const DESCRIPTION = 'Makes sound ROMs for DCS pinball boards, and sound data for other hardware.';
const HELP_COMMAND = ['help [command]', 'Print the help of a command.'] as const;
const EXAMPLES = `
Examples:
  romsmith my-project               Opens a folder in the app.
  romsmith dcs build game.dcsrom    Builds a ROM set.
  romsmith dcs build --help         Explains a command.`;

/** Returns the commands of the named groups, or else of all, by their names. */
export async function loadCommands(
  installation: Installation,
  groups?: readonly string[],
): Promise<Map<string, Command>> {
  const operations = [...(await loadOperations(groups))];
  const commands = operations.flatMap(([name, operation]) =>
    isCommand(operation) ? [[name, operation] as const] : [],
  );
  return new Map([...commands, ['serve', serveCommand(installation)]]);
}

const hasCommands = async (group: string): Promise<boolean> =>
  [...(await loadOperations([group])).values()].some(isCommand);

/** Returns the parser of the command's group, which it makes if it must. */
function parentFor(program: Parser, name: string, { command }: Command): Parser {
  const [group, ownName] = name.split(' ') as [string, string?];
  if (ownName === undefined) return program;
  return (
    program.commands.find((each) => each.name() === group) ??
    program
      .command(group)
      .description(groupNamed(group)!.summary!)
      .helpCommand(...HELP_COMMAND)
      .addHelpText('after', `\nExample:\n  romsmith ${name} ${command.examples[0]}`)
  );
}

/** "biuld" and "build" both lead to "dcs build", since a command may have been typed without its group. */
function suggestCommand(word: string, names: readonly string[]): string {
  const nearest = nearestWord(word, [
    ...names.map((name) => name.split(' ')[0]!),
    ...names.flatMap((name) => name.split(' ')),
  ]);
  if (nearest === undefined) return '';
  const isGroup = names.some((name) => name.split(' ')[0] === nearest);
  const meant = isGroup ? [nearest] : names.filter((name) => name.endsWith(` ${nearest}`));
  return `\n(Did you mean ${meant.join(' or ')}?)`;
}

function printCrash(error: unknown): void {
  if (error instanceof InputError) return printFinding(asError(error.details));
  const detail = process.env.ROMSMITH_DEBUG && error instanceof Error ? error.stack : String(error);
  printError(`internal error: ${detail}\nThis is a bug in Romsmith. Set ROMSMITH_DEBUG=1 for the details to report.`);
}

export async function run(args: readonly string[], installation: Installation): Promise<number> {
  const program = new Parser('romsmith')
    .description(DESCRIPTION)
    .version(installation.version, '-V, --version', 'Prints the version.')
    .helpOption('-h, --help', 'Prints this help.')
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({ outputError: (text) => printError(text.trimEnd()) })
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  const [first = ''] = args;
  const isCommandName = first === 'serve' || (await hasCommands(first));
  const commands = await loadCommands(installation, isCommandName ? [first] : undefined);
  let exitCode: number = EXIT.success;
  for (const [name, operation] of commands)
    addCommand(parentFor(program, name, operation), name, operation, async (request) => {
      if (!(await execute(operation, request, installation))) exitCode = EXIT.badInput;
    });
  program
    .helpCommand(...HELP_COMMAND)
    .argument('[path]', 'A folder or file to open in the app.')
    .action((path: string | undefined) => openApp(installation, path));
  try {
    // This is checked before the options are, since those of a mistyped command would be refused first.
    const isKnown = first === '' || first.startsWith('-') || first === 'help' || existsSync(first);
    if (!isKnown && !program.commands.some((command) => command.name() === first))
      program.error(
        `error: unknown command, and no such folder or file: ${first}${suggestCommand(first, [...commands.keys()])}`,
      );
    await program.parseAsync(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.wrongUsage;
    printCrash(error);
    return EXIT.badInput;
  }
}
