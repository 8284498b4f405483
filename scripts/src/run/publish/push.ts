// Saving the bookkeeping and pushing the branch. A rejected push is merged, never rebased; a failed one waits for the next.

import fs from 'node:fs';
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { MINUTE } from '../../system/clock';
import { git, isAncestor, resolveCommit, slowGit, splitNul, tryGit } from '../../system/git';
import { SESSION_FILE } from '../../system/layout';
import { redact } from '../../system/redact';
import { listSome, oneLine, shorten } from '../../system/strings';
import { isMerging, readWorktreeStatus, stagePaths } from '../../system/worktree';
import { writeDocuments } from '../documents/sync';
import { usesPullRequest } from '../proof/pull-request-reading';
import { bookkeepingOf, runFiles, setAsideFiles, standingBookkeeping } from '../session/bookkeeping';
import { MERGE_TRAILER } from '../session/commit-format';
import { soundSession } from '../session/session-file';
import { lastGoodSession, type Run, withSessionLock, writeSession } from '../session/store';
import { commitFiles, messageFor } from './commit-files';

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

export function listBookkeepingFiles({ root, session }: Run): string[] {
  const optional = Object.keys(standingBookkeeping(root)).filter(
    (file) => !session.plan_files.includes(file) && fs.existsSync(path.join(root, file)),
  );
  // A TODO.md that the person has git ignore is theirs alone.
  const ignored = optional.length > 0 ? (tryGit(root, ['check-ignore', '--', ...optional]) ?? '').split('\n') : [];
  const aside = new Set([...setAsideFiles(root, session), ...ignored]);
  return Object.keys(bookkeepingOf(root, session)).filter((file) => !aside.has(file));
}

const reasonIn = (output: string): string => shorten(oneLine(redact(output.replace(/^hint:.*$/gm, ''))), 400);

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

/** Takes in what others pushed to the branch. Undefined where there was nothing to take. */
export async function mergeRemote(run: Run, progress: string): Promise<Published | undefined> {
  const { root, session } = run;
  const theirs = resolveCommit(root, remoteRef(session));
  if (!theirs || isAncestor(root, theirs, 'HEAD')) return undefined;
  const { stdout, stderr } = await slowGit(
    root,
    ['merge', '--no-ff', '--no-commit', '--no-autostash', theirs],
    NETWORK,
  );
  if (!isMerging(root))
    return failed(
      `the remote has new commits, which cannot be merged until the rest is committed (${reasonIn(`${stdout}${stderr}`)})`,
    );
  await settleRunFiles(run, theirs);
  const { conflicts } = readWorktreeStatus(root);
  if (conflicts.length > 0)
    return { push: 'conflict', message: `The remote has new commits, and they conflict in ${listSome(conflicts, 8)}.` };
  await commitFiles(
    run,
    [],
    messageFor(run, {
      progress,
      summary: 'Merge the remote changes',
      type: 'chore',
      trailer: `${MERGE_TRAILER}: remote`,
    }),
  );
  return { push: 'merged', message: 'The remote had new commits. They are merged, so any proof is stale.' };
}

async function pushOnce({ root, session }: Run): Promise<'pushed' | 'behind' | Published> {
  const ours = new Set(session.batches.map(({ rollback_tag: tag }) => `refs/tags/${tag}`));
  const tags = splitNul(
    git(root, ['for-each-ref', '--format=%(refname)%00', 'refs/tags/elves']).replaceAll('\n', ''),
  ).filter((tag) => ours.has(tag));
  const branch = `refs/heads/${session.branch}`;
  const args = [
    'push',
    '--porcelain',
    '--set-upstream',
    '--no-follow-tags',
    '--',
    session.remote ?? '',
    `${branch}:${branch}`,
    ...tags,
  ];
  const { stdout, stderr, timedOut } = await slowGit(root, args, { timeoutMs: 10 * MINUTE });
  const line =
    stdout
      .toString()
      .split('\n')
      .find((other) => other.includes(`\t${branch}:`)) ?? '';
  if (/^[ *=]\t/.test(line)) {
    // Git keeps no tracking ref in a clone of one branch.
    git(root, ['update-ref', remoteRef(session), branch]);
    return 'pushed';
  }
  if (/\[rejected\] \((fetch first|non-fast-forward)\)/.test(line)) return 'behind';
  return failed(timedOut ? 'the remote did not answer' : reasonIn(`${line.split('\t')[2] ?? ''} ${stderr}`));
}

async function push(run: Run, progress: string): Promise<Published> {
  const { root, session } = run;
  const first = await pushOnce(run);
  if (first !== 'behind') return first === 'pushed' ? { push: first, message: '' } : first;
  const merged = (await fetchBranch(root, session))
    ? await mergeRemote(run, progress)
    : failed('the remote has new commits, and the fetch failed');
  if (merged && merged.push !== 'merged') return merged;
  const second = await pushOnce(run);
  if (second === 'pushed') return merged ?? { push: second, message: '' };
  return second === 'behind' ? failed('the remote moved again') : second;
}

/** Every push of the run goes through here, and each one polls the pull request. */
export async function publish(run: Run, progress: string): Promise<Published> {
  if (!run.session.remote || run.session.no_commit || run.lane) return { push: 'none', message: '' };
  const published = await push(run, progress);
  if (!usesPullRequest(run) || published.push === 'conflict') return published;
  const trouble = await (await import('./pull-request/after-push')).afterPush(run);
  return { ...published, message: [published.message, trouble].filter(Boolean).join('\n') };
}

/** Brings the pull request and the reading of it up to date, before either is judged. */
export async function refreshPullRequest(run: Run, progress: string): Promise<void> {
  if (!usesPullRequest(run)) return;
  if (!isPushed(run) && !isMerging(run.root)) await publish(run, progress);
  await (await import('./pull-request/poll')).pollOnce(run);
}

/** Rewrites the documents and commits them, with `files`. */
export async function commitBookkeeping(run: Run, subject: Subject, files: string[] = []): Promise<void> {
  if (!run.lane) await writeDocuments(run);
  // A commit in the middle of a merge would conclude it.
  if (run.session.no_commit || isMerging(run.root)) return;
  await commitFiles(
    run,
    [...(run.lane ? [] : listBookkeepingFiles(run)), ...files],
    messageFor(run, { ...subject, type: 'chore' }),
  );
}

export async function saveBookkeeping(run: Run, subject: Subject, files: string[] = []): Promise<Published> {
  await commitBookkeeping(run, subject, files);
  return isMerging(run.root)
    ? { push: 'conflict', message: 'A merge is unfinished, so nothing was committed.' }
    : publish(run, subject.progress);
}
