// Whether the supervisor of a run that still says "running" has gone, as after a kill or on a full disk.
import type { Session } from '../../schemas/session';
import { MINUTE } from '../../system/clock';
import { statePath } from '../../system/layout';
import { abandonedAt } from '../../system/lock';
import { ownersOf } from './owner';

export const SUPERVISOR_LOCK = 'supervisor.lock';

/** When it was last at work. Undefined also once somebody else has carried the run on. */
export function supervisorLostAt(home: string, session: Session): number | undefined {
  const at = session.state === 'running' ? abandonedAt(statePath(home, SUPERVISOR_LOCK)) : undefined;
  if (at === undefined || ownersOf(home, session.session_id).length > 0) return undefined;
  const moves = [session.budget_from, ...session.batches.flatMap((batch) => [batch.started_at, batch.completed_at])];
  return moves.some((time) => time && Date.parse(time) > at + MINUTE) ? undefined : at;
}
