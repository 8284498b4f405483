// Committing the run's files to their ref, and putting them back from it.

import fs from 'node:fs';
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { diffPaths, git, isAncestor, readBlobs, resolveCommit, tryGit } from '../../system/git';
import { writeTree } from '../../system/git-trees';
import { inertLine } from '../../system/inert';
import { formatJson } from '../../system/json-style';
import { isInside, SESSION_FILE, STATE_FOLDER } from '../../system/layout';
import { redact } from '../../system/redact';
import { maskTokens } from '../../system/secrets';
import { writeFile } from '../../system/text';
import { readWorktreeStatus } from '../../system/worktree';
import { hasObject, listUpkeptFiles } from '../session/bookkeeping';
import { learnJsonStyle } from '../session/formatters-json';
import { shieldRunFiles } from '../session/own-files';
import { fetchedRef, type RunRecord, runRef } from '../session/run-ref';
import { sealSession } from '../session/session-file';
import { type Run, writeSession } from '../session/store';

type Place = Pick<Run, 'home' | 'session'>;

/** In a record: the ticks and other upkeep that wait for the next commit of the branch, and the commit they are on top of. */
const WAITING_FILE = `${STATE_FOLDER}/waiting.json`;

interface Waiting {
  head: string;
  files: string[];
}

export function readBytesIfFile(file: string): Buffer | undefined {
  return fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file) : undefined;
}

export function listWaitingFiles({ home, session }: Place): string[] {
  const { changed } = readWorktreeStatus(home);
  return changed.length === 0 ? [] : listUpkeptFiles({ root: home, session }).filter((file) => changed.includes(file));
}

/** The ref is pushed with all its history, so a token is taken out before it is ever committed. */
function gatherFiles({ home, session }: Place): Map<string, Buffer> {
  const waiting: Waiting = { head: git(home, ['rev-parse', 'HEAD']), files: listWaitingFiles({ home, session }) };
  const files = new Map<string, Buffer>();
  for (const file of [session.survival_guide_path, session.execution_log_path, ...waiting.files]) {
    const bytes = readBytesIfFile(path.join(home, file));
    // Latin-1 gives the bytes back unchanged, whatever they encode.
    if (bytes) files.set(file, Buffer.from(maskTokens(bytes.toString('latin1')), 'latin1'));
  }
  const masked: Session = JSON.parse(maskTokens(JSON.stringify(session)));
  files.set(SESSION_FILE, Buffer.from(formatJson(sealSession(masked))));
  if (waiting.files.length > 0) files.set(WAITING_FILE, Buffer.from(formatJson(waiting)));
  return files;
}

/** Adds a commit to the run's ref, unless it would say nothing new. `merged` is another clone's record, taken in. */
export function recordRun(place: Place, summary: string, merged?: string): void {
  const { home, session } = place;
  const ours = resolveCommit(home, runRef(session));
  const tree = writeTree(home, gatherFiles(place));
  if (!merged && ours && git(home, ['rev-parse', `${ours}^{tree}`]) === tree) return;
  const parents = [...new Set([ours, merged])].flatMap((parent) => (parent ? ['-p', parent] : []));
  const commit = git(home, ['commit-tree', '--no-gpg-sign', ...parents, tree], {
    input: `${inertLine(redact(summary))}\n`,
  });
  git(home, ['update-ref', runRef(session), commit, ours ?? '']);
}

/** A record comes from a remote, so it is believed only about plain paths inside the worktree. */
function isSafePath(home: string, file: string): boolean {
  let folder = path.dirname(path.resolve(home, file));
  while (!fs.existsSync(folder)) folder = path.dirname(folder);
  const isLink = fs.lstatSync(path.resolve(home, file), { throwIfNoEntry: false })?.isSymbolicLink();
  return !isLink && !/(^|\/)\.(git|\.)(\/|$)/i.test(file) && isInside(fs.realpathSync(home), fs.realpathSync(folder));
}

function copyOut(home: string, commit: string, files: string[]): void {
  const blobs = readBlobs(
    home,
    files.map((file) => `${commit}:${file}`),
  );
  for (const [i, file] of files.entries()) {
    if (!isSafePath(home, file)) continue;
    const bytes = blobs[i];
    if (bytes) writeFile(path.join(home, file), bytes);
    else fs.rmSync(path.join(home, file), { force: true });
  }
}

/** Only files that nothing has changed since the record was made, so no edit is overwritten. */
export function restoreWaitingFiles(home: string, commit: string): void {
  const text = tryGit(home, ['cat-file', 'blob', `${commit}:${WAITING_FILE}`]);
  const waiting = text === undefined ? undefined : (JSON.parse(text) as Waiting);
  if (!waiting || !hasObject(home, waiting.head)) return;
  const touched = new Set([...diffPaths(home, waiting.head, 'HEAD'), ...readWorktreeStatus(home).changed]);
  copyOut(
    home,
    commit,
    waiting.files.filter((file) => !touched.has(file)),
  );
}

/** Puts a recorded run's files into the worktree. The session comes last: once it is there, so is the rest. */
export function restoreRun(home: string, { commit, session }: RunRecord): Session {
  learnJsonStyle(home);
  shieldRunFiles(home, session);
  copyOut(home, commit, [session.survival_guide_path, session.execution_log_path]);
  if (session.bookkeeping === 'ref') {
    restoreWaitingFiles(home, commit);
    if (!resolveCommit(home, runRef(session))) git(home, ['update-ref', runRef(session), commit, '']);
  }
  return writeSession(home, session);
}

const sendsRecords = ({ bookkeeping, remote, no_commit, ignored_plan }: Session): boolean =>
  bookkeeping === 'ref' && remote !== null && !no_commit && !ignored_plan;

export function areRecordsPushed({ home, session }: Place): boolean {
  const ours = sendsRecords(session) && resolveCommit(home, runRef(session));
  return !ours || isAncestor(home, ours, fetchedRef(session));
}
