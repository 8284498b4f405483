// Hides files from `git status`, `git stash` and `git add -A` in this clone, and changes nothing that is committed.
import fs from 'node:fs';
import path from 'node:path';
import { git, splitNul } from './git';
import { commonGitFolder } from './worktree';

const excludeFile = (root: string): string => path.join(commonGitFolder(root), 'info', 'exclude');

const readRules = (file: string): string => (fs.existsSync(file) ? fs.readFileSync(file, 'latin1') : '');

/** Linked worktrees share the file, so each rule comes after a line that names its owner. */
const labelOf = (owner: string): string => `# elves: ${owner}\n`;

/** With no slash at its end, a rule takes a file, a folder or a link. */
export function excludePaths(root: string, owner: string, paths: string[]): void {
  const file = excludeFile(root);
  const old = readRules(file);
  const rules = paths
    .filter((name) => !name.includes('\n'))
    .map((name) => Buffer.from(`${labelOf(owner)}/${name.replace(/\/$/, '').replace(/[\\*?[ ]/g, '\\$&')}\n`))
    .filter((rule) => !old.includes(rule.toString('latin1')));
  if (rules.length === 0) return;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.appendFileSync(file, Buffer.concat([Buffer.from(old === '' || old.endsWith('\n') ? '' : '\n'), ...rules]));
}

export function dropExclusions(root: string, owner: string): void {
  const file = excludeFile(root);
  const lines = readRules(file).split(/(?<=\n)/);
  const kept = lines.filter((line, i) => line !== labelOf(owner) && lines[i - 1] !== labelOf(owner));
  if (kept.length < lines.length) fs.writeFileSync(file, kept.join(''), 'latin1');
}

/** An ignore rule does nothing for a tracked file. Returns those of the files that are tracked. */
export function setEditsHidden(root: string, files: string[], isHidden: boolean): string[] {
  const tracked = splitNul(git(root, ['ls-files', '-z', '--', ...files.map((file) => `:(literal)${file}`)]));
  if (tracked.length > 0) git(root, ['update-index', `--${isHidden ? '' : 'no-'}skip-worktree`, '--', ...tracked]);
  return tracked;
}
