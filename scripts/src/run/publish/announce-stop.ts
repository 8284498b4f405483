import { redact } from '../../system/redact';
import { shortSummaryOf } from '../outcome/summary';
import { currentBatch } from '../session/batches';
import { addEvent } from '../session/events';
import { isAt } from '../session/lane-stage';
import { enterPhase } from '../session/pacing';
import { type Run, updateSession } from '../session/store';
import { notifyPerson } from './notify';

/** False if the run had stopped already, or is ending. */
export const markStopped = (run: Run, why: string): Promise<boolean> =>
  updateSession(run, (session) => {
    if (session.state === 'stopped' || session.state === 'finishing') return false;
    session.state = 'stopped';
    for (const batch of session.batches)
      if (batch.status === 'in_progress' && !isAt(batch, 'proved')) enterPhase(batch, 'waiting');
    addEvent(session, 'stop', why, currentBatch(session, run.lane)?.id);
    return true;
  });

export async function announceStop(run: Run, why: string): Promise<void> {
  await notifyPerson(run, `Elves stopped: ${run.session.title}`, `${redact(why)}\n${shortSummaryOf(run.session)}`);
}
