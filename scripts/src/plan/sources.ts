// Which files make up a plan.
import fs from 'node:fs';
import path from 'node:path';
import { badInput } from '../system/errors';
import { isInside, repoPath } from '../system/layout';
import { findFile, MAX_TEXT_BYTES } from '../system/text';

export interface Sources {
  /** The folder itself, where it has only phase files. */
  main: string;
  /** The task list that holds the batches, where `main` is the prose beside it. */
  tasks?: string;
  phaseFiles: string[];
}

export const DATA_FILE = /\.(?:jsonc?|ya?ml)$/i;
const MAIN_NAMES = ['plan.md', 'tasks.md', 'summary.md', 'plan.json', 'plan.yaml', 'plan.yml'];
const INDEX_NAMES = ['overview.md', '00-overview.md', 'index.md', 'readme.md'];
const PHASE_FILE = /^(?:phase|batch|milestone|sprint|step|stage|task)[-_ ]?\d.*\.md$/i;
const NUMBERED_FILE = /^(?!0+[-_. ])\d{1,3}[a-z]?[-_. ].*\.md$/i;
const PAIRED_PLAN = /(?:^|[-_.])plan\.md$/i;

const statOf = (file: string): fs.Stats | undefined => {
  try {
    return fs.statSync(file);
  } catch {
    return undefined;
  }
};
export const isFolder = (file: string): boolean => statOf(file)?.isDirectory() === true;
export const isFile = (file: string): boolean => statOf(file)?.isFile() === true;

function fileIn(folder: string, name: string): string | undefined {
  const found = findFile(folder, name);
  return found && isFile(path.join(folder, found)) ? path.join(folder, found) : undefined;
}

function filesIn(folder: string, pattern: RegExp): string[] {
  const names = isFolder(folder) ? fs.readdirSync(folder).filter((name) => pattern.test(name)) : [];
  return names
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => path.join(folder, name))
    .filter(isFile);
}

export const isNamedPhase = (file: string): boolean =>
  PHASE_FILE.test(path.basename(file)) || path.basename(path.dirname(file)).toLowerCase() === 'phases';

function phaseFilesIn(folder: string): string[] {
  const named = [...filesIn(folder, PHASE_FILE), ...filesIn(path.join(folder, 'phases'), /^(?!readme|index).*\.md$/i)];
  return named.length > 0 ? named : filesIn(folder, NUMBERED_FILE);
}

export const hasPhaseFiles = (folder: string): boolean => phaseFilesIn(folder).some(isNamedPhase);

export const mainFileIn = (folder: string): string | undefined =>
  MAIN_NAMES.map((name) => fileIn(folder, name)).find(Boolean);

function taskListBeside(file: string): string | undefined {
  const name = path.basename(file);
  if (!PAIRED_PLAN.test(name)) return undefined;
  const names = ['tasklist', 'tasks'].map((kind) => name.replace(/plan\.md$/i, `${kind}.md`));
  return names.map((other) => fileIn(path.dirname(file), other)).find(Boolean);
}

function mainOf(folder: string): string {
  const paired = filesIn(folder, PAIRED_PLAN);
  const index = INDEX_NAMES.map((name) => fileIn(folder, name)).find(Boolean);
  const main = mainFileIn(folder) ?? (paired.length === 1 ? paired[0] : index);
  if (main) return main;
  if (hasPhaseFiles(folder)) return folder;
  throw badInput(
    `${folder} has no plan.md, SUMMARY.md, tasks.md or phase files.`,
    'Name a file, or call the files phase-1.md, phase-2.md and so on.',
  );
}

/** A file such as plan.md, which takes its name from its folder. */
export const leadsFolder = (file: string): boolean =>
  [...MAIN_NAMES, ...INDEX_NAMES].includes(path.basename(file).toLowerCase());

export const nameOf = (file: string): string =>
  leadsFolder(file) ? path.basename(path.dirname(file)) : path.parse(file).name;

export function sourcesOf(given: string): Sources {
  const main = isFolder(given) ? mainOf(path.resolve(given)) : path.resolve(given);
  if (isFolder(main)) return { main, phaseFiles: phaseFilesIn(main) };
  return { main, tasks: taskListBeside(main), phaseFiles: leadsFolder(main) ? phaseFilesIn(path.dirname(main)) : [] };
}

/** A link's path, with no fragment and no percent escapes. */
export const linkTarget = (link: string): string =>
  link
    .replace(/#.*/s, '')
    .replace(/(?:%[\da-f]{2})+/gi, (code) => Buffer.from(code.replaceAll('%', ''), 'hex').toString());

/** The phase file that a link names, if it is in the plan's own folder or below. */
export function linkedPhaseFile(from: string, link: string, numberedToo: boolean): string | undefined {
  const folder = path.dirname(from);
  const file = path.resolve(folder, linkTarget(link));
  const isPhase = isNamedPhase(file) || (numberedToo && NUMBERED_FILE.test(path.basename(file)));
  if (!isPhase || !/\.md$/i.test(file) || file === from || !isInside(folder, file)) return undefined;
  return isFile(file) ? file : fileIn(folder, repoPath(folder, file));
}

export function refuseOversized(files: string[]): void {
  const bytes = [...new Set(files)].reduce((total, file) => total + (statOf(file)?.size ?? 0), 0);
  if (bytes > MAX_TEXT_BYTES)
    throw badInput(`${files[0]} is larger than the limit of 2 MB for a plan.`, 'Split the plan.');
}
