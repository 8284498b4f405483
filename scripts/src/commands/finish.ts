import { defineCommand } from '../cli/command';
import { lines, WAIT } from '../cli/in-run';
import { finishRun } from '../run/lifecycle/finish';
import { runRef } from '../run/session/run-ref';

export default defineCommand({
  summary: "End the run: summarise, archive, remove the run's files, push and notify",
  example: 'elves finish',
  flags: {
    wait: WAIT,
    'not-ready': { type: 'string', describe: 'End although the branch is not ready, for this reason' },
  },
  async run(flags) {
    const { session, ...rest } = await finishRun(process.cwd(), {
      wait: flags.wait,
      notReady: flags['not-ready'],
      printsSummary: !flags.json,
    });
    const records =
      session.bookkeeping === 'ref' && !rest.message ? `, with the run's records as ${runRef(session)}` : '';
    const text = lines(
      rest.summary,
      rest.message,
      `The work is on ${session.branch}; merging it is for the person.`,
      rest.push === 'pushed' && `It is pushed${records}.`,
      session.pr_url,
      `The report: ${rest.report} (report.md is beside it)`,
    );
    return { text, data: { ...rest, ...session.outcome, state: session.state, branch: session.branch } };
  },
});
