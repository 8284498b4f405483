// Progress is a state that the run has not been in before. Notes are words, and the rest left out here is bookkeeping.

import { hashPresentContent } from '../run/session/bookkeeping';
import { isAt } from '../run/session/lane-stage';
import type { Run } from '../run/session/store';
import type { Next } from '../run/steps/next';
import { sha256 } from '../system/hash';

const NOT_PROGRESS = new Set(['revision', 'checksum', 'notes', 'events', 'spend', 'phases', 'deadline']);

/** The work in other lanes does not count, or their progress would hide that this worktree is stuck. */
export function readProgress(run: Run, { step }: Next): string {
  const { batches } = run.session;
  const record = run.lane
    ? batches[run.lane - 1]
    : { ...run.session, batches: batches.filter((batch) => !isAt(batch, 'working')) };
  const kept = JSON.stringify(record, (key, value) => (NOT_PROGRESS.has(key) ? undefined : value));
  return sha256([step, hashPresentContent(run), kept].join('\0'));
}
