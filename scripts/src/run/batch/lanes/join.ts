// `elves batch join`. From the merge on, the batch is the home's current one, and every ordinary step applies to it.
import type { Batch } from '../../../schemas/batch';
import { refusal } from '../../../system/errors';
import { diffPaths } from '../../../system/git';
import type { Missing } from '../../../system/missing';
import { type Facts, gatherFacts } from '../../requirements/facts';
import { checkGates } from '../../requirements/gate-scope';
import { JOIN_COMMAND } from '../../requirements/lane-missing';
import { joinBase } from '../../requirements/lane-proof';
import { missingCommit, missingForBatch, missingPrerequisites } from '../../requirements/missing';
import { batchNamed, currentBatch, lastCompleted, titleOf } from '../../session/batches';
import { addEvent } from '../../session/events';
import { commandIn, folderOf, requireHome } from '../../session/lane-place';
import { batchesAt, isAt, type LaneBatch } from '../../session/lane-stage';
import { enterPhase } from '../../session/pacing';
import { exclusively, type Run, updateSession } from '../../session/store';
import { loadGatesInScope, prove, type WaitOptions } from '../../steps/await-gates';
import { leaveToSupervisor } from '../../steps/role';
import { type Completed, completeBatch } from '../complete';
import { changesDependencies, installDependencies } from './dependencies';
import { mergeLane } from './merge';

function batchToJoin({ session }: Run, id: string | undefined): Batch {
  if (id !== undefined) return batchNamed(session, id);
  const last = lastCompleted(session);
  const [batch = last?.lane && last] = (['joining', 'proved', 'working'] as const).flatMap((stage) =>
    batchesAt(session, stage),
  );
  if (batch) return batch;
  throw refusal('Nothing was joined', [{ id: 'lane', message: 'no batch is in a lane', fix: 'elves next' }]);
}

function obstaclesToJoin({ home, session }: Run, facts: Facts, batch: Batch): Missing[] {
  const open = currentBatch(session);
  if (isAt(batch, 'working')) {
    const fix = commandIn(folderOf(home, batch.lane), 'elves next');
    return [{ id: 'lane', message: 'it is not yet proved in its lane', fix }];
  }
  if (!isAt(batch, 'proved')) return [{ id: 'lane', message: 'it is not in a lane', fix: 'elves next' }];
  if (session.state !== 'running')
    return [{ id: 'state', message: `the run is ${session.state}`, fix: 'elves resume' }];
  if (open) return [{ id: 'batch', message: `${titleOf(open)} is in progress here`, fix: 'elves next' }];
  return [...missingPrerequisites(facts), ...missingCommit(facts)];
}

async function beginJoin(run: Run, batch: Batch): Promise<void> {
  const facts = await gatherFacts(run, { quick: true });
  const obstacles = obstaclesToJoin(run, facts, batch);
  if (obstacles.length > 0) throw refusal(`${titleOf(batch)} cannot be joined`, obstacles);
  await updateSession(run, (session) => {
    const joining = batchNamed(session, batch.id) as LaneBatch;
    joining.lane.stage = 'joining';
    joining.start = { commit: facts.head, content: facts.content };
    joining.base = joinBase(session.proved, joining.lane);
    enterPhase(joining, 'validate');
  });
}

async function proveJoin(run: Run, batch: LaneBatch, options: WaitOptions): Promise<void> {
  const { root } = run;
  if (changesDependencies(diffPaths(root, batch.start?.commit ?? 'HEAD', 'HEAD'))) {
    const trouble = await installDependencies(run, { ...options, occasion: batch.lane.branch });
    if (trouble) await updateSession(run, (session) => addEvent(session, 'install', trouble, batch.id));
  }
  await prove(run, [...(await loadGatesInScope(run, 'batch')), ...checkGates(run, batch)], options);
}

export async function joinBatch(run: Run, { id, ...options }: WaitOptions & { id?: string }): Promise<Completed> {
  requireHome(run, JOIN_COMMAND);
  leaveToSupervisor('the joining of batches');
  const chosen = await exclusively(run, async () => {
    const batch = batchToJoin(run, id);
    if (batch.status === 'complete' && batch.lane) return batch;
    if (!isAt(batch, 'joining')) await beginJoin(run, batch);
    const joining = batchNamed(run.session, batch.id) as LaneBatch;
    const heading = `${titleOf(joining)} is not joined yet`;
    await mergeLane(run, joining);
    const prerequisite = missingPrerequisites(await gatherFacts(run, { quick: true }));
    if (prerequisite.length > 0) throw refusal(heading, prerequisite, { batch: joining.id });
    await proveJoin(run, joining, options);
    const missing = missingForBatch(run.session, await gatherFacts(run), batchNamed(run.session, joining.id));
    // Refused here, before anything is pushed, so that a red join does not reach the remote.
    if (missing.length > 0) throw refusal(heading, missing, { batch: joining.id });
    return joining;
  });
  return completeBatch(run, chosen.id);
}
