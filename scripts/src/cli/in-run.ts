// What the commands of a run share: their common flags, and ending with the next step.

import { hasBrief } from '../run/requirements/briefed';
import type { Run } from '../run/session/store';
import { findNextAfterCommand, printNext } from '../run/steps/next';
import { forgetShown } from '../run/steps/shown';
import type { Outcome } from './command';
import { invocation } from './invocation';

export const WAIT = {
  type: 'number',
  describe: 'Seconds to wait for the gates before answering "call again" (exit 4); 90 unless on a terminal',
} as const;
export const WHY = { type: 'string', required: true, describe: 'The reason, for the record' } as const;
export const BATCH_ID = { type: 'string', describe: "The batch's id or label; the current one if unset" } as const;
export const CRITERION_ID = {
  type: 'string',
  required: true,
  describe: "The criterion's id, such as P2 or V1",
} as const;
export const FILE = {
  type: 'string',
  required: true,
  describe: 'A JSON or YAML file, or - for standard input',
} as const;
export const BY = { type: 'string', describe: 'Who gave it, such as "subagent"; "the agent" if unset' } as const;
export const UNTIL = { type: 'string', describe: 'The deadline: 07:30, 8h or an ISO time' } as const;
export const CHECKPOINT = {
  type: 'words',
  describe: 'A time at which to push and notify, and go on; may be repeated',
} as const;
export const LOCAL = { type: 'boolean', describe: 'No pull request' } as const;

export const lines = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join('\n');

export async function keepBriefCurrent(run: Run): Promise<void> {
  if (hasBrief(run.root, 'review')) await (await import('../run/review/ask')).refreshBrief(run);
}

export async function withNext(run: Run, outcome: Outcome): Promise<Outcome> {
  await keepBriefCurrent(run);
  // Whoever takes a run up may know nothing of it.
  if (invocation.name === 'resume' || invocation.name === 'revise') forgetShown(run.root);
  const next = await findNextAfterCommand(run, Boolean(outcome.code));
  return {
    ...outcome,
    data: { ...outcome.data, next },
    text: `${outcome.text}\n\n${printNext(next, invocation.name)}`,
  };
}
