// The headline, with what only this machine can tell: where the branch is now, and whether anyone is still at work.
import type { Answer } from '../../report/model';
import { fullTime } from '../../report/times';
import type { Session } from '../../schemas/session';
import { formatDuration, HOUR } from '../../system/clock';
import { inspectDelivery } from '../outcome/delivery';
import { answerOf } from '../outcome/headline';
import { findRecheck } from '../outcome/recheck';
import { supervisorLostAt } from '../session/supervisor';
import { lastActivity } from '../steps/shown';
import { lastRecorded } from './timeline';

const LONG_SILENCE = 2 * HOUR;

export const findLastActivity = (home: string, session: Session): number =>
  Math.max(lastRecorded(session), (session.outcome ? 0 : lastActivity(home)) ?? 0);

export function readAnswer(home: string, session: Session, now: number): Answer {
  const delivery = inspectDelivery(home, session);
  const answer = answerOf(session, delivery && { ...delivery, recheck: findRecheck(home, session) });
  const lostAt = supervisorLostAt(home, session);
  if (lostAt !== undefined) {
    const point = `It was last at work on ${fullTime(lostAt)}, and did not stop the run. To go on, run: elves run`;
    return { ...answer, tone: 'bad', headline: 'The supervisor has gone', points: [point, ...answer.points] };
  }
  // A run whose agent has died still says that it is running.
  const silence = now - findLastActivity(home, session);
  const isWaiting = session.events.some(({ kind, until }) => kind === 'wait' && until && Date.parse(until) > now);
  if (session.state !== 'running' || silence < LONG_SILENCE || isWaiting) return answer;
  const point = `Nothing has been recorded for ${formatDuration(silence)}. If no agent is at work, run: elves resume`;
  return { ...answer, tone: 'care', points: [point, ...answer.points] };
}
