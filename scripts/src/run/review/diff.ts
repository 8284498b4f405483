import fs from 'node:fs';
import { git } from '../../system/git';
import { writableStatePath } from '../../system/layout';
import { diffProduct } from '../session/bookkeeping';
import type { Run } from '../session/store';

const INLINE_BYTES = 6000;

export interface Diff {
  files: string[];
  /** Where the whole patch is. Git writes it, so its size costs no memory. */
  diff_file: string;
  /** The patch itself, where it is short. */
  diff?: string;
}

export function writeDiff({ root, session }: Run, name: string, from: string, to: string): Diff {
  const file = writableStatePath(root, 'briefs', `${name}.diff`);
  const spared = session.plan_files.map((plan) => `:(exclude,literal)${plan}`);
  git(root, [
    'diff',
    '--no-color',
    '--no-ext-diff',
    '--no-textconv',
    '--find-renames',
    `--output=${file}`,
    from,
    to,
    '--',
    '.',
    ...spared,
  ]);
  const diff = fs.statSync(file).size <= INLINE_BYTES ? fs.readFileSync(file, 'utf8') : undefined;
  return { files: diffProduct(root, session, from, to), diff_file: file, diff };
}
