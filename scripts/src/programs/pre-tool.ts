// The host runs this before every tool call. Exit 2 with text on standard error is the one answer that blocks on both hosts.
import fs from 'node:fs';
import path from 'node:path';
import { findNearbyRun } from '../guard/nearby-run';
import { leavePulse } from '../guard/pulse';
import { withBundle } from '../guard/quick-load';
import { couldMatter } from '../guard/triggers';
import { type HookPayload, readPayload } from '../hosts/payload';
import { actionOf } from '../hosts/tools';

function refusalOf(payload: HookPayload): string | undefined {
  const action = actionOf(payload);
  if (action?.kind === 'shell') leavePulse(action.command, payload);
  if (!action || (action.kind === 'shell' && !couldMatter(action.command))) return undefined;
  const run = findNearbyRun(payload, action);
  if (!run) return undefined;
  const bundle = path.join(__dirname, 'guard.cjs');
  return withBundle(bundle, run.home, (guard: typeof import('./guard')) => guard.refuseAction(action, run, payload));
}

try {
  const payload = readPayload();
  const refusal = payload && refusalOf(payload);
  if (refusal) {
    process.exitCode = 2;
    fs.writeSync(2, refusal);
  }
} catch (error) {
  // A fault of ours must not stop every tool call for the rest of the night.
  fs.writeSync(2, `The Elves guard failed, and let the call through: ${error}\n`);
}
