import { gateResults } from '../../gates/receipts';
import { isOutOfRounds } from '../../review/rounds';
import type { Batch } from '../../schemas/batch';
import type { Lane } from '../../schemas/branch';
import type { Session } from '../../schemas/session';
import { formatDuration, nowIso } from '../../system/clock';
import { hashCommitContent } from '../../system/content';
import { type ElvesError, refusal } from '../../system/errors';
import type { Missing } from '../../system/missing';
import { chooseRollbackName, ensureRollbackRef } from '../documents/rollback-refs';
import { writeDocuments } from '../documents/sync';
import { type Facts, gatherFacts } from '../requirements/facts';
import { missingGates, missingPrerequisites, openGates } from '../requirements/missing';
import {
  batchNamed,
  currentBatch,
  isDone,
  leaderOf,
  MAX_ATTEMPTS,
  startableBatches,
  titleOf,
  unmetNeeds,
  whyLeft,
} from '../session/batches';
import { bookkeepingOf } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { commandIn, folderOf, requireHome } from '../session/lane-place';
import { awayBatches, isAway, type LaneBatch } from '../session/lane-stage';
import { nextWave, sharedFile } from '../session/lane-waves';
import { claimRun } from '../session/owner';
import { batchFits, enterPhase, expectedBatchTime, timeForWork } from '../session/pacing';
import { exclusively, type Run, updateSession } from '../session/store';
import { loadGatesInScope, proveIfNeeded, type WaitOptions } from '../steps/await-gates';
import { isEntropyDue } from '../steps/machine';
import { leaveToSupervisor } from '../steps/role';
import { passEntropyCheck } from '../work/interludes';
import { chooseCompanions, joinCompanions } from './group';
import { restoreKeptWork } from './restore';

export interface StartOptions extends WaitOptions {
  id?: string;
  /** Why the batch may go ahead of one that only precedes it in the plan. */
  why?: string;
  /** The last of the batches to be done together with it. */
  through?: string;
}

/** Once a batch has used up its tries or its reviews, only the person's word gives it more. */
function isSpent(session: Session, batch: Batch): boolean {
  const endedAt = batch.phases.at(-1)?.at ?? '';
  const isAsked = session.notes.some(({ kind, at }) => kind === 'instruction' && at > endedAt);
  return (batch.attempts >= MAX_ATTEMPTS || isOutOfRounds(batch)) && !isAsked;
}

/** Why the batch cannot start, gates aside. */
function obstaclesTo(session: Session, batch: Batch, now: number, why?: string): Missing[] {
  const needs = why && !batch.depends_stated ? [] : unmetNeeds(session, batch);
  const times = `a batch takes about ${formatDuration(expectedBatchTime(session))}, and ${formatDuration(timeForWork(session, now))} remains for work`;
  const obstacles: (Missing | false)[] = [
    session.state !== 'running' && {
      id: 'state',
      message: `the run is ${session.state}`,
      fix: session.state === 'finishing' ? 'elves finish' : 'elves resume',
    },
    isDone(batch) &&
      batch.status !== 'skipped' && {
        id: 'status',
        message: 'it is complete',
        fix: `to do it again: elves batch rollback ${batch.id} --why "REASON"`,
      },
    Boolean(leaderOf(session, batch)) && {
      id: 'status',
      message: `it is ${whyLeft(session, batch)}`,
      fix: 'elves next',
    },
    isSpent(session, batch) && {
      id: 'attempts',
      message: 'it has had all its tries, and is left for the person',
      fix: 'elves next',
    },
    ...awayBatches(session).map((other) => {
      const file = sharedFile(batch, other);
      const message = `${titleOf(other)} is in a lane, and both name ${file}`;
      return file !== undefined && { id: 'files' as const, message, fix: 'elves next' };
    }),
    ...needs.map((other) => ({
      id: 'dependency' as const,
      message: `it needs ${titleOf(other)}, which is ${other.status.replace('_', ' ')}`,
      fix: 'elves next',
    })),
    !batchFits(session, now) && {
      id: 'time',
      message: `it would not fit before the deadline: ${times}`,
      fix: 'elves next',
    },
  ];
  return obstacles.filter((obstacle) => obstacle !== false);
}

/** Green at HEAD is enough where work has been begun already: a test that was written first is meant to be red. */
async function verifyGreen(run: Run, title: string, options: WaitOptions): Promise<Facts> {
  const before = await gatherFacts(run, { quick: true });
  const prerequisite = missingPrerequisites(before);
  if (prerequisite.length > 0) throw refusal(`${title} cannot start`, prerequisite);
  const committed = hashCommitContent(run.root, before.head, bookkeepingOf(run.root, run.session));
  const atHead =
    before.uncommitted.length > 0
      ? gateResults(run.root, await loadGatesInScope(run, 'batch'), committed)
      : before.gates.batch;
  if (openGates(run.session, atHead).length === 0) return before;
  await proveIfNeeded(run, 'batch', options);
  const facts = await gatherFacts(run);
  const red = missingGates(run.session, facts, 'batch');
  if (red.length > 0) throw refusal(`${title} cannot start until the gates are green`, red);
  return facts;
}

