// `elves commit`: the agent's own work, in the run's format.
import fs from 'node:fs';
import path from 'node:path';
import { hashCommitContent } from '../../system/content';
import { badInput, refusal } from '../../system/errors';
import { findIgnored, git, isAncestor } from '../../system/git';
import { isInside, realRepoPath } from '../../system/layout';
import { findTokens, isSecretFile } from '../../system/secrets';
import { listSome } from '../../system/strings';
import { isMerging, readWorktreeStatus, type WorktreeStatus } from '../../system/worktree';
import { correctTicks, writeDocuments } from '../documents/sync';
import { commitFiles, messageFor, waitForIndex } from '../publish/commit-files';
import { describeLacking, noteWhatClonesLack } from '../publish/missing-from-clones';
import { listBookkeepingFiles, type Published, publish, remoteRef } from '../publish/push';
import { readBytesIfFile } from '../publish/records';
import { requireNoCommittedSecret } from '../publish/secrets';
import { currentBatch } from '../session/batches';
import { bookkeepingOf, hashPresentContent, listForeignFiles, runFiles } from '../session/bookkeeping';
import { MERGE_TRAILER } from '../session/commit-format';
import { addEvent } from '../session/events';
import { exclusively, type Run, updateSession } from '../session/store';
import { messageByHand, progressOf } from './commit-message';

export { progressOf };

const CONFLICT_MARKER = /^(<{7}|>{7}) /m;

function nameInRepository(root: string, given: string): string {
  const name = realRepoPath(root, given);
  if (!isInside(root, path.resolve(root, name))) throw badInput(`${given} is outside the repository.`);
  return name;
}

function filesUnder(root: string, status: WorktreeStatus, name: string): string[] {
  const files = status.changed.filter((file) => name === '' || file === name || file.startsWith(`${name}/`));
  if (files.length > 0 || status.disowned.includes(name)) return files;
  if (!fs.existsSync(path.join(root, name))) throw badInput(`${name} does not exist, and git knows of no such file.`);
  if (findIgnored(root, [name]).length > 0)
    throw badInput(`${name} is ignored by git.`, 'If it belongs in the repository, take it out of .gitignore.');
  return [];
}

/** A file that is the person's, or that a gate made, is committed only when named outright. */
function chooseFiles({ root, session }: Run, status: WorktreeStatus, names: string[]): string[] {
  const foreign = new Set(listForeignFiles(root, session));
  const files = names.length > 0 ? names.flatMap((name) => filesUnder(root, status, name)) : status.changed;
  return files.filter((file) => names.includes(file) || !foreign.has(file));
}

function requireResolved(root: string, { conflicts }: WorktreeStatus): void {
  const open = conflicts.filter((file) => CONFLICT_MARKER.test(readLatin1(root, file)));
  if (open.length > 0)
    throw refusal('Nothing was committed', [
      { id: 'merge', message: `conflict markers remain in ${listSome(open, 8)}`, fix: 'resolve them, and call again' },
    ]);
}

const readLatin1 = (root: string, file: string): string =>
  readBytesIfFile(path.join(root, file))?.toString('latin1') ?? '';

/** Naming a file such as .env outright vouches for its name. Only `--fixture` vouches for a token in it. */
async function allowFixtures(run: Run, names: string[], fixtures: string[]): Promise<void> {
  const named = names.filter((name) => isSecretFile(name) && findTokens(readLatin1(run.root, name)).length === 0);
  const added = [...named, ...fixtures].filter((file) => !run.session.fixture_files.includes(file));
  if (added.length === 0) return;
  await updateSession(run, (session) => {
    session.fixture_files.push(...added);
    const text = `The agent vouched that ${listSome(added, 8)} holds no real secret`;
    addEvent(session, 'set-aside', text, currentBatch(session, run.lane)?.id);
  });
}

/** Once the run has changed a file of the person's, their part of it cannot be told apart. They are told so. */
const adoptFiles = (run: Run, work: string[]): Promise<void> =>
  updateSession(run, (session) => {
    const theirs = work.filter(
      (file) => Object.hasOwn(session.set_aside, file) || Object.hasOwn(session.set_aside_edits, file),
    );
    for (const file of theirs) for (const stamps of [session.set_aside, session.set_aside_edits]) delete stamps[file];
    const text = `The run changed and committed ${listSome(theirs, 20)}, which held uncommitted work of yours`;
    if (theirs.length > 0) addEvent(session, 'set-aside', text, currentBatch(session, run.lane)?.id);
  });

function messageOfWork(run: Run, summary: string, body: string | undefined): string {
  const { root, session } = run;
  const batch = currentBatch(session, run.lane);
  if (session.no_commit) return messageByHand(run, batch, { summary, body });
  const isOfRemote = isMerging(root) && isAncestor(root, 'MERGE_HEAD', remoteRef(session));
  return messageFor(run, {
    progress: progressOf(run),
    summary,
    body,
    trailer: isOfRemote ? `${MERGE_TRAILER}: resolved` : undefined,
    isAuthored: !(batch && summary.includes(batch.name)),
  });
}

export interface Committed extends Published {
  commit: string | null;
  subject: string;
  commit_message: string;
  /** The files of the work that this call committed. */
  files: string[];
}

export function commitWork(
  run: Run,
  summary: string,
  paths: string[],
  body?: string,
  fixtures: string[] = [],
): Promise<Committed> {
  return exclusively(run, async () => {
    const { root, session } = run;
    await waitForIndex(root);
    const status = readWorktreeStatus(root);
    const message = messageOfWork(run, summary, body);
    const made = { subject: message.split('\n')[0] ?? '', commit_message: message };
    const [names = [], vouched = []] = [paths, fixtures].map((list) =>
      list.map((given) => nameInRepository(root, given)),
    );
    const chosen = chooseFiles(run, status, names);
    if (session.no_commit) return { ...made, commit: null, files: [], push: 'none', message: '' };
    requireResolved(root, status);
    await allowFixtures(run, names, vouched);
    requireNoCommittedSecret(run);
    const bookkeeping = listBookkeepingFiles(run);
    const written = [...runFiles(session), ...session.plan_files, ...bookkeeping];
    const files = chosen.filter((file) => !file.endsWith('/') && !written.includes(file));
    const isRepeat = (): boolean => git(root, ['log', '-5', '--format=%s']).split('\n').includes(made.subject);
    const isEdited = (): boolean =>
      hashPresentContent(run) !== hashCommitContent(root, status.head ?? '', bookkeepingOf(root, session));
    const hasWork = files.length + status.disowned.length > 0 || isMerging(root) || isEdited();
    if (!hasWork && vouched.length === 0 && !isRepeat())
      throw refusal('Nothing was committed', [
        { id: 'change', message: 'there is no change to commit', fix: 'elves next' },
      ]);
    if (hasWork) {
      if (!run.lane) await writeDocuments(run);
      if (!run.lane && status.changed.some((file) => session.plan_files.includes(file))) await correctTicks(run);
      await commitFiles(run, [...files, ...status.conflicts, ...bookkeeping], message, status.disowned);
      await adoptFiles(run, files);
    }
    const commit = git(root, ['rev-parse', 'HEAD']);
    const lacking = (await noteWhatClonesLack(run)).map(describeLacking);
    const { push, message: said } = await publish(run, progressOf(run), summary);
    return { ...made, commit, files, push, message: [...lacking, said].filter(Boolean).join('\n') };
  });
}
