// Puts files back as a content id has them.
import fs from 'node:fs';
import path from 'node:path';
import { git, splitNul } from '../system/git';
import { withScratchIndex } from '../system/worktree';
import { writableGatesPath } from './job';

/** Also the folders that this leaves empty. */
export function removeFiles(root: string, files: string[]): void {
  for (const file of files) {
    fs.rmSync(path.join(root, file), { force: true });
    for (let folder = path.dirname(file); folder !== '.'; folder = path.dirname(folder)) {
      const full = path.join(root, folder);
      if (fs.existsSync(full) && fs.readdirSync(full).length === 0) fs.rmdirSync(full);
    }
  }
}

export function restoreFiles(root: string, content: string, files: string[]): void {
  if (files.length === 0) return;
  withScratchIndex(root, (index) => {
    git(root, ['read-tree', '--reset', content], index);
    const held = new Set(splitNul(git(root, ['ls-files', '-z'], index)));
    removeFiles(
      root,
      files.filter((file) => !held.has(file)),
    );
    const input = files.flatMap((file) => (held.has(file) ? `${file}\0` : [])).join('');
    git(root, ['checkout-index', '--force', '-z', '--stdin'], { ...index, input });
  });
}

/** In case a file was the person's after all, or the runner is killed before it can give one back. */
export function keepCopies(root: string, job: string, files: string[]): void {
  for (const file of files)
    if (fs.lstatSync(path.join(root, file), { throwIfNoEntry: false })?.isFile())
      fs.copyFileSync(path.join(root, file), writableGatesPath(root, 'put-back', job, `${file}.copy`));
}
