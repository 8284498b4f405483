// Where a run stands. Reading it changes nothing.
import type { StatusView } from '../../report/terminal';
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { standingOf } from '../outcome/standing';
import { findLastFinishedRun } from '../session/archive';
import { handWrittenBatches, handWrittenPullRequest, handWrittenState, textAt } from '../session/hand-written';
import { findOpenRecord } from '../session/run-ref';
import { damagedSession, homeOf, inspectSession, lastGoodSession, noRun } from '../session/store';
import { supervisorLostAt } from '../session/supervisor';
import { findLastActivity, readAnswer } from './answer';

export interface Status extends StatusView {
  state: Session['state'];
  session_id: string | null;
  pr_number: number | null;
  /** To "can I merge this?" */
  answer: string;
  /** Null until the run has ended. */
  ready: boolean | null;
  /** `proved` is false for a complete batch with no proof, or one that the tests do not show to be done. */
  batches: (StatusView['batches'][number] & Pick<Batch, 'label'>)[];
}

/** The batches in groups, each of which needs only earlier groups. */
function wavesOf({ batches }: Session): number[][] {
  const waves: number[][] = [];
  const placed = new Set<number>();
  for (let left = batches; left.length > 0; left = left.filter(({ id }) => !placed.has(id))) {
    const free = left.filter(({ depends_on: needs }) => needs.every((id) => placed.has(id)));
    const wave = (free.length > 0 ? free : left).map(({ id }) => id);
    waves.push(wave);
    for (const id of wave) placed.add(id);
  }
  return waves;
}

function ownStatus(home: string, session: Session): Status {
  const { state, session_id, title, branch, pr_number, pr_url, deadline } = session;
  const active = findLastActivity(home, session);
  const wait = state === 'running' ? session.events.findLast(({ kind }) => kind === 'wait') : undefined;
  const { tone, word, headline, progress, points } = readAnswer(home, session, Date.now());
  return {
    ...{ state, session_id, title, branch, pr_number, pr_url, deadline },
    last_activity: new Date(active).toISOString(),
    waiting_until: wait?.until && Date.parse(wait.until) > Date.now() ? wait.until : null,
    ready: session.outcome?.ready ?? null,
    tone,
    summary: `${headline}: ${progress}.`,
    answer: word,
    supervisor_lost: supervisorLostAt(home, session) !== undefined,
    points,
    batches: session.batches.map((batch) => {
      const { id, label, name, status, reason } = batch;
      const { isProved, evidence = null } = standingOf(session, batch);
      const leader = session.batches.find((other) => other.status === 'in_progress' && other.together.includes(id));
      return { id, label, name, status, reason, proved: isProved, evidence, open_with: leader?.id };
    }),
    waves: wavesOf(session),
  };
}

function handWrittenStatus(data: Record<string, unknown>): Status {
  return {
    state: handWrittenState(data),
    session_id: textAt(data, 'session_id', 'run_id') ?? null,
    title: textAt(data, 'mission', 'plan_path') ?? 'An earlier run',
    branch: textAt(data, 'branch') ?? null,
    pr_number: handWrittenPullRequest(data),
    pr_url: textAt(data, 'pr_url') ?? null,
    deadline: null,
    last_activity: null,
    waiting_until: null,
    ready: null,
    answer: 'Not yet',
    supervisor_lost: false,
    tone: 'care',
    points: [],
    summary: 'This session was written by hand, so it holds no proof. `elves resume` takes it over.',
    batches: handWrittenBatches(data).map(({ id, label, name, status }) => ({
      id,
      label,
      name,
      status,
      proved: false,
      evidence: null,
    })),
    waves: [],
  };
}

/** The session of the run here, of one under way on another branch, or of the last that finished. */
export function findLatestSession(root: string): Session | Record<string, unknown> {
  const home = homeOf(root);
  const found = inspectSession(home);
  if (found?.kind === 'damaged') throw damagedSession(found.why);
  const session = found
    ? found.kind === 'sound'
      ? found.session
      : found.data
    : (findLastFinishedRun(home) ?? lastGoodSession(home) ?? findOpenRecord(home)?.session);
  if (!session) throw noRun(home);
  return session;
}

export const isOwnSession = (session: Session | Record<string, unknown>): session is Session =>
  typeof session.checksum === 'string';

export function readStatus(root: string): Status {
  const session = findLatestSession(root);
  return isOwnSession(session) ? ownStatus(homeOf(root), session) : handWrittenStatus(session);
}
