// Block, skip and roll back: the honest ways on. Each can be killed and called again.

import fs from 'node:fs';
import { isOutOfRounds } from '../../review/rounds';
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { refusal } from '../../system/errors';
import { readState, writableStatePath } from '../../system/layout';
import type { Missing } from '../../system/missing';
import { redact } from '../../system/redact';
import { listSome } from '../../system/strings';
import { isMerging } from '../../system/worktree';
import { correctTicks } from '../documents/sync';
import { type Published, saveBookkeeping } from '../publish/push';
import { gatherFacts } from '../requirements/facts';
import {
  batchNamed,
  continuesSplit,
  currentBatch,
  lastCompleted,
  MAX_ATTEMPTS,
  requireCurrent,
  startableBatches,
  titleOf,
} from '../session/batches';
import { batchProgress } from '../session/commit-format';
import { addEvent } from '../session/events';
import { isAt, isAway } from '../session/lane-stage';
import { enterPhase } from '../session/pacing';
import { exclusively, type Run, updateSession } from '../session/store';
import { ownBatch } from './lanes/leave';
import { abandonJoin } from './lanes/merge';
import { keepLaneWork, readLaneChanges } from './lanes/worktree';
import { findUndoConflicts, undoWork } from './undo';

export interface Settled extends Published {
  batch: Batch;
}

type Way = 'block' | 'skip' | 'rollback';

const VERBS: Record<Way, string> = { block: 'Block', skip: 'Skip', rollback: 'Roll back' };

const refuse = (batch: Batch, missing: Missing): never => {
  throw refusal(`${titleOf(batch)} stays as it is`, [missing]);
};

/** The batch to which this very call was last applied, if nothing has happened since. */
function repeated(session: Session, way: Way, why: string): Batch | undefined {
  const event = session.events.at(-1);
  const isLatest = event && !session.batches.some(({ started_at: at }) => at && at > event.at);
  return isLatest && event.kind === way && event.why === why ? session.batches[(event.batch ?? 0) - 1] : undefined;
}

function takeWay(
  run: Run,
  way: Way,
  id: string | undefined,
  reason: string,
  act: (batch: Batch, why: string) => Promise<string[]>,
): Promise<Settled> {
  return exclusively(run, async () => {
    const { session } = run;
    const why = redact(reason);
    // Two batches may well be skipped for one reason, so a skip is the same call only if the first was cut short.
    const underWay = writableStatePath(run.root, 'settling');
    const wasCutShort = (readState<number>(underWay) ?? Number.POSITIVE_INFINITY) < session.events.length;
    const again = way === 'skip' && !wasCutShort ? undefined : repeated(session, way, why);
    const otherwise = (): Batch | undefined =>
      way === 'rollback' ? lastCompleted(session) : startableBatches(session)[0];
    const named = run.lane
      ? ownBatch(run, id)
      : id === undefined
        ? (currentBatch(session) ?? again ?? otherwise() ?? repeated(session, way, why) ?? requireCurrent(session))
        : batchNamed(session, id);
    // Batches that were done together have one set of commits, which belongs to the first.
    const batch = way === 'rollback' && named.done_with ? batchNamed(session, named.done_with) : named;
    if (isAt(batch, 'joining') && way !== 'skip') await abandonJoin(run, batch);
    if (isMerging(run.root) && !isAway(batch))
      refuse(batch, {
        id: 'merge',
        message: 'a merge is unfinished',
        fix: 'resolve and commit it, or: git merge --abort',
      });
    const isNew = run.lane ? isAway(batch) : batch !== repeated(session, way, why);
    // It names the state before the call, so one that was refused or changed nothing leaves no mark that counts.
    if (isNew) fs.writeFileSync(underWay, JSON.stringify(session.events.length));
    const said = isNew ? await act(batch, why) : [];
    if (!run.lane) await correctTicks(run);
    const published = await saveBookkeeping(run, {
      progress: batchProgress(session, batch.id),
      summary: `${VERBS[way]} ${batch.name}`,
      body: why,
    });
    fs.rmSync(underWay, { force: true });
    const message = [...said, published.message].filter(Boolean).join('\n');
    return { ...published, message, batch: batchNamed(run.session, batch.id) };
  });
}

function settle(run: Run, { id }: Batch, status: 'blocked' | 'skipped', why: string, question?: string): Promise<void> {
  return updateSession(run, (session) => {
    const batch = batchNamed(session, id);
    if (batch.status === 'in_progress') enterPhase(batch, 'ended');
    Object.assign(batch, { status, reason: why, question, together: [] });
    addEvent(session, status === 'blocked' ? 'block' : 'skip', `${titleOf(batch)} was ${status}`, id, { why });
  });
}

function requireOpen(batch: Batch): void {
  if (batch.status === 'complete')
    refuse(batch, {
      id: 'status',
      message: 'it is complete',
      fix: `to undo it: elves batch rollback ${batch.id} --why "REASON"`,
    });
}

