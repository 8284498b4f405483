// Saving the bookkeeping and pushing the branch. A rejected push is merged, never rebased; a failed one waits for the next.

import fs from 'node:fs';
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { MINUTE } from '../../system/clock';
import { diffPaths, findIgnored, git, isAncestor, resolveCommit, slowGit, tryGit } from '../../system/git';
import { followSubmodules } from '../../system/git-submodules';
import { SESSION_FILE } from '../../system/layout';
import { describeSecret } from '../../system/secrets';
import { listSome } from '../../system/strings';
import { isMerging, readWorktreeStatus, stagePaths } from '../../system/worktree';
import { writeDocuments } from '../documents/sync';
import { usesPullRequest } from '../requirements/pull-request-reading';
import { listUpkeptFiles, runFiles } from '../session/bookkeeping';
import { MERGE_TRAILER } from '../session/commit-format';
import { revealRunFiles, shieldRunFiles } from '../session/own-files';
import { runRef } from '../session/run-ref';
import { soundSession } from '../session/session-file';
import { lastGoodSession, type Run, updateSession, withSessionLock, writeSession } from '../session/store';
import { commitFiles, messageFor } from './commit-files';
import { noteWhatClonesLack } from './missing-from-clones';
import { recordRun } from './records';
import { describeUnsent, pushKeptWork, pushRecords } from './records-remote';
import { findUnpushedSecrets } from './secrets';
import { reasonIn, type Sent, sendRefs } from './send';

export const NETWORK = { timeoutMs: MINUTE };

export interface Published {
  push: 'pushed' | 'merged' | 'conflict' | 'failed' | 'none';
  /** What the agent or the person should know of it; empty when there is nothing. */
  message: string;
}

export interface Subject {
  progress: string;
  summary: string;
  body?: string;
}

export const remoteRef = ({ remote, branch }: Session): string => `refs/remotes/${remote}/${branch}`;

export const isPushed = ({ root, session }: Run): boolean =>
  resolveCommit(root, remoteRef(session)) === resolveCommit(root, 'HEAD');

/** The bookkeeping that goes into a commit of the branch. A lane has none. */
export const listBookkeepingFiles = (run: Run): string[] =>
  run.lane ? [] : [...listUpkeptFiles(run), ...(run.session.bookkeeping === 'branch' ? runFiles(run.session) : [])];

function failed(why: string): Published {
  return {
    push: 'failed',
    message: `Not pushed: ${why}\nThe work is committed here, and the next push will carry it.`,
  };
}

export async function fetchBranch(root: string, session: Session): Promise<boolean> {
  const refspec = `+refs/heads/${session.branch}:${remoteRef(session)}`;
  return (await slowGit(root, ['fetch', '--quiet', '--', session.remote ?? '', refspec], NETWORK)).code === 0;
}

/** Text merged from two sessions would be neither, so the one that has come further is kept whole. */
async function settleRunFiles(run: Run, theirs: string): Promise<void> {
  const { root, session } = run;
  const other = soundSession(tryGit(root, ['cat-file', 'blob', `${theirs}:${SESSION_FILE}`]));
  const files = runFiles(session);
  const conflicted = readWorktreeStatus(root).conflicts.filter((file) => files.includes(file));
  const isFurther = other?.session_id === session.session_id && other.revision > session.revision;
  for (const file of conflicted)
    if (tryGit(root, ['checkout', '--ours', '--', `:(literal)${file}`]) === undefined)
      fs.rmSync(path.join(root, file), { force: true });
  if (session.state !== 'finishing') {
    await withSessionLock(root, () => {
      run.session = writeSession(root, isFurther ? other : (lastGoodSession(root) ?? session));
    });
    await writeDocuments(run);
  }
  stagePaths(root, files);
}

/** Git will not merge over a changed file, so ticks that are in the way of this merge get a commit of their own. */
export async function makeWayForMerge(run: Run, theirs: string, progress: string): Promise<void> {
  const { root } = run;
  const incoming = new Set(diffPaths(root, tryGit(root, ['merge-base', 'HEAD', theirs]) ?? 'HEAD', theirs));
  const { changed } = readWorktreeStatus(root);
  const files = listBookkeepingFiles(run);
  if (isMerging(root) || !files.some((file) => incoming.has(file) && changed.includes(file))) return;
  await commitFiles(run, files, messageFor(run, { progress, summary: 'Save the ticks before a merge', type: 'chore' }));
}

/** Takes in what others pushed to the branch. Undefined where there was nothing to take. */
export async function mergeRemote(run: Run, progress: string): Promise<Published | undefined> {
  const { root, session } = run;
  const theirs = resolveCommit(root, remoteRef(session));
  if (!theirs || isAncestor(root, theirs, 'HEAD')) return undefined;
  await makeWayForMerge(run, theirs, progress);
  const { stdout, stderr } = await slowGit(
    root,
    ['merge', '--no-ff', '--no-commit', '--no-autostash', theirs],
    NETWORK,
  );
  if (!isMerging(root))
    return failed(
      `the remote has new commits, which cannot be merged until the rest is committed (${reasonIn(`${stdout}${stderr}`)})`,
    );
  if (session.bookkeeping === 'branch') await settleRunFiles(run, theirs);
  const { conflicts } = readWorktreeStatus(root);
  if (conflicts.length > 0)
    return { push: 'conflict', message: `The remote has new commits, and they conflict in ${listSome(conflicts, 8)}.` };
  await commitFiles(
    run,
    listBookkeepingFiles(run),
    messageFor(run, {
      progress,
      summary: 'Merge the remote changes',
      type: 'chore',
      trailer: `${MERGE_TRAILER}: remote`,
    }),
  );
  await followSubmodules(root, 'HEAD^', 'HEAD');
  return { push: 'merged', message: 'The remote had new commits. They are merged, so any proof is stale.' };
}

