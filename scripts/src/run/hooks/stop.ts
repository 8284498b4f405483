import type { ActiveRun } from '../../guard/active-run';
import type { HookPayload } from '../../hosts/payload';
import type { Session } from '../../schemas/session';
import { hashWorkingContent } from '../../system/content';
import { shortId } from '../../system/hash';
import { readState, writableStatePath } from '../../system/layout';
import { skillPath } from '../../system/skill';
import { writeJson } from '../../system/text';
import { checkedOutBranch } from '../../system/worktree';
import { notifyPerson } from '../publish/notify';
import { bookkeepingOf } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { noRun, type Run, runOf, updateSession } from '../session/store';
import { isRestingStep } from '../steps/machine';
import { findNext, printNext } from '../steps/next';
import { isWorker } from '../steps/role';
import { type Holds, MAX_HOLDS, ruleOnStop } from './holds';
import { hookMessage, howToCall } from './message';
import { readStanding } from './standing';

/** Notes are left out: an agent that is stuck can write them all night. */
const milestonesOf = ({ session_id, batches, interludes, events }: Session): unknown[] => [
  session_id,
  batches.map(({ status, reviews }) => [status, reviews.length]),
  interludes.length,
  events.filter(({ kind }) => kind === 'resume').length,
];

const isOnBranch = ({ home, session }: Run): boolean => checkedOutBranch(home) === session.branch;

async function workLeft(run: Run): Promise<{ step: string; text: string; content?: string } | undefined> {
  if (!isOnBranch(run)) return { step: 'switch', text: noRun(run.home).message };
  const next = await findNext(run);
  if (isRestingStep(next.step) || next.turn_over) return undefined;
  return {
    step: next.step,
    text: printNext(next),
    content: hashWorkingContent(run.root, bookkeepingOf(run.root, run.session)),
  };
}

async function reportStall(run: Run, step: string): Promise<void> {
  const text = `The agent ended its turn at the step "${step}", after ${MAX_HOLDS} reminders that brought no progress`;
  if (isOnBranch(run)) await updateSession(run, (session) => addEvent(session, 'stalled', text));
  await notifyPerson(run, `Elves stalled: ${run.session.title}`, `${text}. Take the run up with: elves resume`);
}

/** Why the agent may not end its turn yet, if it may not. */
export async function reasonToGoOn(active: ActiveRun, payload: HookPayload): Promise<string | undefined> {
  const { session, owner, isDamaged } = readStanding(active, payload.sessionId);
  if (!session || isDamaged || owner !== 'this' || payload.hasBackgroundWork || session.state === 'paused')
    return undefined;
  const run = await runOf(active.root, session);
  const work = await workLeft(run);
  if (!work) return undefined;
  // Two installs both fire, so each keeps a count of its own.
  const file = writableStatePath(run.root, `holds-${shortId(skillPath())}.json`);
  const state = shortId(JSON.stringify([payload.sessionId, work.step, work.content, milestonesOf(session)]));
  const { ruling, holds } = ruleOnStop(state, readState<Holds>(file));
  writeJson(file, holds);
  // The supervisor starts another agent, so a worker's stall is not yet the person's concern.
  if (ruling === 'give-up' && !isWorker()) await reportStall(run, work.step);
  return ruling === 'hold' ? `${hookMessage('Stop')} ${howToCall()}\n\n${work.text}` : undefined;
}
