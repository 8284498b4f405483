// The files that gates write. They are no part of the work, so they stay out of the content id and out of commits.
import fs from 'node:fs';
import path from 'node:path';
import type { Bookkeeping } from '../system/content';
import { git, splitNul } from '../system/git';
import { readState } from '../system/layout';
import { saveJson, sharedLocalPath } from './local';

export interface Made {
  /** Untracked files that a gate is known to write. */
  files: string[];
  /** Untracked files that appeared while a gate ran. One that it writes a second time is its own. */
  suspects: string[];
  /** Tracked files that a gate rewrote before any work, each with the blob that it wrote. */
  rewrites: Record<string, string>;
}

/** Each costs a little in every content id. Past this, the project has to ignore them. */
export const MOST_MADE = 300;

const madeFile = (root: string): string => sharedLocalPath(root, 'gates', 'made.json');

export const readMade = (root: string): Made => ({
  files: [],
  suspects: [],
  rewrites: {},
  ...(fs.existsSync(path.join(root, '.git')) && readState<Made>(madeFile(root))),
});

export const saveMade = (root: string, made: Made): void => saveJson(madeFile(root), made);

export const masksOf = (files: string[]): Bookkeeping => Object.fromEntries(files.map((file) => [file, 'whole']));

/** `git add` makes one of these part of the work again. */
export function madeByGates(root: string): Bookkeeping {
  const { files } = readMade(root);
  if (files.length === 0) return {};
  const tracked = new Set(splitNul(git(root, ['--literal-pathspecs', 'ls-files', '-z', '--', ...files])));
  return masksOf(files.filter((file) => !tracked.has(file)));
}

export const isWrittenByGates = ({ suspects, rewrites }: Made, file: string): boolean =>
  suspects.includes(file) || Object.hasOwn(rewrites, file);
