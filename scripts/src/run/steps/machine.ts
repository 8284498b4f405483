// The step machine: from the session and the facts, the one thing to do now.

import { findingLines } from '../../review/findings';
import { failedRounds, isOutOfRounds, MAX_ROUNDS } from '../../review/rounds';
import { failedJudgements } from '../../review/verdicts';
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { describeMissing, type MissingProof, type ProofId } from '../../system/missing';
import { count, shellWord } from '../../system/strings';
import { isBranchReviewDue } from '../requirements/branch-review';
import type { Facts } from '../requirements/facts';
import type { GateScope } from '../requirements/gate-scope';
import { integrityStep } from '../requirements/integrity-missing';
import { laneLines } from '../requirements/lane-missing';
import {
  missingCommit,
  missingForBatch,
  missingForTip,
  missingGates,
  missingPlanChecks,
  missingPrerequisites,
  openGates,
} from '../requirements/missing';
import { currentBatch, isDone, provedCount, titleOf } from '../session/batches';
import { commandIn } from '../session/lane-place';
import { awayBatches, batchesAt } from '../session/lane-stage';
import { nextWave } from '../session/lane-waves';
import { batchFits, timeForWork, timeLeft, wasSubmitted } from '../session/pacing';

import { STEP_COMMANDS, type Step, type StepName } from './catalog';
import { contractLines, leftLines, scopeLines, sweepLines } from './details';

export { isRestingStep, STEP_COMMANDS, type Step, type StepName } from './catalog';

const STEP_BACK_AFTER = 5;
const LAST_ROUND = 'The next review is the last: if it objects too, the batch is blocked.';

const STEP_FOR_MISSING: Record<ProofId, StepName> = {
  merge: 'conflict',
  join: 'join',
  'join-conflict': 'join-conflict',
  plan: 'plan-edited',
  contract: 'contract',
  change: 'implement',
  gate: 'gates',
  check: 'gates',
  integrity: 'integrity',
  commit: 'commit',
  lane: 'commit',
  review: 'review',
  finding: 'fix',
  evidence: 'fix',
  judge: 'judge',
  verdict: 'fix',
  warning: 'answer',
  feedback: 'feedback',
  'remote-check': 'feedback',
  awaited: 'wait',
  unpolled: 'wait',
  github: 'wait',
};

function step(name: StepName, details: string[] = [], batch?: Batch, command: string = STEP_COMMANDS[name]): Step {
  return { step: name, batch: batch?.id ?? null, command, details };
}

const withFix = (missing: MissingProof): string => `${describeMissing(missing)} → ${missing.fix}`;

const finishUnready = (why: string, details: string[]): Step => ({
  ...step('finish', details, undefined, `elves finish --not-ready "${why}"`),
  notReady: why,
});

/** The step that supplies the first missing thing, told of all that it would supply. */
function stepToSupply(missing: MissingProof[], batch?: Batch): Step | undefined {
  const name = missing[0] && STEP_FOR_MISSING[missing[0].id];
  if (!name) return undefined;
  const related = missing.filter(({ id }) => STEP_FOR_MISSING[id] === name);
  return step(
    name,
    related.map((each) => ((each.command ?? each.fix) === STEP_COMMANDS[name] ? describeMissing(each) : withFix(each))),
    batch,
  );
}

/** A refusal shortens each finding. Whoever is to deal with them needs them whole, with their ids and the warnings. */
function withFindings(next: Step, session: Session, facts: Facts, missing: MissingProof[], batch?: Batch): Step {
  if (next.step === 'integrity') return { ...next, ...integrityStep(session, facts, batch) };
  if (next.step !== 'fix') return next;
  const isFinding = ({ id }: MissingProof): boolean => id === 'finding';
  const others = stepToSupply(missing.filter((each) => !isFinding(each) && STEP_FOR_MISSING[each.id] === 'fix'));
  return {
    ...next,
    details: [
      ...(batch && failedRounds(batch) === MAX_ROUNDS - 1 ? [LAST_ROUND] : []),
      ...(missing.some(isFinding) ? findingLines(session, batch) : []),
      ...(others?.details ?? []),
    ],
  };
}

function stepInBatch(session: Session, facts: Facts, batch: Batch): Step {
  if (batch.restore)
    return step('start-batch', ['Its kept work has yet to be put back.'], batch, `elves batch start ${batch.id}`);
  const missing = missingForBatch(session, facts, batch);
  const next = stepToSupply(missing, batch);
  if (!next) return step('complete', [], batch);
  if (timeLeft(session, facts.now) <= 0)
    return step('finish', [`Time is up, and ${titleOf(batch)} is not complete.`], batch);
  if (next.step === 'contract') return { ...next, details: scopeLines(session, batch) };
  // Until the gates first run the work may be half written, and whoever takes it up needs the contract.
  const isUntried = next.step === 'gates' && !wasSubmitted(batch);
  if (next.step === 'implement' || isUntried) {
    const empty = wasSubmitted(batch) ? next.details : [];
    const begun = isUntried ? ['The work is begun and has not been submitted, so it may be unfinished.'] : [];
    return { ...next, details: [...empty, ...begun, ...contractLines(session, batch, facts)] };
  }
  if (next.step === 'review' && isOutOfRounds(batch))
    return step('block', [`It has had ${batch.reviews.length} reviews.`], batch);
  const stuck = openGates(session, [...facts.gates.batch, ...facts.checks], batch).find(
    ({ repeats = 0 }) => repeats >= STEP_BACK_AFTER,
  );
  return next.step === 'gates' && stuck
    ? step(
        'step-back',
        [`${stuck.name} has failed in the same way ${stuck.repeats} times running.`, ...next.details],
        batch,
      )
    : withFindings(next, session, facts, missing, batch);
}

