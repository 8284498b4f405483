// Everything on a pull request, read in as few requests as its longest list needs.
import type { GitHub } from './client';
import { GitHubError, type Problem } from './failure';
import type { RepositoryName } from './locate';
import { cursorAfter, nodesOf, PAGE_INFO, type Page } from './pages';

export interface Remark {
  id: string;
  url: string;
  body: string;
  createdAt: string;
  updatedAt: string;
  /** Null for an account that has been deleted. */
  author: { __typename: string; login: string } | null;
  authorAssociation: string;
  viewerDidAuthor: boolean;
  /** For a comment in a thread, the review that it is part of. */
  pullRequestReview?: Pick<Review, 'id' | 'state' | 'commit'> | null;
  /** For a review, the commit that it is of. */
  commit?: { oid: string } | null;
}

export interface Review extends Remark {
  state: string;
}

export interface Thread<Comments = Remark[]> {
  id: string;
  isResolved: boolean;
  path: string;
  line: number | null;
  comments: Comments;
}

export type Context =
  | {
      __typename: 'CheckRun';
      name: string;
      status: string;
      conclusion: string | null;
      title?: string | null;
      summary?: string | null;
      detailsUrl?: string | null;
    }
  | {
      __typename: 'StatusContext';
      context: string;
      state: string;
      description?: string | null;
      targetUrl?: string | null;
    };

export interface Snapshot {
  id: string;
  state: 'OPEN' | 'CLOSED' | 'MERGED';
  body: string;
  head: string;
  threads: Thread[];
  reviews: Review[];
  comments: (Remark & { isMinimized?: boolean })[];
  checks: Context[];
  /** Those of the base branch's tip, and of the commit that the run began from. */
  earlierChecks: Context[];
  /** The token may not read checks, as a fine-grained one may not. */
  checksHidden: boolean;
}

const REMARK = 'id url body createdAt updatedAt author { __typename login } authorAssociation viewerDidAuthor';
const THREAD_COMMENTS = `${PAGE_INFO} nodes { ${REMARK} pullRequestReview { id state commit { oid } } }`;

const rollup = (list: string): string => `statusCheckRollup { contexts(first: 100, after: $${list}After) {
  ${PAGE_INFO}
  nodes {
    __typename
    ... on CheckRun { name status conclusion title summary detailsUrl }
    ... on StatusContext { context state description targetUrl }
  }
} }`;

const LISTS = ['threads', 'reviews', 'comments', 'checks', 'baseChecks', 'startChecks'] as const;
type List = (typeof LISTS)[number];

const POLL = `query Poll(
  $owner: String!, $name: String!, $number: Int!, $start: GitObjectID!,
  ${LISTS.map((list) => `$${list}: Boolean!, $${list}After: String`).join(', ')}
) {
  repository(owner: $owner, name: $name) {
    object(oid: $start) @include(if: $startChecks) { ... on Commit { ${rollup('startChecks')} } }
    pullRequest(number: $number) {
      id state body headRefOid
      reviewThreads(first: 100, after: $threadsAfter) @include(if: $threads) {
        ${PAGE_INFO} nodes { id isResolved path line comments(first: 100) { ${THREAD_COMMENTS} } }
      }
      reviews(first: 100, after: $reviewsAfter) @include(if: $reviews) {
        ${PAGE_INFO} nodes { ${REMARK} state commit { oid } }
      }
      comments(first: 100, after: $commentsAfter) @include(if: $comments) {
        ${PAGE_INFO} nodes { ${REMARK} isMinimized }
      }
      commits(last: 1) @include(if: $checks) { nodes { commit { ${rollup('checks')} } } }
      baseRef @include(if: $baseChecks) { target { ... on Commit { ${rollup('baseChecks')} } } }
    }
  }
}`;

const REST_OF_THREAD = `query RestOfThread($id: ID!, $after: String!) {
  node(id: $id) { ... on PullRequestReviewThread { comments(first: 100, after: $after) { ${THREAD_COMMENTS} } } }
}`;

type Commit = { statusCheckRollup?: { contexts: Page<Context> } | null } | null;
type PagedThread = Thread<Page<Remark>>;

interface Answer {
  repository: {
    object?: Commit;
    pullRequest: Pick<Snapshot, 'id' | 'state' | 'body'> & {
      headRefOid: string;
      reviewThreads?: Page<PagedThread>;
      reviews?: Page<Review>;
      comments?: Page<Remark>;
      commits?: { nodes: ({ commit: Commit } | null)[] | null };
      baseRef?: { target: Commit } | null;
    };
  };
}

const pagesOf = ({ repository: { object, pullRequest } }: Answer) => ({
  threads: pullRequest.reviewThreads,
  reviews: pullRequest.reviews,
  comments: pullRequest.comments,
  checks: pullRequest.commits?.nodes?.[0]?.commit?.statusCheckRollup?.contexts,
  baseChecks: pullRequest.baseRef?.target?.statusCheckRollup?.contexts,
  startChecks: object?.statusCheckRollup?.contexts,
});

const MAX_PAGES = 100;
const tooLong = (): GitHubError => new GitHubError('refused', 'The pull request has a list of over 10,000 entries');

async function wholeThread(github: GitHub, thread: PagedThread): Promise<Thread> {
  const pages = [thread.comments];
  for (let after = cursorAfter(thread.comments); after; after = cursorAfter(pages.at(-1))) {
    if (pages.length >= MAX_PAGES) throw tooLong();
    pages.push((await github.read<{ node: PagedThread }>(REST_OF_THREAD, { id: thread.id, after })).node.comments);
  }
  return { ...thread, comments: pages.flatMap(nodesOf) };
}

/** `start` is the commit that the run began from. */
export async function readPullRequest(
  github: GitHub,
  { owner, name, number, start }: RepositoryName & { number: number; start: string },
): Promise<Snapshot> {
  let checksHidden = false;
  const excuse = ({ type, path = [] }: Problem): boolean => {
    const isHidden = type === 'FORBIDDEN' && path.includes('statusCheckRollup');
    checksHidden ||= isHidden;
    return isHidden;
  };
  const answers: Answer[] = [];
  // Every list that has more advances in the same request.
  let wanted = new Map<List, string | undefined>(LISTS.map((list) => [list, undefined]));
  while (wanted.size > 0) {
    if (answers.length >= MAX_PAGES) throw tooLong();
    const paging = LISTS.flatMap((list) => [
      [list, wanted.has(list)],
      [`${list}After`, wanted.get(list)],
    ]);
    const answer = await github.read<Answer>(
      POLL,
      { owner, name, number, start, ...Object.fromEntries(paging) },
      excuse,
    );
    const pages = pagesOf(answer);
    answers.push(answer);
    wanted = new Map(LISTS.map((list) => [list, cursorAfter(pages[list])] as const).filter(([, after]) => after));
  }
  const pages = answers.map(pagesOf);
  const threads: Thread[] = [];
  for (const thread of pages.flatMap((page) => nodesOf(page.threads))) threads.push(await wholeThread(github, thread));
  const { id, state, body, headRefOid } = (answers[0] as Answer).repository.pullRequest;
  return {
    id,
    state,
    body,
    head: headRefOid,
    threads,
    reviews: pages.flatMap((page) => nodesOf(page.reviews)),
    comments: pages.flatMap((page) => nodesOf(page.comments)),
    checks: pages.flatMap((page) => nodesOf(page.checks)),
    earlierChecks: pages.flatMap((page) => [...nodesOf(page.baseChecks), ...nodesOf(page.startChecks)]),
    checksHidden,
  };
}
