// The experiments, for the open batch of a run or for any two commits.
import { describeChallenge as describeResult } from '../../evidence/describe';
import { keyOf, type Order } from '../../evidence/types';
import { gateResults } from '../../gates/receipts';
import type { Challenge, Gap } from '../../schemas/evidence';
import { formatDuration, SECOND } from '../../system/clock';
import { hashCommitContent, hashWorkingContent } from '../../system/content';
import { badInput, ElvesError, EXIT, messageOf } from '../../system/errors';
import { resolveCommit } from '../../system/git';
import { redact } from '../../system/redact';
import { count, listSome, oneLine } from '../../system/strings';
import { challengeOf } from '../requirements/evidence';
import { loadGates } from '../requirements/gate-scope';
import { currentBatch, requireCurrent } from '../session/batches';
import { hashPresentContent, standingBookkeeping } from '../session/bookkeeping';
import { loadSettings } from '../session/settings';
import { openRunIfAny, type Run, updateSession } from '../session/store';
import { loadGatesInScope, type WaitOptions } from '../steps/await-gates';
import { isWorker } from '../steps/role';
import { orderForBatch, orderForGates } from './challenge-order';

const ADVICE = 'For each gap add a test, or say why none is needed: elves challenge answer ID "WHY"';
const ONLY_A_TEST =
  'Only a test can prove this work. Where none is worth having, tell the person why: elves challenge answer ID "WHY"';
const REFACTORING = 'If the batch alters no behaviour, record its contract again with `refactor: true`.';
const ENOUGH_TIME = 'What the time did not reach does not hold the batch back: no more is needed.';
const MORE_TIME_FACTOR = 5;
/** A host cuts a shell call off at two minutes, and the gates may have used some of them. */
const HOST_WAIT_SECONDS = 90;
const LEAST_WAIT_SECONDS = 15;
const LONGEST_ANSWER = 2000;

export function describeChallenge(challenge: Challenge): string {
  const waiting = challenge.gaps.filter(({ answer }) => !answer);
  const { new_tests: onOldCode, faults } = challenge;
  const mayBeRefactoring = onOldCode === 'pass' && waiting.length === 1 && faults?.noticed && !faults.unnoticed;
  return [
    describeResult(challenge),
    waiting.length > 0 && (challenge.if_answered === 'untested' ? ONLY_A_TEST : ADVICE),
    mayBeRefactoring && REFACTORING,
    challenge.spent_budget !== undefined && challenge.if_answered === 'tested' && ENOUGH_TIME,
  ]
    .filter(Boolean)
    .join('\n');
}

function secondsToWait({ wait }: WaitOptions): number {
  const mustStay = (process.stderr.isTTY && wait === undefined) || (isWorker() && process.env.CODEX_SESSION_ID);
  if (mustStay) return Number.POSITIVE_INFINITY;
  return wait ?? Math.max(LEAST_WAIT_SECONDS, HOST_WAIT_SECONDS - process.uptime());
}

async function awaitOrder(root: string, order: Order, options: WaitOptions, deadline?: number): Promise<Challenge> {
  const { awaitExperiments } = await import('../../evidence/job/await');
  const isFresh = Boolean(options.fresh);
  const answer = await awaitExperiments({ root, order, deadline, isFresh, waitSeconds: secondsToWait(options) });
  if (answer.result) return answer.result;
  const left = answer.endsAt
    ? `, and at most ${formatDuration(Math.max(SECOND, answer.endsAt - Date.now()))} to go`
    : '';
  const message = `The experiments are still running (${count(answer.runs, 'run')} of the tests so far${left}). Change no file, and give the same command again.`;
  throw new ElvesError(message, EXIT.running, { running: true });
}

/** Stores a result on the open batch. An answer stays with its gap, and comes back with it. */
function store(run: Run, result: Challenge): Promise<Challenge | undefined> {
  return updateSession(run, (session) => {
    const batch = currentBatch(session, run.lane);
    if (!batch) return undefined;
    const { gaps: earlier = [], answers: kept } = batch.challenge ?? {};
    const given = earlier.flatMap(({ id, answer }) => (answer ? [[id, answer] as const] : []));
    const answers = new Map([...Object.entries(kept ?? {}), ...given]);
    const gaps = result.gaps.map((gap) => ({ ...gap, answer: answers.get(gap.id) }));
    for (const { id } of gaps) answers.delete(id);
    batch.challenge = { ...result, gaps, answers: answers.size > 0 ? Object.fromEntries(answers) : undefined };
    return batch.challenge;
  });
}

