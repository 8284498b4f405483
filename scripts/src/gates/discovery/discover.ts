import path from 'node:path';
import { readState } from '../../system/layout';
import type { Gate } from '../types';

export async function discoverGates(root: string): Promise<Omit<Gate, 'timeout_seconds'>[]> {
  const scripts = readState<{ scripts?: Record<string, string> }>(path.join(root, 'package.json'))?.scripts ?? {};
  return (['lint', 'typecheck', 'build', 'test'] as const)
    .filter((kind) => scripts[kind])
    .map((kind) => ({ name: kind, kind, command: `npm run ${kind}`, source: `package.json: scripts.${kind}` }));
}
