// What is left to an agent that `elves run` started. The supervisor says so in the agent's environment.
import { refusal } from '../../system/errors';
import type { Step, StepName } from './machine';

export interface Turn {
  role: 'worker' | 'reviewer';
  /** The agent's name, for the record. */
  agent: string;
  /** The batch that it was started for; null for work between batches. */
  batch: number | null;
  /** The content id when it was started. */
  content: string;
  /** A custom command may be a script that does every step. It is let, and the record says who reviewed. */
  mayDoAll: boolean;
  /** It has a reviewer's rights, and writes a plan. */
  isPlanner?: boolean;
}

const SUPERVISOR_STEPS: StepName[] = [
  'start-batch',
  'review',
  'judge',
  'wait',
  'ready',
  'finish',
  'join',
  'lanes',
  'lane-done',
  'paused',
  'stopped',
];

export const turnVariables = ({ role, agent, batch, content, mayDoAll, isPlanner }: Turn): NodeJS.ProcessEnv => ({
  ELVES_ROLE: isPlanner ? 'planner' : role,
  ELVES_AGENT: agent,
  ELVES_BATCH: String(batch ?? ''),
  ELVES_CONTENT: content,
  ELVES_MAY_DO_ALL: mayDoAll ? '1' : '',
});

function thisTurn(): Turn | undefined {
  const { ELVES_ROLE: role, ELVES_AGENT: agent, ELVES_BATCH: batch, ELVES_CONTENT: content = '' } = process.env;
  if (role !== 'worker' && role !== 'reviewer') return undefined;
  const mayDoAll = Boolean(process.env.ELVES_MAY_DO_ALL);
  return { role, agent: agent || 'the agent', batch: Number(batch) || null, content, mayDoAll };
}

export const isWorker = (): boolean => thisTurn()?.role === 'worker';

/** Whether this process is a worker's, and the step is somebody else's. */
export function endsTurn({ step, batch }: Step): boolean {
  const turn = thisTurn();
  if (turn?.role !== 'worker') return false;
  return SUPERVISOR_STEPS.includes(step) || (turn.content !== '' && batch !== turn.batch);
}

/** Refuses an agent of the supervisor's something that is not its to do. */
export function leaveToSupervisor(what: string): void {
  if (thisTurn()?.mayDoAll === false)
    throw refusal('That is not for this turn', [
      { id: 'role', message: `the supervisor sees to ${what}`, fix: 'elves next' },
    ]);
}

/** An agent that could resume would undo a hard stop: it would open a new pull request for each one that is closed. */
export function leaveToPerson(what: string): void {
  if (thisTurn())
    throw refusal('That is not for this turn', [
      { id: 'role', message: `only the person may ${what}`, fix: 'end your turn' },
    ]);
}

/** Who gives a review or verdicts on this content, in a turn. An agent that has changed it is its author. */
export function turnReader(content: string): { by: string; independent: boolean } | undefined {
  const turn = thisTurn();
  if (!turn) return undefined;
  if (turn.role === 'reviewer' && [content, ''].includes(turn.content))
    return { by: separateReader(turn.agent), independent: true };
  leaveToSupervisor('review and judging, by an agent that did not write the work');
  return { by: `${turn.agent}, of its own work`, independent: false };
}

export const separateReader = (agent: string): string => `${agent}, in a separate invocation`;
