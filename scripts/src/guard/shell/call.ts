import path from 'node:path';

/** Stands for text that is not known until the command runs. It is a private-use character. */
export const UNKNOWN = '\ue000';

/** One program that a command line would start. A redirection into a file is a call of `>`. */
export interface Call {
  name: string;
  args: string[];
  /** Not normalised, so it still shows whether `..` led out of the repository. */
  cwd: string;
  /** The variables that the command line itself has set. */
  vars: ReadonlyMap<string, string>;
  input: string;
}

const DRIVE = /^[a-z]:[\\/]/i;

/** Where `file` is, seen from `cwd`, with any `..` kept. */
export const pathFrom = (cwd: string, file: string): string =>
  path.isAbsolute(file) || DRIVE.test(file) || file.startsWith(UNKNOWN) ? file : `${cwd}${path.sep}${file}`;

export const programName = (word: string): string =>
  word.slice(Math.max(word.lastIndexOf('/'), word.lastIndexOf('\\')) + 1).replace(/\.(exe|cmd)$|@[\w.]+$/i, '');

export const fieldsOf = (text: string): string[] => text.split(/[ \t\n]+/).filter(Boolean);

/** Splits a list of names written with spaces. */
export const setOf = (names: string): ReadonlySet<string> => new Set(fieldsOf(names));
