/**
 * Stand-ins for Vircon32's programs. They take the arguments and print the messages of version 26.04.24, but compile
 * nothing: the "program" that comes out is the text that went in, with its includes and data files in place.
 */
import { chmodSync } from 'node:fs';
import { scratchFolder } from './scratch';

/** This runs as a program of its own, so it can use nothing from this module. */
function actAsTool(isCompiler, fs) {
  const args = process.argv.slice(2);
  const tool = isCompiler ? 'compile' : 'assemble';
  const say = (file, line, column, kind, text) =>
    console.error(isCompiler ? `${file}:${line}:${column}: ${kind}: ${text}` : `${file}:${line}: ${kind}: ${text}`);
  function stop(...message) {
    say(...message);
    console.error(`${tool}: error: ${isCompiler ? 'compilation' : 'assembly'} terminated`);
    process.exit(1);
  }
  function expandLine(file, text, line) {
    const included = /[#%]include "(.*)"/.exec(text)?.[1];
    const data = /(?:embedded.*|datafile )"(.*)"/.exec(text)?.[1];
    const error = isCompiler ? 'error' : 'parser error';
    if (['video.h', 'audio.h', 'input.h', 'time.h'].includes(included)) return '';
    if (included && !fs.existsSync(included))
      stop(file, line, 10, isCompiler ? 'fatal error' : 'preprocessor error', `cannot open include file "${included}"`);
    if (included) return expand(`.//${included}`);
    if (data && isCompiler) return `datafile "${data}"`;
    if (data && !fs.existsSync(data))
      stop(file, line, 1, 'emitter error', 'data file size must be a multiple of 4 to be inserted in a rom');
    if (data) return fs.readFileSync(data, 'latin1');
    if (text.includes('oops'))
      stop(file, line, text.indexOf('oops') + 1, error, 'identifier "oops" has not been declared');
    if (text.includes('unused') && isCompiler) say(file, line, 5, 'warning', 'variable "unused" is not used');
    if (text.includes('crash')) process.kill(process.pid, 'SIGKILL');
    return text;
  }
  function expand(file) {
    const lines = fs.readFileSync(file, 'latin1').split('\n');
    return lines.map((text, at) => expandLine(file, text, at + 1)).join('\n');
  }
  const text = expand(args.at(-1)) + (args.includes('-b') ? `\nBIOS by ${tool}` : '');
  const body = Buffer.from(text.padEnd(Math.ceil(text.length / 4) * 4), 'latin1');
  const header = Buffer.from('V32-VBIN....');
  header.writeUInt32LE(body.length / 4, 8);
  fs.writeFileSync(args[args.indexOf('-o') + 1], isCompiler ? text : Buffer.concat([header, body]));
}

/** The emulator notes its arguments and its end in `emulator.log`, and runs until it is told to stop. */
function actAsEmulator(fs) {
  const note = (line) => fs.appendFileSync('emulator.log', `${line}\n`);
  process.on('SIGTERM', () => {
    note('closed');
    process.exit(0);
  });
  note(JSON.stringify(process.argv.slice(2)));
  setTimeout(() => process.exit(0), 120_000);
}

const script = (banner, main, args = '') => `#!${process.execPath}\n// ${banner}\n(${main})(${args}require('fs'));\n`;

/** Returns a folder of stand-ins, with the environment variables that name them. */
export function vircon32StandIns() {
  const programs = {
    compile: script('Vircon32 C compiler', actAsTool, 'true, '),
    assemble: script('Vircon32 assembler', actAsTool, 'false, '),
    Vircon32: script('An emulator', actAsEmulator),
  };
  const folder = scratchFolder({ ...programs, 'emulator.log': '' });
  for (const name of Object.keys(programs)) chmodSync(folder.path(name), 0o755);
  return {
    ...folder,
    env: { ROMSMITH_VIRCON32_TOOLS: folder.path(), ROMSMITH_VIRCON32_EMULATOR: folder.path('Vircon32') },
    emulatorLog: () => folder.text('emulator.log').split('\n').slice(0, -1),
  };
}
