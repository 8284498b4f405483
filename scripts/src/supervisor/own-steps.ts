// The steps that need no judgement, which the supervisor takes itself; and its ways on when no agent makes progress.

import { completeBatch } from '../run/batch/complete';
import { startableBatches } from '../run/batch/select';
import { startBatch } from '../run/batch/start';
import { blockBatch } from '../run/batch/ways-on';
import { finishRun } from '../run/finish';
import { finishEntropyCheck, settleScoutItem } from '../run/interludes';
import { joinBatch } from '../run/lanes/join';
import type { Next } from '../run/next';
import { reachCheckpoint } from '../run/pause';
import { checkReady } from '../run/ready';
import { openScoutItems } from '../run/scout-items';
import type { StepName } from '../run/step';
import { addEvent, type Run, updateSession } from '../run/store';
import { ElvesError } from '../system/errors';
import { halt, type Night } from './night';

export const TO_THE_END = { wait: Number.POSITIVE_INFINITY };

const NOT_READY = /--not-ready "(.+)"/;

export const OWN_STEPS: Partial<Record<StepName, (run: Run, next: Next) => Promise<unknown>>> = {
  'start-batch': (run, { batch }) => startBatch(run, { id: String(batch), ...TO_THE_END }),
  complete: (run) => completeBatch(run),
  join: (run, { batch }) => joinBatch(run, { id: String(batch), ...TO_THE_END }),
  block: (run) => blockBatch(run, undefined, 'Its reviews went round too many times to settle'),
  checkpoint: reachCheckpoint,
  ready: (run) => checkReady(run, TO_THE_END),
  finish: (run, { command }) => finishRun(run.root, { ...TO_THE_END, notReady: NOT_READY.exec(command)?.[1] }),
};

/** Undefined where only the person can help. */
function wayPast(run: Run, { step, batch }: Next, why: string): Promise<unknown> | undefined {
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
  const way = wayPast(run, next, why) ?? halt(night, `The run cannot move. ${why}`);
  await way.catch((error: unknown) => {
    if (!(error instanceof ElvesError)) throw error;
    halt(night, `The run cannot move. ${why}\n${error.message}`);
  });
}
