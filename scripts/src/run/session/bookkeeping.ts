// Which files are the run's bookkeeping, and so no part of the content that is proved.

import fs from 'node:fs';
import path from 'node:path';
import { madeByGates } from '../../gates/made';
import { findTrackedTodo, findTracker } from '../../records/features/find';
import type { Session } from '../../schemas/session';
import { cacheOf } from '../../system/cache';
import { type Bookkeeping, diffContent, hashCommitContent, hashWorkingContent } from '../../system/content';
import { outsideFailure } from '../../system/errors';
import { findIgnored, tryGit } from '../../system/git';
import { sha256 } from '../../system/hash';
import { SESSION_FILE } from '../../system/layout';
import { withoutTicks } from '../../system/markdown/ticks';
import { findFile } from '../../system/text';
import { PRETTIER_IGNORE } from './formatters';

export type RunPaths = Pick<Session, 'plan_files' | 'survival_guide_path' | 'execution_log_path' | 'set_aside'> &
  Partial<Pick<Session, 'project' | 'upkeep_files' | 'set_aside_edits'>>;

/** Where scout items go, if the file exists. Never the plan, in which an item would become a task. */
export function todoFile(root: string, planFiles: string[] = []): string {
  const todo = findFile(root, 'TODO.md') ?? 'TODO.md';
  return planFiles.includes(todo) ? 'TODO-scout.md' : todo;
}

export const runFiles = (paths: RunPaths): string[] => [
  SESSION_FILE,
  paths.survival_guide_path,
  paths.execution_log_path,
];

const MAX_HASHED_BYTES = 16 * 1024 * 1024;

const ABSENT = 'absent';

const hashOf = (file: string, stat: fs.Stats): string =>
  stat.isFile() && stat.size <= MAX_HASHED_BYTES ? sha256(fs.readFileSync(file)).slice(0, 16) : 'unread';

/** SIZE:TIME:HASH. The hash is for a file whose time has changed and its bytes have not, as after a stash. */
export function fileStamp(file: string): string {
  const stat = fs.lstatSync(file, { throwIfNoEntry: false });
  return stat ? `${stat.size}:${Math.floor(stat.mtimeMs)}:${hashOf(file, stat)}` : ABSENT;
}

export function isAsStamped(file: string, stamp = ''): boolean {
  const stat = fs.lstatSync(file, { throwIfNoEntry: false });
  if (stamp === ABSENT) return !stat;
  const [size, time, hash] = stamp.split(':');
  if (String(stat?.size) !== size || !stat || stat.isDirectory()) return false;
  return String(Math.floor(stat.mtimeMs)) === time || hashOf(file, stat) === hash;
}

/** The person's files stay out of the run for as long as nothing changes them. */
export const setAsideFiles = (root: string, paths: RunPaths): string[] =>
  Object.keys(paths.set_aside).filter((file) => isAsStamped(path.join(root, file), paths.set_aside[file]));

export const setAsideEdits = (root: string, { set_aside_edits: edits = {} }: RunPaths): string[] =>
  Object.keys(edits).filter((file) => isAsStamped(path.join(root, file), edits[file]));

/** What is in the worktree and is not the run's to commit or take away: the person's files, and what gates write. */
export const listForeignFiles = (root: string, paths: RunPaths): string[] => [
  ...setAsideFiles(root, paths),
  ...setAsideEdits(root, paths),
  ...Object.keys(madeByGates(root)),
];

/** What is bookkeeping with or without a run, so that receipts earned before one still hold in it. */
export function standingBookkeeping(root: string, project?: string): Bookkeeping {
  // A completed batch writes to the feature tracker, and ticks TODO.md to match.
  const tracker = findTracker(root, project);
  const tracked = tracker && findTrackedTodo(root, tracker);
  return {
    ...madeByGates(root),
    ...(tracker && { [tracker]: 'whole' }),
    [todoFile(root)]: 'scout-items',
    ...(tracked && { [tracked]: 'scout-items-and-ticks' }),
    [PRETTIER_IGNORE]: 'ignore-block',
  };
}

export function bookkeepingOf(root: string, paths: RunPaths): Bookkeeping {
  return Object.fromEntries([
    [todoFile(root, paths.plan_files), 'scout-items'],
    ...Object.entries(standingBookkeeping(root, paths.project)),
    ...setAsideEdits(root, paths).map((file) => [file, 'uncommitted']),
    ...(paths.upkeep_files ?? []).map((file) => [file, 'whole']),
    ...paths.plan_files.map((file) => [file, 'ticks']),
    ...[...runFiles(paths), ...setAsideFiles(root, paths)].map((file) => [file, 'whole']),
  ]);
}

/** The project's files that Elves keeps up, such as the plan with its ticks. An ignored one is the person's alone. */
export function listUpkeptFiles({ root, session }: { root: string; session: Session }): string[] {
  const left = new Set([...runFiles(session), ...listForeignFiles(root, session)]);
  const files = Object.keys(bookkeepingOf(root, session)).filter((file) => !left.has(file));
  const ignored = findIgnored(root, files);
  return files.filter((file) => !ignored.includes(file));
}

/** What differs between two content ids, less the plan and its upkeep, which are not work on the product. */
export const diffProduct = (root: string, session: Session, from: string, to: string): string[] =>
  diffContent(root, from, to).filter((file) => ![...session.plan_files, ...session.upkeep_files].includes(file));

export const hashPresentContent = ({ root, session }: { root: string; session: Session }): string =>
  hashWorkingContent(root, bookkeepingOf(root, session));

export const hasObject = (root: string, id: string): boolean => tryGit(root, ['cat-file', '-e', id]) !== undefined;

/** A recorded content id, made again from its commit in a clone that lacks it. */
export function recallContent(
  root: string,
  session: Session,
  { commit, content }: { commit: string; content: string },
): string {
  const cache = cacheOf<string>(root, 'recalled');
  const known = cache.get(content);
  if (known) return known;
  if (hasObject(root, content)) return cache.set(content, content);
  if (!hasObject(root, commit))
    throw outsideFailure(`This clone lacks ${commit}, a commit of the run.`, 'elves resume');
  return cache.set(content, hashCommitContent(root, commit, bookkeepingOf(root, session)));
}

/** Ticks and line ends do not count, so the hash is the same in every clone. */
export function planHash(root: string, files: string[]): string {
  const texts = files.map((name) => {
    const file = path.join(root, name);
    return fs.existsSync(file) ? withoutTicks(fs.readFileSync(file), name).toString('latin1').replaceAll('\r', '') : '';
  });
  return sha256(texts.join('\0'));
}
