// Work that was under way when a run had to end or move.
import { isMerging, worktreeStatus } from '../system/worktree';
import { abandonMerge, dropUncommitted, keepWork } from './batch/undo';
import { bookkeepingOf } from './books';
import { SECRET_FILE } from './commit';
import { commitFiles, hookObjection, messageFor } from './commit-files';
import { closingProgress } from './ready';
import { addEvent, type Run, updateSession } from './store';

/** It is committed, so that it is pushed; the summary says that it is unproved. What a hook refuses goes on a ref. */
export async function commitUnfinished(run: Run): Promise<void> {
  const { root, session } = run;
  const record = (text: string): Promise<unknown> => updateSession(run, (fresh) => addEvent(fresh, 'rollback', text));
  if (isMerging(root)) {
    const ref = keepWork(run, 'merge');
    await abandonMerge(run);
    await record(`An unfinished merge was given up; the files as they stood are on ${ref}`);
  }
  if (session.no_commit) return;
  const books = bookkeepingOf(root, session);
  const { changed, untracked } = worktreeStatus(root);
  const secrets = new Set(untracked.filter((file) => SECRET_FILE.test(file)));
  const files = changed.filter((file) => !books[file] && !secrets.has(file));
  const message = messageFor(run, { progress: closingProgress(run), summary: 'Keep unfinished work', type: 'chore' });
  if (!(await hookObjection(commitFiles(run, files, message)))) return;
  await record(
    `A commit hook refused the unfinished work, so it is not on the branch but on ${keepWork(run, 'unfinished')}`,
  );
  dropUncommitted(run);
}
