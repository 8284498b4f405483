// The gates, run again by the person on a branch that has changed since its run ended.
import type { GateResult } from '../../gates/types';
import type { Session } from '../../schemas/session';
import { resolveCommit } from '../../system/git';
import { readState, statePath, writableStatePath } from '../../system/layout';
import { writeJson } from '../../system/text';
import { readWorktreeStatus } from '../../system/worktree';

const FILE = 'recheck.json';

export interface Recheck {
  commit: string;
  passed: string[];
  failed: string[];
}

/** For a run of all the gates outside any run. With edits that are not committed, it says nothing of the commit. */
export function recordRecheck(root: string, results: GateResult[]): void {
  const { head, changed, untracked } = readWorktreeStatus(root);
  if (!head || changed.length > untracked.length) return;
  const names = (hasPassed: boolean): string[] =>
    results.filter(({ status }) => (status === 'passed') === hasPassed).map(({ name }) => name);
  writeJson(writableStatePath(root, FILE), { commit: head, passed: names(true), failed: names(false) });
}

/** The last one, if it was of the branch's present tip. */
export function findRecheck(root: string, { branch }: Session): Recheck | undefined {
  const recheck = readState<Recheck>(statePath(root, FILE));
  return recheck && recheck.commit === resolveCommit(root, `refs/heads/${branch}`) ? recheck : undefined;
}
