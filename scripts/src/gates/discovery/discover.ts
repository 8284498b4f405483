// Discovery, remembered: `next` asks every time, and the parsers load only when a file that matters has changed.
import fs from 'node:fs';
import path from 'node:path';
import { cacheOf } from '../../system/cache';
import { statePath } from '../../system/layout';
import { isUnchanged, openTree, type Seen } from './tree';
import type { FoundGate } from './types';

export async function discoverGates(root: string, project = '.'): Promise<FoundGate[]> {
  const cache = cacheOf<{ seen: Seen[]; seenAbove: Seen[]; gates: FoundGate[] }>(root, 'found-gates');
  const [folder, key] = [path.join(root, project), `${process.platform} ${project}`];
  const known = cache.get(key);
  if (known && isUnchanged(folder, known.seen) && isUnchanged(root, known.seenAbove)) return known.gates;
  const { findGates } = await import('./find');
  const { top, seen } = openTree(folder);
  const above = openTree(root);
  const gates = findGates(top, above.top, project);
  // Merely listing the gates leaves nothing in a project that Elves has not worked in.
  if (fs.existsSync(statePath(root))) cache.set(key, { seen: seen(), seenAbove: above.seen(), gates });
  return gates;
}
