/** Runs Vircon32's compiler or assembler in a temporary folder, so that nothing is left among the user's files. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { InputError } from '../../core/base/problems/problem';
import type { ToolRequest, ToolResult } from '../../core/contracts/vircon32-tools';
import { asFileError, readInput } from './files';
import { findVircon32Tool } from './vircon32-places';

const OUTPUT = 'output';
const MAX_SECONDS = 120;
const MAX_LOG_SIZE = 1 << 22;

function run(program: string, folder: string, request: ToolRequest): Promise<{ hasFailed: boolean; log: string }> {
  const { tool, main, isBios } = request;
  const args = [...(isBios ? ['-b'] : []), '-o', OUTPUT, main];
  const options = { cwd: folder, timeout: MAX_SECONDS * 1000, maxBuffer: MAX_LOG_SIZE, windowsHide: true };
  return new Promise((resolve, reject) => {
    execFile(program, args, options, (error, _, log) => {
      if (!error?.killed) return resolve({ hasFailed: error !== null, log: log || (error?.signal ?? '') });
      const problem = `the ${tool} did not finish within ${MAX_SECONDS} seconds`;
      reject(new InputError({ code: 'over-limit', problem, remedy: 'Look for a macro that never ends.' }));
    });
  });
}

export async function runVircon32Tool(request: ToolRequest): Promise<ToolResult> {
  const program = findVircon32Tool(request.tool);
  let folder: string | undefined;
  try {
    folder = await mkdtemp(join(tmpdir(), 'romsmith-vircon32-'));
    for (const { name, bytes } of request.files) await writeFile(join(folder, basename(name)), bytes);
    const { hasFailed, log } = await run(program, folder, request);
    const output = join(folder, OUTPUT);
    return { output: hasFailed || !existsSync(output) ? undefined : readInput(output), log };
  } catch (error) {
    throw error instanceof InputError ? error : asFileError(tmpdir(), error);
  } finally {
    if (folder !== undefined) await rm(folder, { recursive: true, force: true });
  }
}
