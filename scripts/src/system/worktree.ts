// The state of the working files, read without touching the person's index.
import fs from 'node:fs';
import path from 'node:path';
import { type GitOptions, git, readCurrentBranch, splitNul } from './git';
import { realRepoPath, writableStatePath } from './layout';

export interface WorktreeStatus {
  /** Undefined before the first commit. */
  head?: string;
  /** Undefined when HEAD is detached. */
  branch?: string;
  /** Every path that differs from HEAD, untracked ones included. */
  changed: string[];
  untracked: string[];
  conflicts: string[];
  /** Taken out of the index and now ignored, though still on disk. They are not in `changed`. */
  disowned: string[];
  /** Repositories inside this one whose files no commit here would hold: new ones, and submodules with edits. */
  inner: string[];
}

const FIELDS_BEFORE_PATH: Record<string, number> = { '1': 8, u: 10, '?': 1 };

// An uncommitted copy of Elves, and what a host keeps beside it, are no part of the project.
const HOST_FILES = /^\.(claude|agents|codex)\/(skills\/elves(\/|$)|worktrees\/|settings\.local\.json$|hooks\.json$)/;

const EDITED_SUBMODULE = /^S.M/;

/** False too for what is now a plain folder, or lies beyond a link: git holds neither as that path. */
function isFileIn(root: string, file: string): boolean {
  const full = path.join(root, file);
  try {
    const folder = path.dirname(full);
    const isLinked =
      folder !== root &&
      path.relative(fs.realpathSync.native(root), fs.realpathSync.native(folder)).toLowerCase() !==
        path.relative(root, folder).toLowerCase();
    return !isLinked && (!fs.lstatSync(full).isDirectory() || fs.existsSync(path.join(full, '.git')));
  } catch {
    return false;
  }
}

export function readWorktreeStatus(root: string): WorktreeStatus {
  const flags = ['--porcelain=v2', '-z', '--branch', '--no-ahead-behind', '--no-renames', '--untracked-files=all'];
  const status: WorktreeStatus = { changed: [], untracked: [], conflicts: [], disowned: [], inner: [] };
  const unstaged = new Set<string>();
  for (const entry of splitNul(git(root, ['status', ...flags]))) {
    const fields = entry.split(' ');
    const [kind = '', key, value] = fields;
    if (kind === '#') {
      if (key === 'branch.oid' && value !== '(initial)') status.head = value;
      if (key === 'branch.head' && value !== '(detached)') status.branch = value;
      continue;
    }
    const file = fields.slice(FIELDS_BEFORE_PATH[kind]).join(' ');
    if (kind === '?' && HOST_FILES.test(file)) continue;
    status.changed.push(file);
    if (kind === '?') status.untracked.push(file);
    if (kind === 'u') status.conflicts.push(file);
    if (kind === '?' ? file.endsWith('/') : EDITED_SUBMODULE.test(value ?? '')) status.inner.push(file);
    if (kind === '?') unstaged.delete(file);
    else if (key === 'D.' && isFileIn(root, file)) unstaged.add(file);
  }
  return { ...status, changed: status.changed.filter((file) => !unstaged.has(file)), disowned: [...unstaged] };
}

/** The folder of this worktree's own HEAD and index. In a linked worktree `.git` is a file that names it. */
export function gitFolder(root: string): string {
  const dotGit = path.join(root, '.git');
  if (fs.statSync(dotGit).isDirectory()) return dotGit;
  return path.resolve(
    root,
    fs
      .readFileSync(dotGit, 'utf8')
      .replace(/^gitdir: /, '')
      .trim(),
  );
}

/** The folder that all worktrees of a repository share. */
export function commonGitFolder(root: string): string {
  const pointer = path.join(gitFolder(root), 'commondir');
  return path.resolve(gitFolder(root), fs.existsSync(pointer) ? fs.readFileSync(pointer, 'utf8').trim() : '');
}

export const isMerging = (root: string): boolean => fs.existsSync(path.join(gitFolder(root), 'MERGE_HEAD'));

