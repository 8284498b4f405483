// Reverting a dropped batch, where that needs no judgement.
import type { Batch } from '../../schemas/batch';
import { hashCommitContent } from '../../system/content';
import { git } from '../../system/git';
import { listSome } from '../../system/strings';
import { findUndoConflicts, undoWork } from '../batch/undo';
import { batchNamed, currentBatch, renumber, titleOf } from '../session/batches';
import { bookkeepingOf, hashPresentContent } from '../session/bookkeeping';
import { type Run, updateSession } from '../session/store';

/** Why the agent has to take it out, or undefined where git can. */
function findObstacle(run: Run, batch: Batch): string | undefined {
  if (batch.done_with || batch.together.length > 0) return 'it shares its commits with other batches';
  if (currentBatch(run.session)) return 'another batch is unfinished';
  const conflicts = findUndoConflicts(run, [batch]);
  return conflicts.length > 0 ? `later work changed the same lines of ${listSome(conflicts)}` : undefined;
}

/** Returns a sentence on each batch that is waiting to be taken out. */
export async function revertDropped(run: Run): Promise<string[]> {
  const said: string[] = [];
  const waiting = run.session.batches.filter(({ status, takes_out: id }) => id && status === 'pending');
  for (const { takes_out: id = 0 } of waiting) {
    const batch = batchNamed(run.session, id);
    const obstacle = findObstacle(run, batch);
    said.push(
      obstacle ? `${titleOf(batch)} must be taken out by hand: ${obstacle}.` : `${titleOf(batch)} is reverted.`,
    );
    if (obstacle) continue;
    said.push(...(await undoWork(run, batch, [batch], batch.reason ?? '')));
    const commit = git(run.root, ['rev-parse', 'HEAD']);
    const content = run.session.no_commit
      ? hashPresentContent(run)
      : hashCommitContent(run.root, commit, bookkeepingOf(run.root, run.session));
    await updateSession(run, (session) => {
      // The tests that went with it are no weakening, so later work is measured from here.
      session.proved = { ...session.proved, commit, content, tests_run: {} };
      renumber(
        session,
        session.batches.filter((other) => other.takes_out !== id || other.status !== 'pending'),
      );
    });
  }
  return said;
}
