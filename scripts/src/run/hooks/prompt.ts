import type { ActiveRun } from '../../guard/active-run';
import { hookMessage, howToCall } from './message';
import { readStanding } from './standing';

/** Someone who opens a second session to look around is not told to go on with the run. */
export function promptReminder(active: ActiveRun, hostSession?: string): string | undefined {
  const { session, owner } = readStanding(active, hostSession);
  if (owner === 'another') return undefined;
  return `${hookMessage(session?.state === 'paused' ? 'Prompt during a pause' : 'Prompt')} ${howToCall()}`;
}
