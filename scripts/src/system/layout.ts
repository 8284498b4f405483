// Where Elves' files are. The guard loads this on every shell call, so it starts no process.
import fs from 'node:fs';
import path from 'node:path';

export const SESSION_FILE = '.elves-session.json';
export const STATE_FOLDER = '.elves';
export const LANE_FILE = 'lane.json';
export const CONSTITUTION_PATHS = ['docs/constitution.md', 'CONSTITUTION.md', '.specify/memory/constitution.md'];

/** A worktree in which one batch runs beside others. The run's session stays in `home`. */
export interface Lane {
  home: string;
  branch: string;
}

/** Git passes over a `.git` folder with no HEAD, such as an empty one that a sandbox left behind. */
const isGitEntry = (dotGit: string): boolean =>
  fs.existsSync(path.join(dotGit, 'HEAD')) || (fs.existsSync(dotGit) && fs.statSync(dotGit).isFile());

/** Beside the project, not in it: test runners and linters in the home would take a lane's files for their own. */
export const lanesFolder = (home: string): string => `${home}.lanes`;

/** The top of the git worktree that holds `from`. */
export function findRoot(from: string): string | undefined {
  for (let folder = path.resolve(from); ; folder = path.dirname(folder)) {
    if (isGitEntry(path.join(folder, '.git'))) return folder;
    if (folder === path.dirname(folder)) return undefined;
  }
}

export const statePath = (root: string, ...parts: string[]): string => path.join(root, STATE_FOLDER, ...parts);

/**
 * Settings that have Prettier pass a folder by, since it reads no .gitignore but the root's. It skips a file that
 * lacks the pragma, unless the file is JSON; so every file is declared to be JavaScript.
 */
export const PRETTIER_OFF = { requirePragma: true, overrides: [{ files: ['*', '.*'], options: { parser: 'babel' } }] };

const OFF = { enabled: false };
/** Biome reads no .gitignore unless told to, but obeys a nested configuration. */
const BIOME_OFF = { root: false, linter: OFF, formatter: OFF, assist: OFF };

/** Like `statePath`, for writing: it makes the folders, and `.elves/` ignores itself from the first. */
export function writableStatePath(root: string, ...parts: string[]): string {
  const file = statePath(root, ...parts);
  const ignore = statePath(root, '.gitignore');
  fs.mkdirSync(path.dirname(file), { recursive: true });
  if (fs.statSync(ignore, { throwIfNoEntry: false })?.size) return file;
  fs.writeFileSync(statePath(root, '.prettierrc'), JSON.stringify(PRETTIER_OFF));
  fs.writeFileSync(statePath(root, 'biome.json'), JSON.stringify(BIOME_OFF));
  fs.writeFileSync(ignore, '*\n');
  return file;
}

/** Reads a JSON file that Elves wrote for itself. Such files can be lost, so a missing or broken one is no error. */
export function readState<T>(file: string): T | undefined {
  try {
    return JSON.parse(fs.readFileSync(file, 'utf8')) as T;
  } catch {
    return undefined;
  }
}

export const laneOf = (root: string): Lane | undefined => readState<Lane>(statePath(root, LANE_FILE));

/** A path as git and the session spell it: from the root, with forward slashes. */
export const repoPath = (root: string, file: string): string =>
  path.relative(root, path.resolve(root, file)).split(path.sep).join('/');

/** A path that someone typed, as git spells it: through any linked folder, and in the letter case that it has on disk. */
export function realRepoPath(root: string, typed: string): string {
  const real = (file: string): string =>
    fs.existsSync(file) || file === path.dirname(file)
      ? fs.realpathSync.native(file)
      : path.join(real(path.dirname(file)), path.basename(file));
  const full = path.resolve(typed);
  // Git records a link itself, not what it points to.
  const isLink = fs.existsSync(full) && fs.lstatSync(full).isSymbolicLink() && real(full) !== real(root);
  return repoPath(real(root), isLink ? path.join(real(path.dirname(full)), path.basename(full)) : real(full));
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}
