// An agent's turn: the invocation, what it cost, and what its end means for the night.
import os from 'node:os';
import type { Failure, Role } from '../hosts/headless';
import { hashPresentContent } from '../run/session/bookkeeping';
import { addEvent } from '../run/session/events';
import { type Run, updateSession } from '../run/session/store';
import { formatDuration, SECOND } from '../system/clock';
import { EXIT } from '../system/errors';
import { repoPath } from '../system/layout';
import { redact } from '../system/redact';
import { oneLine, shorten } from '../system/strings';
import { capReached } from './caps';
import { noticePersonsWork, whileWriting } from './idle';
import { type Invoked, invoke } from './invoke';
import { halt, type Night } from './night';
import { reopen } from './reopen';
import { recordSpend } from './spend';
import { NO_USAGE } from './transcript';
import { holdAgent, liftHold } from './waits';

/** A shell's codes for a command that may not be run, and for one that is not there. */
const UNSTARTABLE = [126, 127];

/** No other try would end differently. */
const FOR_THE_PERSON: Failure['kind'][] = ['credentials', 'credit', 'model'];

export interface Attempt {
  /** False where the agent never had its chance, as at a usage limit. */
  counts: boolean;
  /** What went wrong, for the record and for the next agent. */
  setback?: string;
}

export interface TurnEnd extends Attempt {
  /** The run afterwards, unless the agent finished it. */
  run?: Run;
  message: string;
}

const FAILURES: Record<Failure['kind'], string> = {
  limit: 'reached a usage limit',
  overload: 'found its service overloaded or out of reach',
  credentials: 'was refused its credentials',
  credit: 'has no credit left',
  model: 'does not have that model',
  overflow: 'overflowed its context',
  budget: 'used up its budget',
  other: 'failed',
};

const excerpt = (text: string): string => shorten(oneLine(redact(text)), 240).replace(/\.$/, '');

export function whatWentWrong(night: Night, { failure, cut, code, message }: Invoked): string | undefined {
  if (failure) return `${FAILURES[failure.kind]}: ${excerpt(failure.message)}`;
  if (cut === 'silence')
    return `was silent for ${formatDuration(night.orders.silence_seconds * SECOND)}, and was ended`;
  if (cut === 'flood') return 'printed without end, and was ended';
  if (cut || code === 0) return undefined;
  const signal = Object.entries(os.constants.signals).find(([, number]) => number === code - 128)?.[0];
  if (signal) return `was killed by ${signal}`;
  const last = excerpt(message.trim().split('\n').at(-1) ?? '');
  return `ended with ${code}${last && `: ${last}`}`;
}

async function weigh(night: Night, run: Run, role: Role, batch: number | null, ended: Invoked): Promise<Attempt> {
  const agent = night.crew[role];
  const wrong = whatWentWrong(night, ended);
  const setback = wrong && `${agent.name.replace(/^the/, 'The')} ${wrong}.`;
  const { failure } = ended;
  if (failure && setback && (failure.kind === 'limit' || failure.kind === 'overload')) {
    holdAgent(night, agent, failure, setback);
    return { counts: false };
  }
  liftHold(night, agent);
  if (!setback) return { counts: ended.cut !== 'cap' };
  if (failure && FOR_THE_PERSON.includes(failure.kind)) halt(night, setback, EXIT.outside);
  if (failure?.kind === 'budget' && capReached(night, run.session)) return { counts: false };
  await updateSession(run, (session) =>
    addEvent(session, 'restart', `${setback} Its log is ${repoPath(run.home, ended.log)}`, batch),
  );
  return { counts: true, setback };
}

export async function takeTurn(
  night: Night,
  before: Run,
  { role, batch, prompt }: { role: Role; batch: number | null; prompt: string },
): Promise<TurnEnd> {
  const { worker, reviewer } = night.crew;
  const mayDoAll = !worker.host && reviewer === worker;
  const turn = { role, agent: night.crew[role].name, batch, content: hashPresentContent(before), mayDoAll };
  await recordSpend(before, batch, NO_USAGE, 1);
  // A host holds its reviewer to reading, so what changes meanwhile is the person's. A custom command may do anything.
  const mayWrite = role === 'worker' || !reviewer.host;
  const take = async (): Promise<[Invoked, Run | undefined]> => [
    await invoke(night, before, turn, prompt),
    await reopen(night, before.root),
  ];
  const [ended, run] = await (mayWrite && night.isSupervising ? whileWriting(before, take) : take());
  if (run && !mayWrite && night.isSupervising) await noticePersonsWork(run);
  const isUntouched = run?.session.revision === before.session.revision && hashPresentContent(run) === turn.content;
  // A mistyped command is not worth a blocked batch.
  if (UNSTARTABLE.includes(ended.code) && isUntouched)
    halt(night, `The agent could not be started: it ${whatWentWrong(night, ended)}.`, EXIT.outside);
  if (run) await recordSpend(run, run.lane ?? batch, ended.usage, 0);
  night.ending.signal.throwIfAborted();
  return { run, message: ended.message, ...(run ? await weigh(night, run, role, batch, ended) : { counts: true }) };
}
