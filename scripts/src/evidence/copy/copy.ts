// A repository of its own in a temporary folder, where any variant of the change can be laid out.
// It borrows the original's git objects and writes nothing there.
import fs from 'node:fs';
import path from 'node:path';
import { git, splitNul, tryGit } from '../../system/git';
import { type Imports, listTree } from '../change/imports';
import type { Order, Variant } from '../types';
import { bringUntracked } from './untracked';

export interface Copy {
  root: string;
  /** Ignored folders that were too large to bring. */
  leftOut: string[];
  /** The id of a variant's tree. */
  writeTree(variant: Variant): string;
  checkOut(tree: string): void;
  /** Removes what was built from these source files, which a compiler leaves when they go. */
  removeOutput(sources: string[]): void;
}

const OUTPUT_FOLDER = /(?:^|\/)(?:dist|lib|build|out)\//;
const stemOf = (file: string): string => path.basename(file).replace(/\..*/, '');

function initRepository(original: string, root: string): void {
  const common = path.resolve(original, git(original, ['rev-parse', '--git-common-dir']));
  const format = git(original, ['rev-parse', '--show-object-format']);
  git(path.dirname(root), ['init', '-q', '--template=', `--object-format=${format}`, root]);
  const own = (...parts: string[]): string => path.join(root, '.git', ...parts);
  fs.writeFileSync(own('objects/info/alternates'), `${path.join(common, 'objects')}\n`);
  if (fs.existsSync(path.join(common, 'shallow'))) fs.copyFileSync(path.join(common, 'shallow'), own('shallow'));
  // Builds take their version from `git describe`.
  const tags = git(original, ['for-each-ref', '--format=%(objectname) %(refname)', 'refs/tags']);
  if (tags) fs.writeFileSync(own('packed-refs'), `${tags}\n`);
  const head = tryGit(original, ['rev-parse', '--verify', '--quiet', 'HEAD']);
  if (head) git(root, ['update-ref', 'HEAD', head]);
  if (fs.existsSync(path.join(common, 'lfs'))) git(root, ['config', 'lfs.storage', path.join(common, 'lfs')]);
}

/** `folder` must exist and be empty. The copy has the original's name, since some tools go by it. */
export function makeCopy(original: string, folder: string, order: Order, files: Imports['files']): Copy {
  const root = path.join(fs.realpathSync(folder), path.basename(original) || 'project');
  initRepository(original, root);
  // Named outright, so that git never looks above the copy for a repository, whatever a test has deleted.
  const env = { GIT_DIR: path.join(root, '.git'), GIT_WORK_TREE: root };
  const inCopy = (args: string[], input?: string, index?: string): string =>
    git(root, ['-c', 'core.fsmonitor=false', ...args], {
      input,
      env: { ...env, ...(index && { GIT_INDEX_FILE: index }) },
    });
  inCopy(['read-tree', '--reset', '-u', order.head]);
  const { brought, leftOut } = bringUntracked(original, root, files, order.extras);
  fs.mkdirSync(path.join(env.GIT_DIR, 'info'), { recursive: true });
  const patterns = brought.map((name) => `/${name.replace(/[\\*?[ ]/g, '\\$&')}\n`);
  fs.writeFileSync(path.join(env.GIT_DIR, 'info/exclude'), patterns.join(''));
  const before = listTree(original, order.base);

  const entryOf = ([file, text]: [string, string | null]): string => {
    const old = before.get(file);
    if (text === null) return `${old?.mode ?? 0} ${old?.blob ?? '0'.repeat(order.head.length)}\t${file}\0`;
    const blob = inCopy(['hash-object', '-w', '--no-filters', '--stdin'], text);
    return `${files.get(file)?.mode ?? '100644'} ${blob}\t${file}\0`;
  };
  return {
    root,
    leftOut,
    writeTree(variant) {
      if (variant.size === 0) return order.head;
      const index = path.join(env.GIT_DIR, 'variant');
      inCopy(['read-tree', order.head], undefined, index);
      inCopy(['update-index', '-z', '--index-info'], [...variant].map(entryOf).join(''), index);
      return inCopy(['write-tree'], undefined, index);
    },
    checkOut(tree) {
      inCopy(['read-tree', '--reset', '-u', tree]);
      inCopy(['clean', '-fdq']);
    },
    removeOutput(sources) {
      const stems = new Set(sources.filter((file) => !before.has(file)).map(stemOf));
      if (stems.size === 0) return;
      const ignored = splitNul(inCopy(['ls-files', '-z', '--others', '--', ':!*node_modules*', ':!*site-packages*']));
      for (const file of ignored.filter((each) => OUTPUT_FOLDER.test(each) && stems.has(stemOf(each))))
        fs.rmSync(path.join(root, file), { force: true });
    },
  };
}
