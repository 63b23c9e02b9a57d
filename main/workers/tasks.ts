/** The entry of the service's worker threads. */
import { constants, getPriority, setPriority } from 'node:os';
import { isMainThread, type MessagePort } from 'node:worker_threads';
import { MemoryFileSystem } from '../../core/base/files/memory-file-system';
import { InputError } from '../../core/base/problems/problem';
import { pathsIn } from '../../core/contracts/check-options';
import type { OperationHost } from '../../core/operations/services';
import { operationNamed, runOperation } from '../../core/operations/run';
import { confine } from '../host/confine';
import { askForEncoderTurn } from '../host/encoder-turns';
import { fixedDate } from '../host/fixed-date';
import { openPooledEncoder } from '../host/pooled-encoder';
import type { OperationReply, OperationTask, TaskMessage, TaskOutcome } from '../host/task-protocol';
import { runVircon32Tool } from '../host/vircon32-tools';
import { walkFolder } from '../host/walk-folder';
import { WorkspaceFiles } from '../host/workspace-files';

// MIDI must keep its time. Only Linux has a priority for each thread; elsewhere this would slow the whole program.
if (process.platform === 'linux' && !isMainThread)
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_LOW));

async function runCall(task: OperationTask, port: MessagePort): Promise<OperationReply> {
  const { call, bounds, installation, cacheFolder } = task;
  const operation = await operationNamed(call.name);
  const workspace = new WorkspaceFiles(bounds);
  const files = new MemoryFileSystem(call.standIns ?? [], workspace, !call.returnsOutputs);
  const encoderSetup = {
    installation,
    cacheFolder,
    onDisk: (path: string) => workspace.absolute(path),
    waitForTurn: () => askForEncoderTurn(port),
  };
  const host: OperationHost = {
    files,
    fixedDate,
    onProgress: (_, progress) => progress && port.postMessage(progress),
    openEncoder: (request) => openPooledEncoder(encoderSetup, request),
    runVircon32Tool,
  };
  // The window may name nothing outside the open folder, even where a script may.
  const { result, findings, usedFiles } = await runOperation(operation, call.input, host, (input) => {
    for (const { path, option } of pathsIn(operation.input, input))
      if (!option.mayLieOutside) confine(bounds.root, path);
  });
  return { result, findings, usedFiles, outputs: files.outputs };
}

async function perform(message: TaskMessage): Promise<unknown> {
  if (message.name === 'operation') return runCall(message.input, message.port);
  if (message.name === 'walk') return walkFolder(message.input);
  const { surveyMove, surveyUsers } = await import('../host/searched-folder');
  return message.name === 'plan move' ? surveyMove(message.input) : surveyUsers(message.input);
}

export default async function runTask(message: TaskMessage): Promise<TaskOutcome> {
  try {
    return { value: await perform(message) };
  } catch (error) {
    if (error instanceof InputError) return { fault: error.details };
    throw error;
  } finally {
    message.port.close();
  }
}
