import path from 'node:path';
import { type HookPayload, projectFolder } from '../hosts/payload';
import type { Action } from '../hosts/tools';
import { readState, statePath } from '../system/layout';
import { type ActiveRun, findActiveRun } from './active-run';

const FOLDER_ENTERED = /(?:\bcd|\bpushd|\s-C) +(?:"([^"$]{1,500})"|'([^']{1,500})'|([^\s;&|)$]{1,500}))/g;
const MAX_PLACES = 20;

function placesNamed(action: Action): string[] {
  if (action.kind === 'edit') return action.files;
  if (action.kind !== 'shell') return [];
  return [...action.command.matchAll(FOLDER_ENTERED)].map((match) => match[1] ?? match[2] ?? match[3] ?? '');
}

/** A host may start its hooks where the session began. That folder's run counts only if it is this session's own. */
function runOwnedBy(sessionId?: string): ActiveRun | undefined {
  const run = sessionId ? findActiveRun('.') : undefined;
  const owners = run && readState<{ sessions?: unknown[] }>(statePath(run.home, 'owner.json'))?.sessions;
  return owners?.includes(sessionId) ? run : undefined;
}

/** The run at the payload's folder. An agent that has wandered out is still held to the run that it came from or reaches into. */
export function findNearbyRun({ cwd, sessionId }: HookPayload, action: Action): ActiveRun | undefined {
  const places = [cwd, projectFolder() ?? cwd, ...placesNamed(action).slice(0, MAX_PLACES)];
  for (const place of new Set(places)) {
    const run = findActiveRun(path.resolve(cwd, place));
    if (run) return run;
  }
  return runOwnedBy(sessionId);
}
