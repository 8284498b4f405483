import path from 'node:path';
import { type HookPayload, projectFolder } from '../hosts/payload';
import type { Action } from '../hosts/tools';
import { type ActiveRun, findActiveRun } from './active-run';

const FOLDER_ENTERED = /(?:\bcd|\bpushd|\s-C) +(?:"([^"$]{1,500})"|'([^']{1,500})'|([^\s;&|)$]{1,500}))/g;
const MAX_PLACES = 20;

function placesNamed(action: Action): string[] {
  if (action.kind === 'edit') return action.files;
  if (action.kind !== 'shell') return [];
  return [...action.command.matchAll(FOLDER_ENTERED)].map((match) => match[1] ?? match[2] ?? match[3] ?? '');
}

/** The run at the payload's folder. An agent that has wandered out is still held to the run that it came from or reaches into. */
export function findNearbyRun({ cwd }: HookPayload, action: Action): ActiveRun | undefined {
  const places = [cwd, projectFolder() ?? cwd, ...placesNamed(action).slice(0, MAX_PLACES)];
  for (const place of new Set(places)) {
    const run = findActiveRun(path.resolve(cwd, place));
    if (run) return run;
  }
  return undefined;
}
