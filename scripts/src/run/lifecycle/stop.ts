// Stopping on the record, and checkpoints, which do not stop.

import { endJob as endExperiments } from '../../evidence/job/job';
import { redact } from '../../system/redact';
import { shortSummaryOf } from '../outcome/summary';
import { announceStop, markStopped } from '../publish/announce-stop';
import { notifyPerson } from '../publish/notify';
import { type Published, saveBookkeeping } from '../publish/push';
import { addEvent } from '../session/events';
import { requireHome } from '../session/lane-place';
import { exclusively, homeRun, type Run, updateSession } from '../session/store';
import { progressOf } from '../work/commit';

/** Uncommitted work stays in the working files. */
export async function stopRun(from: Run, reason: string): Promise<Published> {
  const run = await homeRun(from);
  return exclusively(run, async () => {
    const why = redact(reason);
    await markStopped(run, why);
    for (const root of new Set([from.root, run.root])) endExperiments(root);
    try {
      return await saveBookkeeping(run, { progress: progressOf(run), summary: 'Stop the run', body: why });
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
    const published = await saveBookkeeping(run, { progress: progressOf(run), summary: 'Record a checkpoint' });
    await notifyPerson(run, `Elves checkpoint: ${run.session.title}`, shortSummaryOf(run.session));
    return published;
  });
}
