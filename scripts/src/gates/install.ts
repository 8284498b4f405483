import path from 'node:path';
import type { Install } from './discovery/installs';
import { openTree } from './discovery/tree';

/** The commands, run from the root, that install the project's dependencies without changing its lock files. */
export async function installCommands(root: string, project = '.'): Promise<Install[]> {
  const { findInstalls } = await import('./discovery/installs');
  return findInstalls(openTree(path.join(root, project)).top, project);
}
