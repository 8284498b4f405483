// Progress is a state that the run has not been in before. Notes are words, and the rest left out here is bookkeeping.
import { presentContent } from '../run/books';
import type { Next } from '../run/next';
import type { Run } from '../run/store';
import { sha256 } from '../system/hash';

const NOT_PROGRESS = new Set(['revision', 'checksum', 'notes', 'events', 'spend', 'phases', 'deadline']);

/** In a lane only its own batch counts, or its siblings' progress would hide that it is stuck. */
export function stateOf(run: Run, { step }: Next): string {
  const record = run.lane ? run.session.batches[run.lane - 1] : run.session;
  const kept = JSON.stringify(record, (key, value) => (NOT_PROGRESS.has(key) ? undefined : value));
  return sha256([step, presentContent(run), kept].join('\0'));
}
