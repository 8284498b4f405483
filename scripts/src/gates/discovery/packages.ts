// Node packages: their manager, their scripts and their workspaces.
import picomatch from 'picomatch';
import { shellWord } from '../../system/strings';
import { ciText, stringsOf, tableIn, valueIn } from './manifests';
import { type Folder, perFolder } from './tree';
import type { Task } from './types';

export const MANIFEST = 'package.json';

/** A `package-lock.json` is the one most often left by accident, so it comes last. */
export const LOCK_FILES = {
  pnpm: ['pnpm-lock.yaml'],
  bun: ['bun.lock', 'bun.lockb'],
  yarn: ['yarn.lock'],
  npm: ['package-lock.json', 'npm-shrinkwrap.json'],
};
export type Manager = keyof typeof LOCK_FILES;

const MANAGERS = Object.keys(LOCK_FILES) as Manager[];
const MOST_MEMBERS = 200;
const DEEPEST_MEMBER = 3;

/** For a project that commits no lock file. */
function managerInCi(folder: Folder): Manager | undefined {
  const used = MANAGERS.filter((name) =>
    new RegExp(`\\b${name} (?:i|ci|install)\\b(?! +(?:-g|--global))`).test(ciText(folder)),
  );
  return used.length === 1 ? used[0] : undefined;
}

export function managerOf(folder: Folder): Manager {
  const declared =
    valueIn(folder, MANIFEST, 'packageManager') ?? valueIn(folder, MANIFEST, 'devEngines', 'packageManager', 'name');
  return (
    MANAGERS.find((name) => String(declared).split('@')[0] === name) ??
    MANAGERS.find((name) => folder.find(...LOCK_FILES[name])) ??
    (folder.path === '.' ? managerInCi(folder) : undefined) ??
    (folder.find('pnpm-workspace.yaml') ? 'pnpm' : folder.path === '.' ? 'npm' : managerOf(folder.at('..')))
  );
}

export const isModernYarn = (folder: Folder): boolean =>
  /^yarn@(?!1\.)/.test(String(valueIn(folder, MANIFEST, 'packageManager'))) || folder.find('.yarnrc.yml') !== undefined;

export const dependenciesOf = (folder: Folder): string[] =>
  ['dependencies', 'devDependencies'].flatMap((key) => Object.keys(tableIn(folder, MANIFEST, key)));

function readScripts(folder: Folder): Task[] {
  const scripts = tableIn(folder, MANIFEST, 'scripts');
  const names = Object.keys(scripts).filter((name) => typeof scripts[name] === 'string');
  const manager = names.length > 0 ? managerOf(folder) : 'npm';
  const hook = (name: string): string[] => (name in scripts ? [`npm run ${shellWord(name)}`] : []);
  return names.map((name) => {
    const wired = scripts[name] === 'wireit' ? tableIn(folder, MANIFEST, 'wireit', name) : undefined;
    const body = wired
      ? [...stringsOf(wired.dependencies).flatMap(hook), ...stringsOf(wired.command)]
      : [scripts[name]];
    return {
      name,
      // The script's own text comes last, where a caller's extra arguments join it.
      body: [...hook(`pre${name}`), ...hook(`post${name}`), ...body].join('\n'),
      // `bun test` is Bun's own runner, not the script.
      command: name === 'test' && manager !== 'bun' ? `${manager} test` : `${manager} run ${shellWord(name)}`,
      source: `${folder.pathOf(MANIFEST)}: scripts.${name}`,
    };
  });
}

function foldersMatching(folder: Folder, [part, ...rest]: string[], depth = 0): Folder[] {
  if (part === undefined) return [folder];
  if (!picomatch.scan(part).isGlob) return foldersMatching(folder.at(part), rest, depth);
  const children = folder
    .folders()
    .filter((name) => name !== 'node_modules' && picomatch.isMatch(name, part))
    .slice(0, MOST_MEMBERS)
    .map(folder.at);
  return children.flatMap((child) => {
    const goesDeeper = part === '**' && depth < DEEPEST_MEMBER && !child.find(MANIFEST);
    return foldersMatching(child, goesDeeper ? [part, ...rest] : rest, depth + 1);
  });
}

function readMembers(folder: Folder): Folder[] {
  const patterns = [
    valueIn(folder, 'pnpm-workspace.yaml', 'packages'),
    valueIn(folder, MANIFEST, 'workspaces'),
    valueIn(folder, MANIFEST, 'workspaces', 'packages'),
    valueIn(folder, 'lerna.json', 'packages'),
  ].flatMap(stringsOf);
  const excluded = patterns
    .filter((pattern) => pattern.startsWith('!'))
    .map((pattern) => folder.pathOf(pattern.slice(1)));
  const members = patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap((pattern) => foldersMatching(folder, pattern.split('/').filter(Boolean)))
    .filter(
      (member) => member.path !== folder.path && member.find(MANIFEST) && !picomatch.isMatch(member.path, excluded),
    );
  return [...new Map(members.map((member) => [member.path, member])).values()].slice(0, MOST_MEMBERS);
}

export const scriptsOf = perFolder(readScripts);

export const membersOf = perFolder(readMembers);
