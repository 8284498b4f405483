// Hides files from `git status`, `git stash` and `git add -A` in this clone, and changes nothing that is committed.
import fs from 'node:fs';
import path from 'node:path';
import { git, splitNul } from './git';
import { commonGitFolder } from './worktree';

const excludeFile = (root: string): string => path.join(commonGitFolder(root), 'info', 'exclude');

const readRules = (file: string): string => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');

/** Linked worktrees share the file, so each block bears the name of its owner. */
function blockOf(owner: string, files: string[]): string {
  const rules = files.map((file) => `/${file.replace(/[\\*?[ ]/g, '\\$&')}\n`);
  return `# elves: files of ${owner}\n${rules.join('')}`;
}

/** An ignore rule does nothing for a tracked file. */
function flagTracked(root: string, files: string[], flag: string): string[] {
  const tracked = splitNul(git(root, ['ls-files', '-z', '--', ...files.map((file) => `:(literal)${file}`)]));
  if (tracked.length > 0) git(root, ['update-index', flag, '--', ...tracked]);
  return tracked;
}

export function hideFiles(root: string, owner: string, files: string[]): void {
  const file = excludeFile(root);
  const [rules, block] = [readRules(file), blockOf(owner, files)];
  flagTracked(root, files, '--skip-worktree');
  if (rules.includes(block)) return;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.appendFileSync(file, `${rules === '' || rules.endsWith('\n') ? '' : '\n'}${block}`);
}

/** Returns those of the files that git tracks. */
export function revealFiles(root: string, owner: string, files: string[]): string[] {
  const file = excludeFile(root);
  const [rules, block] = [readRules(file), blockOf(owner, files)];
  if (rules.includes(block)) fs.writeFileSync(file, rules.replace(block, ''));
  return flagTracked(root, files, '--no-skip-worktree');
}
