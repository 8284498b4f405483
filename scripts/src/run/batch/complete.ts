import type { Batch } from '../../schemas/batch';
import { nowIso } from '../../system/clock';
import { refusal } from '../../system/errors';
import { archivePrompts } from '../documents/plan-upkeep';
import { verdictOf } from '../outcome/summary';
import { notifyPerson } from '../publish/notify';
import { type Published, refreshPullRequest, saveBookkeeping } from '../publish/push';
import { requireNoCommittedSecret } from '../publish/secrets';
import { gatherFacts } from '../requirements/facts';
import { loadGates, proofsOf } from '../requirements/gate-scope';
import { laneProof } from '../requirements/lane-proof';
import { missingForBatch } from '../requirements/missing';
import { caveatsOf } from '../requirements/pull-request-missing';
import { findUnreadTests, provedPointOf } from '../requirements/weakenings';
import { batchNamed, currentBatch, lastCompleted, requireCurrent, titleOf } from '../session/batches';
import { batchProgress } from '../session/commit-format';
import { addEvent } from '../session/events';
import { isAt } from '../session/lane-stage';
import { enterPhase } from '../session/pacing';
import { exclusively, type Run, updateSession } from '../session/store';
import { settleChallenge } from '../work/challenge';
import { completeCompanions } from './group';
import { ownBatch } from './lanes/leave';
import { removeJoined } from './lanes/worktree';

export interface Completed extends Published {
  batch: Batch;
  /** It was complete before this call, which only finished the bookkeeping. */
  already: boolean;
}

async function closeBatch(run: Run, { id }: Batch): Promise<void> {
  requireNoCommittedSecret(run);
  await refreshPullRequest(run, batchProgress(run.session, id));
  await settleChallenge(run);
  const facts = await gatherFacts(run);
  const gates = await loadGates(run);
  const unread = await findUnreadTests(run, facts.content);
  await updateSession(run, (session) => {
    const batch = batchNamed(session, run.lane ?? id);
    const missing = missingForBatch(session, facts, batch);
    if (missing.length > 0) throw refusal(`Batch ${id} is not complete`, missing, { batch: id });
    const { head, content, changed: files } = facts;
    if (isAt(batch, 'working')) {
      const proof = laneProof(batch, provedPointOf({ head, content, gates, results: facts.gates.batch }));
      Object.assign(batch.lane, { stage: 'proved', proof });
      return enterPhase(batch, 'ended');
    }
    batch.proof = {
      content,
      files,
      gates: proofsOf(session, facts.gates.batch, batch),
      checks: proofsOf(session, facts.checks, batch),
      ...(unread.length > 0 && { unread_tests: unread }),
    };
    Object.assign(batch, { status: 'complete', completed_at: nowIso(), commit: session.no_commit ? null : head });
    enterPhase(batch, 'ended');
    completeCompanions(session, batch);
    for (const text of caveatsOf(facts.pull)) addEvent(session, 'unheard', text, id);
    session.proved = provedPointOf({ head, content, gates, results: facts.gates.batch }, session.proved);
    if (session.guided) session.state = 'paused';
  });
}

/** In a lane the proof is recorded, and the batch is complete only once it is joined. */
async function proveLane(run: Run): Promise<Completed> {
  const open = currentBatch(run.session, run.lane);
  if (open) await closeBatch(run, open);
  const batch = ownBatch(run, undefined);
  return {
    push: 'none',
    message: '',
    batch: isAt(batch, 'proved') ? batch : requireCurrent(run.session, run.lane),
    already: !open,
  };
}

/** `joined` names the batch that is meant, where another may be the current one. */
export function completeBatch(run: Run, joined?: number): Promise<Completed> {
  return exclusively(run, async () => {
    if (run.lane) return proveLane(run);
    const named = joined === undefined ? undefined : batchNamed(run.session, joined);
    const open = named?.status === 'complete' ? undefined : currentBatch(run.session);
    // With none open, this may be the second try of a call that was killed.
    const { id } = open ?? named ?? lastSettledIfComplete(run) ?? requireCurrent(run.session);
    if (open) await closeBatch(run, open);
    const batch = batchNamed(run.session, id);
    const subject = { progress: batchProgress(run.session, id), summary: `Complete ${batch.name}` };
    const published = await saveBookkeeping(run, subject, await archivePrompts(run));
    if (open && run.settings.notification.each_batch)
      await notifyPerson(run, `${titleOf(batch)} is complete`, verdictOf(run.session));
    const kept = batch.lane && (await removeJoined(run.home, batch.lane));
    const message = [published.message, kept].filter(Boolean).join('\n');
    return { ...published, message, batch: batchNamed(run.session, id), already: !open };
  });
}

function lastSettledIfComplete({ session }: Run): Batch | undefined {
  const batch = lastCompleted(session);
  const isLatest = !session.batches.some(({ started_at: at }) => at && at > String(batch?.completed_at));
  return isLatest ? batch : undefined;
}

/** How the person can try a batch's result, in a guided run. */
export function stepsToTry({ contract, scope }: Batch): string[] {
  const own = contract?.try_it.length
    ? contract.try_it
    : (contract?.behaviors ?? []).map((text) => `Check that: ${text}`);
  const checks = (contract?.criteria ?? []).flatMap(({ check }) => (check ? `Run: ${check}` : []));
  return [...own, ...checks, ...scope.carried.filter(({ kind }) => kind === 'manual').map(({ text }) => text)];
}
