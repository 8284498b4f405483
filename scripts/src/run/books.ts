// Which files are the run's bookkeeping, and so no part of the content that is proved.
import fs from 'node:fs';
import path from 'node:path';
import { findTracker } from '../records/features/find';
import type { Session } from '../schemas/session';
import { type Bookkeeping, contentId, contentOf } from '../system/content';
import { changedPaths, tryGit } from '../system/git';
import { sha256 } from '../system/hash';
import { SESSION_FILE } from '../system/layout';
import { findFile } from '../system/text';
import { withoutTicks } from '../system/ticks';
import { PRETTIER_IGNORE } from './formatters';

export type RunPaths = Pick<Session, 'plan_files' | 'survival_guide_path' | 'execution_log_path' | 'set_aside'>;

export const todoFile = (root: string): string => findFile(root, 'TODO.md') ?? 'TODO.md';

export const runFiles = (paths: RunPaths): string[] => [
  SESSION_FILE,
  paths.survival_guide_path,
  paths.execution_log_path,
];

export function fileStamp(file: string): string | undefined {
  const stat = fs.lstatSync(file, { throwIfNoEntry: false });
  return stat && `${stat.size}:${Math.floor(stat.mtimeMs)}`;
}

/** The person's untracked files stay out of the run for as long as nothing touches them. */
export const setAsideFiles = (root: string, paths: RunPaths): string[] =>
  Object.keys(paths.set_aside).filter((file) => fileStamp(path.join(root, file)) === paths.set_aside[file]);

/** What is bookkeeping with or without a run, so that receipts earned before one still hold in it. */
export function standingBookkeeping(root: string): Bookkeeping {
  // A completed batch writes to the feature tracker, and ticks TODO.md to match.
  const tracker = findTracker(root);
  return {
    ...(tracker && { [tracker]: 'whole' }),
    [todoFile(root)]: tracker ? 'scout-items-and-ticks' : 'scout-items',
    [PRETTIER_IGNORE]: 'ignore-block',
  };
}

export function bookkeepingOf(root: string, paths: RunPaths): Bookkeeping {
  return Object.fromEntries([
    ...Object.entries(standingBookkeeping(root)),
    ...paths.plan_files.map((file) => [file, 'ticks']),
    ...[...runFiles(paths), ...setAsideFiles(root, paths)].map((file) => [file, 'whole']),
  ]);
}

/** What differs between two content ids, less the plan: an edit of the plan is not work on the product. */
export const productChanges = (root: string, session: Session, from: string, to: string): string[] =>
  changedPaths(root, from, to).filter((file) => !session.plan_files.includes(file));

export const presentContent = ({ root, session }: { root: string; session: Session }): string =>
  contentId(root, bookkeepingOf(root, session));

export const hasObject = (root: string, id: string): boolean => tryGit(root, ['cat-file', '-e', id]) !== undefined;

/** A recorded content id, made again from its commit in a clone that lacks it. */
export const recallContent = (
  root: string,
  session: Session,
  { commit, content }: { commit: string; content: string },
): string => (hasObject(root, content) ? content : contentOf(root, commit, bookkeepingOf(root, session)));

/** Ticks and line ends do not count, so the hash is the same in every clone. */
export function planHash(root: string, files: string[]): string {
  const texts = files.map((name) => {
    const file = path.join(root, name);
    return fs.existsSync(file) ? withoutTicks(fs.readFileSync(file), name).toString('latin1').replaceAll('\r', '') : '';
  });
  return sha256(texts.join('\0'));
}
