// Compiles each AssemblyScript `kernels` folder to a module that holds its WebAssembly, so that core needs no file access.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const FOLDERS = ['core/audio/kernels', 'core/formats/dcs/stream/encoder/kernels', 'core/formats/wavpack/kernels'];
// Warning 201 is about porting to 64-bit addresses.
const OPTIONS = '-O3 --enable simd --runtime stub --noAssert --use abort= --importMemory --disableWarning 201'.split(
  ' ',
);

/** Through its command line, because importing the compiler would add its global types to ours. */
function compile(folder: string): Buffer {
  const binary = `${folder}.wasm`;
  const args = ['node_modules/assemblyscript/bin/asc.js', `${folder}/index.ts`, '--outFile', binary, ...OPTIONS];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
  const bytes = readFileSync(binary);
  rmSync(binary);
  return bytes;
}

for (const folder of FOLDERS) {
  const hash = createHash('sha256').update(OPTIONS.join()).update(readFileSync('package-lock.json'));
  for (const name of readdirSync(folder).sort()) hash.update(readFileSync(`${folder}/${name}`));
  const heading = `// Compiled from ${folder}, ${hash.digest('hex')}\n`;
  const output = `${folder}.generated.ts`;
  if (existsSync(output) && readFileSync(output, 'utf8').startsWith(heading)) continue;
  writeFileSync(output, `${heading}export const KERNELS: string = '${compile(folder).toString('base64')}';\n`);
}
