// Starts the run, or takes up the one that is here, so that the same command always carries on.
import fs from 'node:fs';
import path from 'node:path';
import { findPlan } from '../plan/find';
import { ignoreBadInput } from '../plan/overview';
import { type Check, describeChecks } from '../preflight/check';
import { forgetSupervisor, markAgentGone } from '../run/lifecycle/persons-work';
import { resumeRun } from '../run/lifecycle/resume';
import { type StartOptions, startRun } from '../run/lifecycle/start';
import { loadGates } from '../run/requirements/gate-scope';
import type { Request } from '../run/revise/request';
import { reviseRun } from '../run/revise/revise';
import { findLastFinishedRun } from '../run/session/archive';
import { isDone } from '../run/session/batches';
import { addEvent } from '../run/session/events';
import { releaseRun } from '../run/session/owner';
import { inspectSession, type Run, updateSession } from '../run/session/store';
import type { Session } from '../schemas/session';
import { badInput, ElvesError, refusal } from '../system/errors';
import { repoPath } from '../system/layout';
import type { Missing, MissingId } from '../system/missing';
import { count, shellWord } from '../system/strings';
import { checkedOutBranch } from '../system/worktree';
import { grantsOf } from './agents';
import { endOrphans } from './children';
import { noticePersonsWork } from './idle';
import { prepareLaunch } from './invoke';
import { halt, type Night } from './night';
import { TO_THE_END } from './own-steps';
import { clockTime } from './panel';
import { reopen } from './reopen';
import { trySandbox } from './trial';

/** The supervisor brings its own skill and hooks. */
const INSTALL_CHECKS = new Set(['skill', 'hooks']);

function isRunOf(home: string, session: Session, { plan, branch }: StartOptions): boolean {
  const file = repoPath(home, fs.existsSync(plan) ? fs.realpathSync.native(plan) : path.resolve(plan)) || '.';
  return [session.plan_path, ...session.plan_files].includes(file) && (branch ?? session.branch) === session.branch;
}

const lacks = (error: unknown, id: MissingId): boolean =>
  error instanceof ElvesError && Boolean((error.data.missing as Missing[] | undefined)?.some((gap) => gap.id === id));

/** For `elves run` with no plan. Empty where the branch's run has finished, and there is only that to show. */
export async function findPlanHere(home: string, isApart: boolean): Promise<string> {
  const found = inspectSession(home);
  if (found?.kind === 'sound') return path.join(home, found.session.plan_path);
  const last = found || isApart ? undefined : findLastFinishedRun(home);
  if (!last || last.branch !== checkedOutBranch(home)) return findPlan(home);
  const other = await findPlan(home).catch(ignoreBadInput);
  if (!other || isRunOf(home, last, { plan: other })) return '';
  throw badInput(
    `${last.branch} is the branch of a night that has ended, so no plan is picked for it.`,
    `For a new night, name the plan: elves run ${shellWord(repoPath(process.cwd(), other))}. To go on with this one: elves run --revise`,
  );
}

function warnOf({ view }: Night, checks: Check[]): void {
  const warnings = checks.filter(({ id, status }) => status !== 'pass' && !INSTALL_CHECKS.has(id));
  if (warnings.length > 0) view.say(`Preflight warns:\n${describeChecks(warnings)}`, 'yellow');
}

/** This may be another machine, or another host, than the run began with. */
async function trySandboxAgain(night: Night, { session }: Run): Promise<void> {
  const checks = await trySandbox(night, { remote: session.remote, hasPullRequest: !session.local });
  const failures = checks.filter(({ status }) => status === 'fail');
  if (failures.length > 0) halt(night, `The worker could not work here:\n${describeChecks(failures)}`);
  warnOf(night, checks);
}

/** A run keeps the remote that it began with, so the flag must not seem to have been obeyed. */
function requireNoPush(session: Session | undefined, { noPush }: StartOptions): void {
  if (noPush && session?.remote && !session.no_push)
    throw badInput(`The run on ${session.branch} pushes to ${session.remote}.`, 'Carry it on without --no-push.');
}

async function revise(night: Night, request: Request, { branch, until, local }: StartOptions): Promise<Run> {
  forgetSupervisor(night.home);
  const { run, news, message } = await reviseRun(night.home, { ...request, branch, until, local });
  for (const line of [...news, message].filter(Boolean)) night.view.say(line, 'yellow');
  await trySandboxAgain(night, run);
  return run;
}

async function takeUp(night: Night, options: StartOptions): Promise<Run> {
  const { home, view } = night;
  const here = inspectSession(home)?.kind === 'hand-written' ? undefined : (await reopen(night, home))?.session;
  if (here && options.plan && !isRunOf(home, here, options))
    throw refusal('Another run is here already', [
      {
        id: 'run',
        message: `the run of ${here.plan_path} on ${here.branch} is ${here.state}`,
        fix: 'carry that one on: elves run',
      },
    ]);
  requireNoPush(here, options);
  const { run, message } = await resumeRun(home, { ...options, branch: undefined });
  if (message) view.say(message, 'yellow');
  await trySandboxAgain(night, run);
  return run;
}

/** Undefined where this plan's run has finished already, as it may have just before a supervisor was killed. */
async function startOrTakeUp(night: Night, options: StartOptions): Promise<Run | undefined> {
  const { home, view } = night;
  if (inspectSession(home)) return takeUp(night, options);
  if (!options.plan) return undefined;
  const last = findLastFinishedRun(home);
  const isEnded = last !== undefined && last.branch === checkedOutBranch(home) && isRunOf(home, last, options);
  if (isEnded && !last.batches.every(isDone)) {
    requireNoPush(last, options);
    return revise(night, { all: true }, options);
  }
  const lastChecks: StartOptions['lastChecks'] = async (prepared, { results }) =>
    trySandbox(night, {
      remote: options.noPush ? undefined : prepared.remote,
      hasPullRequest: !options.local && !options.noPush,
      baseline: { gates: await loadGates(prepared), results },
    });
  view.say('Preflight, and the gates before any work');
  try {
    const { run, checks, message } = await startRun(process.cwd(), { ...options, ...TO_THE_END, lastChecks });
    // No check ran, so `start` has switched to a branch that carries the run.
    if (checks.length === 0) return await takeUp(night, options);
    warnOf(night, checks);
    if (message) view.say(message, 'yellow');
    return run;
  } catch (error) {
    if (lacks(error, 'run')) return takeUp(night, options);
    if (lacks(error, 'plan') && isEnded) return undefined;
    throw error;
  }
}

export async function beginNight(night: Night, options: StartOptions): Promise<void> {
  const { home, view, crew } = night;
  const orphans = endOrphans(home);
  const run = await (night.revise ? revise(night, night.revise, options) : startOrTakeUp(night, options));
  if (!run) return;
  releaseRun(home);
  await noticePersonsWork(run);
  markAgentGone(home);
  if (orphans > 0)
    await updateSession(run, (session) =>
      addEvent(session, 'restart', 'The last supervisor was killed. What it had started has been ended.'),
    );
  const { branch, batches, deadline, pr_url: url } = run.session;
  const until = deadline ? clockTime(Date.parse(deadline)) : 'you stop it';
  view.say(`${count(batches.length, 'batch', 'batches')} on ${branch}, until ${until}${url ? `: ${url}` : ''}`);
  for (const role of ['worker', 'reviewer'] as const)
    view.say(`The ${role}, ${crew[role].name}, ${grantsOf(crew[role], prepareLaunch(night, run, role))}`);
}
