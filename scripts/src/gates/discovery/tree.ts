// Discovery's only view of the disk. It notes what it looked at, so that a later call can tell if anything changed.
import fs from 'node:fs';
import path from 'node:path';
import { shortId } from '../../system/hash';
import { decodeText, MAX_TEXT_BYTES } from '../../system/text';

/** Commands are ASCII as a rule, so an author's name in an unknown code page must not cost the project its gates. */
function decode(bytes: Buffer, file: string): string {
  try {
    return decodeText(bytes, file).text;
  } catch {
    return bytes.toString();
  }
}

const LOOKS = {
  has: (file: string): boolean => fs.existsSync(file),
  executable: (file: string): boolean => process.platform === 'win32' || (fs.statSync(file).mode & 0o100) !== 0,
  text(file: string): string {
    const stat = fs.statSync(file);
    if (!stat.isFile() || stat.size > MAX_TEXT_BYTES) return '';
    return decode(fs.readFileSync(file), file).replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
  },
  folders: (folder: string): string[] => namesIn(folder, (entry) => entry.isDirectory()),
  files: (folder: string): string[] => namesIn(folder, (entry) => !entry.isDirectory()),
};

const namesIn = (folder: string, keep: (entry: fs.Dirent) => boolean): string[] =>
  fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => keep(entry) && !entry.name.startsWith('.'))
    .map(({ name }) => name)
    .sort();

type Look = keyof typeof LOOKS;

/** A look, its path from the root, and a digest of what it saw. */
export type Seen = [Look, string, string];

function look(root: string, kind: Look, file: string): unknown {
  try {
    return LOOKS[kind](path.join(root, file));
  } catch {
    // What is missing or unreadable offers no gate.
    return undefined;
  }
}

const digest = (value: unknown): string => shortId(JSON.stringify(value ?? null));

export const isUnchanged = (root: string, seen: Seen[]): boolean =>
  seen.every(([kind, file, was]) => digest(look(root, kind, file)) === was);

/** One folder of the project. What is missing reads as false or empty. */
export interface Folder {
  /** From the root, with forward slashes; the root is `.`. */
  path: string;
  at(relative: string): Folder;
  /** A file's path from the root. */
  pathOf(name: string): string;
  /** The first of these names that exists. */
  find(...names: string[]): string | undefined;
  executable(name: string): boolean;
  text(name: string): string;
  folders(): string[];
  files(): string[];
}

/** Makes `read` do its work once for each folder. */
export function perFolder<T>(read: (folder: Folder) => T): (folder: Folder) => T {
  const known = new WeakMap<Folder, T>();
  return (folder) => known.get(folder) ?? (known.set(folder, read(folder)).get(folder) as T);
}

export function openTree(root: string): { top: Folder; seen(): Seen[] } {
  const notes = new Map<string, [Look, string, unknown]>();
  const opened = new Map<string, Folder>();
  const folderAt = (folder: string): Folder => opened.get(folder) ?? open(folder);
  function open(folder: string): Folder {
    const pathOf = (name: string): string => path.posix.join(folder, name).replace(/\/$/, '');
    function see<K extends Look>(kind: K, name: string): ReturnType<(typeof LOOKS)[K]> | undefined {
      const file = pathOf(name);
      const key = `${kind} ${file}`;
      if (!notes.has(key))
        notes.set(key, [kind, file, file.split('/')[0] === '..' ? undefined : look(root, kind, file)]);
      return notes.get(key)?.[2] as ReturnType<(typeof LOOKS)[K]> | undefined;
    }
    const view: Folder = {
      path: folder,
      pathOf,
      at: (relative) => folderAt(pathOf(relative)),
      find: (...names) => names.find((name) => see('has', name)),
      executable: (name) => see('executable', name) ?? false,
      text: (name) => see('text', name) ?? '',
      folders: () => see('folders', '.') ?? [],
      files: () => see('files', '.') ?? [],
    };
    opened.set(folder, view);
    return view;
  }
  return {
    top: folderAt('.'),
    seen: () => [...notes.values()].map(([kind, file, value]) => [kind, file, digest(value)]),
  };
}
