// A stand-in for GitHub on the loopback. It executes GitHub's published schema, so a wrong field, a wrong type or
// a missing page size fails as it would there. A pull request's head is read from a real bare repository.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { schema as published } from '@octokit/graphql-schema';
import { buildClientSchema, defaultFieldResolver, execute, parse, validate } from 'graphql';
import { serve } from './http';
import { env, git, repository } from './repo';

const schema = buildClientSchema(published.json, { assumeValid: true });

const TOKEN = 'made-up-token-for-tests';
/** A second token, which may read checks as a job's own may. */
export const CHECKS_TOKEN = 'made-up-job-token-for-tests';
export const bot = (login = 'coderabbitai') => ({ author: { __typename: 'Bot', login }, authorAssociation: 'NONE' });
export const person = (login = 'maintainer', authorAssociation = 'MEMBER') => ({
  author: { __typename: 'User', login },
  authorAssociation,
});
export const viewer = { ...person('sleeper', 'OWNER'), viewerDidAuthor: true };

export const checkRun = (name, conclusion, more = {}) => ({
  __typename: 'CheckRun',
  name,
  status: conclusion ? 'COMPLETED' : 'IN_PROGRESS',
  conclusion,
  checkSuite: {},
  ...more,
});

/** One run of a workflow. A run that awaits approval, or whose file is invalid, is a suite with no check in it. */
export const suite = (name, conclusion, event = 'pull_request') => ({
  status: conclusion ? 'COMPLETED' : 'IN_PROGRESS',
  conclusion,
  workflowRun: { event, url: `https://github.example/runs/${name}`, workflow: { name } },
});

/** A job of a workflow, begun `minute` minutes into the night. */
export const job = (workflow, name, conclusion, minute = 0, event = 'pull_request') =>
  checkRun(name, conclusion, {
    startedAt: new Date(Date.UTC(2030, 0, 1, 0, minute)).toISOString(),
    checkSuite: suite(workflow, conclusion, event),
  });

const problem = (type, message) => Object.assign(new Error(message), { type });

/** Every list is a connection, which GitHub serves only with a page size of at most 100. */
function resolveField(source, args, context, info) {
  if (context.denied.includes(info.fieldName) || context.denied.includes(source.__typename))
    throw problem('FORBIDDEN', 'Resource not accessible by personal access token');
  const value = defaultFieldResolver(source, args, context, info);
  if (!/Connection!?$/.test(String(info.returnType))) return value;
  const size = args.first ?? args.last;
  if (!size) throw problem('MISSING_PAGINATION_BOUNDARIES', `${info.fieldName} needs first or last`);
  if (size > 100) throw problem('EXCESSIVE_PAGINATION', `${info.fieldName} exceeds the limit of 100 records`);
  const from = args.last ? Math.max(0, value.length - size) : Number(args.after ?? 0);
  const pageInfo = { hasNextPage: from + size < value.length, endCursor: String(from + size) };
  return { nodes: value.slice(from, from + size), pageInfo, totalCount: value.length };
}

