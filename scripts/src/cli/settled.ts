import type { Settled } from '../run/batch/block-skip-rollback';
import { titleOf } from '../run/session/batches';
import type { Run } from '../run/session/store';
import { detachLines } from '../run/steps/details';
import { isWorker } from '../run/steps/role';
import type { Outcome } from './command';
import { lines, withNext } from './in-run';

/** The answer of `batch block`, `skip` and `rollback`. */
export function settledOutcome(run: Run, { batch, push, message }: Settled): Promise<Outcome> {
  const { id, status, kept_refs } = batch;
  const state = status === 'pending' ? 'rolled back, and can be started again' : status;
  const text = lines(
    `${titleOf(batch)} is ${state}.`,
    kept_refs.some((ref) => !message.includes(ref)) && `Its work is kept on ${kept_refs.join(', ')}`,
    message,
    // A worker's turn ends here, so it would never see the step that says this.
    ...(isWorker() ? detachLines(run.session) : []),
  );
  return withNext(run, { text, data: { batch: id, status, kept_refs, push, message } });
}
