// Several batches at once. Each lane is driven as the home is; the home joins them as they are proved.
import { setTimeout as sleep } from 'node:timers/promises';
import { giveUpLane } from '../run/batch/lanes/leave';
import { furnishLane, openLane } from '../run/batch/lanes/open';
import { folderOf } from '../run/session/lane-place';
import { batchesAt, type LaneBatch } from '../run/session/lane-stage';
import { nextWave } from '../run/session/lane-waves';
import { timeLeft } from '../run/session/pacing';
import { lastGoodSession, openRun, type Run } from '../run/session/store';
import type { StepName } from '../run/steps/machine';
import { SECOND } from '../system/clock';
import { ElvesError, EXIT, messageOf } from '../system/errors';
import { drive } from './drive';
import { Halt, type Night } from './night';
import { TO_THE_END } from './own-steps';

/** The lanes that are being driven, by their branches. */
type Drivers = Map<string, Promise<void>>;

/** Trouble that is one lane's own blocks its batch, and leaves the others at work. */
export async function driveLane(night: Night, run: Run, batch: LaneBatch, isBareMachine = false): Promise<void> {
  night.roots.add(folderOf(night.home, batch.lane));
  try {
    const { folder } = await furnishLane(run, batch, { ...TO_THE_END, isBareMachine });
    await drive(night, folder, (_run, { step }) => step === 'lane-done');
  } catch (error) {
    if (night.ending.signal.aborted || !(error instanceof ElvesError)) throw error;
    await giveUpLane(await openRun(night.home), batch.lane, `Its lane could not go on. ${error.message}`);
  }
}

/** Opens a lane for each batch that fits. Returns the refusal, if a start was refused. */
export async function openWave(
  run: Run,
  room: number,
  onOpen?: (batch: LaneBatch) => void,
): Promise<ElvesError | undefined> {
  try {
    for (const { id } of nextWave(run.session, room)) {
      const batch = await openLane(run, { id: String(id), ...TO_THE_END });
      onOpen?.(batch);
    }
    return undefined;
  } catch (error) {
    if (error instanceof ElvesError) return error;
    throw error;
  }
}

function hasWorkAtHome({ home }: Night): boolean {
  const session = lastGoodSession(home);
  if (session?.state !== 'running') return true;
  return batchesAt(session, 'proved').length > 0 || session.checkpoints.some((time) => Date.parse(time) <= Date.now());
}

/** Waits for a lane to end. The home also looks up now and then, for a join, a checkpoint or an edit of the plan. */
async function untilNews(night: Night, drivers: Drivers): Promise<void> {
  if (drivers.size === 0) return sleep(SECOND);
  const done = new AbortController();
  const look = async (): Promise<void> => {
    let seconds = 0;
    do await sleep(SECOND, null, { signal: done.signal });
    while (++seconds < 60 && !hasWorkAtHome(night));
  };
  await Promise.race([...drivers.values(), look()]).finally(() => done.abort());
}

function launch(night: Night, drivers: Drivers, run: Run, batch: LaneBatch): void {
  const { branch } = batch.lane;
  const driver = driveLane(night, { ...run }, batch)
    .catch((error: unknown) => night.ending.abort(new Halt(`A lane cannot go on. ${messageOf(error)}`, EXIT.outside)))
    .finally(() => drivers.delete(branch));
  drivers.set(branch, driver);
}

/** Lanes that nobody drives: an earlier supervisor's, or those that an agent opened. */
function takeUpLanes(night: Night, drivers: Drivers, run: Run): void {
  if (run.session.state !== 'running' || timeLeft(run.session, Date.now()) <= 0) return;
  const idle = batchesAt(run.session, 'working').filter(({ lane }) => !drivers.has(lane.branch));
  for (const batch of idle.slice(0, night.orders.parallel - drivers.size)) launch(night, drivers, run, batch);
}

/** Drives the run to its end, with up to `parallel` batches at a time. */
export async function driveWaves(night: Night): Promise<void> {
  const { parallel } = night.orders;
  const drivers: Drivers = new Map();
  let wasRefused = false;

  function isForLanes({ session }: Run, step: StepName): boolean {
    if (step !== 'start-batch') return step === 'lanes' || (step === 'finish' && drivers.size > 0);
    // A batch with nothing beside it is done in the home, which needs no install and no join.
    return !wasRefused && (drivers.size > 0 || nextWave(session, parallel).length > 1);
  }

  for (;;) {
    let held: StepName | undefined;
    const run = await drive(night, night.home, (now, { step }) => {
      takeUpLanes(night, drivers, now);
      held = isForLanes(now, step) ? step : undefined;
      return held !== undefined;
    });
    if (!run || !held) break;
    const room = held === 'start-batch' ? parallel - drivers.size : 0;
    // After a refusal the ordinary loop has its turn, which fixes the cause or gives up.
    wasRefused = room > 0 && Boolean(await openWave(run, room, (batch) => launch(night, drivers, run, batch)));
    if (room === 0) await untilNews(night, drivers);
  }
  await Promise.all(drivers.values());
  night.ending.signal.throwIfAborted();
}
