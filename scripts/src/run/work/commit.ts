// `elves commit`: the agent's own work, in the run's format.
import fs from 'node:fs';
import path from 'node:path';
import { hashCommitContent } from '../../system/content';
import { badInput, refusal } from '../../system/errors';
import { git, isAncestor, tryGit } from '../../system/git';
import { isInside, repoPath } from '../../system/layout';
import { listSome, shellWord } from '../../system/strings';
import { isMerging, readWorktreeStatus, type WorktreeStatus } from '../../system/worktree';
import { writeDocuments } from '../documents/sync';
import { commitFiles, messageFor, waitForIndex } from '../publish/commit-files';
import { listBookkeepingFiles, type Published, publish, remoteRef } from '../publish/push';
import { currentBatch, lastCompleted, startableBatches } from '../session/batches';
import { bookkeepingOf, hashPresentContent, listForeignFiles, runFiles } from '../session/bookkeeping';
import { batchProgress, MERGE_TRAILER } from '../session/commit-format';
import { exclusively, type Run, updateSession } from '../session/store';
import { isEntropyDue } from '../steps/machine';

export const SECRET_FILE =
  /(^|\/)(\.env(\.(?!example|sample|template|dist)[\w.-]+)?|id_(rsa|ed25519|ecdsa)|[^/]+\.(pem|p12|pfx))$/;
const CONFLICT_MARKER = /^(<{7}|>{7}) /m;

/** Where the run stands, as a commit's subject gives it. */
export function progressOf({ session, lane, settings }: Run): string {
  const batch = currentBatch(session, lane);
  if (batch) return batchProgress(session, batch.id);
  const last = lastCompleted(session)?.id ?? 0;
  if (isEntropyDue(session, settings.entropy_every)) return `Entropy check after Batch ${last}`;
  return startableBatches(session).length > 0 ? batchProgress(session, last) : 'Scout';
}

function namedFiles(root: string, status: WorktreeStatus, paths: string[]): string[] {
  return paths.flatMap((given) => {
    const full = path.resolve(given);
    if (!isInside(root, full)) throw badInput(`${given} is outside the repository.`);
    const name = repoPath(root, full);
    const files = status.changed.filter((file) => name === '' || file === name || file.startsWith(`${name}/`));
    if (files.length === 0 && !fs.existsSync(full))
      throw badInput(`${given} does not exist, and git knows of no such file.`);
    if (files.length === 0 && !status.disowned.includes(name) && tryGit(root, ['check-ignore', '--', `./${name}`]))
      throw badInput(`${given} is ignored by git.`, 'Take it out of .gitignore if it belongs in the repository.');
    return files;
  });
}

/** A file that looks like a secret, or was the person's before the run, is committed only when named outright. */
function chooseFiles({ root, session }: Run, status: WorktreeStatus, paths: string[]): string[] {
  const outright = new Set(paths.map((given) => repoPath(root, path.resolve(given))));
  const aside = new Set(listForeignFiles(root, session));
  const files = (paths.length > 0 ? namedFiles(root, status, paths) : status.changed).filter(
    (file) => outright.has(file) || !aside.has(file),
  );
  const untracked = new Set(status.untracked);
  const secrets = files.filter((file) => SECRET_FILE.test(file) && untracked.has(file) && !outright.has(file));
  if (secrets.length === 0) return files;
  const fix = `add it to .gitignore, or if it holds no secret name it: elves commit "SUMMARY" ${shellWord(secrets[0] ?? '')}`;
  throw refusal('Nothing was committed', [{ id: 'secret', message: `${listSome(secrets)} may hold a secret`, fix }]);
}

function requireResolved(root: string, { conflicts }: WorktreeStatus): void {
  const hasMarkers = (file: string): boolean =>
    fs.existsSync(file) && fs.statSync(file).isFile() && CONFLICT_MARKER.test(fs.readFileSync(file, 'latin1'));
  const open = conflicts.filter((file) => hasMarkers(path.join(root, file)));
  if (open.length > 0)
    throw refusal('Nothing was committed', [
      { id: 'merge', message: `conflict markers remain in ${listSome(open, 8)}`, fix: 'resolve them, and call again' },
    ]);
}

export interface Committed extends Published {
  commit: string | null;
  subject: string;
  commit_message: string;
}

export function commitWork(run: Run, summary: string, paths: string[], body?: string): Promise<Committed> {
  return exclusively(run, async () => {
    const { root } = run;
    await waitForIndex(root);
    const status = readWorktreeStatus(root);
    const merging = isMerging(root);
    const progress = progressOf(run);
    const message = messageFor(run, {
      progress,
      summary,
      body,
      trailer:
        merging && isAncestor(root, 'MERGE_HEAD', remoteRef(run.session)) ? `${MERGE_TRAILER}: resolved` : undefined,
    });
    const made = { subject: message.split('\n')[0] ?? '', commit_message: message };
    const files = chooseFiles(run, status, paths);
    if (run.session.no_commit) return { ...made, commit: null, push: 'none', message: '' };
    requireResolved(root, status);
    const bookkeeping = listBookkeepingFiles(run);
    const written = [...runFiles(run.session), ...run.session.plan_files, ...bookkeeping];
    const work = files.filter((file) => !file.endsWith('/') && !written.includes(file));
    const isRepeat = (): boolean => git(root, ['log', '-5', '--format=%s']).split('\n').includes(made.subject);
    const isEdited = (): boolean =>
      hashPresentContent(run) !== hashCommitContent(root, status.head ?? '', bookkeepingOf(root, run.session));
    const hasWork = work.length + status.disowned.length > 0 || merging || isEdited();
    if (!hasWork && !isRepeat())
      throw refusal('Nothing was committed', [
        { id: 'change', message: 'there is no change to commit', fix: 'elves next' },
      ]);
    if (hasWork) {
      await updateSession(run, (session) => {
        for (const file of work) delete session.set_aside[file];
      });
      if (!run.lane) await writeDocuments(run);
      await commitFiles(run, [...work, ...status.conflicts, ...bookkeeping], message, status.disowned);
    }
    const commit = git(root, ['rev-parse', 'HEAD']);
    return { ...made, commit, ...(await publish(run, progress, summary)) };
  });
}