export function isEntropyDue(session: Session, every: number): boolean {
  const checkedAt = session.interludes.findLast(({ kind }) => kind === 'entropy')?.batches_complete ?? 0;
  return every > 0 && provedCount(session) - checkedAt >= every;
}

/** Outside a batch, a gate that is known to be red comes before all else. */
function stepToFixGates(session: Session, facts: Facts, scope: GateScope): Step | undefined {
  const isRed = openGates(session, facts.gates[scope]).some(
    ({ status }) => status === 'failed' || status === 'changed',
  );
  if (!isRed) return undefined;
  return step('mend', missingGates(session, facts, scope).map(withFix));
}

function stepToEnd(session: Session, facts: Facts): Step {
  const left = leftLines(session, facts.now);
  const missing = missingForTip(session, facts);
  if (timeLeft(session, facts.now) <= 0) return step('finish', ['Time is up.', ...left]);
  const red = stepToFixGates(session, facts, 'full');
  if (red) return red;
  const failedChecks = missingPlanChecks(session, facts, ({ status }) => status === 'failed');
  if (failedChecks.length > 0)
    return session.batches.every(isDone)
      ? step('mend', failedChecks.map(withFix), undefined, STEP_COMMANDS.ready)
      : finishUnready("The plan's own checks fail, and not every batch is done", left);
  if (missing[0]?.id === 'github')
    return finishUnready('The pull request could not be polled', [`Not ready: ${missing[0].message}`, ...left]);
  const last = session.interludes.at(-1);
  if (missing.length === 0 && last?.kind === 'ready' && last.content === facts.content) return step('finish', left);
  const readies = session.interludes.slice(-MAX_ROUNDS).filter(({ kind }) => kind === 'ready').length;
  if (readies >= MAX_ROUNDS || (missing[0]?.id === 'verdict' && failedJudgements(session.judgements) >= MAX_ROUNDS))
    return finishUnready('The tip would not settle', [`The tip has not settled in ${MAX_ROUNDS} rounds.`, ...left]);
  const next = missing[0]?.id === 'gate' || missing[0]?.id === 'check' ? undefined : stepToSupply(missing);
  if (next) return withFindings(next, session, facts, missing);
  if (!isBranchReviewDue(session, facts.content, facts.now)) return step('ready', left);
  const first = 'First have the whole branch reviewed against the whole plan; without that, the report says so.';
  return { ...step('ready', [first, ...left]), before: STEP_COMMANDS.review };
}

function stepBetweenBatches(session: Session, facts: Facts): Step {
  const [proved] = timeLeft(session, facts.now) > 0 ? batchesAt(session, 'proved') : [];
  if (proved) return stepToSupply(missingCommit(facts)) ?? step('join', [], proved);
  const [batch] = batchFits(session, facts.now) ? nextWave(session, 1) : [];
  const hasTime = timeForWork(session, facts.now) > 0;
  if (hasTime && isEntropyDue(session, facts.entropyEvery)) return step('entropy', sweepLines(session));
  if (batch) {
    const red = stepToFixGates(session, facts, 'batch');
    if (red) return red;
    const lanes = laneLines(session, facts.home);
    if (lanes.length === 0) return step('start-batch', scopeLines(session, batch), batch);
    return step('start-batch', lanes, batch, `elves batch start ${batch.id} --worktree`);
  }
  if (awayBatches(session).length > 0)
    return timeLeft(session, facts.now) > 0
      ? step('lanes', laneLines(session, facts.home))
      : step('finish', ['Time is up.', ...leftLines(session, facts.now)]);
  const [item] = hasTime ? facts.scoutItems : [];
  if (item) {
    const waiting = `${count(facts.scoutItems.length, 'item')} open; \`elves scout list\` shows all.`;
    return step(
      'scout',
      [`Item ${item.id}: ${item.text}`, waiting, ...leftLines(session, facts.now)],
      undefined,
      `elves scout done ${shellWord(item.id)}`,
    );
  }
  return session.run_mode === 'open-ended' ? step('explore', leftLines(session, facts.now)) : stepToEnd(session, facts);
}

/** A lane does one batch's work. All else, the end of the run included, is for the home. */
function stepInLane(session: Session, facts: Facts, batch: Batch | undefined): Step {
  const next = batch && stepInBatch(session, facts, batch);
  if (next && next.step !== 'finish') return next;
  const own = session.batches.find(({ id }) => id === facts.lane);
  return step('lane-done', next?.details, own, commandIn(facts.home, 'elves next'));
}

export function nextStep(session: Session, facts: Facts): Step {
  const batch = currentBatch(session, facts.lane);
  if (session.state === 'finished') return step('done');
  if (session.state === 'finishing') return step('finish', ['`elves finish` was interrupted.']);
  if (session.state === 'paused') return step('paused');
  if (session.state === 'stopped')
    return step('stopped', [`Why: ${session.events.findLast(({ kind }) => kind === 'stop')?.text}`], batch);
  if (facts.lane) return stepInLane(session, facts, batch);
  const prerequisite = timeLeft(session, facts.now) > 0 ? stepToSupply(missingPrerequisites(facts), batch) : undefined;
  if (prerequisite) return prerequisite;
  if (session.checkpoints.some((time) => Date.parse(time) <= facts.now)) return step('checkpoint', [], batch);
  return batch ? stepInBatch(session, facts, batch) : stepBetweenBatches(session, facts);
}
