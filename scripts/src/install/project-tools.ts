// Whether the project's own linters and formatters would read a copy of Elves that lies in it, and the cure.
import fs from 'node:fs';
import path from 'node:path';
import { HOSTS } from '../hosts';
import { type Check, pass, warn } from '../preflight/check';
import { messageOf } from '../system/errors';
import { git } from '../system/git';
import { repoPath } from '../system/layout';
import { shellWord } from '../system/strings';
import { readTextIfPresent } from '../system/text';
import { isInstalledCopy } from './copy';
import { ESLINT_CONFIG, findEslintThatReads, ignoreInEslint } from './eslint-ignore';
import { moveClone } from './move-clone';
import { COPY } from './workflow';

const ID = 'project-tools';
const FIX = 'elves preflight --fix';

/** Each by its settings file or its package. `quietedBy` is the file in our folder that makes it pass by. */
const TOOLS = [
  { name: 'ESLint', file: ESLINT_CONFIG },
  { name: 'Biome', file: /^\.?biome\.jsonc?$/, dependency: '@biomejs/biome' },
  { name: 'Prettier', file: /^\.prettier|^prettier\.config\./, dependency: 'prettier', quietedBy: '.prettierrc' },
  { name: 'markdownlint', file: /^\.markdownlint/, dependency: 'markdownlint-cli2' },
];

function findToolsThatRead(root: string, skill: string): string[] {
  const names = fs.readdirSync(root);
  const manifest = readTextIfPresent(path.join(root, 'package.json')) ?? '';
  return TOOLS.filter(
    ({ file, dependency }) =>
      names.some((name) => file.test(name)) || (dependency && manifest.includes(`"${dependency}"`)),
  )
    .filter(({ quietedBy }) => !quietedBy || !fs.existsSync(path.join(skill, quietedBy)))
    .map(({ name }) => name);
}

function cloneCheck(root: string, folder: string, fix: boolean): Check[] {
  const skill = path.join(root, folder);
  const tools = isInstalledCopy(skill) ? [] : findToolsThatRead(root, skill);
  if (tools.length === 0) return [];
  const message = `${tools.join(' and ')} will take the files in ${folder} for the project's own`;
  if (git(root, ['ls-files', '--', folder]))
    return [warn(ID, message, `Have them ignore it; or run git rm -r --cached ${folder}, commit, then: ${FIX}`)];
  if (!fix) return [warn(ID, message, `${FIX} (it moves that folder aside, and puts an installed copy in its place)`)];
  try {
    const clone = moveClone(root, skill);
    const host = folder.startsWith('.claude') ? '' : ' --host codex';
    const upgrade = `update that, then: node ${shellWord(path.join(clone, 'scripts/elves'))} install${host}`;
    return [pass(ID, `${folder} is now an installed copy. What was there is in ${clone}. To upgrade, ${upgrade}`)];
  } catch (error) {
    const byHand = 'Move it out of the project, and run its scripts/elves install from here';
    return [warn(ID, `${message}, and it could not be moved (${messageOf(error)})`, byHand)];
  }
}

function eslintCheck(root: string, folder: string, fix: boolean): Check[] {
  const config = isInstalledCopy(path.join(root, folder)) && findEslintThatReads(root, folder);
  if (!config) return [];
  const message = `ESLint 9 will parse the scripts in ${folder}, which is slow, and fails with type information`;
  if (!fix) return [warn(ID, message, `${FIX} (it adds the folder to the ignores in ${config})`)];
  return ignoreInEslint(path.join(root, config), folder)
    ? [pass(ID, `${config} now ignores ${folder}; commit that`)]
    : [warn(ID, message, `Add { ignores: ['${folder}/'] } to the list in ${config}`)];
}

/** Test runners and type checkers need no check: no file of ours has a name or a place that they collect. */
export function cloneChecks(root: string, fix = false): Check[] {
  const skills = Object.values(HOSTS).flatMap((host) => host.places(root).skills.map((skill) => repoPath(root, skill)));
  return [...skills, COPY]
    .filter((folder) => fs.existsSync(path.join(root, folder, 'scripts/launch.cjs')))
    .flatMap((folder) => [...cloneCheck(root, folder, fix), ...eslintCheck(root, folder, fix)]);
}
