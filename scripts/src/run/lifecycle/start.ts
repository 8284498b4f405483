// Preflight, branch, baseline, run files, first commit and push.

import fs from 'node:fs';
import path from 'node:path';
import { locateRepository } from '../../github/locate';
import { titleForRun } from '../../plan/title';
import type { Plan } from '../../plan/types';
import type { Check } from '../../preflight/check';
import type { Session } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { badInput, refusal } from '../../system/errors';
import { findIgnored, git, requireRoot, resolveCommit, slowGit } from '../../system/git';
import { repoPath, writableStatePath } from '../../system/layout';
import { withLock } from '../../system/lock';
import { redact } from '../../system/redact';
import { describeSecret, findTokens } from '../../system/secrets';
import { checkedOutBranch, readWorktreeStatus } from '../../system/worktree';
import { createGuide } from '../documents/guide';
import { markPrdPhase } from '../documents/plan-upkeep';
import { addLearningsToGuide } from '../documents/records';
import { inheritedReservations } from '../outcome/reservations';
import { branchExists, switchTo } from '../publish/branch';
import { commitFiles, messageFor } from '../publish/commit-files';
import {
  commitBookkeeping,
  listBookkeepingFiles,
  NETWORK,
  type Published,
  publish,
  saveBookkeeping,
} from '../publish/push';
import { listWaitingFiles } from '../publish/records';
import { loadGates } from '../requirements/gate-scope';
import { provedPointOf } from '../requirements/weakenings';
import { batchProgress } from '../session/commit-format';
import { learnJsonStyle } from '../session/formatters-json';
import { shieldRunFiles } from '../session/own-files';
import { claimRun } from '../session/owner';
import { readPlannedBatches, readWholePlan } from '../session/plan-batches';
import { withGuideControl } from '../session/run-control';
import { completeSession } from '../session/session-file';
import { inspectSession, openRun, type Run, runOf, writeSession } from '../session/store';
import type { GateRun, WaitOptions } from '../steps/await-gates';
import { inferCommitStyle } from '../work/commit-message';
import { fetchRun, parkOtherRun } from './fetch-run';
import { newSessionId, readStartingPoint, type TimeOptions, timesOf } from './new-session';
import { preflight, recordOfStart } from './preflight';
import { type Prepared, prepareRun } from './prepare';
import {
  type BranchChoice,
  type BranchOptions,
  beginFromBase,
  chooseStartingBranch,
  findNightsBelow,
} from './start-branch';

const MAX_RISKS = 12;

export interface StartOptions extends TimeOptions, WaitOptions, BranchOptions {
  plan: string;
  headings?: string;
  local?: boolean;
  guided?: boolean;
  noCommit?: boolean;
  /** An agent wrote the plan, and the person has not read it. */
  isPlanUnapproved?: boolean;
  /** More checks, made once preflight has passed and before the branch is. */
  lastChecks?: (prepared: Prepared, baseline: GateRun) => Promise<Check[]>;
}

export interface Started extends Published {
  run: Run;
  checks: Check[];
  /** The run had begun before this call. */
  already: boolean;
}

type Planned = Prepared & { plan: Plan };

async function preparePlan(root: string, { plan: file, headings, noPush }: StartOptions): Promise<Planned> {
  const prepared = await prepareRun(root, file, headings, noPush);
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
  const isPlanIgnored = findIgnored(root, paths.plan_files).length > 0;
  const below = findNightsBelow(prepared);
  return completeSession({
    format: 2,
    session_id: newSessionId(),
    state: 'running',
    title: redact(titleForRun(plan.title, prepared.name)),
    risks: plan.risks.slice(0, MAX_RISKS).map((risk) => redact(risk)),
    ...place,
    remote: options.noPush ? null : remote,
    // The run's files quote the plan, so they too must stay off a branch that is pushed.
    bookkeeping: isPlanIgnored ? 'ref' : settings.bookkeeping,
    no_push: Boolean(options.noPush),
    ignored_plan: isPlanIgnored,
    local: Boolean(options.local || options.noPush) || !(await locateRepository(root)),
    guided: Boolean(options.guided),
    no_commit: Boolean(options.noCommit),
    strict: settings.integrity.strict,
    started_at: nowIso(),
    ...timesOf(withGuideControl(prepared, options), settings.budget_hours),
    plan_path: repoPath(root, fs.realpathSync.native(options.plan)) || '.',
    plan_headings: options.headings,
    plan_unapproved: options.isPlanUnapproved || undefined,
    ...paths,
    ...readStartingPoint(root, paths.plan_files, prepared.project),
    base_commit: head,
    built_on: below.map(({ session_id: id }) => id),
    earlier_reservations: inheritedReservations(below),
    commit_style: await inferCommitStyle(root, prepared.project, options.noCommit),
    ...(await recordOfStart(prepared, results)),
    proved: provedPointOf({ head, content, results, gates: await loadGates(prepared) }),
    ...readWholePlan(root, place, plan),
    batches: readPlannedBatches(root, place, plan),
  });
}

