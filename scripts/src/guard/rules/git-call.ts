import fs from 'node:fs';
import path from 'node:path';
import { tryGit } from '../../system/git';
import { findRoot } from '../../system/layout';
import { gitFolder } from '../../system/worktree';
import type { GuardContext } from '../context';
import type { DenialKind } from '../denial';
import { UNKNOWN } from '../shell/call';

/** What the earlier commands on the line will have done to a worktree by the time this one runs. */
export interface Progress {
  branch?: string;
  previousBranch?: string;
  lastCommit?: 'new' | 'pushed';
}

/** A call of git, with its own options taken off. */
export interface GitCall {
  args: string[];
  input: string;
  cwd: string;
  /** Settings given with `-c`, by lower-case name. */
  config: Map<string, string>;
  context: GuardContext;
  progress: Progress;
}

export type GitRule = (call: GitCall) => DenialKind | undefined;

const ROLLBACK_TAG = /^(refs\/)?(tags\/)?elves\/(.{0,80}pre-batch|.?\*)|^refs\/elves\/|^refs\/tags\/\*/;
const ANSWER_WITHIN_MS = 5000;

export const isRollbackTag = (name: string): boolean => ROLLBACK_TAG.test(name);

export const couldBeRollbackTag = (name: string): boolean =>
  isRollbackTag(name) || name.replace(/^(refs\/tags\/)?(elves\/)?/, '').startsWith(UNKNOWN);

/** A trunk by its usual names counts too: it is often what is deployed when the default branch is another. */
export const isTrunk = (name: string, { branch, defaultBranch }: GuardContext): boolean =>
  name === defaultBranch || (name !== branch && ['main', 'master'].includes(name));

export const ask = ({ cwd }: GitCall, ...args: string[]): string | undefined =>
  fs.existsSync(cwd) ? tryGit(cwd, args, { timeoutMs: ANSWER_WITHIN_MS }) : undefined;

/** Read from disk, because starting git would double the time that every push takes to judge. */
export function branchOf({ cwd, progress, context }: GitCall): string {
  if (progress.branch !== undefined) return progress.branch;
  const root = findRoot(cwd);
  const head = root && path.join(gitFolder(root), 'HEAD');
  if (!head || !fs.existsSync(head)) return context.branch;
  return fs.readFileSync(head, 'utf8').trim().replace('ref: refs/heads/', '');
}
