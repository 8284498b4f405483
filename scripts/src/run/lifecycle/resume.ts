// Takes a run up again, in this clone or any other.

import fs from 'node:fs';
import path from 'node:path';
import { locateRepository } from '../../github/locate';
import type { Session } from '../../schemas/session';
import { badInput } from '../../system/errors';
import { git, pushRemote, readBlobs, requireRoot } from '../../system/git';
import { statePath, writableStatePath } from '../../system/layout';
import { withLock } from '../../system/lock';
import { PATHS_FROM_INPUT, pathsAsInput, stagePaths } from '../../system/worktree';
import { recoverLanes } from '../batch/lanes/remote';
import { restoreRollbackRefs } from '../documents/rollback-refs';
import { switchTo } from '../publish/branch';
import { fetchBranch, type Published, saveBookkeeping } from '../publish/push';
import { listWaitingFiles, readBytesIfFile } from '../publish/records';
import { findOtherRecord, findSharedRecord, takeInRecord } from '../publish/records-remote';
import { currentBatch } from '../session/batches';
import { addEvent } from '../session/events';
import { learnJsonStyle } from '../session/formatters-json';
import { removeHiddenFiles, shieldRunFiles } from '../session/own-files';
import { claimRun } from '../session/owner';
import { enterPhase } from '../session/pacing';
import { fetchRecords, type RunRecord } from '../session/run-ref';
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
import { deepen, fastForward, findAndFetchRun } from './fetch-run';
import { type TimeOptions, timesOf } from './new-session';
import { takeOver } from './take-over';

export interface ResumeOptions extends Omit<TimeOptions, 'openEnded'> {
  branch?: string;
  local?: boolean;
}

/** Ticks that the other clone was given, and has since committed, would keep git from moving the branch. */
function dropSharedUpkeep(run: Run, shared: RunRecord | undefined): void {
  const { home } = run;
  const waiting = shared ? listWaitingFiles(run) : [];
  const copies = readBlobs(
    home,
    waiting.map((file) => `${shared?.commit}:${file}`),
  );
  const files = waiting.filter((file, i) =>
    copies[i]?.equals(readBytesIfFile(path.join(home, file)) ?? Buffer.alloc(0)),
  );
  if (files.length === 0) return;
  stagePaths(home, files);
  git(home, ['restore', '--source', 'HEAD', '--staged', '--worktree', ...PATHS_FROM_INPUT], pathsAsInput(files));
}

/** Another clone may have carried the run on. */
async function catchUp(run: Run): Promise<void> {
  const { root, session } = run;
  const { remote } = session;
  if (!remote || session.no_commit || !(await fetchBranch(root, session))) return;
  await deepen(root, session, remote);
  fetchRecords(root, remote, session);
  const theirs = findOtherRecord(run);
  if (theirs) dropSharedUpkeep(run, findSharedRecord(run, theirs));
  const hasMoved = await fastForward(root, remote);
  if (hasMoved && session.bookkeeping === 'branch') fs.rmSync(statePath(root, LAST_GOOD), { force: true });
  if (!theirs) return;
  if (theirs.session.state !== 'finished') return takeInRecord(run, theirs);
  removeHiddenFiles(root, session);
  fs.rmSync(statePath(root, LAST_GOOD), { force: true });
  throw badInput(`The run on ${session.branch} has been finished in another clone.`, 'elves report');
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
  await findAndFetchRun(root, options.branch);
  await withLock(writableStatePath(root, 'work.lock'), async () => {
    const found = inspectSession(root);
    if (found?.kind !== 'hand-written') return catchUp(await openRun(root));
    const session = await takeOver(root, found.data, options);
    await switchTo({ root }, session.branch);
    learnJsonStyle(root);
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
    shieldRunFiles(root, run.session);
    await restoreRollbackRefs(run);
    return { run, ...(await saveBookkeeping(run, { progress: progressOf(run), summary: 'Resume the run' })) };
  });
}