let scratchIndexes = 0;

/** Lends `work` an index of its own: a copy of the real one, whose file times spare git from reading every file. */
export function withScratchIndex<T>(
  root: string,
  work: (options: { env: NodeJS.ProcessEnv }) => T,
  from: 'real' | 'empty' = 'real',
): T {
  const real = path.join(gitFolder(root), 'index');
  const scratch = writableStatePath(root, 'cache', `index-${process.pid}-${scratchIndexes++}`);
  const stat = from === 'real' && fs.statSync(real, { throwIfNoEntry: false });
  try {
    if (stat) {
      fs.copyFileSync(real, scratch);
      // Git trusts a file's time only when it is older than the index, so the copy must not look newer.
      fs.utimesSync(scratch, stat.atime, Math.floor(stat.mtimeMs / 1000));
    }
    return work({ env: { GIT_INDEX_FILE: scratch } });
  } finally {
    fs.rmSync(scratch, { force: true });
  }
}

/** Options that hand git a list of exact paths, however long or oddly named. Pass `PATHS_FROM_INPUT` with them. */
export const pathsAsInput = (paths: string[]): { input: string } => ({
  input: paths.map((file) => `:(literal)${file}\0`).join(''),
});
export const PATHS_FROM_INPUT = ['--pathspec-from-file=-', '--pathspec-file-nul'];

/** The old names of files whose letter case has changed. A Mac still finds a file by its old name, and git would keep both. */
function findOldSpellings(root: string, paths: string[]): string[] {
  const names = new Set(paths);
  const lowered = paths.map((file) => file.toLowerCase());
  if (new Set(lowered).size === names.size) return [];
  return paths.filter((file, i) => {
    const onDisk = realRepoPath(root, path.join(root, file));
    return onDisk !== file && onDisk.toLowerCase() === lowered[i] && names.has(onDisk);
  });
}

/** Makes the index hold these files as they are now, deleted or ignored ones too. */
export function stagePaths(root: string, paths: string[], options: GitOptions = {}): void {
  // A folder in git's list of changes is another repository inside this one, which is not ours to record.
  const own = paths.filter((file) => !file.endsWith('/'));
  const update = (flags: string[], files: string[]): void => {
    if (files.length > 0)
      git(root, ['update-index', ...flags, '-z', '--stdin'], { ...options, input: `${files.join('\0')}\0` });
  };
  const displaced = new Set([
    ...own.filter((file) => fs.existsSync(path.join(root, file)) && !isFileIn(root, file)),
    ...findOldSpellings(root, own),
  ]);
  update(['--force-remove'], [...displaced]);
  update(
    ['--add', '--remove', '--replace'],
    own.filter((file) => !displaced.has(file)),
  );
}

export function unstagePaths(root: string, paths: string[], options: GitOptions = {}): void {
  git(root, ['reset', '--quiet', ...PATHS_FROM_INPUT], { ...options, ...pathsAsInput(paths) });
}

/** `snapshot`, in a scratch index that holds the tree afterwards. */
export function snapshotInto(root: string, index: GitOptions, paths: string[], asCommitted: string[]): string {
  if (asCommitted.length > 0) unstagePaths(root, asCommitted, index);
  stagePaths(root, paths, index);
  return git(root, ['write-tree'], index);
}

/** A tree of the working files. Of the paths that differ from HEAD it takes `paths`, and not `asCommitted`; the rest stay as in the index. */
export function snapshot(root: string, paths: string[], asCommitted: string[] = []): string {
  return withScratchIndex(root, (index) => snapshotInto(root, index, paths, asCommitted));
}

/** The branch that is checked out, read from HEAD itself where it can be, since starting git takes longer. */
export function checkedOutBranch(root: string): string | undefined {
  const branch = /^ref: refs\/heads\/(.+)/.exec(fs.readFileSync(path.join(gitFolder(root), 'HEAD'), 'utf8'))?.[1];
  // A repository that keeps its refs in a reftable has this stand-in.
  return branch === '.invalid' ? readCurrentBranch(root) : branch;
}
