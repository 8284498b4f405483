// The steps that need no judgement, which the supervisor takes itself; and its ways on when no agent makes progress.

import { blockBatch } from '../run/batch/block-skip-rollback';
import { completeBatch } from '../run/batch/complete';
import { joinBatch } from '../run/batch/lanes/join';
import { startBatch } from '../run/batch/start';
import { finishRun } from '../run/lifecycle/finish';
import { checkReady } from '../run/lifecycle/ready';
import { reachCheckpoint } from '../run/lifecycle/stop';
import { startableBatches } from '../run/session/batches';
import { addEvent } from '../run/session/events';
import { openScoutItems } from '../run/session/scout-items';
import { type Run, updateSession } from '../run/session/store';
import type { StepName } from '../run/steps/machine';
import type { Next } from '../run/steps/next';
import { finishEntropyCheck, settleScoutItem } from '../run/work/interludes';
import { ElvesError } from '../system/errors';
import { halt, type Night } from './night';

export const TO_THE_END = { wait: Number.POSITIVE_INFINITY };

export const OWN_STEPS: Partial<Record<StepName, (run: Run, next: Next) => Promise<unknown>>> = {
  'start-batch': (run, { batch }) => startBatch(run, { id: String(batch), ...TO_THE_END }),
  complete: (run) => completeBatch(run),
  join: (run, { batch }) => joinBatch(run, { id: String(batch), ...TO_THE_END }),
  block: (run) => blockBatch(run, undefined, 'Its reviews went round too many times to settle'),
  checkpoint: reachCheckpoint,
  ready: (run) => checkReady(run, TO_THE_END),
  finish: (run, { not_ready: notReady }) => finishRun(run.root, { ...TO_THE_END, notReady }),
};

/** These can take long, and leave the files as they were. */
export const onlyRunsGates = ({ session }: Run, { step, batch }: Next): boolean =>
  step === 'ready' || (step === 'start-batch' && !session.batches[(batch ?? 0) - 1]?.restore);

/** Undefined where only the person can help. */
function stepPast(run: Run, { step, batch }: Next, why: string): Promise<unknown> | undefined {
  const [item] = step === 'scout' ? openScoutItems(run) : [];
  if (run.lane) return blockBatch(run, undefined, why);
  if (step === 'plan-edited' || step === 'conflict' || step === 'start-batch') return undefined;
  if (batch && step !== 'finish') return blockBatch(run, String(batch), why);
  if (item) return settleScoutItem(run, item.id, { why });
  if (step === 'entropy')
    return finishEntropyCheck(run, 'The full gates ran; the agent reported no sweep.', TO_THE_END);
  const isOver = run.session.run_mode === 'finite' && startableBatches(run.session).length === 0;
  return isOver ? finishRun(run.root, { notReady: why, ...TO_THE_END }) : undefined;
}

export async function giveUpStep(night: Night, run: Run, next: Next, why: string): Promise<void> {
  await updateSession(run, (session) => addEvent(session, 'stalled', why, next.batch));
  const way = stepPast(run, next, why) ?? halt(night, `The run cannot move. ${why}`);
  await way.catch((error: unknown) => {
    if (!(error instanceof ElvesError)) throw error;
    halt(night, `The run cannot move. ${why}\n${error.message}`);
  });
}
