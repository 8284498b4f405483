import { shortId } from '../system/hash';
import { oneLine, shorten } from '../system/strings';
import type { GitHub } from './client';
import { inert, keysOf, signed } from './markup';
import { cursorAfter, nodesOf, PAGE_INFO, type Page } from './pages';

export interface WantedIssue {
  /** What makes it the same issue on a later night, even under a new title. */
  key: string;
  title: string;
  body: string;
}

interface Issue {
  url: string;
  title: string;
  body: string;
}

// Search would be shorter, but its index lags, and a retry comes at once.
const ISSUES = `query Issues($owner: String!, $name: String!, $after: String) {
  repository(owner: $owner, name: $name) {
    id
    issues(first: 100, after: $after, orderBy: { field: CREATED_AT, direction: DESC }) {
      ${PAGE_INFO} nodes { url title body }
    }
  }
}`;

const CREATE = `mutation CreateIssue($input: CreateIssueInput!) { createIssue(input: $input) { issue { url title body } } }`;

const MAX_PAGES = 20;

async function newestIssues(github: GitHub): Promise<{ repositoryId: string; issues: Issue[] }> {
  type Answer = { repository: { id: string; issues: Page<Issue> } };
  const { owner, name } = github.repository;
  const issues: Issue[] = [];
  for (let page = 1, after: string | undefined; ; page++) {
    const { repository } = await github.read<Answer>(ISSUES, { owner, name, after });
    issues.push(...nodesOf(repository.issues));
    after = cursorAfter(repository.issues);
    if (!after || page === MAX_PAGES) return { repositoryId: repository.id, issues };
  }
}

/** Files each issue unless one with its key or its title is there, open or closed. Returns each key's address. */
export async function fileIssues(github: GitHub, wanted: WantedIssue[]): Promise<Record<string, string>> {
  const { repositoryId, issues } = await newestIssues(github);
  const addresses: Record<string, string> = {};
  for (const { key, ...text } of wanted) {
    const mark = `issue:${shortId(key)}`;
    const title = shorten(oneLine(inert(text.title)), 200);
    let issue = issues.find((other) => other.title === title || keysOf(other.body)?.includes(mark));
    if (!issue) {
      const input = { repositoryId, title, body: signed(inert(text.body), [mark]) };
      issue = (await github.write<{ createIssue: { issue: Issue } }>(CREATE, { input })).createIssue.issue;
      issues.push(issue);
    }
    addresses[key] = issue.url;
  }
  return addresses;
}
