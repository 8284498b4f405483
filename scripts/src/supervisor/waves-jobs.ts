// One job of the workflow. Each has a fresh clone and a time limit, so each ends by pushing all that it knows.
import fs from 'node:fs';
import { blockBatch } from '../run/batch/block-skip-rollback';
import { installDependencies } from '../run/batch/lanes/dependencies';
import { dropJoinedBranches, laneRefspec, pushBranches, recoverLanes } from '../run/batch/lanes/remote';
import { ensureBranch, readLaneTip } from '../run/batch/lanes/worktree';
import { foldDenials } from '../run/documents/sync';
import { fetchRun } from '../run/lifecycle/fetch-run';
import type { StartOptions } from '../run/lifecycle/start';
import { markStopped } from '../run/publish/announce-stop';
import { branchExists, switchTo } from '../run/publish/branch';
import { isPushed, saveBookkeeping } from '../run/publish/push';
import { areRecordsPushed } from '../run/publish/records';
import { findLatestSession, isOwnSession } from '../run/report/status';
import { batchNamed } from '../run/session/batches';
import { folderOf, hasWorktree } from '../run/session/lane-place';
import { batchesAt, isAt, type LaneBatch } from '../run/session/lane-stage';
import { loadSettings } from '../run/session/settings';
import { openRun, openRunIfAny, type Run, runOf, updateSession, writeSession } from '../run/session/store';
import { progressOf } from '../run/work/commit';
import { MINUTE } from '../system/clock';
import { badInput, type ElvesError, messageOf, outsideFailure } from '../system/errors';
import { pushRemote } from '../system/git';
import { beginNight } from './begin';
import { drive } from './drive';
import { Halt, halt, type Night } from './night';
import { TO_THE_END } from './own-steps';
import { driveLane, openWave } from './waves';
import { pushAsPatch, saveUnfinished, sendOrBlock } from './waves-jobs-rescue';

const MAX_IDLE_JOBS = 3;

export interface Job {
  part: 'open' | 'lane' | 'join';
  batch?: string;
  minutes: number;
}

/** Ends the job's work, and not the run. */
class OutOfTime extends Halt {}

function requireRemote(home: string): string {
  const remote = pushRemote(home);
  if (!remote) throw badInput("A job keeps the run's state on a remote, and this repository has none.");
  return remote;
}

/** A job's clone begins on the branch that the workflow was dispatched from, and has none of the run's files. */
export async function enterRunBranch(home: string, { branch }: StartOptions): Promise<void> {
  const place = { root: home, remote: requireRemote(home) };
  if (branch && branchExists(place, branch)) await switchTo(place, branch);
  await fetchRun(home);
}

/** Only `open` resumes a run, so that a stop which the person has pushed meanwhile stands. */
export async function beginJob(night: Night, start: StartOptions, { part, minutes }: Job): Promise<void> {
  const { home, view, ending } = night;
  setTimeout(() => ending.abort(new OutOfTime("The job's time is up.")), minutes * MINUTE).unref();
  if (part !== 'lane') {
    const place = { root: home, home, ...(await loadSettings(home)) };
    const trouble = await installDependencies(place, { ...TO_THE_END, occasion: 'job', isBareMachine: true });
    if (trouble) view.say(trouble, 'yellow');
  }
  if (part === 'open') await beginNight(night, start);
  // The supervisor watches the copy in `.elves/`, which a fresh clone lacks.
  const run = part === 'open' ? await openRunIfAny(home) : await openRun(home);
  if (run) writeSession(home, run.session);
}

async function workInLane(night: Night, name: string): Promise<void> {
  const { home } = night;
  const run = await openRun(home);
  await recoverLanes(run);
  const batch = batchNamed(run.session, name);
  if (!isAt(batch, 'working')) return night.view.say(`Batch ${batch.id} has no work left in a lane`);
  const { lane } = batch;
  const before = readLaneTip(home, lane);
  // With no remote in its session, nothing here can push the run's branch, which is the other jobs' to move.
  await updateSession(run, (session) => Object.assign(session, { remote: null }));
  await driveLane(night, run, batch, true).catch(async (error: unknown) => {
    const reason = night.ending.signal.reason ?? error;
    if (!(reason instanceof OutOfTime || reason.signal)) await markStopped(run, messageOf(reason));
  });
  if (hasWorktree(home, lane))
    await saveUnfinished(await runOf(folderOf(home, lane), run.session), requireRemote(home));
  await updateSession(run, (session) => {
    foldDenials(home, session);
    if (readLaneTip(home, lane) !== before) Object.assign(batchNamed(session, batch.id).lane ?? {}, { idle_jobs: 0 });
  });
  await sendOrBlock(run, requireRemote(home), batch);
}

