import type { Install } from './discovery/installs';
import { openTree } from './discovery/tree';

/** The commands, run from the root, that install the project's dependencies without changing its lock files. */
export async function installCommands(root: string): Promise<Install[]> {
  const { findInstalls } = await import('./discovery/installs');
  return findInstalls(openTree(root).top);
}
