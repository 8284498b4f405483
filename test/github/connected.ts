import { apiOf } from '../../scripts/src/github/address';
import { connect } from '../../scripts/src/github/client';
import { feedbackOf } from '../../scripts/src/github/feedback';
import { readPullRequest } from '../../scripts/src/github/read-pull-request';
import { startGitHub } from '../helpers/github-server';
import { folder } from '../helpers/repo';

export const START = '2'.repeat(40);
export const NOBODY = { trusted: [], ignored: [] };
export const WANTED = { branch: 'work', base: 'main', title: 'Cart', body: '', draft: false };

/** A client of a stand-in that has one open pull request. */
export async function connected(place = {}, vars = {}) {
  const hub = await startGitHub();
  const root = folder();
  const located = { owner: 'acme', name: 'app', api: apiOf({ host: 'github.com' }, hub.vars), ...place };
  const github = await connect(root, located, { ...hub.vars, ...vars });
  hub.addPull({ headRefName: 'feature' });
  const read = () => readPullRequest(github, { owner: 'acme', name: 'app', number: 1, start: START });
  const items = async (logins = {}) => feedbackOf(await read(), { ...NOBODY, ...logins }).items;
  return { hub, root, github, read, items };
}
