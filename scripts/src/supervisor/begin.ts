// Starts the run, or takes up the one that is here, so that the same command always carries on.
import fs from 'node:fs';
import path from 'node:path';
import { describeChecks } from '../preflight/check';
import { resumeRun } from '../run/lifecycle/resume';
import { type StartOptions, startRun } from '../run/lifecycle/start';
import { findLastFinishedRun } from '../run/session/archive';
import { addEvent } from '../run/session/events';
import { releaseRun } from '../run/session/owner';
import { inspectSession, type Run, updateSession } from '../run/session/store';
import type { Session } from '../schemas/session';
import { ElvesError, refusal } from '../system/errors';
import { repoPath } from '../system/layout';
import type { Missing, MissingId } from '../system/missing';
import { count } from '../system/strings';
import { checkedOutBranch } from '../system/worktree';
import { grantsOf } from './agents';
import { endOrphans } from './children';
import { prepareLaunch } from './invoke';
import type { Night } from './night';
import { TO_THE_END } from './own-steps';
import { clockTime } from './panel';
import { reopen } from './reopen';

/** The supervisor brings its own skill and hooks. */
const INSTALL_CHECKS = new Set(['skill', 'hooks']);

function isRunOf(home: string, session: Session, { plan, branch }: StartOptions): boolean {
  const file = repoPath(home, fs.existsSync(plan) ? fs.realpathSync(plan) : path.resolve(plan)) || '.';
  return [session.plan_path, ...session.plan_files].includes(file) && (branch ?? session.branch) === session.branch;
}

const lacks = (error: unknown, id: MissingId): boolean =>
  error instanceof ElvesError && Boolean((error.data.missing as Missing[] | undefined)?.some((gap) => gap.id === id));

async function takeUp(night: Night, options: StartOptions): Promise<Run> {
  const { home, view } = night;
  const here = inspectSession(home)?.kind === 'hand-written' ? undefined : (await reopen(night, home))?.session;
  if (here && !isRunOf(home, here, options))
    throw refusal('Another run is here already', [
      {
        id: 'run',
        message: `the run of ${here.plan_path} on ${here.branch} is ${here.state}`,
        fix: 'carry that one on: elves run',
      },
    ]);
  const { run, message } = await resumeRun(home, { ...options, branch: undefined });
  if (message) view.say(message, 'yellow');
  return run;
}

/** Undefined where this plan's run has finished already, as it may have just before a supervisor was killed. */
async function startOrTakeUp(night: Night, options: StartOptions): Promise<Run | undefined> {
  const { home, view } = night;
  if (inspectSession(home)) return takeUp(night, options);
  view.say('Preflight, and the gates before any work');
  try {
    const { run, checks, message } = await startRun(process.cwd(), { ...options, ...TO_THE_END });
    // No check ran, so `start` has switched to a branch that carries the run.
    if (checks.length === 0) return await takeUp(night, options);
    const warnings = checks.filter(({ id, status }) => status !== 'pass' && !INSTALL_CHECKS.has(id));
    if (warnings.length > 0) view.say(`Preflight warns:\n${describeChecks(warnings)}`, 'yellow');
    if (message) view.say(message, 'yellow');
    return run;
  } catch (error) {
    if (lacks(error, 'run')) return takeUp(night, options);
    const last = lacks(error, 'plan') ? findLastFinishedRun(home) : undefined;
    if (last && last.branch === checkedOutBranch(home) && isRunOf(home, last, options)) return undefined;
    throw error;
  }
}

export async function beginNight(night: Night, options: StartOptions): Promise<void> {
  const { home, view, crew } = night;
  const orphans = endOrphans(home);
  const run = await startOrTakeUp(night, options);
  if (!run) return;
  releaseRun(home);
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
