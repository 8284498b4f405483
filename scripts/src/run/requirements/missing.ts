// What stands between the present content and "complete" or "ready". Pure: the step machine and the refusals share it.

import type { GateResult } from '../../gates/types';
import { reviewGaps } from '../../review/rounds';
import { verdictGaps } from '../../review/verdicts';
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import type { Missing, MissingProof } from '../../system/missing';
import { listSome, oneLine, shellWord, shorten } from '../../system/strings';
import { continuesSplit, currentBatch, startableBatches, titleOf } from '../session/batches';
import { contentAsRead, judgementsFor } from '../session/lane-stage';
import { batchFits, wasSubmitted } from '../session/pacing';
import { companionsOf } from '../session/together';
import { missingBranchFixes } from './branch-review';
import { evidenceOf, hasFullEvidence } from './evidence';
import type { Facts } from './facts';
import type { GateScope } from './gate-scope';
import { missingIntegrity, missingIntegrityAfterReview } from './integrity-missing';
import { missingLaneRepair, missingMerge } from './lane-missing';
import { missingAnswers, missingNews } from './pull-request-missing';
import { explainFailure, waiverFor } from './waiver-rules';

export const CONTRACT_COMMAND = 'elves batch contract --file -';
export const MERGE_COMMAND = 'elves commit "Merge the remote changes"';
export const COMMIT_COMMAND = 'elves commit "SUMMARY"';

function gateGap(session: Session, facts: Facts, result: GateResult, fix: string): Omit<MissingProof, 'id'> {
  const { name, status } = result;
  const since = facts.changedSincePass[name];
  if (status === 'running') return { message: `${name} is still running`, fix };
  if (status === 'changed')
    return { message: `${name} earned no receipt: ${listSome(result.changed_files ?? [])} changed while it ran`, fix };
  if (status === 'unrun')
    return {
      message: since?.length
        ? `${name} passed before ${listSome(since)} changed`
        : `${name} has not run on this content`,
      fix,
    };
  const { message, waivable } = explainFailure(session, result, currentBatch(session, facts.lane));
  return waivable
    ? { message, fix: `fix it, or: elves gates waive ${shellWord(name)} --why "REASON"` }
    : { message, fix: `fix the code, then: ${fix}`, command: fix, log: result.log };
}

export const openGates = (session: Session, results: GateResult[], batch?: Batch): GateResult[] =>
  results.filter((result) => result.status !== 'passed' && !waiverFor(session, result, batch));

export function missingGates(session: Session, facts: Facts, scope: GateScope): MissingProof[] {
  const batch = currentBatch(session, facts.lane);
  const gaps = (id: 'gate' | 'check', results: GateResult[]): MissingProof[] =>
    openGates(session, results, batch).map((result) => {
      const gap = gateGap(session, facts, result, 'elves gates run');
      return { id, ...gap, message: id === 'check' ? `the check of criterion ${gap.message}` : gap.message };
    });
  return [...gaps('gate', facts.gates[scope]), ...gaps('check', facts.checks)];
}

export function missingCommit({ uncommitted, inner }: Facts): MissingProof[] {
  const files: MissingProof = { id: 'commit', message: `not committed: ${listSome(uncommitted)}`, fix: COMMIT_COMMAND };
  const folders = inner.map(
    (folder): MissingProof => ({
      id: 'commit',
      message: `${folder} is a repository of its own, and no commit here holds its changes`,
      fix: folder.endsWith('/')
        ? `move ${folder}.git to .elves/drafts/, or ignore the folder`
        : 'commit them in the submodule, or undo them',
    }),
  );
  return [...(uncommitted.length > 0 ? [files] : []), ...folders];
}

/** What comes before any other work: an unfinished merge, or a plan that is no longer the run's. */
export function missingPrerequisites(facts: Facts): MissingProof[] {
  if (facts.isUnmerged) return [missingMerge(facts)];
  const { conflicts, planEdited } = facts;
  const merge: MissingProof = {
    id: 'merge',
    message: conflicts?.length ? `a merge has conflicts in ${listSome(conflicts, 8)}` : 'a merge is not committed',
    fix: `resolve it, then: ${MERGE_COMMAND}`,
    command: MERGE_COMMAND,
  };
  const plan: MissingProof = { id: 'plan', message: 'the plan was edited during the run', fix: 'elves plan accept' };
  return [...(conflicts ? [merge] : []), ...(planEdited ? [plan] : [])];
}

function missingVerdicts(session: Session, { content, lane }: Facts): MissingProof[] {
  const judged = contentAsRead(currentBatch(session, lane), content);
  return verdictGaps(session.constitution?.intentions ?? [], judgementsFor(session, lane), judged);
}

const CANNOT_FAIL = /^\s*(?::|true|exit 0|echo\b[^|&;]*)\s*$|(?:\|\||;)\s*(?::|true|exit 0)\s*$/;

