// The supervisor's loop. It keeps no state of the run: it asks `next`, and finds someone to do that.

import { timeLeft } from '../run/session/pacing';
import type { Run } from '../run/session/store';
import { isRestingStep } from '../run/steps/machine';
import { findNext, type Next } from '../run/steps/next';
import { ElvesError } from '../system/errors';
import { oneLine, shorten } from '../system/strings';
import { capReached } from './caps';
import { halt, type Night } from './night';
import { giveUpStep, OWN_STEPS } from './own-steps';
import { readProgress } from './progress';
import { workerPrompt } from './prompts';
import { takeReading } from './reading';
import { reopen } from './reopen';
import { type Attempt, takeTurn } from './turns';
import { awaitPullRequest, sitOut } from './waits';

const MAX_IDLE = 3;

/** How one piece of work has gone: a batch, or one thing between two. */
interface Tally {
  piece: string;
  /** The states that it has been in. Going back to one is not progress. */
  seen: Set<string>;
  tries: number;
  /** Tries in a row that made no progress. */
  idle: number;
  setback?: string;
}

const newTally = (piece = ''): Tally => ({ piece, seen: new Set(), tries: 0, idle: 0 });

async function takeOwnStep(work: Promise<unknown>, { command }: Next): Promise<Attempt> {
  try {
    await work;
    return { counts: true };
  } catch (error) {
    if (!(error instanceof ElvesError)) throw error;
    return { counts: true, setback: `The supervisor ran \`${command}\`, which answered:\n${error.message}` };
  }
}

async function attemptStep(night: Night, run: Run, next: Next, { idle, setback }: Tally): Promise<Attempt> {
  const { step, batch } = next;
  const own = OWN_STEPS[step];
  // Where its own step was refused and nothing has changed, as by a commit hook, a worker is given one try at the cause.
  if (own && (idle !== 1 || timeLeft(run.session, Date.now()) <= 0)) {
    night.view.doing(run, batch, step, { quiet: true });
    return takeOwnStep(own(run, next), next);
  }
  if (step === 'wait') return awaitPullRequest(night, run, batch).then(() => ({ counts: false }));
  const reader = step === 'review' || step === 'judge' ? step : undefined;
  const agent = night.crew[reader ? 'reviewer' : 'worker'];
  const cap = capReached(night, run.session);
  if (cap) halt(night, cap);
  if (await sitOut(night, run, agent, batch)) return { counts: false };
  night.view.doing(run, batch, step, { agent: agent.name });
  return reader
    ? takeReading(night, run, { reader, batch, setback: idle > 0 ? setback : undefined })
    : takeTurn(night, run, { role: 'worker', batch, prompt: workerPrompt(run, next, setback) });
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
        await giveUpStep(night, run, next, why);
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