/** Marks a batch as begun on the given commit and content. */
async function openBatch(
  run: Run,
  id: number,
  start: { commit: string; content: string },
  { why, through }: StartOptions,
  lane?: Lane,
): Promise<Batch> {
  const batch = await updateSession(run, (session) => {
    const opened = batchNamed(session, id);
    if (why && unmetNeeds(session, opened).length > 0)
      addEvent(session, 'order-overridden', `${titleOf(opened)} went ahead of the batch before it`, id, { why });
    if (isOutOfRounds(opened)) opened.reviews = [];
    joinCompanions(session, opened, through);
    const tag = session.no_commit ? null : chooseRollbackName(run.root, session, opened);
    Object.assign(opened, {
      status: 'in_progress',
      started_at: nowIso(),
      attempts: opened.attempts + 1,
      reason: undefined,
      question: undefined,
      done_with: undefined,
      dropped: undefined,
      rollback_tag: tag,
      base: session.proved,
      start,
      lane,
    });
    enterPhase(opened, opened.contract ? 'implement' : 'contract');
    return opened;
  });
  await ensureRollbackRef(run, batch);
  return batch;
}

const startOf = ({ root, session }: Run, { head, content }: Facts): { commit: string; content: string } => ({
  commit: head,
  content: session.no_commit ? content : hashCommitContent(root, head, bookkeepingOf(root, session)),
});

/** For a batch that the person has answered. The tip was proved when the run ended, so the gates need not run first. */
export async function reopenBatch(run: Run, batch: Batch): Promise<string | undefined> {
  const isOpen = batch.status === 'in_progress';
  const opened = isOpen
    ? batch
    : await openBatch(run, batch.id, startOf(run, await gatherFacts(run, { quick: true })), {});
  return restoreKeptWork(run, opened);
}

function inLaneAlready({ home }: Run, batch: LaneBatch): ElvesError {
  const fix = commandIn(folderOf(home, batch.lane), 'elves next');
  return refusal(`${titleOf(batch)} cannot start`, [{ id: 'lane', message: 'it is in a lane already', fix }]);
}

/** With `laneFor`, the batch begins in a lane that forks from the present commit. */
export function startBatch(
  run: Run,
  { id, why, through, ...options }: StartOptions,
  laneFor?: (batch: Batch, fork: string) => Lane,
): Promise<Batch & { restored?: string }> {
  return exclusively(run, async () => {
    const { session } = run;
    const open = currentBatch(session, run.lane);
    const batch =
      id === undefined ? (open ?? nextWave(session, 1)[0] ?? startableBatches(session)[0]) : batchNamed(session, id);
    if (!batch)
      throw refusal('No batch can start', [
        { id: 'batch', message: 'each is settled, or needs one that is blocked', fix: 'elves next' },
      ]);
    if (open !== batch) requireHome(run, 'elves next');
    if (open === batch && run.lane) await restoreKeptWork(run, batch);
    if (isAway(batch) && (laneFor || open === batch)) return batch;
    if (isAway(batch)) throw inLaneAlready(run, batch);
    if (open !== batch) leaveToSupervisor('the start of each batch');
    const obstacles = open === batch ? [] : obstaclesTo(session, batch, Date.now(), why);
    if (open && (open !== batch || laneFor))
      obstacles.unshift({ id: 'batch', message: `${titleOf(open)} is in progress`, fix: 'elves next' });
    if (obstacles.length > 0) throw refusal(`${titleOf(batch)} cannot start`, obstacles);
    // A bad --through is refused before the gates run.
    chooseCompanions(session, batch, through);
    claimRun(run.home, session.session_id);
    if (!open) {
      if (isEntropyDue(session, run.settings.entropy_every))
        await passEntropyCheck(run, 'The full gates ran; the agent reported no sweep.', options);
      const start = startOf(run, await verifyGreen(run, titleOf(batch), options));
      await openBatch(run, batch.id, start, { why, through }, laneFor?.(batch, start.commit));
    } else if (through)
      await updateSession(run, (fresh) => joinCompanions(fresh, batchNamed(fresh, batch.id), through));
    const restored = laneFor ? undefined : await restoreKeptWork(run, batchNamed(run.session, batch.id));
    if (!run.lane) await writeDocuments(run);
    return { ...batchNamed(run.session, batch.id), restored };
  });
}
