/** Finds Vircon32's programs. Only the user's environment and the official install folders can name one. */
import { readFileSync, statSync } from 'node:fs';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../../core/base/problems/problem';
import type { Vircon32Tool } from '../../core/contracts/vircon32-tools';
import { findProgram, isProgram } from './find-program';

const TOOLS_VARIABLE = 'ROMSMITH_VIRCON32_TOOLS';
const EMULATOR_VARIABLE = 'ROMSMITH_VIRCON32_EMULATOR';
const WEBSITE = 'https://www.vircon32.com';
const MAX_TOOL_SIZE = 64 << 20;

/** Each tool holds its banner, which it prints when it is asked for its version. */
const TOOLS = {
  compiler: { name: 'compile', banner: 'Vircon32 C compiler' },
  assembler: { name: 'assemble', banner: 'Vircon32 assembler' },
} as const;

function installFolders(part: 'DevTools' | 'Emulator'): string[] {
  const { ProgramFiles = '', 'ProgramFiles(x86)': olderProgramFiles = '' } = process.env;
  const parents = process.platform === 'win32' ? [ProgramFiles, olderProgramFiles] : ['/usr/local', '/opt'];
  return parents.filter(isAbsolute).map((parent) => join(parent, 'Vircon32', part));
}

/** Many programs are called "compile", so a candidate is read and never run to find out what it is. */
function holdsBanner(path: string, banner: string): boolean {
  try {
    return statSync(path).size <= MAX_TOOL_SIZE && readFileSync(path).includes(banner);
  } catch {
    return false;
  }
}

export function findVircon32Tool(tool: Vircon32Tool): string {
  const { [TOOLS_VARIABLE]: stated, PATH = '' } = process.env;
  const { name, banner } = TOOLS[tool];
  const fileName = process.platform === 'win32' ? `${name}.exe` : name;
  const folders = stated
    ? [resolve(stated)]
    : [...PATH.split(delimiter).filter(isAbsolute), ...installFolders('DevTools')];
  const candidates = folders.map((folder) => join(folder, fileName));
  const found = candidates.find((path) => isProgram(path) && holdsBanner(path, banner));
  if (found !== undefined) return found;
  throw new InputError({
    code: 'not-found',
    problem: `Vircon32's ${tool} ${stated ? `is not in the folder that ${TOOLS_VARIABLE} names` : 'was not found'}`,
    remedy: `Install the development tools from ${WEBSITE}, and put their folder on your PATH or in ${TOOLS_VARIABLE}. A .vbin needs no tools.`,
  });
}

export function findVircon32Emulator(): string {
  const found = findProgram('Vircon32', EMULATOR_VARIABLE, installFolders('Emulator'));
  if (found !== undefined) return found;
  throw new InputError({
    code: 'not-found',
    problem: process.env[EMULATOR_VARIABLE]
      ? `${EMULATOR_VARIABLE} does not name a program`
      : 'The Vircon32 emulator was not found',
    remedy: `Install the emulator from ${WEBSITE}, and put its folder on your PATH or its full path in ${EMULATOR_VARIABLE}.`,
  });
}
