// Every write that Elves makes to a pull request. None of them merges, approves or closes one.
import { oneLine, shorten } from '../system/strings';
import type { GitHub } from './client';
import { gitHubSays } from './failure';
import { isPublished } from './feedback';
import type { RepositoryName } from './locate';
import { nodesOf } from './pages';
import type { Remark } from './snapshot';

export interface PullRequest extends RepositoryName {
  id: string;
  number: number;
  url: string;
}

interface Repository {
  id: string;
  nameWithOwner: string;
  pullRequests: {
    nodes: ({ id: string; number: number; url: string; headRepository: { id: string } | null } | null)[] | null;
  };
}

const FIND = `query Find($owner: String!, $name: String!, $branch: String!) {
  repository(owner: $owner, name: $name) {
    id nameWithOwner parent { nameWithOwner }
    pullRequests(headRefName: $branch, states: [OPEN], first: 100) { nodes { id number url headRepository { id } } }
  }
}`;

type Found = Repository & { parent: { nameWithOwner: string } | null };

const lookUp = async (github: GitHub, { owner, name }: RepositoryName, branch: string): Promise<Found> =>
  (await github.read<{ repository: Found }>(FIND, { owner, name, branch })).repository;

/**
 * The repository that is pushed to, the one that takes the pull request, and the branch's open one.
 * A fork's work goes to its parent only if the clone has that as its upstream: nobody else expects it in the night.
 */
async function survey(
  github: GitHub,
  branch: string,
): Promise<{ head: Found; base: Found; place: RepositoryName; existing?: PullRequest }> {
  const { owner, name, upstream } = github.repository;
  const head = await lookUp(github, { owner, name }, branch);
  const parent = head.parent?.nameWithOwner.toLowerCase();
  const toParent = upstream && parent === `${upstream.owner}/${upstream.name}`.toLowerCase();
  const place = toParent ? upstream : { owner, name };
  const base = toParent ? await lookUp(github, upstream, branch) : head;
  // Anybody's fork can have a branch of the same name.
  const own = nodesOf(base.pullRequests).find(({ headRepository }) => headRepository?.id === head.id);
  return { head, base, place, existing: own && { ...place, id: own.id, number: own.number, url: own.url } };
}

/** The repository that takes this clone's pull requests, and so has its issues. */
export const findHome = async (github: GitHub): Promise<RepositoryName> =>
  github.repository.upstream ? (await survey(github, 'HEAD')).place : github.repository;

export const findPullRequest = async (github: GitHub, branch: string): Promise<PullRequest | undefined> =>
  (await survey(github, branch)).existing;

const CREATE = `mutation Create($input: CreatePullRequestInput!) {
  createPullRequest(input: $input) { pullRequest { id number url } }
}`;

/** What a repository may refuse, and the pull request can do without. */
const CONCESSIONS: [RegExp, object][] = [
  [/draft pull requests are not supported/i, { draft: false }],
  [/fork.collab/i, { maintainerCanModify: false }],
];
const NOTHING_TO_SHOW = /no commits between/i;

type Created = Omit<PullRequest, keyof RepositoryName>;

async function create(github: GitHub, input: object, concessions = CONCESSIONS): Promise<Created | undefined> {
  try {
    return (await github.write<{ createPullRequest: { pullRequest: Created } }>(CREATE, { input })).createPullRequest
      .pullRequest;
  } catch (error) {
    if (gitHubSays(error, NOTHING_TO_SHOW)) return undefined;
    const concession = concessions.find(([words]) => gitHubSays(error, words));
    if (!concession) throw error;
    return create(
      github,
      { ...input, ...concession[1] },
      concessions.filter((other) => other !== concession),
    );
  }
}

/** The branch's open pull request, made if there is none. GitHub makes none until the branch has a commit of its own. */
export async function openPullRequest(
  github: GitHub,
  wanted: { branch: string; base: string; title: string; body: string; draft: boolean },
): Promise<PullRequest | undefined> {
  const { head, base, place, existing } = await survey(github, wanted.branch);
  if (existing) return existing;
  const from =
    head === base
      ? { headRefName: wanted.branch }
      : { headRefName: `${head.nameWithOwner.split('/')[0]}:${wanted.branch}`, headRepositoryId: head.id };
  const { body, draft } = wanted;
  const title = shorten(oneLine(wanted.title), 200);
  const input = { repositoryId: base.id, baseRefName: wanted.base, ...from, title, body, draft };
  const created = await create(github, input);
  return created && { ...place, ...created };
}

const SET_BODY = `mutation SetBody($id: ID!, $body: String!) {
  updatePullRequest(input: { pullRequestId: $id, body: $body }) { clientMutationId }
}`;

const COMMENT = `mutation Comment($id: ID!, $body: String!) {
  addComment(input: { subjectId: $id, body: $body }) { clientMutationId }
}`;

const REPLY = `mutation Reply($id: ID!, $body: String!) {
  addPullRequestReviewThreadReply(input: { pullRequestReviewThreadId: $id, body: $body }) {
    comment { id pullRequestReview { state } }
  }
}`;

const WITHDRAW = `mutation Withdraw($id: ID!) { deletePullRequestReviewComment(input: { id: $id }) { clientMutationId } }`;

const RESOLVE = `mutation Resolve($id: ID!) {
  resolveReviewThread(input: { threadId: $id }) { clientMutationId }
}`;

export const setBody = (github: GitHub, id: string, body: string): Promise<void> =>
  github.write(SET_BODY, { id, body });

export const addComment = (github: GitHub, id: string, body: string): Promise<void> =>
  github.write(COMMENT, { id, body });

/** False where GitHub filed the reply in the account's unsent review. It is then taken out of that again. */
export async function replyInThread(github: GitHub, id: string, body: string): Promise<boolean> {
  type Replied = {
    addPullRequestReviewThreadReply: { comment: Pick<Remark, 'id' | 'pullRequestReview'> | null } | null;
  };
  const comment = (await github.write<Replied>(REPLY, { id, body })).addPullRequestReviewThreadReply?.comment;
  if (!comment || isPublished(comment)) return true;
  await github.write(WITHDRAW, { id: comment.id });
  return false;
}

export const resolveThread = (github: GitHub, id: string): Promise<void> => github.write(RESOLVE, { id });
