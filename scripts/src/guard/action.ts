import fs from 'node:fs';
import path from 'node:path';
import type { Action } from '../hosts/tools';
import { nowIso } from '../system/clock';
import { writableStatePath } from '../system/layout';
import { redact } from '../system/redact';
import { oneLine, shorten } from '../system/strings';
import type { ActiveRun } from './active-run';
import { judgeCommand } from './command';
import { type Denial, denialOf } from './denial';
import { recordTouched } from './places';
import { witnessCommit } from './witness';

const READ_LENGTH = 4000;
const RECORDED_LENGTH = 300;

function judgeAction(action: Action, run: ActiveRun, cwd: string): Denial | undefined {
  const context = { ...run, cwd };
  switch (action.kind) {
    case 'shell':
      return judgeCommand(action.command, context);
    case 'merge':
      return denialOf('pr-merge');
    case 'question':
      return run.attended ? undefined : denialOf('question');
    case 'edit': {
      if (process.env.ELVES_ROLE === 'reviewer') return denialOf('read-only');
      const kind = action.files.map((file) => recordTouched(path.resolve(cwd, file), context)).find(Boolean);
      return kind && denialOf(kind);
    }
  }
}

function record({ kind }: Denial, action: Action, tool: string, home: string): void {
  const asked =
    action.kind === 'shell' ? action.command : [tool, ...(action.kind === 'edit' ? action.files : [])].join(' ');
  const command = shorten(oneLine(redact(asked.slice(0, READ_LENGTH))), RECORDED_LENGTH);
  try {
    fs.appendFileSync(writableStatePath(home, 'denials.jsonl'), `${JSON.stringify({ at: nowIso(), kind, command })}\n`);
  } catch {
    // A full or read-only disk loses the record; the denial must still stand.
  }
}

/** What to tell the agent, if the action is denied. The denial is recorded for the morning. */
export function refuseAction(action: Action, run: ActiveRun, call: { cwd: string; tool: string }): string | undefined {
  const denial = judgeAction(action, run, call.cwd);
  if (!denial && action.kind === 'shell') witnessCommit(action.command, run.root);
  if (!denial) return undefined;
  record(denial, action, call.tool, run.home);
  return `Elves stopped this call, and none of it ran. ${denial.harm}\n→ ${denial.alternative}\n`;
}
