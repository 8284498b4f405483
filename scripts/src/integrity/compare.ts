import { changedPaths, readBlobs } from '../system/git';
import { shortId } from '../system/hash';
import type { Finding } from './types';

const TEST_FILE = /(^|[/._-])(tests?|specs?)[/._-]/;
const TEST = /\b(?:it|test)(\.skip|\.only)?\(\s*['"]([^'"\n]*)/g;

export async function findWeakenings(root: string, base: string, head: string): Promise<Finding[]> {
  const files = changedPaths(root, base, head).filter((file) => TEST_FILE.test(file));
  const [before, after] = [base, head].map((tree) =>
    readBlobs(
      root,
      files.map((file) => `${tree}:${file}`),
    ),
  );
  return files.flatMap((file, i) => {
    const marks = (blob?: Buffer): Map<string | undefined, string> =>
      new Map([...String(blob ?? '').matchAll(TEST)].map(([, mark = '', name]) => [name, mark]));
    const now = marks(after?.[i]);
    return [...marks(before?.[i])].flatMap(([name, mark]): Finding[] => {
      if (now.get(name) === mark || now.get(name) === '') return [];
      const kind = now.has(name) ? 'test-skipped' : 'test-deleted';
      const message = now.has(name) ? `gained it${now.get(name)}` : `lost the test "${name}"`;
      return [{ id: shortId(kind, file, String(name)), kind, file, line: 1, message }];
    });
  });
}
