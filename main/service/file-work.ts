/** Makes, moves, copies and deletes the files of the open folder. Nothing is ever replaced. */
import { lstatSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { NamedFile } from '../../core/base/archives/zip';
import { extensionOf, foldName } from '../../core/base/files/file-name';
import { InputFiles } from '../../core/base/files/input-files';
import { InputError, type Finding } from '../../core/base/problems/problem';
import { isWithin, pathAfter, type Move } from '../../core/base/references/moves';
import { TaskQueue } from '../../core/base/task-queue';
import { asFileError, withFileErrors } from '../host/files';
import { makeFolder } from '../host/make-folder';
import { copyWhole, mendLink, moveAll } from '../host/move-files';
import { checkNewPath } from '../host/new-path';
import { withoutLinks } from '../host/real-paths';
import type { SurveyedMove } from '../host/task-protocol';
import { WorkspaceFiles, type WorkspaceBounds } from '../host/workspace-files';
import type { FilesMoved, RewrittenFile } from './api';
import type { TaskRunner } from './task-runner';
import type { Workspace } from './workspace';

/** This is what the system's own desktop does with a file. Both take an absolute path. */
export interface Desktop {
  /** Fails if there is no trash that takes the file. */
  trash(file: string): Promise<void> | void;
  reveal(file: string): Promise<void> | void;
}

function refuse(file: string, problem: string, remedy: string): never {
  throw new InputError({ code: 'invalid-value', file, problem, remedy });
}

function findingOf(file: string, error: unknown): Finding {
  const fault = asFileError(file, error);
  if (!(fault instanceof InputError)) throw fault;
  return {
    ...fault.details,
    severity: 'warning',
    file,
    problem: `it was not mended, because ${fault.details.problem}`,
  };
}

export class FileWork {
  /** Changes run one at a time, so that two cannot both find a name free. */
  private readonly changes = new TaskQueue();
  private readonly root: string;

  constructor(
    private readonly workspace: Workspace,
    private readonly bounds: WorkspaceBounds,
    private readonly runner: TaskRunner,
    private readonly desktop: Desktop,
  ) {
    this.root = workspace.root;
  }

  /** Returns the path without links on the way to it. The open folder itself cannot be moved or deleted. */
  private placeOf(path: string): string {
    this.workspace.resolve(path);
    const place = withoutLinks(this.root, path);
    if (place === '' || isWithin('..', place))
      refuse(path || '.', 'it is not inside the open folder', 'Choose a file or a folder in it.');
    return place;
  }

  private existing(path: string): string {
    const place = this.placeOf(path);
    withFileErrors(path, () => lstatSync(join(this.root, place)));
    return place;
  }

  checkPath(path: string, movedFrom: string | null): void {
    if (movedFrom === null) checkNewPath(this.root, path);
    else this.checkMoves([{ from: movedFrom, to: path }], false);
  }

  makeFolder(path: string): void {
    checkNewPath(this.root, path);
    withFileErrors(path, () => makeFolder(join(this.root, path)));
    this.workspace.noteChanges([path]);
  }

  /** Without its correction file, a WavPack file would quietly become lossy. */
  private withCorrections(moves: readonly Move[]): Move[] {
    const files = new InputFiles(new WorkspaceFiles(this.bounds));
    return moves.flatMap((move) => {
      const correction = extensionOf(move.to) === '.wv' ? files.findCorrection(move.from) : undefined;
      const goesAlong = correction !== undefined && !moves.some(({ from }) => from === correction);
      return goesAlong ? [move, { from: correction, to: `${move.to}c` }] : [move];
    });
  }

  private checkMoves(asked: readonly Move[], isCopy: boolean): Move[] {
    const moves = this.withCorrections(asked).map((move) => {
      const from = this.existing(move.from);
      checkNewPath(this.root, move.to, { path: move.from, isMoved: !isCopy });
      const to = this.placeOf(move.to);
      if (isWithin(from, to)) refuse(move.from, 'a folder cannot go into itself', 'Choose another place.');
      return { from, to };
    });
    const targets = new Set<string>();
    for (const { from, to } of moves) {
      if (targets.has(foldName(to))) refuse(to, 'two files would get this name', 'Rename one of them first.');
      targets.add(foldName(to));
      if (moves.some((other) => other.from !== from && (isWithin(other.from, from) || isWithin(other.from, to))))
        refuse(from, 'it lies in, or would go into, a folder that is moved too', 'Move them one at a time.');
    }
    return moves;
  }

  private async applyPlan(plan: SurveyedMove, moves: readonly Move[], isCopy: boolean): Promise<FilesMoved> {
    const findings = [...plan.findings];
    const rewritten: RewrittenFile[] = [];
    for (const link of plan.links.filter((each) => !isCopy || pathAfter(moves, each) !== each)) {
      try {
        mendLink(this.root, link, moves);
      } catch (error) {
        findings.push(findingOf(pathAfter(moves, link), error));
      }
    }
    for (const { path: oldPath, bytes } of plan.onDisk) {
      const path = pathAfter(moves, oldPath);
      const oldVersion = plan.versions.get(oldPath) ?? null;
      try {
        const version = await this.workspace.write(path, bytes, oldVersion);
        if (version === null)
          throw new InputError({ code: 'file-changed', problem: 'it changed meanwhile', remedy: 'Check its paths.' });
        rewritten.push({ path, oldVersion, version });
      } catch (error) {
        findings.push(findingOf(path, error));
      }
    }
    return { moves, rewritten, unsaved: plan.unsaved, parts: plan.parts, findings };
  }

  move(asked: readonly Move[], unsaved: readonly NamedFile[], isCopy: boolean): Promise<FilesMoved> {
    return this.changes.run(async () => {
      const moves = this.checkMoves(asked, isCopy);
      const plan = await this.runner.run('plan move', { bounds: this.bounds, moves, isCopy, unsaved });
      // Another program may have taken a name while the folder was searched.
      this.checkMoves(asked, isCopy);
      const sources = moves.map(({ from }) => from);
      if (isCopy) for (const move of moves) await copyWhole(this.root, move);
      else await this.workspace.whileUnwatched(sources, () => moveAll(this.root, moves));
      const result = await this.applyPlan(plan, moves, isCopy);
      this.workspace.noteChanges([...asked, ...moves].flatMap(({ from, to }) => (isCopy ? [to] : [from, to])));
      return result;
    });
  }

  saveAs(from: string, to: string, bytes: Uint8Array): Promise<FilesMoved> {
    return this.changes.run(async () => {
      checkNewPath(this.root, to);
      const move = { from: this.placeOf(from), to: this.placeOf(to) };
      const unsaved = [{ name: from, bytes }];
      const plan = await this.runner.run('plan move', { bounds: this.bounds, moves: [move], isCopy: true, unsaved });
      if ((await this.workspace.write(to, plan.unsaved[0]?.bytes ?? bytes, null)) === null)
        throw new InputError({ code: 'file-exists', problem: `${to} exists already`, remedy: 'Give another name.' });
      this.workspace.noteChanges([to]);
      // What the old file holds on the disk is not what was saved, so only the names that go along are written.
      const onDisk = plan.onDisk.filter(({ path }) => path !== move.from);
      return this.applyPlan({ ...plan, onDisk, links: [] }, [move], true);
    });
  }

  findUsers(paths: readonly string[], unsaved: readonly NamedFile[]): Promise<string[]> {
    return this.runner.run('find users', {
      bounds: this.bounds,
      paths: paths.map((each) => this.placeOf(each)),
      unsaved,
    });
  }

  private remove(path: string, work: (file: string) => Promise<void> | void): Promise<void> {
    return this.changes.run(async () => {
      const place = this.existing(path);
      await this.workspace.whileUnwatched([place], () => work(join(this.root, place)));
      this.workspace.noteChanges([path, place]);
    });
  }

  /** Resolves to null, or to the reason why the trash did not take the file. */
  async trash(path: string): Promise<string | null> {
    try {
      await this.remove(path, (file) => this.desktop.trash(file));
      return null;
    } catch (error) {
      if (error instanceof InputError) throw error;
      const fault = asFileError(path, error);
      return fault instanceof InputError ? `The system says that ${fault.details.problem}.` : (error as Error).message;
    }
  }

  deleteForGood(path: string): Promise<void> {
    return this.remove(path, (file) => rm(file, { recursive: true })).catch((error: unknown) => {
      throw asFileError(path, error);
    });
  }

  async reveal(path: string): Promise<void> {
    await this.desktop.reveal(this.workspace.resolve(path));
  }
}
