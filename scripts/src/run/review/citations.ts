// A finding's file and line must exist, in the content that was reviewed or in what the work replaced.
import path from 'node:path';
import type { ReviewFinding } from '../../schemas/review';
import { readBlobs, tryGit } from '../../system/git';

const PLACE = /^(?<file>.+?):(?<line>\d+)(?:[-:]\d+)?$/;

/** Reviewers write `./src/a.ts`, an absolute path, or `src/a.ts:41`, and mean the same place. */
export function withPlainPlace<T extends ReviewFinding>(root: string, finding: T): T {
  const written = finding.file?.trim();
  if (!written) return { ...finding, file: undefined, line: undefined };
  const { file = written, line } = PLACE.exec(written)?.groups ?? {};
  const relative = path.relative(root, path.resolve(root, file)).replaceAll(path.sep, '/');
  return { ...finding, file: relative || undefined, line: finding.line || Number(line) || undefined };
}

function countLines(blob: Buffer): number {
  let lines = 1;
  for (let at = blob.indexOf(10); at >= 0; at = blob.indexOf(10, at + 1)) lines++;
  return lines;
}

/** For each finding, what is wrong with its place if that is in none of `trees`. */
export function findFalseCitations(root: string, findings: ReviewFinding[], trees: string[]): (string | undefined)[] {
  const files = [...new Set(findings.flatMap(({ file }) => file ?? []))].filter((file) => !file.startsWith('../'));
  const blobs = readBlobs(
    root,
    files.flatMap((file) => trees.map((tree) => `${tree}:${file}`)),
  );
  const lengths = new Map(
    files.map((file, i) => {
      const versions = blobs.slice(i * trees.length, (i + 1) * trees.length);
      return [file, Math.max(...versions.map((blob) => (blob ? countLines(blob) : 0)))];
    }),
  );
  const isFolder = (file: string): boolean =>
    trees.some((tree) => tryGit(root, ['cat-file', '-t', `${tree}:${file}`]) === 'tree');
  return findings.map(({ file, line }) => {
    if (!file) return undefined;
    const length = lengths.get(file) ?? 0;
    if (length === 0) return !line && isFolder(file) ? undefined : `there is no file ${file}`;
    return line && line > length ? `${file} has no line ${line}` : undefined;
  });
}
