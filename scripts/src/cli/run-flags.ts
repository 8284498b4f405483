// The flags of `elves run`, and which of them go together.
import { HOST_NAMES } from '../hosts';
import type { Orders } from '../supervisor/agents';
import { badInput } from '../system/errors';
import type { Values } from './command';
import { START_FLAGS } from './start-flags';

export const RUN_FLAGS = {
  ...START_FLAGS,
  worktree: { type: 'boolean', describe: 'Run in a checkout of its own, so that you can go on working in yours' },
  goal: { type: 'string', describe: 'In place of a plan: a sentence, from which an agent writes one' },
  issue: { type: 'number', describe: 'In place of a plan: a GitHub issue, from which an agent writes one' },
  yes: { type: 'boolean', describe: 'With --goal or --issue: run the plan without waiting for your approval' },
  revise: { type: 'boolean', describe: "Reopen the branch's finished run; what follows is your request, not a plan" },
  drop: { type: 'string', describe: 'With --revise: a complete batch to take out' },
  batch: { type: 'string', describe: 'With --revise: a batch to try again. With --job lane: the batch' },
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
  'max-cost': { type: 'number', describe: 'Stop once the night has cost this many US dollars' },
  'max-tokens': { type: 'number', describe: 'Stop once the night has used this many tokens' },
  silence: { type: 'number', describe: 'Seconds of silence, with no gate running, after which an agent is restarted' },
  unrestricted: { type: 'boolean', describe: "Turn off the host's sandbox and permission checks for the worker" },
  job: {
    type: 'string',
    choices: ['open', 'lane', 'join'],
    describe: "For the workflow: do one job's part of the run",
  },
  'job-minutes': { type: 'number', describe: 'With --job: save the work and hand on after this long; 300 if unset' },
  verbose: { type: 'boolean', describe: "Also show the agents' own words" },
} as const;

export type RunFlags = Values<typeof RUN_FLAGS>;
type Name = keyof RunFlags;

const POSITIVE: Name[] = ['max-cost', 'max-tokens', 'silence', 'job-minutes', 'issue'];
const MAX_PARALLEL = 64;

const NOT_WITH_SEVERAL: Name[] = ['branch', 'open-ended', 'guided', 'job'];
const NOT_WITH: Partial<Record<Name, Name[]>> = {
  goal: ['issue', 'revise', 'job', 'headings'],
  issue: ['revise', 'job', 'headings'],
  // These shape a new run, and a revision keeps the shape that its run had.
  revise: ['worktree', 'guided', 'no-commit', 'no-push', 'open-ended', 'headings'],
  worktree: ['job'],
};

/** `words` are the plans, or with --revise the request. */
export function checkRunFlags(flags: RunFlags, words: string[]): void {
  const isGiven = (name: Name): boolean => flags[name] !== undefined && flags[name] !== false;
  const zero = POSITIVE.find((name) => flags[name] === 0);
  if (zero) throw badInput(`--${zero} must be more than zero.`);
  const { parallel = 1, issue = 1 } = flags;
  if (!Number.isInteger(parallel) || parallel < 1 || parallel > MAX_PARALLEL)
    throw badInput(`--parallel must be a whole number from 1 to ${MAX_PARALLEL}.`);
  if (!Number.isInteger(issue) || issue >= 2 ** 31) throw badInput("--issue must be an issue's number, such as 42.");
  if (flags['agent-command'] && flags.model)
    throw badInput('--model cannot reach an agent command.', 'Name the model in the command.');
  if (flags['agent-command'] && flags['review-model'] && !flags['review-host'])
    throw badInput('--review-model needs a host.', 'Add --review-host.');
  for (const [name, others] of Object.entries(NOT_WITH)) {
    const other = isGiven(name as Name) && others.find(isGiven);
    if (other) throw badInput(`--${name} and --${other} do not go together.`);
  }
  if (flags.revise && flags.job && flags.job !== 'open') throw badInput('--revise goes only with --job open.');
  if (!flags.revise && (flags.job === 'lane') !== isGiven('batch'))
    throw badInput('--job lane and --batch go together.', 'To try a batch again: elves run --revise --batch ID');
  if (isGiven('drop') && !flags.revise) throw badInput('--drop needs --revise.');
  const isDrafting = isGiven('goal') || isGiven('issue');
  if (flags.yes && !isDrafting) throw badInput('--yes needs --goal or --issue.');
  if (isDrafting && words.length > 0)
    throw badInput(`"${words[0]}" is one word too many.`, 'Give a plan, or a goal in quotes, or an issue.');
  const single = !flags.revise && words.length > 1 && NOT_WITH_SEVERAL.find(isGiven);
  if (single) throw badInput(`--${single} is for one plan at a time.`);
}

export const ordersIn = (flags: RunFlags): Partial<Orders> => ({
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
});
