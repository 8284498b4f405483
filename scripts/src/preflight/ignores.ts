// Tools leave scratch folders behind. One that git sees changes the content id, and so spoils a gate's receipt.
import fs from 'node:fs';
import path from 'node:path';
import { git, splitNul, tryGit } from '../system/git';
import { readTextFile, writeTextFile } from '../system/text';
import { type Check, pass, warn } from './check';

/** A file that shows a tool is in use, and the folders that the tool leaves. */
const SCRATCH: [RegExp, string[]][] = [
  [/^(?:playwright\.config\.\w+)$/, ['test-results/', 'playwright-report/']],
  [/^(?:pyproject\.toml|setup\.py|requirements\.txt)$/, ['__pycache__/']],
  [/^Package\.swift$/, ['.build/']],
  [/^pubspec\.yaml$/, ['.dart_tool/']],
  [/^mix\.exs$/, ['_build/']],
  [/^Cargo\.toml$/, ['target/']],
  [/^next\.config\.\w+$/, ['.next/']],
  [/^turbo\.json$/, ['.turbo/']],
  [/^(?:build|settings)\.gradle(?:\.kts)?$/, ['.gradle/']],
];
/** These count once they exist, whatever made them. */
const USUAL = ['node_modules/', '.playwright-mcp/', '.claude/worktrees/', 'coverage/', '.nyc_output/', '.venv/'];
const HAS_DEPENDENCIES = /"(?:dev)?dependencies"\s*:\s*\{\s*"/i;

function missingRules(root: string): string[] {
  const names = fs.readdirSync(root);
  const needsModules =
    names.includes('package.json') && HAS_DEPENDENCIES.test(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  const wanted = new Set([
    // These names are too common to count merely because they exist.
    ...(names.includes('CMakeLists.txt') ? ['build/'] : []),
    ...(names.some((name) => /\.(?:slnx?|[cf]sproj)$/.test(name)) ? ['bin/', 'obj/'] : []),
    ...(needsModules ? ['node_modules/'] : []),
    ...SCRATCH.flatMap(([sign, folders]) => (names.some((name) => sign.test(name)) ? folders : [])),
    ...[...USUAL, ...SCRATCH.flatMap(([, folders]) => folders)].filter((folder) =>
      fs.existsSync(path.join(root, folder)),
    ),
  ]);
  // Asking about a file inside also finds a folder that ignores itself. One with tracked files is the project's own.
  const isIgnored = (folder: string): boolean =>
    [`${folder}x`, folder.slice(0, -1)].some((probe) => tryGit(root, ['check-ignore', '--quiet', probe]) !== undefined);
  const isTracked = (folder: string): boolean => splitNul(git(root, ['ls-files', '-z', '--', folder])).length > 0;
  return [...wanted].filter((folder) => !isIgnored(folder) && !isTracked(folder));
}

function addRules(root: string, rules: string[]): void {
  const file = path.join(root, '.gitignore');
  const old = fs.existsSync(file)
    ? readTextFile(file)
    : ({ text: '', encoding: 'utf-8', bom: false, eol: '\n' } as const);
  const gap = old.text === '' || old.text.endsWith(old.eol) ? '' : old.eol;
  writeTextFile(file, { ...old, text: old.text + gap + rules.map((rule) => rule + old.eol).join('') });
}

export function ignoreCheck(root: string, fix: boolean): Check {
  const rules = missingRules(root);
  if (rules.length === 0) return pass('ignore-rules', "Tools' scratch folders are ignored");
  if (!fix) return warn('ignore-rules', `Git does not ignore ${rules.join(', ')}`, 'elves preflight --fix');
  addRules(root, rules);
  return pass('ignore-rules', `Added ${rules.join(', ')} to .gitignore, which you should now commit`);
}
