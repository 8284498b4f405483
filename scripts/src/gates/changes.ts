// What changed while a gate ran.
import { diffPaths, git, splitNul } from '../system/git';
import type { GateResult } from './types';

const MOST_FILES = 200;

/** Folders and files that test runners and build tools leave behind. */
const TOOL_OUTPUT =
  /(?:^|\/)((?:__pycache__|node_modules|coverage|htmlcov|target|dist|build|out|te?mp|test-results|playwright-report|\.(?:nyc_output|tox|venv|next|turbo|gradle|cache|hypothesis|\w+_cache)|[\w.-]+\.egg-info)\/|(?:\.coverage[\w.-]*|\.eslintcache|coverage\.\w+|junit[\w.-]*\.xml)$)|(\.(?:log|pyc|tmp|tsbuildinfo|profraw))$/;

export const isToolOutput = (file: string): boolean => TOOL_OUTPUT.test(file);

/** The line of `.gitignore` that covers a file. */
export function ignorePattern(file: string): string {
  const [, name, extension] = TOOL_OUTPUT.exec(file) ?? [];
  return name ?? (extension ? `*${extension}` : `/${file}`);
}

export function diffBetween(
  root: string,
  before: string,
  after: string,
): Pick<GateResult, 'changed_files' | 'untracked_files'> {
  if (before === after) return {};
  const files = diffPaths(root, before, after);
  const untracked = new Set(splitNul(git(root, ['ls-files', '-z', '--others', '--exclude-standard'])));
  const sorted = [...files.filter((file) => !untracked.has(file)), ...files.filter((file) => untracked.has(file))];
  const changed_files = sorted.slice(0, MOST_FILES);
  return { changed_files, untracked_files: changed_files.filter((file) => untracked.has(file)) };
}
