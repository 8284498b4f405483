// The files that differ between two trees, with their text on each side.
import { git, gitBytes, readBlobs, splitNul } from '../system/git';
import { decodeText, MAX_TEXT_BYTES } from '../system/text';

export interface Version {
  blob: string;
  /** With `\n` line ends. Undefined for a file that is too large, or that nobody asked to read. */
  text?: string;
}

/** A side is missing where the file does not exist. */
export interface Change {
  file: string;
  before?: Version;
  after?: Version;
}

const REGULAR_FILE = /^:?100/;
const LINE_END = /\r\n?/g;
const BYTES_PER_CALL = 64 * 1024 * 1024;

/** A stray byte must not hide a file's tests, so what cannot be decoded is read byte by byte. */
function textOf(bytes: Buffer): string {
  try {
    return decodeText(bytes, '').text.replace(LINE_END, '\n');
  } catch {
    return bytes.toString().replace(LINE_END, '\n');
  }
}

function readTexts(root: string, versions: Version[]): void {
  if (versions.length === 0) return;
  const input = `${versions.map(({ blob }) => blob).join('\n')}\n`;
  const sizes = git(root, ['cat-file', '--batch-check=%(objectsize)'], { input }).split('\n').map(Number);
  const calls: Version[][] = [];
  let total = 0;
  for (const [i, version] of versions.entries()) {
    const size = sizes[i] ?? Number.NaN;
    if (!(size <= MAX_TEXT_BYTES)) continue;
    total += size;
    if (total > calls.length * BYTES_PER_CALL || calls.length === 0) calls.push([]);
    calls.at(-1)?.push(version);
  }
  for (const call of calls) {
    const blobs = readBlobs(
      root,
      call.map(({ blob }) => blob),
    );
    for (const [i, version] of call.entries()) version.text = blobs[i] && textOf(blobs[i]);
  }
}

/** Blobs are read by id, so no file name, however odd, is handed back to git. Links and submodules count as absent. */
export function readChanges(root: string, base: string, head: string, needsText: (file: string) => boolean): Change[] {
  const fields = splitNul(
    gitBytes(root, ['diff-tree', '-r', '-z', '--no-renames', '--no-abbrev', base, head, '--']).toString(),
  );
  const changes: Change[] = [];
  for (let at = 0; at < fields.length; at += 2) {
    const [oldMode = '', newMode = '', oldBlob = '', newBlob = ''] = (fields[at] ?? '').split(' ');
    const before = REGULAR_FILE.test(oldMode) ? { blob: oldBlob } : undefined;
    const after = REGULAR_FILE.test(newMode) ? { blob: newBlob } : undefined;
    if (before?.blob !== after?.blob) changes.push({ file: fields[at + 1] ?? '', before, after });
  }
  const wanted = changes.filter(({ file }) => needsText(file));
  readTexts(
    root,
    wanted.flatMap(({ before, after }) => [before ?? [], after ?? []].flat()),
  );
  return changes;
}
