// Whether the project holds its commit messages to Conventional Commits.
import fs from 'node:fs';
import path from 'node:path';
import { tryGit } from '../system/git';
import { type Check, pass, warn } from './check';

const OWN_CONFIG =
  /^(\.commitlintrc(\.\w+)?|commitlint\.config\.\w+|\.cz\.(toml|json|yaml)|cog\.toml|\.conform\.yaml)$/;
const SHARED_CONFIG =
  /^(package\.json|pyproject\.toml|\.pre-commit-config\.ya?ml|\.?lefthook\.ya?ml|\.gitlint|committed\.toml)$/;
const CHECKER =
  /commitlint|tool\.commitizen|commitizen-tools|conventional[-_ ]?(pre-commit|commits?\b)|style = "conventional"|\bcz check|\bcog verify|\b(feat|fix)\\?\|(fix|feat|docs|chore)\b/i;

const listFolder = (folder: string): string[] =>
  fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(folder) : [];

/** The file that shows it. Nothing is run: a hook may be slow, and CI's check cannot be run here at all. */
export function findCommitLinter(root: string, project = '.'): string | undefined {
  const within = (folder: string): string[] =>
    listFolder(path.join(root, folder)).map((name) => path.join(folder, name));
  const files = [...new Set(['.', project])].flatMap(within);
  const hooks = tryGit(root, ['rev-parse', '--git-path', 'hooks']) ?? '.git/hooks';
  const others = [
    ...files.filter((file) => SHARED_CONFIG.test(path.basename(file))),
    path.join(hooks, 'commit-msg'),
    '.husky/commit-msg',
    ...within('.github/workflows'),
  ];
  const mentionsOne = (file: string): boolean =>
    Boolean(fs.statSync(path.resolve(root, file), { throwIfNoEntry: false })?.isFile()) &&
    CHECKER.test(fs.readFileSync(path.resolve(root, file), 'latin1'));
  return files.find((file) => OWN_CONFIG.test(path.basename(file))) ?? others.find(mentionsOne);
}

/** `chosen` is the style that a setting names, if one does. */
export function commitStyleChecks(root: string, project: string, chosen: string | undefined): Check[] {
  const file = findCommitLinter(root, project);
  if (!file) return [];
  if (chosen !== 'progress') return [pass('commit-style', `Commits will be Conventional Commits, as ${file} asks`)];
  const message = `${file} asks for Conventional Commits, and the setting commit.style is "progress"`;
  return [warn('commit-style', message, 'elves config set commit.style conventional --local')];
}
