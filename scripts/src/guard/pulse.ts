// Settings can look right while a host skips the hooks without a word. So when the agent is about to run a command
// that checks them, the guard leaves a mark for that command to find.
import fs from 'node:fs';
import type { HookPayload } from '../hosts/payload';
import { nowIso } from '../system/clock';
import { findRoot, readState, statePath, writableStatePath } from '../system/layout';

export interface Pulse {
  at: string;
  sessionId?: string;
}

const FILE = 'hook-pulse.json';
const CHECKS_HOOKS = /elves\}?["']? +(?:doctor|preflight|start)\b|scripts\/preflight\b/i;

export function leavePulse(command: string, { cwd, sessionId }: HookPayload): void {
  const root = CHECKS_HOOKS.test(command) && findRoot(cwd);
  try {
    if (root) fs.writeFileSync(writableStatePath(root, FILE), JSON.stringify({ at: nowIso(), sessionId }));
  } catch {
    // The command has still to be judged.
  }
}

export const lastPulse = (root: string): Pulse | undefined => readState(statePath(root, FILE));
