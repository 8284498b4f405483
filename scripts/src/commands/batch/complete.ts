import { defineCommand } from '../../cli/command';
import { lines, withNext } from '../../cli/in-run';
import { completeBatch, stepsToTry } from '../../run/batch/complete';
import { messageFor } from '../../run/publish/commit-files';
import { titleOf } from '../../run/session/batches';
import { batchProgress } from '../../run/session/commit-format';
import { openRun } from '../../run/session/store';
import { oneLine } from '../../system/strings';

export default defineCommand({
  summary: 'Complete the batch if all proof is in: tick the plan, write the log, commit and push',
  example: 'elves batch complete',
  async run() {
    const run = await openRun();
    const { batch, already, push, message } = await completeBatch(run);
    const { session } = run;
    if (run.lane) {
      const data = { batch: batch.id, status: batch.status, awaits_join: true, already };
      return withNext(run, { text: `${titleOf(batch)} is proved in its lane, and awaits its join.`, data });
    }
    const steps = session.guided ? stepsToTry(batch) : [];
    const commitMessage = session.no_commit
      ? messageFor(run, { progress: batchProgress(session, batch.id), summary: batch.name })
      : undefined;
    const text = lines(
      `${titleOf(batch)} ${already ? 'was complete already' : 'is complete'}.`,
      batch.proof?.gates.length === 0 && 'It is unproven: the project has no gates.',
      message,
      steps.length > 0 && `To try it by hand:\n${steps.map((step, i) => `  ${i + 1}. ${oneLine(step)}`).join('\n')}`,
      commitMessage && `Git is left to the person. The message:\n  ${commitMessage}`,
    );
    return withNext(run, {
      text,
      data: {
        batch: batch.id,
        status: batch.status,
        commit: batch.commit,
        already,
        push,
        message,
        try_it: steps,
        commit_message: commitMessage,
      },
    });
  },
});
