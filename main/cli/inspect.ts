import type { Command } from 'commander';
import { attempt, hasErrors, inFile } from '../../core/bytes/errors';
import { counted } from '../../core/bytes/wording';
import { detectFormat, verifyFile } from '../../core/formats';
import { readFileOrSet } from '../system/set-files';
import { AlreadyReported, formatTable, print, printFindings } from './terminal';

export function addInfo(program: Command): void {
  program
    .command('info')
    .description('describe a file')
    .argument('<file...>', 'a file; or a ROM set as a folder or as chips')
    .option('--json', 'print JSON')
    .action((paths: string[], { json }: { json?: boolean }) => {
      const [file, bytes] = [paths[0]!, readFileOrSet(paths)];
      const format = inFile(file, () => detectFormat(bytes));
      const { data, facts, tables = [] } = inFile(file, () => format.describe(bytes));
      if (json) return void process.stdout.write(`${JSON.stringify({ format: format.id, ...data }, null, 2)}\n`);
      const filled = tables.filter((rows) => rows.length > 1);
      print([[['Format', format.title], ...facts], ...filled].map(formatTable).join('\n\n'));
    });
}

export function addVerify(program: Command): void {
  program
    .command('verify')
    .description('check files against the rules of their format and hardware')
    .argument('<files...>')
    .action((files: string[]) => {
      const failed = files.filter((file) => {
        const bytes = attempt(
          () => readFileOrSet([file]),
          (fault) => printFindings([{ ...fault, severity: 'error' }]),
        );
        const findings = bytes ? verifyFile(bytes) : [];
        printFindings(findings, file);
        const isSound = bytes && !hasErrors(findings);
        const warnings = findings.length > 0 ? `, with ${counted(findings.length, 'warning')}` : '';
        print(`${file}: ${isSound ? `OK${warnings}` : 'FAILED'}`);
        return !isSound;
      });
      if (failed.length > 0) throw new AlreadyReported();
    });
}