/** `bare` is the repository that git pushes to. Without one, every branch is at the commit `hub.head`. */
export async function startGitHub(bare?) {
  let serial = 0;
  const nodes = new Map();
  const node = (__typename, fields) => {
    const id = `${__typename}_${++serial}`;
    nodes.set(id, { __typename, id, url: `https://github.example/${id}`, ...fields });
    return nodes.get(id);
  };
  const remark = (type, body, by, more = {}) => {
    if (body.length > 65_536) throw problem('UNPROCESSABLE', 'Body is too long (maximum is 65536 characters)');
    const now = new Date().toISOString().replace(/\.\d+/, '');
    return node(type, {
      body,
      createdAt: now,
      updatedAt: now,
      viewerDidAuthor: false,
      isMinimized: false,
      ...by,
      ...more,
    });
  };
  const added = (list, item) => list[list.push(item) - 1];
  const tipOf = (branch) =>
    bare ? git(bare, 'rev-parse', `refs/heads/${branch}`) : branch === 'main' ? '0'.repeat(40) : hub.head;
  const commit = (oid) => ({
    __typename: 'Commit',
    oid,
    statusCheckRollup: () => hub.checks[oid] && { contexts: hub.checks[oid] },
    checkSuites: () => hub.suites[oid] ?? [],
  });
  const succeeds = (...args) => spawnSync('git', args, { cwd: bare, env }).status === 0;
  const conflicts = ({ baseRefName, headRefName }) =>
    bare && !succeeds('merge-tree', '--write-tree', tipOf(baseRefName), tipOf(headRefName));

  const hub = {
    head: '1'.repeat(40),
    token: TOKEN,
    /** A fine-grained token in a private repository sees statuses, and no check run. */
    hidesChecks: false,
    /** A token without `actions: read` does not see which workflow a check is of. */
    hidesWorkflows: false,
    hasDrafts: true,
    /** An answer that replaces every real one, as from a gateway that lets no GraphQL through. */
    wall: undefined,
    /** Each commit's runs of workflows. */
    suites: {},
    /** Each commit's check runs and statuses. */
    checks: {},
    repositories: {},
    pulls: [],
    issues: [],
    /** The operation's name, for each request. */
    requests: [],
    /** Answers `{status, headers, body}` that replace the next real ones. `on` picks an operation; `after` lets it happen. */
    faults: [],
    /** Called when a poll finds a new head, before it is answered: a bot or a CI service at work. */
    onPush: (_head) => {},
    get pull() {
      return hub.pulls.at(-1);
    },
    addRepository(nameWithOwner, more = {}) {
      const own = node('Repository', { nameWithOwner, viewerPermission: 'WRITE', isArchived: false, ...more });
      const pulls = () => hub.pulls.filter(({ repositoryId }) => repositoryId === own.id);
      hub.repositories[nameWithOwner] = Object.assign(own, {
        object: ({ oid }) => commit(oid),
        defaultBranchRef: () => ({ target: commit(tipOf('main')) }),
        issues: () => hub.issues.toReversed(),
        issue: ({ number }) =>
          hub.issues.find((issue) => issue.number === number) ??
          problem('NOT_FOUND', `Could not resolve to an Issue with the number of ${number}.`),
        pullRequests: ({ headRefName, states }) =>
          pulls().filter((pull) => pull.headRefName === headRefName && states.includes(pull.state)),
        pullRequest: ({ number }) => {
          const pull = pulls().find((other) => other.number === number);
          if (!pull) throw problem('NOT_FOUND', `Could not resolve to a PullRequest with the number of ${number}.`);
          const head = tipOf(pull.headRefName);
          if (head !== pull.headRefOid) {
            pull.headRefOid = head;
            hub.onPush(head);
          }
          return pull;
        },
      });
      return own;
    },
    addPull({ repositoryId = hub.repositories['acme/app'].id, headRepositoryId = repositoryId, ...fields }) {
      const pull = node('PullRequest', {
        number: hub.pulls.length + 1,
        state: 'OPEN',
        body: '',
        baseRefName: 'main',
        mergeable: () => (conflicts(pull) ? 'CONFLICTING' : 'MERGEABLE'),
        ...fields,
      });
      return added(
        hub.pulls,
        Object.assign(pull, {
          repositoryId,
          headRefName: pull.headRefName.split(':').at(-1),
          headRepository: nodes.get(headRepositoryId),
          baseRef: () => ({ target: commit(tipOf(pull.baseRefName)) }),
          commits: () => [{ commit: commit(pull.headRefOid) }],
          reviewThreads: [],
          reviews: [],
          comments: [],
        }),
      );
    },
    issue(title, body, by = person(), comments = []) {
      const said = comments.map(([text, author]) => remark('IssueComment', text, author));
      return added(hub.issues, remark('Issue', body, by, { number: 100 + hub.issues.length, title, comments: said }));
    },
    comment: (body, by = bot()) => added(hub.pull.comments, remark('IssueComment', body, by)),
    review: (body, by = bot(), state = 'COMMENTED') =>
      added(
        hub.pull.reviews,
        remark('PullRequestReview', body, by, { state, commit: { oid: tipOf(hub.pull.headRefName) } }),
      ),
    reply: (thread, body, by = bot()) => added(thread.comments, remark('PullRequestReviewComment', body, by)),
    thread(body, by = bot(), file = 'src/cart.js') {
      const thread = node('PullRequestReviewThread', { isResolved: false, path: file, line: 3, comments: [] });
      const commit = { oid: hub.pull.headRefOid ?? hub.head };
      hub.reply(thread, body, by).pullRequestReview = { id: `Review_${thread.id}`, state: 'COMMENTED', commit };
      return added(hub.pull.reviewThreads, thread);
    },
  };

  // There is no resolver that merges or approves, so a request to do either fails.
  const rootValue = {
    node: ({ id }) => nodes.get(id),
    repository: ({ owner, name }) =>
      hub.repositories[`${owner}/${name}`] ?? problem('NOT_FOUND', 'Could not resolve to a Repository.'),
    createPullRequest: ({ input }) => {
      const { headRefName } = input;
      const head = tipOf(headRefName.split(':').at(-1));
      if (bare && succeeds('merge-base', '--is-ancestor', head, tipOf(input.baseRefName)))
        throw problem('UNPROCESSABLE', `No commits between ${input.baseRefName} and ${headRefName}`);
      if (input.draft && !hub.hasDrafts)
        throw problem('UNPROCESSABLE', 'Draft pull requests are not supported in this repository.');
      if (nodes.get(input.headRepositoryId)?.isInOrganization && input.maintainerCanModify !== false)
        throw problem('UNPROCESSABLE', "Fork collab Fork collab can't be granted by someone without permission");
      if (
        hub.pulls.some(
          (pull) =>
            pull.state === 'OPEN' && pull.headRefName === headRefName && pull.headRepository.id === input.repositoryId,
        )
      ) {
        throw problem('UNPROCESSABLE', `A pull request already exists for ${headRefName}.`);
      }
      return { pullRequest: hub.addPull({ ...input, isDraft: input.draft }) };
    },
    updatePullRequest: ({ input }) => ({
      pullRequest: Object.assign(nodes.get(input.pullRequestId), { body: input.body }),
    }),
    addComment: ({ input }) => added(nodes.get(input.subjectId).comments, remark('IssueComment', input.body, viewer)),
    // A reply joins the account's unsent review, if it has one, where nobody else sees it.
    addPullRequestReviewThreadReply: ({ input }) => {
      const comment = hub.reply(nodes.get(input.pullRequestReviewThreadId), input.body, viewer);
      const unsent = hub.pull.reviews.find(({ state, viewerDidAuthor }) => viewerDidAuthor && state === 'PENDING');
      return { comment: Object.assign(comment, { pullRequestReview: unsent }) };
    },
    deletePullRequestReviewComment: ({ input }) => {
      for (const thread of hub.pull.reviewThreads)
        thread.comments = thread.comments.filter(({ id }) => id !== input.id);
      return {};
    },
    resolveReviewThread: ({ input }) => ({ thread: Object.assign(nodes.get(input.threadId), { isResolved: true }) }),
    createIssue: ({ input }) => ({ issue: added(hub.issues, node('Issue', { title: input.title, body: input.body })) }),
  };

  const { url } = await serve(async ({ headers, json: { query, variables } }) => {
    const document = parse(query);
    const operation = document.definitions[0].name.value;
    hub.requests.push(operation);
    if (hub.wall) return hub.wall;
    const isJobs = headers.authorization === `bearer ${CHECKS_TOKEN}`;
    if (!isJobs && headers.authorization !== `bearer ${hub.token}`)
      return { status: 401, body: { message: 'Bad credentials' } };
    const denied = [
      ...(hub.hidesChecks && !isJobs ? ['CheckRun', 'checkSuites'] : []),
      ...(hub.hidesWorkflows ? ['workflowRun'] : []),
    ];
    const at = hub.faults.findIndex(({ on = operation }) => on === operation);
    const [fault] = at < 0 ? [] : hub.faults.splice(at, 1);
    if (fault && !fault.after) return fault;
    const invalid = validate(schema, document);
    const { data, errors } =
      invalid.length > 0
        ? { errors: invalid }
        : await execute({
            schema,
            document,
            rootValue,
            contextValue: { denied },
            variableValues: variables,
            fieldResolver: resolveField,
          });
    const reported = errors?.map(({ message, path, originalError }) => ({ type: originalError?.type, message, path }));
    return fault ?? { body: { data, errors: reported } };
  });
  hub.addRepository('acme/app');
  return Object.assign(hub, { vars: { GITHUB_GRAPHQL_URL: `${url}/graphql`, GH_TOKEN: TOKEN } });
}

/** How GitHub reports a spent GraphQL budget: as HTTP 200. */
export const rateLimit = (seconds) => ({
  headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.ceil(Date.now() / 1000) + seconds) },
  body: { errors: [{ type: 'RATE_LIMITED', message: 'API rate limit exceeded for user ID 1.' }] },
});

/** How a cloud sandbox's gateway answers all GraphQL. */
export const NO_GRAPHQL = { status: 403, body: { message: 'This GraphQL query is not enabled for this session' } };

/** Gives `origin` an address on GitHub, which git maps to the bare repository beside `dir`. */
async function putOnGitHub(dir) {
  const bare = path.join(dir, '../origin.git');
  const address = 'https://github.com/acme/app.git';
  git(dir, 'config', `url.${bare}.insteadOf`, address);
  git(dir, 'remote', 'set-url', 'origin', address);
  return { dir, bare, hub: await startGitHub(bare) };
}

export const repositoryOnGitHub = (files = {}) => putOnGitHub(repository(files, { remote: true }));
