// Work that was under way when a run had to end or move.

import { isSecretFile } from '../../system/secrets';
import { isMerging, readWorktreeStatus } from '../../system/worktree';
import { abandonMerge, dropUncommitted, keepWork } from '../batch/undo';
import { commitFiles, hookObjection, messageFor } from '../publish/commit-files';
import { bookkeepingOf } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { type Run, updateSession } from '../session/store';
import { closingProgress } from './ready';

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
  const bookkeeping = bookkeepingOf(root, session);
  const { changed, untracked } = readWorktreeStatus(root);
  const secrets = new Set(untracked.filter(isSecretFile));
  const files = changed.filter((file) => !bookkeeping[file] && !secrets.has(file));
  const message = messageFor(run, { progress: closingProgress(run), summary: 'Keep unfinished work', type: 'chore' });
  if (!(await hookObjection(commitFiles(run, files, message)))) return;
  await record(
    `The unfinished work was refused by a commit hook or holds a secret, so it is not on the branch but on ${keepWork(run, 'unfinished')}`,
  );
  dropUncommitted(run);
}
