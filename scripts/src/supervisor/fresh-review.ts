// One review by a fresh headless host, outside a supervised night.
import { runningHosts } from '../hosts';
import type { Recorded } from '../run/review/record';
import { openRun, type Run } from '../run/session/store';
import { leaveToSupervisor } from '../run/steps/role';
import { outsideFailure } from '../system/errors';
import { chooseReader, isOnPath, type Orders, ordersOf, supplyHooks } from './agents';
import { untilInterrupted } from './ending';
import { type Night, openNight } from './night';
import { takeReading } from './reading';

/** One more try is for an answer that could not be recorded, which goes back with the reason. */
const TRIES = 2;
const BY_HAND = 'Try again, or review it yourself: elves review brief';

export type ReviewerFlags = Pick<Orders, 'review_host' | 'review_model' | 'reviewCommand'>;

async function askUntilRecorded(night: Night, { root }: Run, batch: number | null): Promise<Recorded> {
  let setback: string | undefined;
  for (let n = 0; n < TRIES; n++) {
    const reading = await takeReading(night, await openRun(root), {
      reader: 'review',
      batch,
      setback,
      isOnRequest: true,
    });
    if (reading.recorded) return reading.recorded;
    const hold = night.holds.get(night.crew.reviewer.name);
    if (hold) throw outsideFailure(hold.why, BY_HAND);
    setback = reading.setback ?? 'The reviewer ended without an answer for Elves to record.';
  }
  throw outsideFailure(`No review was recorded. ${setback}`, BY_HAND);
}

/** Briefs a read-only host on the open batch, or with none open on the whole branch, and records its answer. */
export async function runFreshReview(run: Run, batch: number | null, flags: ReviewerFlags): Promise<Recorded> {
  leaveToSupervisor('review, by an agent that did not write the work');
  const settings = run.settings.supervisor;
  // The host that is asking is known to be signed in.
  const host = settings.host ?? runningHosts().find(({ name }) => isOnPath(name))?.name;
  const orders = ordersOf({ ...settings, host }, flags);
  const reader = chooseReader(orders);
  const night = openNight(
    run.home,
    orders,
    { worker: { ...reader }, reviewer: reader },
    {
      stream: process.stderr,
      verbose: false,
      isQuiet: true,
    },
  );
  try {
    await supplyHooks([reader], run.root);
    return await untilInterrupted(night, askUntilRecorded(night, run, batch));
  } finally {
    night.view.close();
    run.session = (await openRun(run.root)).session;
  }
}
