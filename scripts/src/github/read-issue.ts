// An issue as the source of a plan. It is heard only from those whom the pull request loop trusts.
import type { Settings } from '../schemas/config';
import { badInput } from '../system/errors';
import { redact } from '../system/redact';
import { oneLine, printable } from '../system/strings';
import { connectFrom, type GitHub } from './client';
import type { Problem } from './failure';
import { isAmong, ownKeys, readStanding } from './feedback';
import { cursorAfter, nodesOf, PAGE_INFO, type Page } from './pages';
import { findHome } from './pull-request';
import { REMARK } from './read-pull-request';
import type { Remark } from './snapshot';
import { isPleasantry, wordsOf } from './wording';

export interface HeardIssue {
  number: number;
  url: string;
  author: string;
  title: string;
  /** The body, and then the comments of trusted people. */
  text: string;
  /** How many comments were left out for their authors. */
  unheard: number;
}

type Logins = Pick<Settings['pull_request'], 'trusted' | 'ignored'>;
type Comment = Remark & { isMinimized: boolean };
type Issue = Remark & { title: string; comments: Page<Comment> };

const ISSUE = `query Issue($owner: String!, $name: String!, $number: Int!, $after: String) {
  repository(owner: $owner, name: $name) {
    issue(number: $number) {
      ${REMARK} title comments(first: 100, after: $after) { ${PAGE_INFO} nodes { ${REMARK} isMinimized } }
    }
  }
}`;

const MAX_PAGES = 10;
const MAX_INT = 2 ** 31 - 1;

const isNoSuchIssue = ({ type, path = [] }: Problem): boolean => type === 'NOT_FOUND' && path.at(-1) === 'issue';

async function fetchIssue(github: GitHub, number: number): Promise<{ issue: Issue; comments: Comment[] }> {
  const { owner, name } = await findHome(github);
  const comments: Comment[] = [];
  for (let page = 1, after: string | undefined; page <= MAX_PAGES; page++) {
    type Answer = { repository: { issue: Issue | null } };
    const { issue } = (await github.read<Answer>(ISSUE, { owner, name, number, after }, isNoSuchIssue)).repository;
    if (!issue) throw badInput(`${owner}/${name} has no issue #${number}.`);
    comments.push(...nodesOf(issue.comments));
    after = cursorAfter(issue.comments);
    if (!after) return { issue, comments };
  }
  throw badInput(`Issue #${number} has over 1,000 comments.`, 'Say what you want with --goal.');
}

export async function hearIssue(github: GitHub, number: number, { trusted, ignored }: Logins): Promise<HeardIssue> {
  if (!Number.isInteger(number) || number < 1 || number > MAX_INT)
    throw badInput(`${number} is not an issue's number.`);
  const { issue, comments } = await fetchIssue(github, number);
  const authorOf = ({ author }: Remark): string => author?.login ?? 'ghost';
  const isHeard = (remark: Remark): boolean =>
    readStanding(remark, trusted) !== 'stranger' && !isAmong(remark, ignored);
  if (!isHeard(issue))
    throw badInput(
      `Issue #${number} is by ${authorOf(issue)}, who is not trusted in this repository, so its text was not read.`,
      'Read it yourself and say what you want with --goal, or add that login to pull_request.trusted.',
    );
  // An HTML comment is not shown on GitHub, so nobody who looked at the issue has agreed to it.
  const said = comments
    .filter((comment) => isHeard(comment) && !comment.isMinimized && !ownKeys(comment))
    .map((comment) => ({ by: authorOf(comment), words: wordsOf(comment.body, false) }))
    .filter(({ words }) => !isPleasantry(words));
  const text = [wordsOf(issue.body, false), ...said.map(({ by, words }) => `Comment by ${by}:\n${words}`)];
  return {
    number,
    url: issue.url,
    author: authorOf(issue),
    title: oneLine(redact(issue.title)),
    text: printable(redact(text.filter(Boolean).join('\n\n'))),
    unheard: comments.filter((comment) => !isHeard(comment)).length,
  };
}

export const readIssue = async (root: string, number: number, logins: Logins): Promise<HeardIssue> =>
  hearIssue(await connectFrom(root), number, logins);