/** Unproved work leaves the branch, so that it is in no later batch's proof and not in what the person merges. */
export function blockBatch(run: Run, id: string | undefined, reason: string, question?: string): Promise<Settled> {
  return takeWay(run, 'block', id, reason, async (batch, why) => {
    requireOpen(batch);
    let said: string[] = [];
    if (isAway(batch)) await keepLaneWork(run, batch);
    else if (batch === currentBatch(run.session)) {
      const conflicts = findUndoConflicts(run, [batch]);
      said = await undoWork(run, batch, conflicts.length > 0 ? [] : [batch], why);
      const text = `The commits of ${titleOf(batch)} are still on the branch, unproved: undoing them conflicts in ${listSome(conflicts)}`;
      if (conflicts.length > 0) await updateSession(run, (session) => addEvent(session, 'stranded', text, batch.id));
    }
    await settle(run, batch, 'blocked', why, question && redact(question));
    return said;
  });
}

export function skipBatch(run: Run, id: string | undefined, reason: string): Promise<Settled> {
  return takeWay(run, 'skip', id, reason, async (batch, why) => {
    requireOpen(batch);
    if (continuesSplit(run.session, batch) && batch.scope.criteria.length + batch.scope.checks.length > 0)
      refuse(batch, {
        id: 'criteria',
        message: "it holds the plan's criteria for a batch that was split",
        fix: 'complete it, which needs no further change, or block it',
      });
    const isHere = batch === currentBatch(run.session);
    const inLane = isAway(batch) ? readLaneChanges(run, batch) : [];
    const changed = isHere ? (await gatherFacts(run, { quick: true })).changed : inLane;
    if (changed.length > 0)
      refuse(batch, {
        id: 'change',
        message: `it has changed ${listSome(changed)}`,
        fix: 'complete it, or: elves batch block --why "REASON"',
      });
    await settle(run, batch, 'skipped', why);
    return [];
  });
}

/** The batch and every begun one that needs it, newest first. */
function withDependents(session: Session, batch: Batch): Batch[] {
  const needed = new Set([batch.id]);
  for (const id of needed)
    for (const other of session.batches)
      if (other.depends_on.includes(id) || other.done_with === id)
        needed.add(other.id).add(other.done_with ?? other.id);
  const begun = session.batches.filter(
    ({ id, status, start }) => needed.has(id) && start && (status === 'complete' || status === 'in_progress'),
  );
  // By their ends, since lanes reach the branch in another order than they began in.
  const now = nowIso();
  return begun.sort((a, b) => (b.completed_at ?? now).localeCompare(a.completed_at ?? now));
}

function reopen(session: Session, batch: Batch, why: string): void {
  const isSpent = batch.attempts >= MAX_ATTEMPTS || isOutOfRounds(batch);
  if (batch.status === 'in_progress') enterPhase(batch, 'ended');
  Object.assign(batch, {
    status: isSpent ? 'blocked' : 'pending',
    commit: null,
    completed_at: null,
    proof: null,
    contract: undefined,
  });
  for (const companion of session.batches.filter(({ done_with: first }) => first === batch.id))
    Object.assign(companion, {
      status: 'pending',
      commit: null,
      completed_at: null,
      proof: null,
      done_with: undefined,
    });
  batch.together = [];
  batch.reason = isSpent ? `it has had all its tries; last: ${why}` : undefined;
  addEvent(session, 'rollback', `${titleOf(batch)} was rolled back`, batch.id, { why });
}

async function takeOffBranch(run: Run, batch: Batch, batches: Batch[], why: string): Promise<string[]> {
  const other = currentBatch(run.session);
  if (other && !batches.includes(other))
    refuse(batch, {
      id: 'batch',
      message: `${titleOf(other)} is in progress`,
      fix: 'complete or block that one first',
    });
  const conflicts = findUndoConflicts(run, batches);
  if (conflicts.length > 0)
    refuse(batch, {
      id: 'conflict',
      message: `later work changed the same lines of ${listSome(conflicts)}`,
      fix: 'roll the later batch back first, or fix the code as it is',
    });
  return undoWork(run, batch, batches, why);
}

export function rollBackBatch(run: Run, id: string | undefined, reason: string): Promise<Settled> {
  return takeWay(run, 'rollback', id, reason, async (batch, why) => {
    const batches = withDependents(run.session, batch);
    if (!batches.includes(batch))
      refuse(batch, { id: 'status', message: 'this run has no work of it on the branch', fix: 'elves next' });
    const joined = batches.filter((each) => !isAway(each));
    const said = joined.length > 0 ? await takeOffBranch(run, batch, joined, why) : [];
    for (const each of batches.filter(isAway)) await keepLaneWork(run, each);
    const { head, content } = await gatherFacts(run, { quick: true });
    await updateSession(run, (session) => {
      // The tests that went with a proved batch are not a weakening, so later work is measured from here.
      if (batches.some(({ proof }) => proof))
        session.proved = { ...(batch.base ?? session.proved), commit: head, content };
      for (const { id: each } of batches) reopen(session, batchNamed(session, each), why);
    });
    return said;
  });
}
