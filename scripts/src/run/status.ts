// Where a run stands. Reading it changes nothing.
import type { Batch } from '../schemas/batch';
import type { Session } from '../schemas/session';
import { lastFinishedRun } from './archive';
import { freehandBatches, freehandPullRequest, freehandState, textAt } from './freehand';
import { lastActivity } from './next';
import { damagedSession, homeOf, inspectSession, lastGoodSession, noRun } from './store';
import { verdictOf } from './summary';

export interface Status {
  state: Session['state'];
  session_id: string | null;
  title: string;
  branch: string | null;
  pr_number: number | null;
  pr_url: string | null;
  deadline: string | null;
  last_activity: string | null;
  /** Null until the run has ended. */
  ready: boolean | null;
  summary: string;
  /** `proved` is false for a complete batch that this run holds no proof of. */
  batches: (Pick<Batch, 'id' | 'label' | 'name' | 'status' | 'reason'> & { proved: boolean })[];
}

function ownStatus(home: string, session: Session): Status {
  const { state, session_id, title, branch, pr_number, pr_url, deadline } = session;
  const active = state === 'finished' ? undefined : lastActivity(home);
  return {
    ...{ state, session_id, title, branch, pr_number, pr_url, deadline },
    last_activity: active ? new Date(active).toISOString() : session.ended_at,
    ready: session.outcome?.ready ?? null,
    summary: verdictOf(session),
    batches: session.batches.map(({ id, label, name, status, reason, proof }) => ({
      id,
      label,
      name,
      status,
      reason,
      proved: proof !== null,
    })),
  };
}

function freehandStatus(data: Record<string, unknown>): Status {
  return {
    state: freehandState(data),
    session_id: textAt(data, 'session_id', 'run_id') ?? null,
    title: textAt(data, 'mission', 'plan_path') ?? 'An earlier run',
    branch: textAt(data, 'branch') ?? null,
    pr_number: freehandPullRequest(data),
    pr_url: textAt(data, 'pr_url') ?? null,
    deadline: null,
    last_activity: null,
    ready: null,
    summary: 'This session was written by hand, so it holds no proof. `elves resume` takes it over.',
    batches: freehandBatches(data).map(({ id, label, name, status }) => ({ id, label, name, status, proved: false })),
  };
}

/** The session of the run here, of one under way on another branch, or of the last that finished. */
export function latestSession(root: string): Session | Record<string, unknown> {
  const home = homeOf(root);
  const found = inspectSession(home);
  if (found?.kind === 'damaged') throw damagedSession(found.why);
  const session = found
    ? found.kind === 'sound'
      ? found.session
      : found.data
    : (lastFinishedRun(home) ?? lastGoodSession(home));
  if (!session) throw noRun(home);
  return session;
}

export const isOwnSession = (session: Session | Record<string, unknown>): session is Session =>
  typeof session.checksum === 'string';

export function statusOf(root: string): Status {
  const session = latestSession(root);
  return isOwnSession(session) ? ownStatus(homeOf(root), session) : freehandStatus(session);
}
