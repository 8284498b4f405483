// What the agent has been told already, so that it is told each thing once.
import fs from 'node:fs';
import { readState, statePath, writableStatePath } from '../../system/layout';
import type { Step, StepName } from './catalog';

const FILE = 'last-step.json';

interface Shown {
  reader: string;
  guides: StepName[];
  /** The step and the batch that the details were of. */
  place: string;
  details: string[];
}

/** Another host session, or another turn under the supervisor, is an agent that has read nothing. */
const READER_VARIABLES = ['CLAUDE_CODE_SESSION_ID', 'CODEX_SESSION_ID', 'ELVES_ROLE', 'ELVES_BATCH', 'ELVES_CONTENT'];

/** Records that a step is being shown, and returns what had been shown before. */
export function markShown(
  root: string,
  runId: string,
  { step, batch, details }: Step,
): Pick<Shown, 'guides' | 'details'> {
  const file = writableStatePath(root, FILE);
  const reader = [runId, ...READER_VARIABLES.map((name) => process.env[name])].join();
  const place = `${step} ${batch}`;
  const stored = readState<Shown>(file);
  const before = stored?.reader === reader ? stored : undefined;
  const guides = before?.guides ?? [];
  fs.writeFileSync(file, JSON.stringify({ reader, place, guides: [...new Set([...guides, step])], details }));
  return { guides, details: before?.place === place ? before.details : [] };
}

/** After a compaction or a resume. */
export const forgetShown = (root: string): void => fs.writeFileSync(writableStatePath(root, FILE), '{}');

/** When a command last acted on the run, in milliseconds. */
export const lastActivity = (root: string): number | undefined =>
  fs.statSync(statePath(root, FILE), { throwIfNoEntry: false })?.mtimeMs;
