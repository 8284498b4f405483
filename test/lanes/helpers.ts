import path from 'node:path';
import { contract, proveWork, session } from '../helpers/night';
import { ok } from '../helpers/repo';

/** A plan whose batches need nothing of each other. Each is a name, or a name and more of its text. */
export const independentPlan = (...batches) =>
  `# Plan: Numbers\n\n${batches
    .map((batch) => [batch].flat())
    .map(([name, more = ''], i) => `## Batch ${i + 1}: ${name}\n\n**Depends on:** none\n\n- [ ] Add ${name}\n${more}\n`)
    .join('\n')}`;

export const startLane = async (dir, id) => (await ok(dir, ['batch', 'start', String(id), '--worktree'])).worktree;

export const agree = (lane, changes = {}) =>
  ok(lane, ['batch', 'contract', '--file', '-'], { input: { ...contract, ...changes } });

export async function proveLane(lane, files, changes = {}) {
  await agree(lane, changes);
  await proveWork(lane, files);
  return ok(lane, ['batch', 'complete']);
}

export const statuses = (dir) => session(dir).batches.map(({ status }) => status);

export const AGENT = `exec node ${JSON.stringify(path.join(import.meta.dirname, 'agent'))}`;
