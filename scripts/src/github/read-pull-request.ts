// Reads a pull request in as few requests as its longest list needs.
import type { GitHub } from './client';
import { GitHubError, type Problem } from './failure';
import type { RepositoryName } from './locate';
import { cursorAfter, nodesOf, PAGE_INFO, type Page } from './pages';
import type { Checks, Context, Remark, Review, Snapshot, Suite, Thread } from './snapshot';

export const REMARK = 'id url body createdAt updatedAt author { __typename login } authorAssociation viewerDidAuthor';
const THREAD_COMMENTS = `${PAGE_INFO} nodes { ${REMARK} pullRequestReview { id state commit { oid } } }`;

const rollup = (list: string): string => `statusCheckRollup { contexts(first: 100, after: $${list}After) {
  ${PAGE_INFO}
  nodes {
    __typename
    ... on CheckRun { name status conclusion title summary detailsUrl startedAt checkSuite { workflowRun { event workflow { name } } } }
    ... on StatusContext { context state description targetUrl }
  }
} }`;

const SUITES = 'checkSuites(last: 100) { nodes { status conclusion workflowRun { event url workflow { name } } } }';

const CHECK_LISTS = ['checks', 'baseChecks', 'startChecks'] as const;
const LISTS = ['threads', 'reviews', 'comments', ...CHECK_LISTS] as const;
type List = (typeof LISTS)[number];

const POLL = `query Poll(
  $owner: String!, $name: String!, $number: Int!, $start: GitObjectID!,
  ${LISTS.map((list) => `$${list}: Boolean!, $${list}After: String`).join(', ')}
) {
  repository(owner: $owner, name: $name) {
    object(oid: $start) @include(if: $startChecks) { ... on Commit { ${rollup('startChecks')} } }
    pullRequest(number: $number) {
      id state body headRefOid mergeable
      reviewThreads(first: 100, after: $threadsAfter) @include(if: $threads) {
        ${PAGE_INFO} nodes { id isResolved path line comments(first: 100) { ${THREAD_COMMENTS} } }
      }
      reviews(first: 100, after: $reviewsAfter) @include(if: $reviews) {
        ${PAGE_INFO} nodes { ${REMARK} state commit { oid } }
      }
      comments(first: 100, after: $commentsAfter) @include(if: $comments) {
        ${PAGE_INFO} nodes { ${REMARK} isMinimized }
      }
      commits(last: 1) @include(if: $checks) { nodes { commit { ${rollup('checks')} ${SUITES} } } }
      baseRef @include(if: $baseChecks) { target { ... on Commit { ${rollup('baseChecks')} } } }
    }
  }
}`;

const REST_OF_THREAD = `query RestOfThread($id: ID!, $after: String!) {
  node(id: $id) { ... on PullRequestReviewThread { comments(first: 100, after: $after) { ${THREAD_COMMENTS} } } }
}`;

type Commit = { statusCheckRollup?: { contexts: Page<Context> } | null; checkSuites?: Page<Suite> | null } | null;
type PagedThread = Thread<Page<Remark>>;

interface Answer {
  repository: {
    object?: Commit;
    pullRequest: Pick<Snapshot, 'id' | 'state' | 'body'> & {
      headRefOid: string;
      mergeable: string;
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
type Place = RepositoryName & { number: number; start: string };

interface Answers {
  all: [Answer, ...Answer[]];
  /** What the token may not see. */
  denied: Problem[];
}

const isIn = ({ path = [] }: Problem, field: string): boolean => path.includes(field);

export const hidesChecks = (problem: Problem): boolean =>
  problem.type === 'FORBIDDEN' && (isIn(problem, 'statusCheckRollup') || isIn(problem, 'checkSuites'));

/** Every list that has more advances in the same request. */
async function readLists(
  read: GitHub['read'],
  { owner, name, number, start }: Place,
  lists: readonly List[],
): Promise<Answers> {
  const all: Answer[] = [];
  const denied: Problem[] = [];
  const excuse = (problem: Problem): boolean => hidesChecks(problem) && denied.push(problem) > 0;
  let wanted = new Map<List, string | undefined>(lists.map((list) => [list, undefined]));
  while (wanted.size > 0) {
    if (all.length >= MAX_PAGES) throw tooLong();
    const paging = LISTS.flatMap((list) => [
      [list, wanted.has(list)],
      [`${list}After`, wanted.get(list)],
    ]);
    const answer = await read<Answer>(POLL, { owner, name, number, start, ...Object.fromEntries(paging) }, excuse);
    const pages = pagesOf(answer);
    all.push(answer);
    wanted = new Map(LISTS.map((list) => [list, cursorAfter(pages[list])] as const).filter(([, after]) => after));
  }
  return { all: all as Answers['all'], denied };
}

function checksIn({ all, denied }: Answers): Checks {
  const whole = (list: (typeof CHECK_LISTS)[number]): Context[] => all.flatMap((one) => nodesOf(pagesOf(one)[list]));
  return {
    checks: whole('checks'),
    suites: nodesOf(all[0].repository.pullRequest.commits?.nodes?.[0]?.commit?.checkSuites),
    earlierChecks: [whole('baseChecks'), whole('startChecks')],
    checksHidden: denied.some((problem) => !isIn(problem, 'workflowRun')),
    workflowsHidden: denied.some((problem) => isIn(problem, 'workflowRun')),
  };
}

/** A second token that fails, or finds a newer head, leaves the checks hidden and nothing worse. */
async function readHiddenChecks({ readChecks }: GitHub, place: Place, head: string): Promise<Checks | undefined> {
  const answers = await (readChecks && readLists(readChecks, place, CHECK_LISTS))?.catch((error: unknown) => {
    if (!(error instanceof GitHubError)) throw error;
  });
  return answers && answers.all[0].repository.pullRequest.headRefOid === head ? checksIn(answers) : undefined;
}

export async function readPullRequest(github: GitHub, place: Place): Promise<Snapshot> {
  const answers = await readLists(github.read, place, LISTS);
  const pages = answers.all.map(pagesOf);
  const threads: Thread[] = [];
  for (const thread of pages.flatMap((page) => nodesOf(page.threads))) threads.push(await wholeThread(github, thread));
  const { id, state, body, headRefOid: head, mergeable } = answers.all[0].repository.pullRequest;
  const seen = checksIn(answers);
  return {
    id,
    state,
    body,
    head,
    conflicts: mergeable === 'CONFLICTING',
    threads,
    reviews: pages.flatMap((page) => nodesOf(page.reviews)),
    comments: pages.flatMap((page) => nodesOf(page.comments)),
    ...((seen.checksHidden && (await readHiddenChecks(github, place, head))) || seen),
  };
}
