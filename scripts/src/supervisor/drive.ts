// The supervisor's loop. It keeps no state of the run: it asks `next`, and finds someone to do that.

import type { Role } from '../hosts/headless';
import { timeLeft } from '../run/session/pacing';
import { lastGoodSession, type Run } from '../run/session/store';
import { isRestingStep } from '../run/steps/machine';
import { findNext, type Next, printNext } from '../run/steps/next';
import { ElvesError } from '../system/errors';
import { oneLine, shorten } from '../system/strings';
import { capReached } from './caps';
import { findGapsToReturn, finishExperiments, isBranchReviewWanted, returnGaps } from './extra-turns';
import { noticePersonsWork, whileWriting } from './idle';
import { halt, type Night } from './night';
import { giveUpStep, OWN_STEPS, onlyRunsGates } from './own-steps';
import { readProgress } from './progress';
import { workerPrompt } from './prompts';
import { takeReading } from './reading';
import { reopen } from './reopen';
import { type Attempt, takeTurn } from './turns';
import { awaitPullRequest, sitOut } from './waits';

const MAX_IDLE = 3;
const BRANCH_REVIEW_TRIES = 2;

/** How one piece of work has gone: a batch, or one thing between two. */
interface Tally {
  piece: string;
  /** The states that it has been in. Going back to one is not progress. */
  seen: Set<string>;
  tries: number;
  /** Tries in a row that made no progress. */
  idle: number;
  setback?: string;
  /** Why each review of the whole branch came to nothing. */
  branchSetbacks: string[];
}

const newTally = (piece = ''): Tally => ({ piece, seen: new Set(), tries: 0, idle: 0, branchSetbacks: [] });

async function takeOwnStep(work: Promise<unknown>, { command }: Next): Promise<Attempt> {
  try {
    await work;
    return { counts: true };
  } catch (error) {
    if (!(error instanceof ElvesError)) throw error;
    return { counts: true, setback: `The supervisor ran \`${command}\`, which answered:\n${error.message}` };
  }
}

/** False while the agent's service is to be left alone. */
async function readyAgent(night: Night, run: Run, role: Role, batch: number | null, step: string): Promise<boolean> {
  const agent = night.crew[role];
  const cap = capReached(night, run.session);
  if (cap) halt(night, cap);
  if (await sitOut(night, run, agent, batch)) return false;
  night.view.doing(run, batch, step, { agent: agent.name });
  return true;
}

/** Its failures are counted apart: the run can end without it, and the report then says so. */
async function reviewBranch(night: Night, run: Run, tally: Tally): Promise<Attempt> {
  if (!(await readyAgent(night, run, 'reviewer', null, 'review of the whole branch'))) return { counts: false };
  const given = run.session.branch_reviews.length;
  const asking = { reader: 'review', batch: null, setback: tally.branchSetbacks.at(-1) } as const;
  const { counts, setback = 'No answer was recorded.' } = await takeReading(night, run, asking);
  if (counts && lastGoodSession(run.home)?.branch_reviews.length === given) tally.branchSetbacks.push(setback);
  return { counts: false };
}

async function attemptStep(night: Night, run: Run, next: Next, tally: Tally): Promise<Attempt> {
  const { step, batch } = next;
  const { idle, setback } = tally;
  if (tally.branchSetbacks.length < BRANCH_REVIEW_TRIES && isBranchReviewWanted(night, run, next))
    return reviewBranch(night, run, tally);
  const own = OWN_STEPS[step];
  // Where its own step was refused and nothing has changed, as by a commit hook, a worker is given one try at the cause.
  if (own && (idle !== 1 || timeLeft(run.session, Date.now()) <= 0)) {
    night.view.doing(run, batch, step, { quiet: true });
    return takeOwnStep(onlyRunsGates(run, next) ? own(run, next) : whileWriting(run, () => own(run, next)), next);
  }
  if (step === 'wait') return awaitPullRequest(night, run, batch).then(() => ({ counts: false }));
  await finishExperiments(run, next);
  if (step === 'review' && run.session.state !== 'running') return { counts: false };
  const gaps = findGapsToReturn(night, run, next);
  const reader = !gaps && (step === 'review' || step === 'judge') ? step : undefined;
  if (!(await readyAgent(night, run, reader ? 'reviewer' : 'worker', batch, gaps ? 'gaps' : step)))
    return { counts: false };
  if (gaps) return returnGaps(night, run, batch, gaps);
  return reader
    ? takeReading(night, run, { reader, batch, setback: idle > 0 ? setback : undefined })
    : takeTurn(night, run, { role: 'worker', batch, prompt: workerPrompt(run, printNext(next), setback) });
}

function whyStalled(night: Night, { step }: Next, { idle, tries, setback }: Tally): string | undefined {
  const last = setback ? ` Last: ${shorten(oneLine(setback), 400)}` : '';
  if (idle >= MAX_IDLE) return `${idle} invocations in a row made no progress at the step "${step}".${last}`;
  const isEndless = tries >= night.orders.max_invocations && !OWN_STEPS[step];
  return isEndless ? `${tries} invocations did not complete the work.${last}` : undefined;
}

/**
 * Takes steps in one worktree until the run rests or `isDone` says so, and returns the run unless it has finished.
 * Several worktrees can be driven at once with one `night`.
 */
export async function drive(
  night: Night,
  root: string,
  isDone: (run: Run, next: Next) => boolean = () => false,
): Promise<Run | undefined> {
  night.roots.add(root);
  let tally = newTally();
  let counts = false;
  try {
    for (let run = await reopen(night, root); run; run = await reopen(night, root)) {
      night.ending.signal.throwIfAborted();
      await noticePersonsWork(run);
      const next = await findNext(run);
      night.view.tell(run.session);
      if (isRestingStep(next.step) || isDone(run, next)) return run;
      const piece = `${next.batch} ${run.session.interludes.length}`;
      if (piece !== tally.piece) tally = { ...newTally(piece), setback: tally.setback };
      const state = readProgress(run, next);
      tally.idle = tally.seen.has(state) ? tally.idle + Number(counts) : 0;
      tally.seen.add(state);
      const why = whyStalled(night, next, tally);
      if (why) {
        const stalled = run;
        await whileWriting(stalled, () => giveUpStep(night, stalled, next, why));
        tally = newTally();
        continue;
      }
      const attempt = await attemptStep(night, run, next, tally);
      counts = attempt.counts;
      if (counts) Object.assign(tally, { tries: tally.tries + 1, setback: attempt.setback });
    }
    return undefined;
  } finally {
    night.view.idle(root);
  }
}
