import { connect } from '../github/client';
import { GitHubError } from '../github/failure';
import { locateRepository } from '../github/locate';
import { messageOf } from '../system/errors';
import { type Check, fail, pass, warn } from './check';

const ACCESS = `query Access($owner: String!, $name: String!) {
  repository(owner: $owner, name: $name) { nameWithOwner viewerPermission isArchived }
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
    const { repository } = await (await connect(root, located, env)).read<Access>(ACCESS, { owner, name });
    const { nameWithOwner, viewerPermission, isArchived } = repository;
    if (!isArchived && viewerPermission !== 'READ' && viewerPermission !== 'TRIAGE') {
      return pass('github', `Authorised for ${nameWithOwner} on ${api.host}`);
    }
    const fix = 'Push to a fork, use a token that can write, or run with --local';
    return fail('github', `${nameWithOwner} is ${isArchived ? 'archived' : 'read-only for this token'}`, fix);
  } catch (error) {
    if (error instanceof GitHubError && (error.kind === 'limit' || error.kind === 'outage')) {
      return warn('github', error.message, 'The run can start; it opens the pull request once GitHub answers');
    }
    const signIn = `${api.variables.length > 0 ? 'Set GH_TOKEN, or run' : 'Run'}: gh auth login --hostname ${api.host}`;
    return fail('github', messageOf(error), `${signIn}. For a run with no pull request, use --local`);
  }
}
