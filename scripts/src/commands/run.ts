import { defineCommand } from '../cli/command';
import { answerForDraft, answerForQueue, answerForRun, describeDraft } from '../cli/run-answers';
import { checkRunFlags, ordersIn, RUN_FLAGS } from '../cli/run-flags';
import { startOptions } from '../cli/start-flags';
import { timesOf } from '../run/lifecycle/new-session';
import { homeOf } from '../run/session/store';
import { leaveToPerson } from '../run/steps/role';
import { findPlanHere } from '../supervisor/begin';
import { outliveTerminal } from '../supervisor/ending';
import { draftPlan } from '../supervisor/planner';
import { superviseApart, superviseEach } from '../supervisor/queue';
import { type SuperviseOptions, supervise } from '../supervisor/supervise';
import { requireRoot } from '../system/git';

const JOB_MINUTES = 300;

export default defineCommand({
  summary: 'Start or resume a run, and drive a headless agent through it all night',
  example: 'elves run docs/plans/payments.md --until 07:30',
  positionals: {
    plan: {
      type: 'words',
      describe: "The plan, or several to run in turn; the present run's, or looked for, if unset",
    },
  },
  flags: RUN_FLAGS,
  async run({ plan: words, json, ...flags }) {
    checkRunFlags(flags, words);
    leaveToPerson('start a supervisor');
    outliveTerminal();
    const home = homeOf(requireRoot());
    const { goal, issue, job, batch, drop, verbose, worktree } = flags;
    const options: SuperviseOptions = {
      start: startOptions('', flags),
      orders: ordersIn(flags),
      stream: json ? process.stderr : process.stdout,
      verbose,
      job: job && { part: job, batch: flags.revise ? undefined : batch, minutes: flags['job-minutes'] ?? JOB_MINUTES },
      revise: flags.revise ? { text: words.join(' ') || undefined, batch, drop } : undefined,
    };
    timesOf(options.start, 1);
    const request = goal ? { goal } : issue ? { issue } : undefined;
    if (request) {
      const { file, usage } = await draftPlan(home, request, options.orders, { ...options, isUnattended: flags.yes });
      if (!flags.yes) return answerForDraft(home, file);
      options.stream.write(`${(await describeDraft(home, file)).text}\n`);
      options.start = { ...options.start, plan: file, isPlanUnapproved: true };
      options.orders.spentBefore = usage;
    } else if (!flags.revise) {
      const plans = [...new Set(words)];
      if (plans.length > 1) return answerForQueue(await superviseEach(home, plans, options));
      const isJoining = (job === 'lane' || job === 'join') && flags.branch;
      options.start.plan = plans[0] ?? (isJoining ? '' : await findPlanHere(home, worktree));
    }
    return answerForRun(await (worktree ? superviseApart : supervise)(home, options), worktree);
  },
});
