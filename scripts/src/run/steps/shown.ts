// What the agent has been told already, so that it is told each thing once.
import fs from 'node:fs';
import { readState, statePath, writableStatePath } from '../../system/layout';
import type { StepName } from './catalog';

const FILE = 'last-step.json';

interface Shown {
  reader: string;
  guides: StepName[];
  details: string[];
}

/** Another host session, or another turn under the supervisor, is an agent that has read nothing. */
const READER_VARIABLES = ['CLAUDE_CODE_SESSION_ID', 'CODEX_SESSION_ID', 'ELVES_ROLE', 'ELVES_BATCH', 'ELVES_CONTENT'];

/** Records that a step is being shown, and returns what had been shown before. */
export function markShown(root: string, runId: string, step: StepName, details: string[]): Omit<Shown, 'reader'> {
  const file = writableStatePath(root, FILE);
  const reader = [runId, ...READER_VARIABLES.map((name) => process.env[name])].join();
  const stored = readState<Shown>(file);
  const before = stored?.reader === reader ? stored : { guides: [], details: [] };
  fs.writeFileSync(file, JSON.stringify({ reader, guides: [...new Set([...before.guides, step])], details }));
  return before;
}

/** After a compaction or a resume. */
export const forgetShown = (root: string): void => fs.writeFileSync(writableStatePath(root, FILE), '{}');

/** When a command last acted on the run, in milliseconds. */
export const lastActivity = (root: string): number | undefined =>
  fs.statSync(statePath(root, FILE), { throwIfNoEntry: false })?.mtimeMs;
