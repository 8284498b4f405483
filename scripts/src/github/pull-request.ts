// Every write that Elves makes to a pull request. None of them merges, approves or closes one.
import { oneLine, shorten } from '../system/strings';
import type { GitHub } from './client';
import type { RepositoryName } from './locate';
import { nodesOf } from './pages';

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

export const findPullRequest = async (github: GitHub, branch: string): Promise<PullRequest | undefined> =>
  (await survey(github, branch)).existing;

const CREATE = `mutation Create($input: CreatePullRequestInput!) {
  createPullRequest(input: $input) { pullRequest { id number url } }
}`;

/** The branch's open pull request, made if there is none. */
export async function openPullRequest(
  github: GitHub,
  wanted: { branch: string; base: string; title: string; body: string; draft: boolean },
): Promise<PullRequest> {
  const { head, base, place, existing } = await survey(github, wanted.branch);
  if (existing) return existing;
  const from =
    head === base
      ? { headRefName: wanted.branch }
      : { headRefName: `${head.nameWithOwner.split('/')[0]}:${wanted.branch}`, headRepositoryId: head.id };
  const { body, draft } = wanted;
  const title = shorten(oneLine(wanted.title), 200);
  const input = { repositoryId: base.id, baseRefName: wanted.base, ...from, title, body, draft };
  type Created = { createPullRequest: { pullRequest: Omit<PullRequest, keyof RepositoryName> } };
  return { ...place, ...(await github.write<Created>(CREATE, { input })).createPullRequest.pullRequest };
}

const SET_BODY = `mutation SetBody($id: ID!, $body: String!) {
  updatePullRequest(input: { pullRequestId: $id, body: $body }) { clientMutationId }
}`;

const COMMENT = `mutation Comment($id: ID!, $body: String!) {
  addComment(input: { subjectId: $id, body: $body }) { clientMutationId }
}`;

const REPLY = `mutation Reply($id: ID!, $body: String!) {
  addPullRequestReviewThreadReply(input: { pullRequestReviewThreadId: $id, body: $body }) { clientMutationId }
}`;

const RESOLVE = `mutation Resolve($id: ID!) {
  resolveReviewThread(input: { threadId: $id }) { clientMutationId }
}`;

export const setBody = (github: GitHub, id: string, body: string): Promise<void> =>
  github.write(SET_BODY, { id, body });

export const addComment = (github: GitHub, id: string, body: string): Promise<void> =>
  github.write(COMMENT, { id, body });

export const replyInThread = (github: GitHub, id: string, body: string): Promise<void> =>
  github.write(REPLY, { id, body });

export const resolveThread = (github: GitHub, id: string): Promise<void> => github.write(RESOLVE, { id });
