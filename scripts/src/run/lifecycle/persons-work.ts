// What changes while no agent is at work is the person's. Only a supervisor knows when that is.
import fs from 'node:fs';
import path from 'node:path';
import { AGENT_COMMITS_FILE } from '../../guard/witness';
import { git, isAncestor } from '../../system/git';
import { readState, statePath, writableStatePath } from '../../system/layout';
import { count, listSome } from '../../system/strings';
import { writeJson } from '../../system/text';
import { isMerging, readWorktreeStatus, snapshot } from '../../system/worktree';
import { currentBatch } from '../session/batches';
import { bookkeepingOf, fileStamp, isAsStamped } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { type Run, updateSession } from '../session/store';
import { IDLE_FILE, listCommitOwners } from '../work/commit-owners';

/** More than this at once is some tool's output, and each would cost a little in every content id. */
const MOST_SET_ASIDE = 500;

/** The worktree as the last agent left it. */
interface Idle {
  head?: string;
  stamps: Record<string, string>;
}

/** For the supervisor, once an agent or a step of its own has ended. Whatever changes from here on is the person's. */
export function markAgentGone(root: string): void {
  const { head, changed } = readWorktreeStatus(root);
  const stamps = Object.fromEntries(changed.map((file) => [file, fileStamp(path.join(root, file))]));
  writeJson(writableStatePath(root, IDLE_FILE), { head, stamps } satisfies Idle);
}

/** For a run that goes on with no supervisor, where nothing knows when an agent is at work. */
export const forgetSupervisor = (root: string): void => fs.rmSync(statePath(root, IDLE_FILE), { force: true });

export function forgetAgents(root: string): void {
  for (const name of [IDLE_FILE, AGENT_COMMITS_FILE]) fs.rmSync(statePath(root, name), { force: true });
}

/** A copy on a ref that is never pushed, in case an agent later overwrites one of them. */
function copyToRef({ root, session }: Run, files: string[]): string {
  const tree = snapshot(root, files);
  const ref = `refs/elves/yours/${session.session_id}-${tree.slice(0, 8)}`;
  const input = 'Files that changed while no agent was at work\n';
  git(root, ['update-ref', ref, git(root, ['commit-tree', '--no-gpg-sign', '-p', 'HEAD', tree], { input })]);
  return ref;
}

/**
 * For the supervisor, before an agent or a step of its own begins. What has changed since `markAgentGone` stays where it
 * is, and out of the run's proof, commits and reverts. A file that already held uncommitted work of the run's cannot.
 */
export async function setAsidePersonsWork(run: Run): Promise<void> {
  const { root, session } = run;
  const idle = readState<Idle>(statePath(root, IDLE_FILE));
  if (!idle?.head || session.no_commit || isMerging(root)) return;
  const { head = idle.head, changed, untracked } = readWorktreeStatus(root);
  const commits =
    head !== idle.head && isAncestor(root, idle.head, head) ? listCommitOwners(root, session, idle.head, head) : [];
  const theirCommits = commits.filter(({ isMarked }) => !isMarked);
  const wasTheirs = (file: string): boolean =>
    [session.set_aside[file], session.set_aside_edits[file]].some(
      (stamp) => stamp && hashIn(stamp) === hashIn(idle.stamps[file] ?? stamp),
    );
  const bookkeeping = bookkeepingOf(root, session);
  const touched = changed.filter(
    (file) => !bookkeeping[file] && !file.endsWith('/') && !isAsStamped(path.join(root, file), idle.stamps[file]),
  );
  const files = touched.length > MOST_SET_ASIDE ? [] : touched.filter((file) => !idle.stamps[file] || wasTheirs(file));
  const mixed = touched.filter((file) => !files.includes(file));
  if (touched.length + theirCommits.length === 0) return;
  const ref = touched.length > 0 && copyToRef(run, touched);
  await updateSession(run, (fresh) => {
    const say = (text: string): void => addEvent(fresh, 'set-aside', text, currentBatch(fresh, run.lane)?.id);
    for (const file of files)
      (untracked.includes(file) ? fresh.set_aside : fresh.set_aside_edits)[file] = fileStamp(path.join(root, file));
    fresh.persons_commits.push(...theirCommits.map(({ commit }) => commit));
    if (files.length > 0) say(`Your changes to ${listSome(files, 20)} were left uncommitted, with a copy on ${ref}`);
    if (mixed.length > 0)
      say(`Your changes to ${listSome(mixed, 20)} could not be told from the run's; there is a copy on ${ref}`);
    if (theirCommits.length > 0)
      say(
        `${count(theirCommits.length, 'commit')} of yours joined the branch: ${listSome(
          theirCommits.map(({ subject }) => subject),
          8,
        )}`,
      );
  });
  markAgentGone(root);
}

const hashIn = (stamp: string): string | undefined => stamp.split(':').at(-1);
