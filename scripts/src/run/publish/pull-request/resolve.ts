// `elves pr resolve`.
import { checksOf } from '../../../github/checks';
import type { Item } from '../../../github/feedback';
import { MINUTE } from '../../../system/clock';
import { hashCommitContent, hashWorkingContent } from '../../../system/content';
import { badInput, refusal } from '../../../system/errors';
import { git, isAncestor, resolveCommit } from '../../../system/git';
import { listSome } from '../../../system/strings';
import { COMMIT_COMMAND } from '../../requirements/missing';
import { excuseScope } from '../../requirements/pull-request-missing';
import { bookkeepingOf, diffProduct } from '../../session/bookkeeping';
import { type Run, updateSession } from '../../session/store';
import { answerItem, deferToScout } from './answer';
import { NOT_YET } from './describe';
import { isRecordedIn } from './digest';
import { type Answer, recordOf } from './ledger';
import { type Polled, pollOnce, pushedTip } from './poll';
import { errorOf, requirePullRequest } from './watch';

export interface Resolved {
  answered: string[];
  /** These had their answer before this call. */
  already: string[];
  /** GitHub wants a second between writes, so a long list takes more than one call. */
  left: string[];
}

const notFixed = (message: string, fix: string): Error =>
  refusal('Nothing was answered', [{ id: 'commit', message, fix }]);

/** The full id of a pushed commit of this run's. */
function fixingCommit(run: Run, given: string | undefined): string {
  const { root, session } = run;
  const commit = resolveCommit(root, given ?? 'HEAD');
  if (!commit) throw badInput(`There is no commit "${given}".`);
  const bookkeeping = bookkeepingOf(root, session);
  const content = hashCommitContent(root, commit, bookkeeping);
  const uncommitted = given ? [] : diffProduct(root, session, content, hashWorkingContent(root, bookkeeping));
  if (uncommitted.length > 0) throw notFixed(`not committed: ${listSome(uncommitted)}`, COMMIT_COMMAND);
  if (!isAncestor(root, commit, pushedTip(run) ?? session.base_commit))
    throw notFixed(`${commit.slice(0, 8)} is not pushed`, 'elves pr open');
  if (
    isAncestor(root, commit, session.base_commit) ||
    content === hashCommitContent(root, session.base_commit, bookkeeping)
  ) {
    throw notFixed(`${commit.slice(0, 8)} holds no work of this run`, `fix it, then: ${COMMIT_COMMAND}`);
  }
  return commit;
}

/** With no commit named, the fix is taken to be in HEAD, which must then differ from what the reviewer saw. */
function requireChangeSince({ root, session }: Run, { id, raised_on: seen }: Item): void {
  if (!seen || !resolveCommit(root, seen)) return;
  const bookkeeping = bookkeepingOf(root, session);
  if (
    hashCommitContent(root, seen, bookkeeping) !==
    hashCommitContent(root, git(root, ['rev-parse', 'HEAD']), bookkeeping)
  )
    return;
  throw notFixed(`nothing has changed since ${id} was raised`, `fix it, then: ${COMMIT_COMMAND}`);
}

/** A check has nobody to reply to, so its excuse is only recorded. */
const excuseCheck = (
  run: Run,
  check: ReturnType<typeof checksOf>[number],
  answer: Answer,
  head: string,
): Promise<void> =>
  updateSession(run, (session) => {
    const { id, name: author, summary: body, url } = check;
    const version = excuseScope(session);
    if (session.review_comments.some((record) => record.id === id && record.version === version)) return;
    const record = recordOf(session, { id, type: 'check', author, body, url, version }, answer, head);
    session.review_comments.push(record);
    if (answer.disposition === 'deferred')
      deferToScout(run, session, `The check ${author} fails. Deferred: ${record.reason}`);
  });

export async function resolveItems(run: Run, ids: string[], given: Answer): Promise<Resolved> {
  requirePullRequest(run);
  const isFix = given.disposition === 'fixed';
  if (given.commit && !isFix) throw badInput('--commit goes only with --as fixed.');
  const answer = { ...given, commit: isFix ? fixingCommit(run, given.commit) : undefined };
  const result: Resolved = { answered: [], already: [], left: [] };
  const limit = Date.now() + MINUTE;

  const work = async ({ github, pull, items }: Polled): Promise<void> => {
    const isRecorded = isRecordedIn(run.session.review_comments);
    const red = checksOf(pull).filter(({ state }) => state === 'failed');
    // Every id is judged before anything is posted.
    const steps = [...new Set(ids.map((id) => items.find(({ node_id: node }) => node === id)?.id ?? id))].map((id) => {
      const item = items.find((other) => other.id === id);
      const check = red.find((other) => other.id === id);
      if (check && isFix)
        throw notFixed(`the check ${check.name} still fails`, 'push a fix; a check that passes needs no answer');
      if (check) return { id, act: () => excuseCheck(run, check, answer, pull.head) };
      if (!item)
        throw badInput(
          `The pull request has no open item "${id}"; it may have been resolved or deleted.`,
          'elves pr poll',
        );
      if (isRecorded(item)) return { id };
      if (isFix && !given.commit) requireChangeSince(run, item);
      return { id, act: () => answerItem(run, github, pull, item, answer) };
    });
    for (const { id, act } of steps) {
      const outcome = !act ? 'already' : Date.now() > limit ? 'left' : 'answered';
      if (outcome === 'answered') await act?.();
      result[outcome].push(id);
    }
  };
  const { failure, isEarly } = await pollOnce(run, { work });
  if (isEarly) throw badInput(`There is nothing to answer. ${NOT_YET}`, 'elves next');
  if (failure) throw errorOf(failure, 'Give the same command again later; it never posts twice. For now: elves next');
  return result;
}
