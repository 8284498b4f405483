// Stopping on the record, and checkpoints, which do not stop.

import { redact } from '../system/redact';
import { progressOf } from './commit';
import { requireHome } from './lanes/place';
import { notifyPerson } from './notify';
import { type Published, saveBooks } from './publish';
import { announceStop, markStopped } from './stop';
import { addEvent, exclusively, homeRun, type Run, updateSession } from './store';
import { shortSummaryOf } from './summary';

/** Uncommitted work stays in the working files. */
export async function stopRun(from: Run, reason: string): Promise<Published> {
  const run = await homeRun(from);
  return exclusively(run, async () => {
    const why = redact(reason);
    await markStopped(run, why);
    try {
      return await saveBooks(run, { progress: progressOf(run), summary: 'Stop the run', body: why });
    } finally {
      await announceStop(run, why);
    }
  });
}

export function reachCheckpoint(run: Run): Promise<Published> {
  requireHome(run, 'elves checkpoint');
  return exclusively(run, async () => {
    await updateSession(run, (session) => {
      session.checkpoints = session.checkpoints.filter((time) => Date.parse(time) > Date.now());
      addEvent(session, 'checkpoint', 'The person was told where the run stands');
    });
    const published = await saveBooks(run, { progress: progressOf(run), summary: 'Record a checkpoint' });
    await notifyPerson(run, `Elves checkpoint: ${run.session.title}`, shortSummaryOf(run.session));
    return published;
  });
}
