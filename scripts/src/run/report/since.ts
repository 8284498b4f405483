// What has changed since the person last looked, in a run that they reopened.
import type { Group, Remark } from '../../report/model';
import type { Session } from '../../schemas/session';
import { diffPaths, resolveCommit } from '../../system/git';
import { count, listSome, oneLine, sentence, shellWord, shorten } from '../../system/strings';
import { remarkOfComment } from '../outcome/concerns/feedback';
import { titleOf, whyLeft } from '../session/batches';
import { runFiles } from '../session/bookkeeping';
import { groupsOf } from './groups';

function batchNews(
  session: Session,
  since: string,
  { added, retried, dropped }: Session['revisions'][number],
): Remark[] {
  return session.batches.flatMap((batch): Remark[] => {
    const { id, status, started_at: started, completed_at: completed } = batch;
    const isNew = added.includes(id);
    const isTouched = isNew || retried.includes(id) || String(completed ?? started ?? '') >= since;
    const now =
      status === 'complete' || status === 'skipped' || status === 'blocked' ? status : whyLeft(session, batch);
    const how = isNew ? 'is new, and is' : retried.includes(id) ? 'was tried again, and is' : 'is now';
    const news = dropped.includes(id) ? 'was taken out' : isTouched && `${how} ${now}`;
    return news ? [{ by: 'tools', batch: id, namesBatch: true, text: `${titleOf(batch)} ${news}.` }] : [];
  });
}

function findFileNews(root: string, session: Session, from: string): Remark[] {
  const [before, after] = [from, session.proved.commit].map((commit) => resolveCommit(root, commit));
  if (!before || !after || session.no_commit) return [];
  const own = runFiles(session);
  const changed = diffPaths(root, before, after);
  const files = changed.filter((file) => !own.includes(file));
  if (files.length === 0) return [];
  const paths = files.length < changed.length ? ` -- ${own.map((file) => shellWord(`:!${file}`)).join(' ')}` : '';
  const command = `git diff ${before.slice(0, 12)} ${after.slice(0, 12)}${paths}`;
  const text = `${count(files.length, 'file')} changed: ${listSome(files, 8)}`;
  return [{ by: 'tools', text, advice: { lead: 'To read it:', command } }];
}

export function buildSince(root: string, session: Session): Group[] {
  const revision = session.revisions.at(-1);
  if (!revision) return [];
  const answered = session.review_comments.filter(({ batch }) => revision.added.includes(batch ?? 0));
  const groups = groupsOf({
    'What you asked': revision.request ? [{ by: 'person', text: revision.request }] : [],
    Batches: batchNews(session, revision.at, revision),
    'Feedback answered': answered.map(remarkOfComment),
    Files: findFileNews(root, session, revision.from_commit),
  });
  return groups.length > 0 ? groups : groupsOf({ Files: [{ by: 'tools', text: 'No proved change so far.' }] });
}

/** The same on one line, for a terminal or a message; empty for a run that was never reopened. */
export function describeSince(root: string, session: Session): string {
  const revision = session.revisions.at(-1);
  if (!revision) return '';
  const news = [...batchNews(session, revision.at, revision), ...findFileNews(root, session, revision.from_commit)];
  const text = news.map((remark) => sentence(oneLine(remark.text))).join(' ');
  return `Since you last looked: ${shorten(text, 600) || 'no proved change.'}`;
}
