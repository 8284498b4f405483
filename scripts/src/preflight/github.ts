import { connect } from '../github/client';
import { GitHubError, type Problem } from '../github/failure';
import { locateRepository } from '../github/locate';
import { hidesChecks } from '../github/read-pull-request';
import { messageOf } from '../system/errors';
import { sentence } from '../system/strings';
import { type Check, fail, pass, warn } from './check';

const ACCESS = `query Access($owner: String!, $name: String!) {
  repository(owner: $owner, name: $name) {
    nameWithOwner viewerPermission isArchived
    defaultBranchRef { target { ... on Commit { statusCheckRollup { contexts(first: 100) { nodes { ... on CheckRun { name } } } } } } }
  }
}`;

interface Access {
  /** The permission is null for an app's token. */
  repository: { nameWithOwner: string; viewerPermission: string | null; isArchived: boolean };
}

export async function githubCheck(root: string, env = process.env): Promise<Check> {
  const located = await locateRepository(root, env);
  if (!located) {
    const fix =
      'Nothing, unless it is a GitHub Enterprise server: then set GH_HOST to it, or run: gh auth login --hostname HOST';
    return warn('github', 'The remote is not known to be GitHub, so there will be no pull request', fix);
  }
  const { owner, name, api } = located;
  try {
    const github = await connect(root, located, env);
    const hidden: Problem[] = [];
    const excuse = (problem: Problem): boolean => hidesChecks(problem) && hidden.push(problem) > 0;
    const { repository } = await github.read<Access>(ACCESS, { owner, name }, excuse);
    const { nameWithOwner, viewerPermission, isArchived } = repository;
    if (!isArchived && viewerPermission !== 'READ' && viewerPermission !== 'TRIAGE') {
      if (hidden.length === 0 || github.readChecks)
        return pass('github', `Authorised for ${nameWithOwner} on ${api.host}`);
      const message = `The token may not read the checks of ${nameWithOwner}, so the night cannot see CI`;
      return warn('github', message, "Use a classic token or gh's own, or put one in ELVES_CHECKS_TOKEN");
    }
    const fix = 'Push to a fork, use a token that can write, or run with --local';
    return fail('github', `${nameWithOwner} is ${isArchived ? 'archived' : 'read-only for this token'}`, fix);
  } catch (error) {
    if (error instanceof GitHubError && error.kind !== 'auth') {
      const message = `${sentence(error.message)} The night goes on without a pull request until GitHub answers`;
      const fix =
        error.kind === 'blocked'
          ? `For one, allow ${new URL(api.endpoint).host} in the sandbox or proxy; or open it yourself in the morning`
          : 'Nothing: each push tries again';
      return warn('github', message, fix);
    }
    const signIn = `${api.variables.length > 0 ? 'Set GH_TOKEN, or run' : 'Run'}: gh auth login --hostname ${api.host}`;
    return fail('github', messageOf(error), `${signIn}. For a run with no pull request, use --local`);
  }
}
