import { badInput, outsideFailure } from './errors';
import { findRoot } from './layout';
import { type ProgramOptions, type ProgramResult, runProgram, runProgramSync } from './process';
import { redact } from './redact';

export type GitOptions = Omit<ProgramOptions, 'cwd'>;

// Messages are matched in English, reading takes no lock, and paths are printed as they are.
const ENV = { LANGUAGE: 'en', LC_MESSAGES: 'C', GIT_OPTIONAL_LOCKS: '0' };
const FLAGS = ['-c', 'core.quotePath=false', '-c', 'color.ui=false'];

const settings = (cwd: string, options: GitOptions): ProgramOptions => ({
  ...options,
  cwd,
  env: { ...ENV, ...options.env },
});

const call = (root: string, args: string[], options: GitOptions): ProgramResult =>
  runProgramSync('git', [...FLAGS, ...args], settings(root, options));

export function gitBytes(root: string, args: string[], options: GitOptions = {}): Buffer {
  const { code, stdout, stderr } = call(root, args, options);
  if (code === 127) throw outsideFailure('git is not installed, or not on the PATH.');
  if (code !== 0) throw outsideFailure(`git ${args[0]} failed: ${redact(stderr.trim())}`);
  return stdout;
}

/** A quick, local git command. Returns its output less the last line end, and throws if it fails. */
export const git = (root: string, args: string[], options?: GitOptions): string =>
  gitBytes(root, args, options).toString().replace(/\n$/, '');

/** For questions that git answers by failing. */
export function tryGit(root: string, args: string[], options: GitOptions = {}): string | undefined {
  const { code, stdout } = call(root, args, options);
  return code === 0 ? stdout.toString().replace(/\n$/, '') : undefined;
}

/** A git command that uses the network or runs the project's hooks. The caller judges the result. */
export const slowGit = (root: string, args: string[], options: GitOptions = {}): Promise<ProgramResult> =>
  runProgram('git', [...FLAGS, ...args], settings(root, options));

/** The fields of git's `-z` output. */
export const splitNul = (output: string): string[] => output.split('\0').filter(Boolean);

export function requireRoot(cwd = process.cwd()): string {
  const root = findRoot(cwd);
  if (!root) throw badInput(`${cwd} is not in a git repository.`, 'Change to your project, or run: git init');
  return root;
}

export const resolveCommit = (root: string, revision: string): string | undefined =>
  tryGit(root, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`]);

export const readCurrentBranch = (root: string): string | undefined =>
  tryGit(root, ['symbolic-ref', '--quiet', 'HEAD'])?.replace(/^refs\/heads\//, '');

export const isAncestor = (root: string, older: string, newer: string): boolean =>
  tryGit(root, ['merge-base', '--is-ancestor', older, newer]) !== undefined;

/** The remote that the run pushes to: the configured one, `origin`, or the first. */
export function pushRemote(root: string): string | undefined {
  const remotes = git(root, ['remote']).split('\n').filter(Boolean);
  const configured = tryGit(root, ['config', 'remote.pushDefault']);
  return [configured, 'origin', ...remotes].find((name) => name !== undefined && remotes.includes(name));
}

/** What the remote calls its default branch, else a usual name that exists, else the branch that is checked out. */
export function findDefaultBranch(root: string, remote: string | undefined): string {
  const prefix = `refs/remotes/${remote}/`;
  const declared = remote && tryGit(root, ['symbolic-ref', '--quiet', `${prefix}HEAD`]);
  if (declared) return declared.slice(prefix.length);
  const exists = (name: string): boolean => [prefix, 'refs/heads/'].some((place) => resolveCommit(root, place + name));
  return ['main', 'master', 'trunk', 'develop'].find(exists) ?? readCurrentBranch(root) ?? 'main';
}

/** The paths that differ between two trees or commits. */
export const diffPaths = (root: string, from: string, to: string): string[] =>
  from === to ? [] : splitNul(git(root, ['diff-tree', '-r', '-z', '--name-only', '--no-renames', from, to]));

/** Those of the files that an ignore rule keeps out of git. A tracked file is never among them. */
export const findIgnored = (root: string, files: string[]): string[] =>
  files.length === 0
    ? []
    : splitNul(
        tryGit(root, ['check-ignore', '-z', '--stdin'], { input: files.map((file) => `./${file}\0`).join('') }) ?? '',
      ).map((file) => file.slice(2));

/** Reads many blobs, each named as `REVISION:PATH` or by id, in one call. A missing one is undefined. */
export function readBlobs(root: string, names: string[]): (Buffer | undefined)[] {
  const askable = names.map((name) => (name.includes('\n') ? '0'.repeat(40) : name));
  const output =
    names.length > 0 ? gitBytes(root, ['cat-file', '--batch'], { input: `${askable.join('\n')}\n` }) : Buffer.alloc(0);
  let at = 0;
  return names.map(() => {
    const end = output.indexOf('\n', at);
    const header = /^[0-9a-f]+ (\w+) (\d+)$/.exec(output.toString('utf8', at, end));
    at = end + 1;
    if (!header) return undefined;
    const body = output.subarray(at, at + Number(header[2]));
    at += body.length + 1;
    return header[1] === 'blob' ? body : undefined;
  });
}
