// The host session that drives the run. The stop hook holds that one and no other.
import fs from 'node:fs';
import { readState, statePath, writableStatePath } from '../../system/layout';
import { writeJson } from '../../system/text';

const OWNER_FILE = 'owner.json';

/** One host can run inside the other, and then both ids are set. */
const hostSessions = (): string[] =>
  [process.env.CLAUDE_CODE_SESSION_ID, process.env.CODEX_SESSION_ID].filter((id): id is string => Boolean(id));

/** A call from a plain terminal names no session, and leaves the owner of that run as it was. */
export function claimRun(home: string, runId: string): void {
  // Where the skill tells the agent to put its own files.
  fs.mkdirSync(writableStatePath(home, 'drafts'), { recursive: true });
  const sessions = hostSessions();
  if (sessions.length > 0) writeJson(writableStatePath(home, OWNER_FILE), { run: runId, sessions });
}

export const releaseRun = (home: string): void => fs.rmSync(statePath(home, OWNER_FILE), { force: true });

export function ownersOf(home: string, runId: string): string[] {
  const owner = readState<{ run: string; sessions: string[] }>(statePath(home, OWNER_FILE));
  return owner?.run === runId ? owner.sessions : [];
}
