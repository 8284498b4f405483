import type { Batch } from '../../schemas/batch';
import { nowIso } from '../../system/clock';
import { refusal } from '../../system/errors';
import { batchProgress } from '../commit-format';
import { gatherFacts } from '../facts';
import { gatesOf, proofsOf } from '../gates';
import { ownBatch } from '../lanes/leave';
import { laneProof, strayRunFiles } from '../lanes/proof';
import { isAt } from '../lanes/stage';
import { removeJoined } from '../lanes/worktree';
import { missingForBatch } from '../missing';
import { notifyPerson } from '../notify';
import { enterPhase } from '../pacing';
import { archivePrompts } from '../plan-upkeep';
import { type Published, refreshPullRequest, saveBooks } from '../publish';
import { caveatsOf } from '../pull-request/gaps';
import { addEvent, exclusively, type Run, updateSession } from '../store';
import { verdictOf } from '../summary';
import { landmarkOf } from '../weakenings';
import { batchNamed, currentBatch, lastCompleted, requireCurrent, titleOf } from './select';

export interface Completed extends Published {
  batch: Batch;
  /** It was complete before this call, which only finished the bookkeeping. */
  already: boolean;
}

async function closeBatch(run: Run, { id }: Batch): Promise<void> {
  await refreshPullRequest(run, batchProgress(run.session, id));
  const facts = await gatherFacts(run);
  const gates = await gatesOf(run);
  await updateSession(run, (session) => {
    const batch = batchNamed(session, run.lane ?? id);
    const missing = missingForBatch(session, facts, batch);
    if (isAt(batch, 'working')) missing.push(...strayRunFiles(run, batch, facts.head));
    if (missing.length > 0) throw refusal(`Batch ${id} is not complete`, missing, { batch: id });
    const { head, content, changed: files } = facts;
    if (isAt(batch, 'working')) {
      const proof = laneProof(batch, landmarkOf({ head, content, gates, results: facts.gates.batch }));
      Object.assign(batch.lane, { stage: 'proved', proof });
      return enterPhase(batch, 'ended');
    }
    batch.proof = {
      content,
      files,
      gates: proofsOf(session, facts.gates.batch, batch),
      checks: proofsOf(session, facts.checks, batch),
    };
    Object.assign(batch, { status: 'complete', completed_at: nowIso(), commit: session.no_commit ? null : head });
    enterPhase(batch, 'ended');
    for (const text of caveatsOf(facts.pull)) addEvent(session, 'unheard', text, id);
    session.proved = landmarkOf({ head, content, gates, results: facts.gates.batch }, session.proved);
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
    const published = await saveBooks(run, subject, await archivePrompts(run));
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
