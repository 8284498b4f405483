// Preflight, branch, baseline, run files, first commit and push.

import fs from 'node:fs';
import { locateRepository } from '../github/locate';
import type { Plan } from '../plan/types';
import type { Check } from '../preflight/check';
import type { Session } from '../schemas/session';
import { nowIso } from '../system/clock';
import { badInput, refusal } from '../system/errors';
import { git, requireRoot, resolveCommit, slowGit } from '../system/git';
import { repoPath, writableStatePath } from '../system/layout';
import { withLock } from '../system/lock';
import { redact } from '../system/redact';
import { branchExists, chooseBranch, switchTo } from './branch';
import { batchProgress } from './commit-format';
import { ignoreRunFiles } from './formatters';
import { gatesOf, proofOf } from './gates';
import { createGuide } from './guide';
import { foundingsOf, newSessionId, type TimeOptions, timesOf } from './new-session';
import { claimRun } from './owner';
import { plannedBatches } from './plan-batches';
import { markPrdPhase } from './plan-upkeep';
import { preflight } from './preflight';
import type { GateRun, WaitOptions } from './prove';
import { NETWORK, type Published, saveBooks } from './publish';
import { addLearningsToGuide } from './records';
import { completeSession } from './session-file';
import { type Staging, stage } from './staging';
import { inspectSession, openRun, type Run, runOf, writeSession } from './store';
import { landmarkOf } from './weakenings';

const MAX_RISKS = 12;

export interface StartOptions extends TimeOptions, WaitOptions {
  plan: string;
  headings?: string;
  branch?: string;
  local?: boolean;
  guided?: boolean;
  noCommit?: boolean;
}

export interface Started extends Published {
  run: Run;
  checks: Check[];
  /** The run had begun before this call. */
  already: boolean;
}

type Planned = Staging & { plan: Plan };

async function stagePlan(root: string, { plan: file, headings }: StartOptions): Promise<Planned> {
  const staging = await stage(root, file, headings);
  return { ...staging, plan: staging.plan as Plan };
}

async function newSession(
  staging: Planned,
  options: StartOptions,
  branch: string,
  baseline: GateRun,
): Promise<Session> {
  const { root, plan, paths, settings, remote } = staging;
  const head = git(root, ['rev-parse', 'HEAD']);
  const place = { branch, default_branch: staging.defaultBranch };
  const { content, results } = baseline;
  return completeSession({
    format: 1,
    session_id: newSessionId(),
    state: 'running',
    title: redact(plan.title),
    risks: plan.risks.slice(0, MAX_RISKS).map((risk) => redact(risk)),
    ...place,
    remote,
    local: Boolean(options.local) || !(await locateRepository(root)),
    guided: Boolean(options.guided),
    no_commit: Boolean(options.noCommit),
    strict: settings.integrity.strict,
    started_at: nowIso(),
    ...timesOf(options, settings.budget_hours),
    plan_path: repoPath(root, fs.realpathSync(options.plan)) || '.',
    plan_headings: options.headings,
    ...paths,
    ...foundingsOf(root, paths.plan_files),
    base_commit: head,
    baseline: results
      .filter(({ status }) => status === 'passed' || status === 'failed')
      .map((result) => proofOf(result)),
    proved: landmarkOf({ head, content, results, gates: await gatesOf(staging) }),
    batches: plannedBatches(root, place, plan),
  });
}

function requireWork({ root, plan }: Planned): void {
  if (!resolveCommit(root, 'HEAD'))
    throw badInput('The repository has no commit yet.', 'Make one: git add -A && git commit -m "Start"');
  if (plan.batches.every(({ status }) => status === 'complete')) {
    throw refusal('The run did not start', [
      {
        id: 'plan',
        message: 'every batch of the plan is ticked already',
        fix: 'clear the boxes of the work to be done',
      },
    ]);
  }
}

async function begin(first: Planned, options: StartOptions, branch: string): Promise<Check[]> {
  const { root, remote } = first;
  // A branch that exists has content of its own, and the baseline has to be of that.
  const staging = branchExists(first, branch)
    ? await switchTo(first, branch).then(() => stagePlan(root, options))
    : first;
  if (inspectSession(root)) return [];
  const { checks, baseline } = await preflight(staging, { local: Boolean(options.local), wait: options.wait });
  const failures = checks
    .filter(({ status }) => status === 'fail')
    .map(({ id, message, fix }) => ({ id, message, fix }));
  if (failures.length > 0 || !baseline) throw refusal('The run did not start', failures, { checks });
  const session = await newSession(staging, options, branch, baseline);
  // So that a rollback tag of an earlier run, made in another clone, is known and left alone.
  if (remote && !session.no_commit)
    await slowGit(
      root,
      ['fetch', '--quiet', '--no-tags', '--', remote, 'refs/tags/elves/*:refs/tags/elves/*'],
      NETWORK,
    );
  await switchTo(staging, branch);
  createGuide({ ...staging, home: root, session }, await gatesOf(staging), staging.plan);
  writeSession(root, session);
  return checks;
}

/** A pull request needs a pushed commit, so its number reaches the branch in a second one. */
async function setUp(run: Run): Promise<Published> {
  const progress = batchProgress(run.session, 0);
  const published = await saveBooks(
    run,
    { progress, summary: 'Set up the run' },
    await markPrdPhase(run, 'in_progress'),
  );
  return run.session.pr_node ? saveBooks(run, { progress, summary: 'Record the pull request' }) : published;
}

export async function startRun(cwd: string, options: StartOptions): Promise<Started> {
  const root = requireRoot(cwd);
  if (options.noCommit && !options.guided) throw badInput('--no-commit needs a person at hand.', 'Add --guided.');
  timesOf(options, 1);
  const staging = await stagePlan(root, options);
  const already = inspectSession(root) !== undefined;
  if (!already) requireWork(staging);
  const branch = already ? '' : chooseBranch(staging, options.branch, staging.name);
  return withLock(writableStatePath(root, 'work.lock'), async () => {
    const checks = inspectSession(root) ? [] : await begin(staging, options, branch);
    const { session } = await openRun(root);
    const isOther =
      session.plan_files[0] !== staging.paths.plan_files[0] || (options.branch ?? session.branch) !== session.branch;
    if (isOther || session.state !== 'running') {
      const message = `the run of ${session.plan_path} on ${session.branch} is ${session.state}`;
      throw refusal('A run is here already', [
        { id: 'run', message, fix: session.state === 'finishing' ? 'elves finish' : 'elves resume' },
      ]);
    }
    const run = await runOf(root, session);
    claimRun(root, session.session_id);
    ignoreRunFiles(root, session);
    const isUnderWay = session.batches.some(({ started_at: at }) => at);
    if (!isUnderWay) await addLearningsToGuide(run);
    const published = isUnderWay ? { push: 'none' as const, message: '' } : await setUp(run);
    return { ...published, run, checks, already };
  });
}
