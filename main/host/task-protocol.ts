/** What the service's thread and its worker threads say to each other. */
import type { MessagePort } from 'node:worker_threads';
import type { NamedFile } from '../../core/base/archives/zip';
import type { Finding, Problem } from '../../core/base/problems/problem';
import type { MovePlan, MoveRequest } from '../../core/operations/references';
import type { Installation } from './installation';
import type { FolderEntry } from './walk-folder';
import type { WorkspaceBounds } from './workspace-files';

/** The window asks for every operation in this one form. */
export interface OperationCall {
  readonly name: string;
  /** It is checked against the operation's schema. */
  readonly input: unknown;
  /** These stand in for the files of their names: unsaved texts, or files that are not in the folder. */
  readonly standIns?: readonly NamedFile[];
  /** What the operation writes is returned to the window, and the disk is left alone. */
  readonly returnsOutputs?: boolean;
}

export interface OperationReply<Result = unknown> {
  readonly result: Result;
  readonly findings: readonly Finding[];
  /** These are the files that the result was made from. */
  readonly usedFiles: readonly string[];
  readonly outputs: readonly NamedFile[];
}

export interface OperationTask {
  readonly call: OperationCall;
  readonly bounds: WorkspaceBounds;
  readonly installation: Pick<Installation, 'encoderPath' | 'coreHash'>;
  readonly cacheFolder: string;
}

export interface MoveTask extends MoveRequest {
  readonly bounds: WorkspaceBounds;
}

export interface SurveyedMove extends MovePlan {
  /** For each file that the plan was made from, this has the version that was read. */
  readonly versions: ReadonlyMap<string, string>;
  readonly links: readonly string[];
}

export interface UsersTask {
  readonly bounds: WorkspaceBounds;
  readonly paths: readonly string[];
  readonly unsaved: readonly NamedFile[];
}

export interface Tasks {
  readonly operation: { readonly input: OperationTask; readonly output: OperationReply };
  readonly walk: { readonly input: string; readonly output: FolderEntry[] };
  readonly 'plan move': { readonly input: MoveTask; readonly output: SurveyedMove };
  readonly 'find users': { readonly input: UsersTask; readonly output: string[] };
}

export type TaskMessage = {
  [Name in keyof Tasks]: {
    readonly name: Name;
    readonly input: Tasks[Name]['input'];
    /** The task reports its progress here, and asks for its turn to start encoder threads. */
    readonly port: MessagePort;
  };
}[keyof Tasks];

/** A fault comes as data, since an error's class does not cross threads. */
export type TaskOutcome = { readonly value: unknown } | { readonly fault: Problem };
