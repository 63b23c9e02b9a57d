import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname } from 'node:path';
import { InputError } from '../../core/base/problems/problem';
import { findProgram } from './find-program';

/** The file itself is never given to a program that would open it, since it could be a program too. */
function revealCommand(file: string): { name: string; args: string[] } {
  if (process.platform === 'darwin') return { name: 'open', args: ['-R', file] };
  if (process.platform === 'win32') return { name: 'explorer', args: ['/select,', file] };
  return { name: 'xdg-open', args: [dirname(file)] };
}

/** Shows where a file is in the system's file manager. The path must be absolute. */
export async function revealInFileManager(file: string): Promise<void> {
  const { name, args } = revealCommand(file);
  const program = findProgram(name, 'ROMSMITH_FILE_MANAGER');
  if (!program) {
    throw new InputError({
      code: 'not-found',
      problem: `No file manager can be opened, because ${name} was not found`,
      remedy: 'Choose Copy Path instead, or name a program in ROMSMITH_FILE_MANAGER.',
    });
  }
  const child = spawn(program, args, { stdio: 'ignore', detached: true });
  child.unref();
  await once(child, 'spawn');
}
