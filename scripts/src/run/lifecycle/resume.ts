// Takes a run up again, in this clone or any other.

import fs from 'node:fs';
import { locateRepository } from '../../github/locate';
import type { Session } from '../../schemas/session';
import { MINUTE } from '../../system/clock';
import { badInput } from '../../system/errors';
import { git, isAncestor, pushRemote, readBlobs, requireRoot, resolveCommit, slowGit } from '../../system/git';
import { SESSION_FILE, statePath, writableStatePath } from '../../system/layout';
import { withLock } from '../../system/lock';
import { listSome } from '../../system/strings';
import { recoverLanes } from '../batch/lanes/remote';
import { branchExists, switchTo } from '../publish/branch';
import { fetchBranch, NETWORK, type Published, saveBookkeeping } from '../publish/push';
import { currentBatch } from '../session/batches';
import { addEvent } from '../session/events';
import { ignoreRunFiles } from '../session/formatters';
import { LANE_BRANCHES } from '../session/lane-stage';
import { claimRun } from '../session/owner';
import { enterPhase } from '../session/pacing';
import {
  exclusively,
  homeOf,
  inspectSession,
  LAST_GOOD,
  lastGoodSession,
  openRun,
  type Run,
  updateSession,
  writeSession,
} from '../session/store';
import { leaveToPerson } from '../steps/role';
import { progressOf } from '../work/commit';
import { type TimeOptions, timesOf } from './new-session';
import { takeOver } from './take-over';

export interface ResumeOptions extends Omit<TimeOptions, 'openEnded'> {
  branch?: string;
  local?: boolean;
}

/** The one branch, here or on the remote, that carries a session. */
function findBranchWithRun(root: string, remote: string | undefined): string {
  const refs = git(root, ['for-each-ref', '--format=%(refname)', 'refs/heads', `refs/remotes/${remote}`])
    .split('\n')
    .filter((ref) => ref && !ref.endsWith('/HEAD') && !ref.includes(`/${LANE_BRANCHES}`));
  const sessions = readBlobs(
    root,
    refs.map((ref) => `${ref}:${SESSION_FILE}`),
  );
  const names = [
    ...new Set(
      refs
        .filter((_ref, i) => sessions[i])
        .map((ref) => ref.replace(`refs/remotes/${remote}/`, '').replace('refs/heads/', '')),
    ),
  ];
  const name =
    names.find((other) => other === lastGoodSession(root)?.branch) ?? (names.length === 1 ? names[0] : undefined);
  if (name) return name;
  if (names.length === 0) throw badInput('There is no run to resume, on any branch.', 'elves start PLAN');
  throw badInput(`Several branches have a run: ${listSome(names, 10)}.`, 'elves resume --branch NAME');
}

async function findRun(root: string, asked: string | undefined): Promise<void> {
  if (asked === undefined && inspectSession(root)) return;
  const remote = pushRemote(root);
  if (remote)
    await slowGit(root, ['fetch', '--quiet', '--', remote, `+refs/heads/*:refs/remotes/${remote}/*`], NETWORK);
  if (asked !== undefined && !branchExists({ root, remote }, asked)) throw badInput(`There is no branch "${asked}".`);
  await switchTo({ root, remote }, asked ?? findBranchWithRun(root, remote));
}

/** Another clone may have carried the run on. Git refuses if that would overwrite a change here; the push then merges. */
async function catchUp({ root, session }: Run): Promise<void> {
  if (!session.remote || session.no_commit || !(await fetchBranch(root, session))) return;
  // Proof is measured from the run's own commits, which a shallow clone lacks.
  if (!resolveCommit(root, session.base_commit))
    await slowGit(root, ['fetch', '--quiet', '--unshallow', '--', session.remote, `refs/heads/${session.branch}`], {
      timeoutMs: 10 * MINUTE,
    });
  const theirs = resolveCommit(root, `refs/remotes/${session.remote}/${session.branch}`);
  if (!theirs || isAncestor(root, theirs, 'HEAD') || !isAncestor(root, 'HEAD', theirs)) return;
  const { code } = await slowGit(root, ['merge', '--ff-only', '--quiet', '--no-autostash', theirs]);
  if (code === 0) fs.rmSync(statePath(root, LAST_GOOD), { force: true });
}

function carryOn(session: Session, options: ResumeOptions): void {
  const times = timesOf({ ...options, openEnded: session.run_mode === 'open-ended' }, 1);
  if (options.until && times.deadline)
    Object.assign(session, { deadline: times.deadline, budget_from: times.budget_from });
  session.checkpoints = [...new Set([...session.checkpoints, ...times.checkpoints])].sort();
  if (options.local) session.local = true;
  const isResting = session.state === 'stopped' || session.state === 'paused';
  if (isResting || options.until)
    addEvent(
      session,
      'resume',
      `The run was taken up${options.until ? `, until ${times.deadline ?? 'it is stopped'}` : ''}`,
      currentBatch(session)?.id,
    );
  if (isResting) session.state = 'running';
  for (const batch of session.batches)
    if (batch.phases.at(-1)?.name === 'waiting') enterPhase(batch, batch.phases.at(-2)?.name ?? 'implement');
}

export async function resumeRun(cwd: string, options: ResumeOptions): Promise<Published & { run: Run }> {
  const root = homeOf(requireRoot(cwd));
  timesOf(options, 1);
  await findRun(root, options.branch);
  await withLock(writableStatePath(root, 'work.lock'), async () => {
    const found = inspectSession(root);
    if (found?.kind !== 'hand-written') return catchUp(await openRun(root));
    const session = await takeOver(root, found.data, options);
    await switchTo({ root }, session.branch);
    writeSession(root, session);
  });
  const run = await openRun(root);
  if (['stopped', 'paused'].includes(run.session.state)) leaveToPerson('take the run up again');
  return exclusively(run, async () => {
    if (run.session.state === 'finishing') return { run, push: 'none', message: '' };
    const local = options.local || (!run.session.pr_node && !run.session.local && !(await locateRepository(root)));
    await updateSession(run, (session) => {
      carryOn(session, { ...options, local });
      // This clone may call the remote by another name.
      if (session.remote)
        session.remote = git(root, ['remote']).split('\n').includes(session.remote)
          ? session.remote
          : (pushRemote(root) ?? null);
    });
    if (!lastGoodSession(root)) run.session = writeSession(root, run.session);
    await recoverLanes(run);
    claimRun(run.home, run.session.session_id);
    ignoreRunFiles(root, run.session);
    return { run, ...(await saveBookkeeping(run, { progress: progressOf(run), summary: 'Resume the run' })) };
  });
}
