import fs from 'node:fs';
import path from 'node:path';
import { folder, git } from '../helpers/repo';

export const originOf = (dir) => path.join(dir, '../origin.git');

export function cloneOf(dir, ...flags) {
  const clone = folder();
  git(clone, 'clone', '-q', ...flags, originOf(dir), '.');
  return clone;
}

/** `gitFolder` is a repository's .git, or a bare repository. */
export const addHook = (gitFolder, name, script) =>
  fs.writeFileSync(path.join(gitFolder, 'hooks', name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });

export const subjects = (dir) =>
  git(dir, 'log', '--reverse', '--format=%s', 'main..')
    .split('\n')
    .filter(Boolean)
    .map((line) => line.replace(/^.*?\] /, ''));

export const refsOf = (dir) => git(dir, 'for-each-ref', '--format=%(refname)').split('\n');

/** Whether any object that the repository holds contains the text. */
export const holdsText = (dir, text) => git(dir, 'cat-file', '--batch-all-objects', '--batch').includes(text);
