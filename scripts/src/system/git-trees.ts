import { git } from './git';
import { withScratchIndex } from './worktree';

/** A tree of exactly these files and bytes. No filter, hook or ignore rule has a say. */
export function writeTree(root: string, files: Map<string, Buffer>): string {
  const entries = [...files].map(
    ([file, input]) => `100644 ${git(root, ['hash-object', '-w', '--no-filters', '--stdin'], { input })}\t${file}\0`,
  );
  return withScratchIndex(
    root,
    (index) => {
      git(root, ['update-index', '-z', '--index-info'], { ...index, input: entries.join('') });
      return git(root, ['write-tree'], index);
    },
    'empty',
  );
}
