// Which files load which, guessed from the lines that import. It orders the tests; only running them decides anything.
import path from 'node:path/posix';
import { languageOf } from '../../syntax';
import { git, splitNul, tryGit } from '../../system/git';
import { roleOf } from './roles';

const IMPORT_LINE = '^[[:space:]]*(import|from|use|using|mod|require|load)[^[:alnum:]]|(require|import)\\(|from ["\']';
const SPECIFIER = /(?:from|import|require)[\s(]*["']([^"']+)["']/g;
const ENTRY = /\/(?:(?:src|lib|dist|build)\/)?(?:index|__init__|mod|lib|main)$/;
const SOURCES = ['[cm][jt]s', '[jt]s', '[jt]sx', 'vue', 'svelte', 'py', 'rs', 'java', 'rb', 'cs', 'php'];

export interface Imports {
  /** Each file of the tree, with its mode and blob. */
  files: Map<string, { mode: string; blob: string }>;
  /** The files that load this one, directly or not, nearest first. */
  usersOf(file: string): string[];
}

const isScript = (file: string): boolean => /\.(?:[cm]?[jt]sx?|vue|svelte)$/.test(file);
const withoutExtension = (file: string): string => file.replace(/\.(?:[cm]?[jt]sx?|[a-z]{2,4})$/, '');
const modulePath = (file: string): string =>
  withoutExtension(path.join('/', file))
    .replace(ENTRY, '')
    .replace(/\/(?:src|lib|dist|build)(?=\/|$)/g, '')
    .replace(/\/$/, '');

/** The keys under which an import of this file is filed. */
function keysOf(file: string): string[] {
  const name = path.basename(modulePath(file));
  if (isScript(file)) return [`path ${modulePath(file)}`, `script ${name}`];
  return [`${languageOf(file)} ${name}`];
}

function keysIn(file: string, line: string): string[] {
  if (!isScript(file)) return (line.match(/\w+/g) ?? []).map((word) => `${languageOf(file)} ${word}`);
  if (/^\s*(?:import|export) type\b/.test(line)) return [];
  return [...line.matchAll(SPECIFIER)].flatMap(([, name = '']) => {
    if (name.startsWith('.')) return `path ${modulePath(path.join(path.dirname(file), name))}`;
    return name.startsWith('node:') ? [] : `script ${path.basename(modulePath(name))}`;
  });
}

export function listTree(root: string, tree: string): Imports['files'] {
  const entries = splitNul(git(root, ['ls-tree', '-r', '-z', '--full-tree', tree])).map((entry) => {
    const tab = entry.indexOf('\t');
    const [mode = '', , blob = ''] = entry.slice(0, tab).split(' ');
    return [entry.slice(tab + 1), { mode, blob }] as const;
  });
  return new Map(entries);
}

export function readImports(root: string, tree: string): Imports {
  const files = listTree(root, tree);
  const importers = new Map<string, Set<string>>();
  const flags = ['-I', '-z', '-E', '--no-line-number', '--no-column', '--no-color', '-e', IMPORT_LINE];
  const found = tryGit(root, ['grep', ...flags, tree, '--', ...SOURCES.map((extension) => `*.${extension}`)]) ?? '';
  for (const match of found.split('\n')) {
    const [file = '', line = ''] = match.slice(tree.length + 1).split('\0');
    for (const key of keysIn(file, line.slice(0, 500))) importers.set(key, (importers.get(key) ?? new Set()).add(file));
  }
  const goPackage = (file: string): string[] =>
    [...files.keys()].filter((other) => other.endsWith('.go') && path.dirname(other) === path.dirname(file));
  return {
    files,
    usersOf(file) {
      if (file.endsWith('.go')) return goPackage(file).filter((other) => other !== file);
      const users = new Set([file]);
      for (const each of users)
        if (roleOf(each) !== 'test')
          for (const key of keysOf(each)) for (const user of importers.get(key) ?? []) users.add(user);
      return [...users].slice(1);
    },
  };
}

export const testsAmong = (files: Iterable<string>): string[] => [...files].filter((file) => roleOf(file) === 'test');