const driveHome = (night: Night): Promise<Run | undefined> =>
  drive(night, night.home, (_run, { step }) => step === 'start-batch' || step === 'lanes');

/** The lanes for the matrix: those that an earlier wave left unfinished, and new ones. */
async function openLanes(night: Night, run: Run): Promise<LaneBatch[]> {
  const { parallel } = night.orders;
  for (const { id, lane } of batchesAt(run.session, 'working'))
    if ((lane.idle_jobs ?? 0) >= MAX_IDLE_JOBS)
      await blockBatch(run, String(id), `${MAX_IDLE_JOBS} jobs in a row brought no commit back from its lane.`);
  const fill = (): Promise<ElvesError | undefined> =>
    openWave(run, parallel - batchesAt(run.session, 'working').length);
  // A fresh clone learns that the gates are red only when a start is refused. The loop then has that fixed.
  const isRefused = Boolean(await fill());
  if (isRefused && (await driveHome(night))?.session.state !== 'running') return [];
  const refusal = isRefused ? await fill() : undefined;
  const wave = await updateSession(run, (session) => {
    const working = batchesAt(session, 'working').slice(0, parallel);
    for (const { lane } of working) lane.idle_jobs = (lane.idle_jobs ?? 0) + 1;
    return working;
  });
  if (wave.length === 0) return refusal ? halt(night, `The run cannot move. ${refusal.message}`) : wave;
  for (const { lane } of wave) ensureBranch(run.home, lane);
  await pushBranches(
    run.home,
    requireRemote(run.home),
    wave.map(({ lane }) => laneRefspec(lane)),
  );
  return wave;
}

async function workAtHome(night: Night, part: Job['part']): Promise<LaneBatch[]> {
  const { home } = night;
  const first = await openRunIfAny(home);
  const stop = first && (await recoverLanes(first));
  if (stop) halt(night, stop);
  const run = await driveHome(night);
  return part === 'open' && run?.session.state === 'running' ? openLanes(night, run) : [];
}

async function handOn(home: string, wave: LaneBatch[]): Promise<void> {
  const session = findLatestSession(home);
  if (!isOwnSession(session)) return;
  const run = await runOf(home, session);
  if (session.state !== 'finished')
    await saveBookkeeping(run, { progress: progressOf(run), summary: 'Hand the run on' });
  if (!isPushed(run)) {
    const kept = await pushAsPatch(run, requireRemote(home), 'HEAD').catch(messageOf);
    throw outsideFailure(`${session.branch} could not be pushed, so the next job cannot go on. ${kept}`);
  }
  if (!areRecordsPushed(run))
    throw outsideFailure("The run's records could not be pushed, so the next job cannot go on.");
  await dropJoinedBranches(run);
  const outputs = {
    branch: session.branch,
    wave: JSON.stringify(wave.map(({ id }) => id)),
    more: session.state === 'running',
  };
  const lines = Object.entries(outputs).map(([name, value]) => `${name}=${value}\n`);
  if (process.env.GITHUB_OUTPUT) fs.appendFileSync(process.env.GITHUB_OUTPUT, lines.join(''));
}

export async function doJob(night: Night, { part, batch = '' }: Job): Promise<void> {
  if (part === 'lane') return workInLane(night, batch);
  const wave = await workAtHome(night, part).catch(async (error: unknown) => {
    const run = await openRunIfAny(night.home);
    if (run) await saveUnfinished(run, requireRemote(night.home));
    if (night.ending.signal.reason instanceof OutOfTime) return [];
    throw error;
  });
  await handOn(night.home, wave);
}
