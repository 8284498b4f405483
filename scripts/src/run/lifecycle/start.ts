// Preflight, branch, baseline, run files, first commit and push.

import fs from 'node:fs';
import { locateRepository } from '../../github/locate';
import type { Plan } from '../../plan/types';
import type { Check } from '../../preflight/check';
import type { Session } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { badInput, refusal } from '../../system/errors';
import { git, requireRoot, resolveCommit, slowGit } from '../../system/git';
import { repoPath, writableStatePath } from '../../system/layout';
import { withLock } from '../../system/lock';
import { redact } from '../../system/redact';
import { createGuide } from '../documents/guide';
import { markPrdPhase } from '../documents/plan-upkeep';
import { addLearningsToGuide } from '../documents/records';
import { loadGates, proofOf } from '../proof/gate-scope';
import { provedPointOf } from '../proof/weakenings';
import { branchExists, chooseBranch, switchTo } from '../publish/branch';
import { NETWORK, type Published, saveBookkeeping } from '../publish/push';
import { batchProgress } from '../session/commit-format';
import { ignoreRunFiles } from '../session/formatters';
import { claimRun } from '../session/owner';
import { readPlannedBatches } from '../session/plan-batches';
import { completeSession } from '../session/session-file';
import { inspectSession, openRun, type Run, runOf, writeSession } from '../session/store';
import type { GateRun, WaitOptions } from '../steps/await-gates';
import { newSessionId, readStartingPoint, type TimeOptions, timesOf } from './new-session';
import { preflight } from './preflight';
import { type Prepared, prepareRun } from './prepare';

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

type Planned = Prepared & { plan: Plan };

async function preparePlan(root: string, { plan: file, headings }: StartOptions): Promise<Planned> {
  const prepared = await prepareRun(root, file, headings);
  return { ...prepared, plan: prepared.plan as Plan };
}

async function newSession(
  prepared: Planned,
  options: StartOptions,
  branch: string,
  baseline: GateRun,
): Promise<Session> {
  const { root, plan, paths, settings, remote } = prepared;
  const head = git(root, ['rev-parse', 'HEAD']);
  const place = { branch, default_branch: prepared.defaultBranch };
  const { content, results } = baseline;
  return completeSession({
    format: 2,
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
    ...readStartingPoint(root, paths.plan_files),
    base_commit: head,
    baseline: results
      .filter(({ status }) => status === 'passed' || status === 'failed')
      .map((result) => proofOf(result)),
    proved: provedPointOf({ head, content, results, gates: await loadGates(prepared) }),
    batches: readPlannedBatches(root, place, plan),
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
  const prepared = branchExists(first, branch)
    ? await switchTo(first, branch).then(() => preparePlan(root, options))
    : first;
  if (inspectSession(root)) return [];
  const { checks, baseline } = await preflight(prepared, { local: Boolean(options.local), wait: options.wait });
  const failures = checks
    .filter(({ status }) => status === 'fail')
    .map(({ id, message, fix }) => ({ id, message, fix }));
  if (failures.length > 0 || !baseline) throw refusal<string>('The run did not start', failures, { checks });
  const session = await newSession(prepared, options, branch, baseline);
  // So that a rollback tag of an earlier run, made in another clone, is known and left alone.
  if (remote && !session.no_commit)
    await slowGit(
      root,
      ['fetch', '--quiet', '--no-tags', '--', remote, 'refs/tags/elves/*:refs/tags/elves/*'],
      NETWORK,
    );
  await switchTo(prepared, branch);
  createGuide({ ...prepared, home: root, session }, await loadGates(prepared), prepared.plan);
  writeSession(root, session);
  return checks;
}

/** A pull request needs a pushed commit, so its number reaches the branch in a second one. */
async function setUp(run: Run): Promise<Published> {
  const progress = batchProgress(run.session, 0);
  const published = await saveBookkeeping(
    run,
    { progress, summary: 'Set up the run' },
    await markPrdPhase(run, 'in_progress'),
  );
  return run.session.pr_node ? saveBookkeeping(run, { progress, summary: 'Record the pull request' }) : published;
}

export async function startRun(cwd: string, options: StartOptions): Promise<Started> {
  const root = requireRoot(cwd);
  if (options.noCommit && !options.guided) throw badInput('--no-commit needs a person at hand.', 'Add --guided.');
  timesOf(options, 1);
  const prepared = await preparePlan(root, options);
  const already = inspectSession(root) !== undefined;
  if (!already) requireWork(prepared);
  const branch = already ? '' : chooseBranch(prepared, options.branch, prepared.name);
  return withLock(writableStatePath(root, 'work.lock'), async () => {
    const checks = inspectSession(root) ? [] : await begin(prepared, options, branch);
    const { session } = await openRun(root);
    const isOther =
      session.plan_files[0] !== prepared.paths.plan_files[0] || (options.branch ?? session.branch) !== session.branch;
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
