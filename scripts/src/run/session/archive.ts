// Finished runs, kept in .elves/runs. The last one can also be read from the branch's history.
import fs from 'node:fs';
import type { Session } from '../../schemas/session';
import { tryGit } from '../../system/git';
import { SESSION_FILE, statePath, writableStatePath } from '../../system/layout';
import { writeJson } from '../../system/text';
import { checkedOutBranch } from '../../system/worktree';
import { sealSession, soundSession } from './session-file';
import { lastGoodSession, readSessionText } from './store';

export const archivePath = (root: string, id: string, name: string): string =>
  writableStatePath(root, 'runs', id, name);

export function archiveSession(root: string, session: Session): void {
  writeJson(archivePath(root, session.session_id, 'session.json'), sealSession({ ...session, state: 'finished' }));
}

/** Newest first. */
export function archivedRuns(root: string): Session[] {
  const folder = statePath(root, 'runs');
  const ids = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  const sessions = ids.flatMap(
    (id) => soundSession(readSessionText(statePath(root, 'runs', id, 'session.json'))) ?? [],
  );
  return sessions.sort((a, b) => String(b.ended_at).localeCompare(String(a.ended_at)));
}

/** `finish` commits the session once more before it removes it, so any clone can read how the run ended. */
function finishedInHistory(root: string): Session | undefined {
  const removal = tryGit(root, [
    'log',
    '-1',
    '--first-parent',
    '--format=%H',
    '--diff-filter=D',
    'HEAD',
    '--',
    SESSION_FILE,
  ]);
  const session = removal ? soundSession(tryGit(root, ['cat-file', 'blob', `${removal}^:${SESSION_FILE}`])) : undefined;
  return session?.state === 'finishing' ? { ...session, state: 'finished' } : undefined;
}

/** The last run of this branch, or else of any. None while a run is under way on another branch. */
export function findLastFinishedRun(root: string): Session | undefined {
  const branch = checkedOutBranch(root);
  const runs = archivedRuns(root);
  const here = runs.find((session) => session.branch === branch);
  return here ?? (lastGoodSession(root) ? undefined : (finishedInHistory(root) ?? runs[0]));
}
