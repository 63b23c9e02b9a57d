import { defineStore } from 'pinia';
import { computed, onUnmounted, shallowReactive, watchEffect } from 'vue';
import type { Diagnostic } from '../../core/base/problems/diagnostics';
import type { Finding } from '../../core/base/problems/problem';
import { useNotices } from '../base/notices';
import type { Remedy } from '../base/remedies';
import type { TextPosition } from '../documents/tab';
import { PROBLEMS_PANEL, useLayout } from './layout';

export interface ListedProblem extends Remedy {
  readonly severity: 'error' | 'warning';
  readonly path: string;
  readonly position?: TextPosition;
  readonly message: string;
}

/** Lists a finding that has no line under the file that it was found in, such as the script of a build. */
export const problemOfFinding = (path: string, finding: Finding): ListedProblem => ({
  severity: finding.severity,
  path,
  message: [finding.file === path ? '' : finding.file, finding.place, finding.problem].filter(Boolean).join(': '),
  remedy: finding.remedy,
  option: finding.option,
  operation: finding.operation,
});

export const problemOf = (diagnostic: Diagnostic): ListedProblem => ({
  ...problemOfFinding(diagnostic.file, diagnostic),
  position: { line: diagnostic.line, column: diagnostic.column },
  message: diagnostic.problem,
});

export const useProblems = defineStore('problems', () => {
  /** Each owner, such as an open project, replaces its own list. */
  const byOwner = shallowReactive(new Map<object, readonly ListedProblem[]>());
  const all = computed(() => [...byOwner.values()].flat().sort((a, b) => a.severity.localeCompare(b.severity)));
  const errorCount = computed(() => all.value.filter(({ severity }) => severity === 'error').length);
  function set(owner: object, problems: readonly ListedProblem[]): void {
    if (problems.length > 0) byOwner.set(owner, problems);
    else byOwner.delete(owner);
  }

  /** Opens the list of problems. `refusal` says what they prevent, like "The set cannot be built". */
  function reveal(refusal: string): void {
    useLayout().openPanel = PROBLEMS_PANEL;
    useNotices().showWhile(() => errorCount.value > 0, `${refusal} until its errors are corrected.`);
  }

  return { all, errorCount, set, reveal };
});

/** Lists a file's findings under Problems for as long as the calling component is mounted. */
export function listFindings(path: string, getFindings: () => readonly Finding[]): void {
  const problems = useProblems();
  const owner = {};
  watchEffect(() => {
    const listed = getFindings().map((finding) => problemOfFinding(path, finding));
    problems.set(owner, listed);
  });
  onUnmounted(() => problems.set(owner, []));
}