async function storeUnmeasured(run: Run, reason: string): Promise<Challenge | undefined> {
  const { unmeasuredChallenge } = await import('../../evidence/conclude');
  return store(run, unmeasuredChallenge(hashPresentContent(run), reason));
}

/** Experiments that broke down, as on a disk that was full for a moment, have said nothing about the content. */
const isWorthRetrying = ({ evidence, runs, spent_budget: spent }: Challenge): boolean =>
  evidence === 'unmeasured' && runs === 0 && spent === undefined;

/** Runs or reuses the experiments and stores them. Undefined with no open batch; exit 4 while they run. */
export async function challengeBatch(run: Run, options: WaitOptions): Promise<Challenge | undefined> {
  const batch = currentBatch(run.session, run.lane);
  if (!batch) return undefined;
  const content = hashPresentContent(run);
  const deadline = run.session.deadline ? Date.parse(run.session.deadline) : undefined;
  try {
    const order = await orderForBatch(run, batch, content);
    const known = challengeOf(batch, content);
    if (known?.key === keyOf(order) && !options.fresh) return known;
    const result = await awaitOrder(run.root, order, options, deadline);
    return await store(run, { ...result, key: isWorthRetrying(result) ? undefined : keyOf(order) });
  } catch (error) {
    if (error instanceof ElvesError && error.code === EXIT.running) throw error;
    return storeUnmeasured(run, redact(messageOf(error)));
  }
}

/** Lengthens the open batch's budget, once for each time that it has run out. */
export async function giveMoreTime(run: Run): Promise<void> {
  if (run.settings.proof.budget_seconds !== undefined)
    throw badInput('The person has set proof.budget_seconds, so the experiments get no more than that.', 'elves next');
  await updateSession(run, (session) => {
    const batch = requireCurrent(session, run.lane);
    const spent = batch.challenge?.spent_budget;
    if (!batch.challenge || !spent) return;
    batch.evidence_budget = Math.ceil(MORE_TIME_FACTOR * spent);
    batch.challenge.key = undefined;
  });
}

/** For those who never answer "call again": experiments that outlast the wait are `unmeasured`. */
export async function settleChallenge(run: Run, wait = HOST_WAIT_SECONDS): Promise<Challenge | undefined> {
  const batch = currentBatch(run.session, run.lane);
  const content = hashPresentContent(run);
  const known = batch && challengeOf(batch, content);
  if (!batch || known?.key) return known;
  const gates = gateResults(run.root, await loadGatesInScope(run, 'batch'), content);
  if (gates.some(({ kind, status }) => kind === 'test' && status !== 'passed' && status !== 'failed'))
    return storeUnmeasured(run, 'The gates had not been run');
  try {
    return await challengeBatch(run, { wait });
  } catch (error) {
    if (!(error instanceof ElvesError) || error.code !== EXIT.running) throw error;
    return storeUnmeasured(run, 'The experiments were still running when the batch was to be completed');
  }
}

export function answerGap(run: Run, id: string, why: string): Promise<Gap> {
  const answer = redact(oneLine(why));
  if (answer === '' || answer.length > LONGEST_ANSWER)
    throw badInput(`An answer says why the line needs no test, in at most ${LONGEST_ANSWER} characters.`);
  return updateSession(run, (session) => {
    const gaps = requireCurrent(session, run.lane).challenge?.gaps ?? [];
    const gap = gaps.find((each) => each.id === id);
    const known =
      listSome(
        gaps.map((each) => each.id),
        8,
      ) || 'none';
    if (!gap) throw badInput(`There is no gap "${oneLine(id)}". The batch has: ${known}.`, 'elves challenge');
    return Object.assign(gap, { answer });
  });
}

/** Outside a run, or apart from it: nothing is stored. Without `head`, the change ends at the working files. */
export async function challengeRange(
  root: string,
  range: { base: string; head?: string },
  options: WaitOptions,
): Promise<Challenge> {
  const bookkeeping = standingBookkeeping(root);
  const contentOf = (revision: string): string => {
    const commit = resolveCommit(root, revision);
    if (!commit)
      throw badInput(`"${revision}" is not a commit in this repository.`, 'Give a branch, tag or commit id.');
    return hashCommitContent(root, commit, bookkeeping);
  };
  const base = contentOf(range.base);
  const head = range.head === undefined ? hashWorkingContent(root, bookkeeping) : contentOf(range.head);
  const place = (await openRunIfAny(root)) ?? { root, ...(await loadSettings(root)) };
  const gates = orderForGates(root, await loadGates(place), head, place.settings);
  return awaitOrder(root, { ...gates, base, head, claim: 'unknown', excluded: [], extras: [] }, options);
}
