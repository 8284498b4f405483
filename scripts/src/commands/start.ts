import { defineCommand } from '../cli/command';
import { lines, WAIT, withNext } from '../cli/in-run';
import { takeUpFinishedRun } from '../cli/revised';
import { START_FLAGS, startOptions } from '../cli/start-flags';
import { findPlan } from '../plan/find';
import { describeNewAdvice } from '../preflight/check-advice';
import { startRun } from '../run/lifecycle/start';
import { requireRoot } from '../system/git';
import { count } from '../system/strings';

export default defineCommand({
  summary: 'Begin a run: preflight, branch, run files, baseline, push and pull request',
  example: 'elves start docs/plans/payments.md --until 07:30',
  positionals: { plan: { type: 'string', describe: 'The plan; looked for if unset' } },
  flags: { ...START_FLAGS, wait: WAIT },
  async run({ plan, wait, ...flags }) {
    const options = { ...startOptions(plan ?? (await findPlan(requireRoot())), flags), wait };
    const taken = await takeUpFinishedRun(options);
    if (taken) return taken;
    const { run, checks, already, push, message } = await startRun(process.cwd(), options);
    const { session_id, branch, batches, deadline, pr_number, pr_url, survival_guide_path: guide } = run.session;
    const text = lines(
      describeNewAdvice(run.root, checks),
      `The run ${already ? 'had begun already' : 'has begun'} on ${branch}: ${count(batches.length, 'batch', 'batches')}, until ${deadline ? new Date(deadline).toString().slice(0, 21) : 'the person stops it'}.`,
      `The survival guide is ${guide}. Add to it whatever the person said that the plan does not.`,
      pr_url,
      message,
    );
    return withNext(run, { text, data: { session_id, branch, deadline, pr_number, checks, push, message } });
  },
});
