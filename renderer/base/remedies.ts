/**
 * A remedy is worded for the command line and the app alike, and names its option or operation apart. The command
 * line then adds a flag, and the app adds the command that does the same.
 */
import type { Problem } from '../../core/base/problems/problem';
import { isCommandOffered, type Command } from './commands';

type RemedySubject = Pick<Problem, 'option' | 'operation'>;

export type Remedy = RemedySubject & Pick<Problem, 'remedy'>;

export interface RemedyCommands {
  readonly byOperation: Readonly<Record<string, Command>>;
  readonly byOption: Readonly<Record<string, Command>>;
}

let remedyCommands: RemedyCommands = { byOperation: {}, byOption: {} };

export function registerRemedyCommands(commands: RemedyCommands): void {
  remedyCommands = commands;
}

/** Returns the command that carries out a remedy, if the open editor has one. */
export function commandOfRemedy({ option, operation }: RemedySubject): Command | undefined {
  const command = remedyCommands.byOperation[operation ?? ''] ?? remedyCommands.byOption[option ?? ''];
  return command && isCommandOffered(command) ? command : undefined;
}

/** Returns a sentence that says where the command for a remedy is, or an empty text. */
export function directionsTo(remedy: RemedySubject): string {
  const command = commandOfRemedy(remedy);
  return command?.menu ? `See ${command.menu[0]} > ${command.label.replace(/…$/, '')}.` : '';
}

export const remedyInApp = (remedy: Remedy): string => `${remedy.remedy} ${directionsTo(remedy)}`.trim();
