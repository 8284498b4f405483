import path from 'node:path';
import { defineCommand } from '../cli/command';
import { lines } from '../cli/in-run';
import { START_FLAGS, startOptions } from '../cli/start-flags';
import { HOST_NAMES } from '../hosts';
import { findPlan } from '../plan/find';
import { inspectDelivery } from '../run/outcome/delivery';
import { verdictOf } from '../run/outcome/summary';
import { homeOf, inspectSession } from '../run/session/store';
import { describeUsage, spent } from '../supervisor/spend';
import { supervise } from '../supervisor/supervise';
import { badInput } from '../system/errors';
import { requireRoot } from '../system/git';

const POSITIVE = ['max-cost', 'max-tokens', 'silence', 'job-minutes'] as const;

const MAX_PARALLEL = 64;
const JOB_MINUTES = 300;

function planHere(home: string): string | Promise<string> {
  const found = inspectSession(home);
  return found?.kind === 'sound' ? path.join(home, found.session.plan_path) : findPlan(home);
}

export default defineCommand({
  summary: 'Start or resume a run, and drive a headless agent through it all night',
  example: 'elves run docs/plans/payments.md --until 07:30',
  positionals: { plan: { type: 'string', describe: "The plan; the present run's, or looked for, if unset" } },
  flags: {
    ...START_FLAGS,
    host: { type: 'string', choices: HOST_NAMES, describe: 'The agent; the first on the PATH if unset' },
    model: { type: 'string', describe: "The host's model" },
    'agent-command': {
      type: 'string',
      describe: 'In place of a host: a shell command that reads its prompt on standard input',
    },
    'review-host': { type: 'string', choices: HOST_NAMES, describe: 'Another host to review and judge' },
    'review-model': { type: 'string', describe: 'Another model to review and judge' },
    'review-command': { type: 'string', describe: 'Another command to review and judge' },
    parallel: { type: 'number', describe: 'How many independent batches may run at once, each in its own worktree' },
    'max-cost': { type: 'number', describe: 'Stop once the run has cost this many US dollars' },
    'max-tokens': { type: 'number', describe: 'Stop once the run has used this many tokens' },
    silence: {
      type: 'number',
      describe: 'Seconds of silence, with no gate running, after which an agent is restarted',
    },
    unrestricted: { type: 'boolean', describe: "Turn off the host's sandbox and permission checks for the worker" },
    job: {
      type: 'string',
      choices: ['open', 'lane', 'join'],
      describe: "For the workflow: do one job's part of the run",
    },
    batch: { type: 'string', describe: 'With --job lane: the batch' },
    'job-minutes': { type: 'number', describe: 'With --job: save the work and hand on after this long; 300 if unset' },
    verbose: { type: 'boolean', describe: "Also show the agents' own words" },
  },
  async run({ plan, json, verbose, ...flags }) {
    const zero = POSITIVE.find((name) => flags[name] === 0);
    if (zero) throw badInput(`--${zero} must be more than zero.`);
    const { parallel = 1 } = flags;
    if (!Number.isInteger(parallel) || parallel < 1 || parallel > MAX_PARALLEL)
      throw badInput(`--parallel must be a whole number from 1 to ${MAX_PARALLEL}.`);
    if (flags['agent-command'] && flags.model)
      throw badInput('--model cannot reach an agent command.', 'Name the model in the command.');
    if (flags['agent-command'] && flags['review-model'] && !flags['review-host'])
      throw badInput('--review-model needs a host.', 'Add --review-host.');
    if ((flags.job === 'lane') !== (flags.batch !== undefined)) throw badInput('--job lane and --batch go together.');
    const home = homeOf(requireRoot());
    const { session, code, why } = await supervise(home, {
      start: startOptions(plan ?? (await planHere(home)), flags),
      orders: {
        host: flags.host,
        model: flags.model,
        command: flags['agent-command'],
        review_host: flags['review-host'],
        review_model: flags['review-model'],
        reviewCommand: flags['review-command'],
        max_cost_usd: flags['max-cost'],
        max_tokens: flags['max-tokens'],
        silence_seconds: flags.silence,
        unrestricted: flags.unrestricted,
        parallel: flags.parallel,
      },
      stream: json ? process.stderr : process.stdout,
      verbose,
      job: flags.job && { part: flags.job, batch: flags.batch, minutes: flags['job-minutes'] ?? JOB_MINUTES },
    });
    const { state, branch, pr_number, pr_url, outcome } = session;
    const [summary, spend] = [verdictOf(session, inspectDelivery(home, session)), spent(session)];
    const text = lines(
      why,
      summary,
      describeUsage(spend) && `Spent: ${describeUsage(spend)}.`,
      `The work is on ${branch}${pr_url ? `: ${pr_url}` : '.'}`,
      state === 'finished' ? 'Next: elves report' : 'Next, to carry on: the same elves run command',
    );
    const batches = session.batches.map(({ id, name, status }) => ({ id, name, status }));
    return {
      text,
      code,
      data: { state, branch, pr_number, ready: outcome?.ready ?? null, why, summary, batches, spend },
    };
  },
});
