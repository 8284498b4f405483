import { defineCommand } from '../../cli/command';
import { lines } from '../../cli/in-run';
import { describeFinding, standingFindings } from '../../review/findings';
import { shortfallsOf } from '../../review/rounds';
import { findLastFinishedRun } from '../../run/session/archive';
import { currentBatch } from '../../run/session/batches';
import { homeOf, inspectSession, openRun } from '../../run/session/store';
import { requireRoot } from '../../system/git';
import { oneLine } from '../../system/strings';

export default defineCommand({
  summary: 'Show the findings that are still open, in full',
  example: 'elves review show',
  async run() {
    const home = homeOf(requireRoot());
    const finished = inspectSession(home) ? undefined : findLastFinishedRun(home);
    const { session, lane } = finished ? { session: finished, lane: undefined } : await openRun();
    const standing = standingFindings(session);
    const last = (currentBatch(session, lane)?.reviews ?? session.branch_reviews).at(-1);
    const objections = last ? shortfallsOf(last) : [];
    const found = [...standing.map(describeFinding), ...objections.map(oneLine)];
    const findings = standing.map(
      ({ id, batch, state, severity, summary, file, line, reproduced, answer, review }) => ({
        ...{ id, batch, state, severity, summary, file, line, reproduced },
        answer: answer?.text,
        by: review.by,
      }),
    );
    const text = lines(
      found.length === 0 && 'No finding is open.',
      ...found.map((line) => `- ${line}`),
      !finished && standing.length > 0 && 'To answer one: elves review answer ID fixed|deferred|disputed "WHY"',
      !finished && 'Next: elves next',
    );
    return { text, data: { findings, objections } };
  },
});
