// The run's ref and its kept work on the remote. Nothing is forced: what another clone pushed is merged in.

import fs from 'node:fs';
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { git, isAncestor, readBlobs, resolveCommit, tryGit } from '../../system/git';
import { readState, SESSION_FILE, statePath, writableStatePath } from '../../system/layout';
import { describeSecret } from '../../system/secrets';
import { writeFile, writeJson } from '../../system/text';
import { writeDocuments } from '../documents/sync';
import { isDone } from '../session/batches';
import { fetchedRef, fetchRecords, keptRefPrefix, type RunRecord, readRecord, runRef } from '../session/run-ref';
import { type Run, withSessionLock, writeSession } from '../session/store';
import { areRecordsPushed, readBytesIfFile, recordRun, restoreWaitingFiles } from './records';
import { findUnpushedSecrets } from './secrets';
import { type Sent, sendRefs } from './send';

const SENT_FILE = 'kept-refs-sent.json';

/** Where both clones have gone on, the one with more batches done wins. The other stays in the ref's history. */
function isFurther(theirs: Session, ours: Session, shared: Session | undefined): boolean {
  const done = ({ batches }: Session): number => batches.filter(isDone).length;
  const lead = shared?.revision === ours.revision ? 0 : done(theirs) - done(ours);
  return (lead || theirs.revision - ours.revision) > 0;
}

/** People edit the guide, so both sides' lines are kept. Where they clash, the session that won has its way. */
function mergeGuide(home: string, guide: string, [shared, theirs]: string[], favour: '--ours' | '--theirs'): void {
  const [before, other] = readBlobs(home, [`${shared}:${guide}`, `${theirs}:${guide}`]);
  if (!other) return;
  const files = [readBytesIfFile(path.join(home, guide)) ?? other, before ?? other, other].map((bytes, i) => {
    const file = writableStatePath(home, 'cache', `guide-${i}`);
    fs.writeFileSync(file, bytes);
    return file;
  });
  if (tryGit(home, ['merge-file', '--quiet', favour, ...files]) !== undefined)
    writeFile(path.join(home, guide), fs.readFileSync(files[0] ?? ''));
}

/** What another clone has recorded of the run and this one has not taken in, as of the last fetch. */
export function findOtherRecord({ home, session }: Run): RunRecord | undefined {
  const theirs = resolveCommit(home, fetchedRef(session));
  return theirs && !isAncestor(home, theirs, runRef(session)) ? readRecord(home, theirs) : undefined;
}

export const findSharedRecord = ({ home, session }: Run, { commit }: RunRecord): RunRecord | undefined =>
  readRecord(home, tryGit(home, ['merge-base', runRef(session), commit]));

/** Text merged from two sessions would be neither, so one is kept whole. */
export async function takeInRecord(run: Run, theirs: RunRecord): Promise<void> {
  const { home, session } = run;
  const shared = findSharedRecord(run, theirs);
  const wins = isFurther(theirs.session, session, shared?.session);
  recordRun(run, 'Record the run before taking in another clone');
  mergeGuide(home, session.survival_guide_path, [shared?.commit ?? '', theirs.commit], wins ? '--theirs' : '--ours');
  if (wins) restoreWaitingFiles(home, theirs.commit);
  await withSessionLock(home, () => {
    const revision = Math.max(session.revision, theirs.session.revision);
    run.session = writeSession(home, { ...(wins ? theirs.session : session), remote: session.remote, revision });
  });
  await writeDocuments(run);
  recordRun(run, 'Take in what another clone recorded', theirs.commit);
}

/** The project's pre-push hook is for its code, and these commits hold none. */
async function sendRunRef({ home, session }: Run): Promise<Sent> {
  const commit = git(home, ['rev-parse', runRef(session)]);
  const sent = await sendRefs(home, session.remote ?? '', [`${commit}:${runRef(session)}`], ['--no-verify']);
  if (sent.result === 'pushed') git(home, ['update-ref', fetchedRef(session), commit]);
  return sent;
}

export async function pushRecords(run: Run): Promise<Sent> {
  const { home, session } = run;
  if (areRecordsPushed(run)) return { result: 'pushed', why: '' };
  const first = await sendRunRef(run);
  const theirs = first.result === 'behind' && fetchRecords(home, session.remote ?? '', session) && findOtherRecord(run);
  if (!theirs) return first;
  const isEnding = session.state === 'finishing' || session.state === 'finished';
  if (theirs.session.state === 'finished' && !isEnding)
    return { result: 'behind', why: 'another clone has finished this run' };
  if (!fs.existsSync(path.join(home, SESSION_FILE)))
    return { result: 'behind', why: 'another clone has carried it on' };
  if (isEnding) recordRun(run, 'End the run', theirs.commit);
  else await takeInRecord(run, theirs);
  return sendRunRef(run);
}

export const describeUnsent = ({ result, why }: Sent): string =>
  result === 'pushed' ? '' : `The run's records were not pushed, so another clone would not see them: ${why}`;

/** Work that was taken off the branch. Returns what the person should know of any that stays here. */
export async function pushKeptWork({ home, session }: Run): Promise<string> {
  const { remote, batches } = session;
  if (!remote || batches.every(({ started_at: at }) => !at)) return '';
  const sent = readState<string[]>(statePath(home, SENT_FILE)) ?? [];
  const refs = git(home, ['for-each-ref', '--format=%(refname)', keptRefPrefix(session)])
    .split('\n')
    .filter((ref) => ref && !sent.includes(ref));
  const lines: string[] = [];
  for (const ref of refs) {
    const [secret] = findUnpushedSecrets({ root: home, session }, ref);
    const { result, why }: Sent = secret
      ? { result: 'refused', why: describeSecret(secret) }
      : await sendRefs(home, remote, [`${ref}:${ref}`]);
    if (result !== 'pushed') lines.push(`${ref} is in this clone only: ${why}`);
    if (result !== 'unanswered') sent.push(ref);
  }
  if (refs.length > 0) writeJson(writableStatePath(home, SENT_FILE), sent);
  return lines.join('\n');
}
