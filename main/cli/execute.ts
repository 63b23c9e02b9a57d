/** Runs an operation at the terminal, and prints what comes of it. */
import { asError, hasErrors, InputError } from '../../core/base/problems/problem';
import { counted } from '../../core/base/text/wording';
import { UsageError } from '../../core/contracts/check-options';
import { ReportedErrors } from '../../core/contracts/context';
import type { Command } from '../../core/contracts/operation';
import type { OperationHost } from '../../core/operations/services';
import { runOperation } from '../../core/operations/run';
import { diskFiles } from '../host/disk';
import { fixedDate } from '../host/fixed-date';
import { cacheFolder } from '../host/folders';
import type { Installation } from '../host/installation';
import { PiecePool, startMd5 } from '../host/piece-pool';
import { openPooledEncoder } from '../host/pooled-encoder';
import { FileWatch } from '../host/watch-files';
import { printFinding } from './problems';
import { print, printError, printJson, showProgress } from './terminal';

/** These are the operation's options as they were typed, and those of the command line itself. */
export interface Request extends Record<string, unknown> {
  readonly json?: boolean;
  readonly watch?: boolean;
  readonly quiet?: boolean;
}

function printFailure(error: InputError, operation: Command): void {
  if (!(error instanceof ReportedErrors)) return printFinding(asError(error.details), operation);
  const errors = error.findings.filter(({ severity }) => severity === 'error');
  printError(`${counted(errors.length, 'error')}; nothing was written.`);
}

/** Returns whether it went well. Wrong usage and bugs are thrown. */
async function executeOnce(
  operation: Command,
  request: Request,
  installation: Installation,
  watch?: FileWatch,
): Promise<boolean> {
  const { json, quiet } = request;
  let afterMidi: (() => void) | undefined;
  const threads = PiecePool.ifUseful(installation.piecesPath);
  const host: OperationHost = {
    files: diskFiles,
    pieces: { startMd5, threads },
    searchFolders: ['.'],
    fixedDate,
    onFinding: (finding) => printFinding(finding, operation),
    onMessage: json || quiet ? undefined : print,
    onNeed: (path) => watch?.add(path),
    onProgress(label, progress) {
      if (!quiet) showProgress(progress ? `${label}: ${progress.done} of ${progress.total}` : `${label}...`);
    },
    openEncoder: (encoding) => openPooledEncoder({ installation, cacheFolder: cacheFolder() }, encoding),
    playInMame: async (playing) => (await import('../host/mame-play')).playInMame(playing),
    runVircon32Tool: async (building) => (await import('../host/vircon32-tools')).runVircon32Tool(building),
    async openMidi() {
      const { TERMINAL_MIDI, exitEvenIfInputIsOpen } = await import('./terminal-midi');
      afterMidi = exitEvenIfInputIsOpen;
      return TERMINAL_MIDI;
    },
  };
  try {
    const { input, result, findings } = await runOperation(operation, request, host);
    const report = json || quiet ? undefined : operation.report?.(result, input);
    if (json) printJson(operation.json!(result, input));
    else if (report) print(report);
    return !hasErrors(findings);
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof UsageError) throw error;
    printFailure(error, operation);
    return false;
  } finally {
    showProgress('');
    threads?.close();
    afterMidi?.();
  }
}

export async function execute(operation: Command, request: Request, installation: Installation): Promise<boolean> {
  if (!request.watch) return executeOnce(operation, request, installation);
  for (;;) {
    const watch = new FileWatch();
    await executeOnce(operation, request, installation, watch);
    if (!request.quiet) print('Watching for changes. Ctrl+C stops.');
    await watch.changed();
  }
}