function requireWork({ root, plan, paths }: Planned): void {
  if (!resolveCommit(root, 'HEAD'))
    throw badInput('The repository has no commit yet.', 'Make one: git add -A && git commit -m "Start"');
  const unfilled = plan.notices.filter(({ kind }) => kind === 'unfilled');
  if (unfilled.length > 0)
    throw refusal(
      'The run did not start',
      unfilled.map(({ message }) => ({ id: 'plan', message, fix: 'fill in each TBD, then start again' })),
    );
  const [secret] = readWorktreeStatus(root)
    .changed.filter((file) => paths.plan_files.includes(file))
    .flatMap((file) =>
      findTokens(fs.readFileSync(path.join(root, file), 'latin1')).map(({ token }) => ({ file, token })),
    );
  if (secret)
    throw refusal('The run did not start', [
      { id: 'secret', message: describeSecret(secret), fix: 'take it out of the plan' },
    ]);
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

async function begin(first: Planned, options: StartOptions, { branch, fresh }: BranchChoice): Promise<Check[]> {
  const { root, remote } = first;
  if (fresh) await beginFromBase(first, branch, fresh.from);
  // A branch that exists has content of its own, and the baseline has to be of that.
  const prepared = branchExists(first, branch)
    ? await switchTo(first, branch).then(() => preparePlan(root, options))
    : first;
  if (checkedOutBranch(root) === branch && !options.noPush) await fetchRun(root);
  if (inspectSession(root)) return [];
  const { checks, baseline } = await preflight(prepared, {
    local: Boolean(options.local || options.noPush),
    noPush: options.noPush,
    wait: options.wait,
  });
  if (baseline && checks.every(({ status }) => status !== 'fail'))
    checks.push(...((await options.lastChecks?.(prepared, baseline)) ?? []));
  const failures = checks
    .filter(({ status }) => status === 'fail')
    .map(({ id, message, fix }) => ({ id, message, fix }));
  if (failures.length > 0 || !baseline) throw refusal<string>('The run did not start', failures, { checks });
  const session = await newSession(prepared, options, branch, baseline);
  // So that a rollback tag of an earlier run, made in another clone, is known and left alone.
  if (remote && session.remote && prepared.settings.rollback.tags)
    await slowGit(
      root,
      ['fetch', '--quiet', '--no-tags', '--', remote, 'refs/tags/elves/*:refs/tags/elves/*'],
      NETWORK,
    );
  parkOtherRun(root);
  await switchTo(prepared, branch);
  learnJsonStyle(root);
  createGuide({ ...prepared, home: root, session }, await loadGates(prepared), prepared.plan);
  writeSession(root, session);
  return checks;
}

const IGNORED_PLAN =
  "Git ignores the plan, so it is not committed, and the run's records stay here too: no other clone can resume this run.";

async function setUp(run: Run): Promise<Published> {
  const progress = batchProgress(run.session, 0);
  await commitBookkeeping(run, { progress, summary: 'Set up the run' }, await markPrdPhase(run, 'in_progress'));
  const isPlanNew = listWaitingFiles(run).some((file) => run.session.plan_files.includes(file));
  if (isPlanNew && !run.session.no_commit)
    await commitFiles(
      run,
      listBookkeepingFiles(run),
      messageFor(run, { progress, summary: 'Add the plan', type: 'docs' }),
    );
  const first = await publish(run, progress, 'Set up the run');
  // A pull request needs a pushed commit, so its number reaches the branch in a second one.
  const needsSecond = run.session.bookkeeping === 'branch' && run.session.pr_node;
  const { push, message } = needsSecond
    ? await saveBookkeeping(run, { progress, summary: 'Record the pull request' })
    : first;
  const lines = new Set([first.message, message, run.session.ignored_plan && IGNORED_PLAN]);
  return { push, message: [...lines].filter(Boolean).join('\n') };
}

export async function startRun(cwd: string, options: StartOptions): Promise<Started> {
  const root = requireRoot(cwd);
  if (options.noCommit && !options.guided) throw badInput('--no-commit needs a person at hand.', 'Add --guided.');
  timesOf(options, 1);
  const prepared = await preparePlan(root, options);
  const already = inspectSession(root) !== undefined;
  if (!already) requireWork(prepared);
  const choice = already ? { branch: '' } : await chooseStartingBranch(prepared, options);
  return withLock(writableStatePath(root, 'work.lock'), async () => {
    const checks = inspectSession(root) ? [] : await begin(prepared, options, choice);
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
    shieldRunFiles(root, session);
    const isUnderWay = session.batches.some(({ started_at: at }) => at);
    if (!isUnderWay) await addLearningsToGuide(run);
    const published = isUnderWay ? { push: 'none' as const, message: '' } : await setUp(run);
    const message = [choice.fresh?.why, published.message].filter(Boolean).join('\n');
    return { ...published, message, run, checks, already };
  });
}