/**
 * Work that is already there is shown by a check of its own. The gates were green before the batch, and another batch's
 * check shows that batch's work. It is for the agent to claim so, by submitting: a plan's check often passes from the start.
 */
function needsNoChange(session: Session, { checks, gates }: Facts, batch: Batch): boolean {
  const taken = new Set([
    ...[...gates.full, ...gates.batch].map(({ command }) => command),
    ...session.batches.flatMap(({ proof }) => (proof?.files.length ? proof.checks.map(({ command }) => command) : [])),
  ]);
  const isOwn = ({ command }: GateResult): boolean => !CANNOT_FAIL.test(command) && !taken.has(command);
  return (
    continuesSplit(session, batch) ||
    batch.feedback.length > 0 ||
    batch.takes_out !== undefined ||
    [batch, ...companionsOf(session, batch)].every(({ scope }) => scope.verifies_only) ||
    (wasSubmitted(batch) && checks.some(isOwn) && openGates(session, checks, batch).length === 0)
  );
}

/** Only `proof.strict` makes weak evidence hold a batch open. It comes after the review, which can accept an answer. */
function missingEvidence(session: Session, { isProofStrict, content }: Facts, batch: Batch): MissingProof[] {
  if (!isProofStrict || hasFullEvidence(batch, session, contentAsRead(batch, content))) return [];
  const level = evidenceOf(batch, contentAsRead(batch, content)) ?? 'not yet measured';
  return [
    {
      id: 'evidence',
      message: `proof.strict is set, and the evidence (${level}) is not full`,
      fix: 'close what `elves challenge` shows, with a test or an answer that the reviewer accepts; or block the batch',
    },
  ];
}

/** In the order in which they are best fixed. */
export function missingForBatch(session: Session, facts: Facts, batch: Batch): MissingProof[] {
  const contract: MissingProof = { id: 'contract', message: 'it has no contract', fix: CONTRACT_COMMAND };
  const change: MissingProof = {
    id: 'change',
    message: 'it has changed nothing',
    fix: 'do the work. If it is there already, give the contract a check of its own that shows it, and submit',
  };
  return [
    ...missingPrerequisites(facts),
    ...(batch.contract ? [] : [contract]),
    ...(facts.changed.length > 0 || needsNoChange(session, facts, batch) ? [] : [change]),
    ...missingGates(session, facts, 'batch'),
    ...missingIntegrity(session, facts, batch),
    ...missingCommit(facts),
    ...missingLaneRepair(batch, facts),
    ...missingAnswers(session, facts.pull),
    ...reviewGaps(batch, contentAsRead(batch, facts.content)),
    ...missingIntegrityAfterReview(session, facts, batch),
    ...missingEvidence(session, facts, batch),
    ...missingVerdicts(session, facts),
    ...missingNews(facts.pull, facts.now, 'batch'),
  ];
}

/** For work between batches: an entropy check or a scout item. */
export const missingForInterlude = (session: Session, facts: Facts): MissingProof[] => [
  ...missingPrerequisites(facts),
  ...missingGates(session, facts, 'full'),
  ...missingIntegrity(session, facts),
  ...missingCommit(facts),
];

/** A batch that is open, or that could still be done in time. */
export function missingBatches(session: Session, now: number): Missing[] {
  const open = session.batches.find(({ status }) => status === 'in_progress');
  if (open) return [{ id: 'batch', message: `${titleOf(open)} is in progress`, fix: 'elves next' }];
  // An open-ended run is ended by the person, whatever is left.
  const [waiting] = session.run_mode === 'finite' && batchFits(session, now) ? startableBatches(session) : [];
  return waiting ? [{ id: 'batch', message: `${titleOf(waiting)} is still to do`, fix: 'elves batch start' }] : [];
}

/** The commands that the plan gives for the whole of its work, whatever became of its last batch. */
export const missingPlanChecks = (
  session: Session,
  facts: Facts,
  isWanted: (result: GateResult) => boolean = () => true,
): MissingProof[] =>
  openGates(session, facts.planChecks)
    .filter(isWanted)
    .map(({ name, command, status, log }) => ({
      id: 'check',
      message: `the plan's check ${name}, \`${shorten(oneLine(command), 120)}\`, ${status === 'failed' ? 'fails' : 'has not passed on this content'}`,
      fix:
        status === 'failed'
          ? `fix the code, or if it cannot pass as written: elves criterion replace ${name} --check "COMMAND" --why "REASON"`
          : 'elves ready',
      log,
    }));

/** What the tip of the branch lacks, whatever batches are left. */
export const missingForTip = (session: Session, facts: Facts): MissingProof[] => [
  ...missingForInterlude(session, facts),
  ...missingPlanChecks(session, facts),
  ...missingAnswers(session, facts.pull),
  ...missingBranchFixes(session, facts.content),
  ...missingVerdicts(session, facts),
  ...missingNews(facts.pull, facts.now, 'branch'),
];
