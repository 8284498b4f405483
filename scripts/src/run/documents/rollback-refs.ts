// The name for the commit on which a batch began. refs/elves/NAME resolves as elves/NAME, as a tag of that name would.
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { git, resolveCommit } from '../../system/git';
import { type Run, updateSession } from '../session/store';

const resolveName = (root: string, name: string): string | undefined =>
  resolveCommit(root, `refs/${name}`) ?? resolveCommit(root, `refs/tags/${name}`);

/** A name is never moved, so one that an earlier run or try holds is passed over. */
export function chooseRollbackName(root: string, session: Session, batch: Batch): string {
  const plain = `elves/pre-batch-${batch.id}`;
  for (let n = 0; ; n++) {
    const name = n === 0 ? plain : `${plain}-${session.session_id}${n > 1 ? `-${n}` : ''}`;
    if (!resolveName(root, name)) return name;
  }
}

/** An empty old value has git refuse to move a ref that exists. */
export function ensureRollbackRef({ home, settings }: Run, { rollback_tag: name, start }: Batch): void {
  if (name && start && !resolveName(home, name))
    git(home, ['update-ref', `refs/${settings.rollback.tags ? 'tags/' : ''}${name}`, start.commit, '']);
}

/** The refs are not pushed, so a clone makes its own. Where another run holds the name here, the batch takes a new one. */
export function restoreRollbackRefs(run: Run): Promise<void> {
  return updateSession(run, (session) => {
    for (const batch of session.batches) {
      const { rollback_tag: name, base, start } = batch;
      if (!name || !base || !start || !resolveCommit(run.home, start.commit)) continue;
      // A joined lane's start is the join, which is later than its rollback point.
      if (![undefined, start.commit, batch.lane?.fork].includes(resolveName(run.home, name)))
        batch.rollback_tag = chooseRollbackName(run.home, session, batch);
      ensureRollbackRef(run, batch);
    }
  });
}
