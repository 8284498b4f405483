// Finding the run, and the only way in which its session changes.

import fs from 'node:fs';
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { badInput, type ElvesError, refusal } from '../../system/errors';
import { requireRoot } from '../../system/git';
import { formatJson } from '../../system/json-style';
import { laneOf, SESSION_FILE, statePath, writableStatePath } from '../../system/layout';
import { withLock } from '../../system/lock';
import { shellWord } from '../../system/strings';
import { readText, writeFile } from '../../system/text';
import { checkedOutBranch } from '../../system/worktree';
import { recallJsonStyle } from './formatters-json';
import { batchIdAt } from './lane-place';
import { MAX_SESSION_BYTES, type ParsedSession, parseSession, sealSession, soundSession } from './session-file';
import { type LoadedSettings, loadSettings, PROJECT_CONFIG } from './settings';

export const LAST_GOOD = 'last-good.json';

export interface Run extends LoadedSettings {
  /** The worktree whose content is being worked on. */
  root: string;
  /** The worktree that holds the session: `root`, except in a lane. */
  home: string;
  /** In a lane, the batch that it is for. */
  lane?: number;
  session: Session;
}

export const readSessionText = (file: string): string | undefined =>
  fs.existsSync(file) ? readText(file, MAX_SESSION_BYTES) : undefined;

export const lastGoodSession = (home: string): Session | undefined =>
  soundSession(readSessionText(statePath(home, LAST_GOOD)));

/** The run whose files are in this worktree, whichever branch is checked out. */
export const sessionOnDisk = (home: string): Session | undefined =>
  lastGoodSession(home) ?? soundSession(readSessionText(path.join(home, SESSION_FILE)));

/** The session file, judged against the copy that was made when Elves last wrote it. */
export function inspectSession(home: string): ParsedSession | undefined {
  // The copy is read first: it is written second, so it is never ahead of a sound file that is read after it.
  const copy = readSessionText(statePath(home, LAST_GOOD));
  const text = readSessionText(path.join(home, SESSION_FILE));
  const parsed = text === undefined ? undefined : parseSession(text);
  // Git leaves a hidden file in place when another branch is checked out, but the run is not that branch's.
  if (
    parsed?.kind === 'sound' &&
    parsed.session.bookkeeping === 'ref' &&
    parsed.session.branch !== checkedOutBranch(home)
  )
    return undefined;
  const last = copy === text ? undefined : soundSession(copy);
  if (!last) return parsed;
  if (parsed?.kind === 'sound') {
    const isBehind = parsed.session.session_id === last.session_id && parsed.session.revision < last.revision;
    return isBehind && checkedOutBranch(home) === last.branch
      ? { kind: 'damaged', why: 'it is older than the last one that Elves wrote' }
      : parsed;
  }
  if (checkedOutBranch(home) !== last.branch) return parsed;
  if (parsed) return parsed.kind === 'damaged' ? parsed : { kind: 'damaged', why: 'it was rewritten outside Elves' };
  return last.state === 'finishing' ? { kind: 'sound', session: last } : { kind: 'damaged', why: 'it was deleted' };
}

export const damagedSession = (why: string): ElvesError =>
  refusal('The run cannot go on', [
    { id: 'session', message: `${SESSION_FILE} is damaged: ${why}`, fix: 'elves session repair' },
  ]);

const wrongBranch = (branch: string, found = 'no branch'): ElvesError =>
  refusal('This is not where the run is', [
    {
      id: 'branch',
      message: `the run is on ${branch}, and ${found} is checked out`,
      fix: `git switch ${shellWord(branch)}`,
    },
  ]);

export function noRun(home: string): ElvesError {
  const elsewhere = sessionOnDisk(home);
  if (elsewhere && elsewhere.state !== 'stopped') return wrongBranch(elsewhere.branch, checkedOutBranch(home));
  return badInput('There is no run here.', 'Begin one with `elves start PLAN`, or take one up with `elves resume`.');
}

function requireSession(home: string): Session {
  const found = inspectSession(home);
  if (!found) throw noRun(home);
  if (found.kind === 'damaged') throw damagedSession(found.why);
  if (found.kind === 'sound') return found.session;
  throw refusal('The run cannot go on yet', [
    { id: 'session', message: `${SESSION_FILE} was written by hand, for an earlier Elves`, fix: 'elves resume' },
  ]);
}

export const homeOf = (root: string): string => laneOf(root)?.home ?? root;

export async function runOf(root: string, session: Session): Promise<Run> {
  const home = homeOf(root);
  // Settings that the person never committed are in the home alone.
  const loaded = await loadSettings(session.set_aside[PROJECT_CONFIG] ? home : root, {
    project: session.project,
    guide: path.join(home, session.survival_guide_path),
  });
  return { ...loaded, root, home, lane: batchIdAt(root, session), session };
}

/** The run of the worktree that holds `cwd`. It refuses where the run's branch is not the one checked out. */
export async function openRun(cwd?: string): Promise<Run> {
  const root = requireRoot(cwd);
  const home = homeOf(root);
  const session = requireSession(home);
  if (checkedOutBranch(home) !== session.branch) throw wrongBranch(session.branch, checkedOutBranch(home));
  const own = laneOf(root)?.branch;
  if (own && checkedOutBranch(root) !== own) throw wrongBranch(own, checkedOutBranch(root));
  return runOf(root, session);
}

/** For what concerns the whole run, wherever it is asked for. */
export const homeRun = async (run: Run): Promise<Run> => (run.lane ? openRun(run.home) : run);

/** For commands that also work with no run. A finished run's or an earlier Elves' session is none. */
export async function openRunIfAny(root: string): Promise<Run | undefined> {
  const found = inspectSession(homeOf(root));
  const isElsewhere = found?.kind === 'sound' && found.session.branch !== checkedOutBranch(homeOf(root));
  return !found || found.kind === 'hand-written' || isElsewhere ? undefined : openRun(root);
}

export function writeSession(home: string, session: Session): Session {
  const sealed = sealSession({ ...session, revision: session.revision + 1 });
  const text = formatJson(sealed, recallJsonStyle(home));
  const copy = writableStatePath(home, LAST_GOOD);
  // Once `finish` has removed the file, only the copy is kept up.
  const isRemoved = session.state === 'finishing' && !fs.existsSync(path.join(home, SESSION_FILE));
  if (!isRemoved) writeFile(path.join(home, SESSION_FILE), text);
  writeFile(copy, text);
  return sealed;
}

export const withSessionLock = <T>(home: string, work: () => T | Promise<T>): Promise<T> =>
  withLock(writableStatePath(home, 'session.lock'), work);

/** Reads the session afresh under its lock, lets `change` edit it, and writes it if it differs. */
export function updateSession<T>(run: Run, change: (session: Session) => T): Promise<T> {
  return withSessionLock(run.home, () => {
    const session = requireSession(run.home);
    run.lane = batchIdAt(run.root, session);
    const before = JSON.stringify(session);
    const result = change(session);
    run.session = JSON.stringify(session) === before ? session : writeSession(run.home, session);
    return result;
  });
}

/** Runs a command that moves the branch or the working files. One at a time does, in each worktree. */
export function exclusively<T>(run: Run, work: () => Promise<T>): Promise<T> {
  return withLock(writableStatePath(run.root, 'work.lock'), () => {
    run.session = requireSession(run.home);
    run.lane = batchIdAt(run.root, run.session);
    return work();
  });
}
