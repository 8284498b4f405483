// The host runs this before every tool call. Exit 2 with text on standard error is the one answer that blocks on both hosts.
import fs from 'node:fs';
import path from 'node:path';
import { findNearbyRun } from '../guard/nearby-run';
import { leavePulse } from '../guard/pulse';
import { couldMatter } from '../guard/triggers';
import { type HookPayload, readPayload } from '../hosts/payload';
import { actionOf } from '../hosts/tools';

/** Few commands need git, and the module that starts it is slow to load. */
const lazyRequire = (id: string): unknown =>
  id.endsWith('child_process') ? new Proxy({}, { get: (_target, key) => require(id)[key] }) : require(id);

function refusalOf(payload: HookPayload): string | undefined {
  const action = actionOf(payload);
  if (action?.kind === 'shell') leavePulse(action.command, payload);
  if (!action || (action.kind === 'shell' && !couldMatter(action.command))) return undefined;
  const run = findNearbyRun(payload, action);
  if (!run) return undefined;
  const { loadBundle } = require(path.join(__dirname, '../bundle.cjs'));
  const guard: { exports: typeof import('./guard'); remember(): void } = loadBundle('guard', action.kind, lazyRequire);
  const refusal = guard.exports.refuseAction(action, run, payload);
  guard.remember();
  return refusal;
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
