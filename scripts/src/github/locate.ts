// From a git remote to a GitHub repository, and the token that is meant for it.
import { SECOND } from '../system/clock';
import { pushRemote, tryGit } from '../system/git';
import { runProgram } from '../system/process';
import { type Address, type Api, apiOf, enterpriseApi, parseAddress, TOKEN_VARIABLES } from './address';

export interface RepositoryName {
  owner: string;
  name: string;
}

export interface Located extends RepositoryName {
  api: Api;
  /** The repository that this clone treats as the original, should this one be a fork of it. */
  upstream?: RepositoryName;
}

const LIMIT = { timeoutMs: 10 * SECOND };
const SSH_HOSTNAME = /^hostname (\S+)$/m;

/** The addresses as configured and as `insteadOf` rewrites them: either may be the one that names GitHub. */
function addressesOf(root: string, remote: string): Address[] {
  const spellings = [
    tryGit(root, ['config', `remote.${remote}.pushurl`]),
    tryGit(root, ['config', `remote.${remote}.url`]),
    tryGit(root, ['remote', 'get-url', '--push', remote]),
  ];
  return [...new Set(spellings)].flatMap((spelling) => parseAddress(spelling ?? '') ?? []);
}

/** People with two accounts give GitHub a nickname in their SSH configuration. `ssh -G` connects to nothing. */
async function withoutAlias(root: string, address: Address): Promise<Address> {
  if (!address.ssh) return address;
  const { stdout } = await runProgram('ssh', ['-G', '--', address.host], { cwd: root, ...LIMIT });
  return { ...address, host: SSH_HOSTNAME.exec(stdout.toString())?.[1] ?? address.host };
}

/** What `gh` has stored for this host. The variables are blanked, or it would offer them for any host at all. */
async function storedToken(root: string, host: string): Promise<string | undefined> {
  const env = Object.fromEntries(TOKEN_VARIABLES.map((name) => [name, '']));
  const { code, stdout } = await runProgram('gh', ['auth', 'token', '--hostname', host], { cwd: root, env, ...LIMIT });
  return (code === 0 && stdout.toString().trim()) || undefined;
}

async function apiFor(root: string, spelled: Address, env: NodeJS.ProcessEnv): Promise<Api | undefined> {
  const direct = apiOf(spelled, env);
  if (direct) return direct;
  const address = await withoutAlias(root, spelled);
  const signedIn = enterpriseApi(address, []);
  return apiOf(address, env) ?? ((await storedToken(root, signedIn.host)) ? signedIn : undefined);
}

const CHOSEN_WITH_GH = /^remote\.(.+)\.gh-resolved base$/m;

function findUpstream(root: string): RepositoryName | undefined {
  const chosen = CHOSEN_WITH_GH.exec(tryGit(root, ['config', '--get-regexp', '\\.gh-resolved$']) ?? '')?.[1];
  const [address] = addressesOf(root, chosen ?? 'upstream');
  return address && { owner: address.owner, name: address.name };
}

/** The GitHub repository that the run pushes to. It is undefined for any other remote, and uses no network. */
export async function locateRepository(root: string, env = process.env): Promise<Located | undefined> {
  const remote = pushRemote(root);
  for (const address of remote ? addressesOf(root, remote) : []) {
    const api = await apiFor(root, address, env);
    if (api) return { owner: address.owner, name: address.name, api, upstream: findUpstream(root) };
  }
  return undefined;
}

export async function tokenFor(root: string, api: Api, env = process.env): Promise<string | undefined> {
  return api.variables.map((name) => env[name]?.trim()).find(Boolean) ?? storedToken(root, api.host);
}
