// How often the stop hook has held the agent with nothing to show for it.

/** Below Claude Code's own limit of eight, which ends a session without telling the hook. */
export const MAX_HOLDS = 5;
const STATES_REMEMBERED = 50;

export interface Holds {
  /** The states in which the agent has tried to stop. Going back to one is no progress. */
  seen: string[];
  count: number;
}

export type Ruling = 'hold' | 'give-up' | 'let-go';

/** It gives up once, which is when the person is told, and from then lets go until there is progress. */
export function ruleOnStop(state: string, before: Holds = { seen: [], count: 0 }): { ruling: Ruling; holds: Holds } {
  const holds = before.seen.includes(state)
    ? { seen: before.seen, count: before.count + 1 }
    : { seen: [...before.seen, state].slice(-STATES_REMEMBERED), count: 1 };
  return { holds, ruling: holds.count <= MAX_HOLDS ? 'hold' : holds.count === MAX_HOLDS + 1 ? 'give-up' : 'let-go' };
}
