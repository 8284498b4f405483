// Submodules, whose commits live in repositories of their own.
import fs from 'node:fs';
import path from 'node:path';
import { MINUTE } from './clock';
import { git, resolveCommit, slowGit, splitNul, tryGit } from './git';

const GITLINK = '160000';

interface Moved {
  folder: string;
  before: string;
  after: string;
}

/** Those that point at another commit in `to` than in `from`, and are checked out here. */
export function findMovedSubmodules(root: string, from: string, to: string): Moved[] {
  if (!fs.existsSync(path.join(root, '.gitmodules'))) return [];
  const fields = splitNul(git(root, ['diff-tree', '-r', '-z', '--no-renames', '--ignore-submodules=none', from, to]));
  return fields.flatMap((field, i) => {
    const [, mode, before = '', after = ''] = field.split(' ');
    const folder = fields[i + 1] ?? '';
    return i % 2 === 0 && mode === GITLINK && fs.existsSync(path.join(root, folder, '.git'))
      ? { folder, before, after }
      : [];
  });
}

/**
 * Git moves a submodule's pointer and not its files, and the next commit would move the pointer back. `source` is a
 * worktree whose copy of the submodule has the commit. Both commits get a ref, since no branch need hold them.
 */
export async function followSubmodules(root: string, from: string, to: string, source?: string): Promise<void> {
  for (const { folder, before, after } of findMovedSubmodules(root, from, to)) {
    const inner = path.join(root, folder);
    if (resolveCommit(inner, 'HEAD') !== before) continue;
    const hasSource = source && fs.existsSync(path.join(source, folder, '.git'));
    const fetch = ['fetch', '--quiet', '--no-tags', ...(hasSource ? ['--', path.join(source, folder), after] : [])];
    if (!resolveCommit(inner, after)) await slowGit(inner, fetch, { timeoutMs: 5 * MINUTE });
    for (const commit of [before, after])
      tryGit(inner, ['update-ref', `refs/elves/kept-${commit.slice(0, 8)}`, commit]);
    // Git refuses where this would overwrite an edit.
    await slowGit(inner, ['checkout', '--quiet', '--detach', after]);
  }
}

export const isOnSomeRemote = (repository: string, commit: string): boolean =>
  tryGit(repository, ['rev-list', '-1', commit, '--not', '--remotes', '--tags']) === '';
