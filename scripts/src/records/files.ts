import fs from 'node:fs';
import path from 'node:path';
import { findRoot, isInside, repoPath } from '../system/layout';
import { findProject } from '../system/project';

const NOT_RECORDS = /^(?:\.|node_modules$|archived?$|fixtures$)/i;

/** The project's folder, unless only the repository around it keeps that kind of record. */
export function recordsFolder(root: string, project: string, isKeptIn: (folder: string) => boolean): string {
  const own = path.join(root, project);
  return project === '.' || (!isKeptIn(own) && isKeptIn(root)) ? root : own;
}

/** For a command with no run. Records need no git: outside a repository, the project is the current folder. */
export function projectRoot(isKeptIn: (folder: string) => boolean): string {
  const root = findRoot(process.cwd());
  return root ? recordsFolder(root, findProject(root, process.cwd()), isKeptIn) : process.cwd();
}

export const isFolder = (place: string): boolean => fs.existsSync(place) && fs.statSync(place).isDirectory();

export const byName = new Intl.Collator('en', { numeric: true }).compare;

/** The files under a folder, at most `depth` folders down, as paths from it. Links are not followed. */
export function filesUnder(folder: string, depth: number): string[] {
  if (!isFolder(folder)) return [];
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !NOT_RECORDS.test(name))
    .flatMap((entry) => {
      if (entry.isFile()) return [entry.name];
      if (!entry.isDirectory() || depth === 0) return [];
      return filesUnder(path.join(folder, entry.name), depth - 1).map((file) => `${entry.name}/${file}`);
    })
    .sort(byName);
}

/** The files in the project's top-level folders of a given name, as paths from the root. */
export function filesIn(root: string, folders: RegExp, depth: number): string[] {
  return fs
    .readdirSync(root, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && folders.test(entry.name))
    .flatMap(({ name }) => filesUnder(path.join(root, name), depth).map((file) => `${name}/${file}`));
}

/** A path that the person typed: from the project's root where it is inside the project, else in full. */
export function givenPath(root: string, typed: string | undefined): string | undefined {
  if (typed === undefined) return undefined;
  const full = path.resolve(typed);
  return isInside(root, full) ? repoPath(root, full) || '.' : full;
}
