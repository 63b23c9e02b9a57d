/** Surveys the open folder before files in it are moved, copied or deleted. It runs in a worker thread. */
import { readdirSync, type Dirent } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { warning } from '../../core/base/problems/problem';
import type { SearchedFolder } from '../../core/base/references/reference-index';
import { grouped } from '../../core/base/text/wording';
import { findUsers, planMove } from '../../core/operations/references';
import { relativePath } from './confine';
import { realFolder, realPlace } from './real-paths';
import { hashOf } from './sealed-cache';
import type { MoveTask, SurveyedMove, UsersTask } from './task-protocol';
import { isHiddenName, MAX_ENTRIES_WALKED } from './walk-folder';
import { WorkspaceFiles, type WorkspaceBounds } from './workspace-files';

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !isHiddenName(name));
  } catch {
    return [];
  }
}

/** Remembers the version of each file that is read, so that one which changes meanwhile is not overwritten. */
class VersionedFiles extends WorkspaceFiles {
  readonly versions = new Map<string, string>();

  override read(path: string, limit?: number): Uint8Array {
    const bytes = super.read(path, limit);
    if (!this.versions.has(path)) this.versions.set(path, hashOf(bytes));
    return bytes;
  }
}

interface Survey extends SearchedFolder {
  readonly system: VersionedFiles;
  readonly links: readonly string[];
  readonly isComplete: boolean;
}

/** No link is followed, so that each file is met once. */
function survey(bounds: WorkspaceBounds): Survey {
  const { root } = bounds;
  const files: string[] = [];
  const links: string[] = [];
  const folders = [''];
  let walked = 0;
  for (; walked < folders.length && files.length + folders.length < MAX_ENTRIES_WALKED; walked++) {
    for (const entry of entriesOf(join(root, folders[walked]!))) {
      const path = posix.join(folders[walked]!, entry.name);
      if (entry.isSymbolicLink()) links.push(path);
      else if (entry.isDirectory()) folders.push(path);
      else if (entry.isFile()) files.push(path);
    }
  }
  const realRoot = realFolder(root);
  return {
    system: new VersionedFiles(bounds),
    root,
    files,
    links,
    isComplete: walked === folders.length,
    realPath: (path) => relativePath(realRoot, realPlace(resolve(root, path))) || '.',
  };
}

export function surveyMove({ bounds, ...request }: MoveTask): SurveyedMove {
  const folder = survey(bounds);
  const plan = planMove(folder, request);
  const cutShort = warning(
    'over-limit',
    `only the first ${grouped(MAX_ENTRIES_WALKED)} files of the open folder were searched for paths to mend`,
    "Check the deeper ones yourself, or open the project's own folder next time.",
  );
  const findings = folder.isComplete ? plan.findings : [...plan.findings, cutShort];
  return { ...plan, findings, versions: folder.system.versions, links: folder.links };
}

export const surveyUsers = ({ bounds, paths, unsaved }: UsersTask): string[] =>
  findUsers(survey(bounds), paths, unsaved);