async function pushOnce(run: Run): Promise<Sent> {
  const { root, session } = run;
  const [secret] = findUnpushedSecrets(run);
  if (secret) return { result: 'refused', why: `${describeSecret(secret)}. \`elves commit\` says what to do.` };
  const ours = new Set(session.batches.map(({ rollback_tag: tag }) => `refs/tags/${tag}`));
  const tags = git(root, ['for-each-ref', '--format=%(refname)', 'refs/tags/elves']).split('\n');
  const branch = `refs/heads/${session.branch}`;
  const refspecs = [`${branch}:${branch}`, ...tags.filter((tag) => ours.has(tag))];
  const sent = await sendRefs(root, session.remote ?? '', refspecs, ['--set-upstream']);
  // Git keeps no tracking ref in a clone of one branch.
  if (sent.result === 'pushed') git(root, ['update-ref', remoteRef(session), branch]);
  return sent;
}

async function pushBranch(run: Run, progress: string): Promise<Published> {
  const { root, session } = run;
  const pushed: Published = { push: 'pushed', message: '' };
  // With nothing to send a fetch tells as much as a push, and runs no hook.
  if (!isPushed(run) || !(await fetchBranch(root, session))) {
    const { result, why } = await pushOnce(run);
    if (result !== 'behind') return result === 'pushed' ? pushed : failed(why);
    if (!(await fetchBranch(root, session))) return failed('the remote has new commits, and the fetch failed');
  }
  if (isPushed(run)) return pushed;
  const merged = await mergeRemote(run, progress);
  if (merged && merged.push !== 'merged') return merged;
  const { result, why } = await pushOnce(run);
  return result === 'pushed' ? (merged ?? pushed) : failed(why);
}

function recordIfOpen(run: Run, summary: string): void {
  if (run.session.bookkeeping === 'ref' && fs.existsSync(path.join(run.home, SESSION_FILE))) recordRun(run, summary);
}

/** For a remote that takes branches and nothing else. Only before the first batch: a run ends the way it began. */
async function moveBookkeepingToBranch(run: Run, progress: string): Promise<Published> {
  const { home } = run;
  revealRunFiles(home, run.session);
  await updateSession(run, (session) => Object.assign(session, { bookkeeping: 'branch' }));
  git(home, ['update-ref', '-d', runRef(run.session)]);
  shieldRunFiles(home, run.session);
  const { push, message } = await saveBookkeeping(run, { progress, summary: 'Set up the run' });
  const why = "The remote refuses refs under refs/elves/, so the run's files are committed to the branch.";
  return { push, message: joinLines(why, message) };
}

const joinLines = (...lines: string[]): string => lines.filter(Boolean).join('\n');

/** Every push of the run goes through here, and each one polls the pull request. */
export async function publish(run: Run, progress: string, summary = 'Record the run'): Promise<Published> {
  if (run.lane) return { push: 'none', message: '' };
  const label = `${progress}: ${summary}`;
  if (!run.session.remote || run.session.no_commit) {
    recordIfOpen(run, label);
    return { push: 'none', message: '' };
  }
  const { push, message } = await pushBranch(run, progress);
  const polls = usesPullRequest(run) && push !== 'conflict';
  const trouble = polls ? await (await import('./pull-request/after-push')).afterPush(run) : '';
  recordIfOpen(run, label);
  // The records name commits of the branch, so they never go ahead of it.
  if (push === 'failed' || push === 'conflict') return { push, message: joinLines(message, trouble) };
  const kept = await pushKeptWork(run);
  const sent = await pushRecords(run);
  const isFresh = run.session.state === 'running' && run.session.batches.every(({ attempts }) => attempts === 0);
  if (sent.result === 'refused' && isFresh) return moveBookkeepingToBranch(run, progress);
  return { push, message: joinLines(message, trouble, kept, describeUnsent(sent)) };
}

/** Brings the pull request and the reading of it up to date, before either is judged. */
export async function refreshPullRequest(run: Run, progress: string): Promise<void> {
  if (!usesPullRequest(run)) return;
  if (!isPushed(run) && !isMerging(run.root)) await publish(run, progress);
  await (await import('./pull-request/poll')).pollOnce(run);
}

/** Rewrites the documents. They and `files` are committed now where bookkeeping is on the branch; else `files` wait. */
export async function commitBookkeeping(run: Run, subject: Subject, files: string[] = []): Promise<void> {
  const waits = run.session.bookkeeping === 'ref' && !run.lane;
  if (waits && files.length > 0)
    await updateSession(run, (session) => {
      const added = files.filter((file) => !session.plan_files.includes(file));
      session.upkeep_files = [...new Set([...session.upkeep_files, ...added])];
    });
  await noteWhatClonesLack(run);
  if (!run.lane) await writeDocuments(run);
  // A commit in the middle of a merge would conclude it.
  if (waits || run.session.no_commit || isMerging(run.root)) return;
  const ignored = findIgnored(run.root, files);
  const named = files.filter((file) => !ignored.includes(file));
  await commitFiles(run, [...listBookkeepingFiles(run), ...named], messageFor(run, { ...subject, type: 'chore' }));
}

export async function saveBookkeeping(run: Run, subject: Subject, files: string[] = []): Promise<Published> {
  await commitBookkeeping(run, subject, files);
  if (!isMerging(run.root)) return publish(run, subject.progress, subject.summary);
  if (!run.lane) recordIfOpen(run, `${subject.progress}: ${subject.summary}`);
  return { push: 'conflict', message: 'A merge is unfinished, so nothing was committed.' };
}
