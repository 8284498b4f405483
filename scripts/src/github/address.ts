export interface Address {
  host: string;
  /** Set when the address is https on a port of its own, where the API is too. */
  port?: string;
  ssh: boolean;
  owner: string;
  name: string;
}

const SCP_LIKE = /^(?:[^@/:]+@)?(\w[\w.-]+):(?!\/\/)\/?(.+)$/;
const OWNER_AND_NAME = /^\/([\w.-]+)\/([\w.-]+?)(?:\.git)?\/?$/;
const NETWORK = /^(?:https?|git|ssh|git\+ssh|ssh\+git):$/;

/** A remote's address, if it has GitHub's shape: a host, an owner and a name. */
export function parseAddress(address: string): Address | undefined {
  const spelled = address.replace(SCP_LIKE, 'ssh://$1/$2');
  if (!URL.canParse(spelled)) return undefined;
  const { protocol, hostname, port, pathname } = new URL(spelled);
  const [, owner, name] = OWNER_AND_NAME.exec(pathname) ?? [];
  if (!NETWORK.test(protocol) || !owner || !name) return undefined;
  const ownPort = protocol === 'https:' && port ? { port } : {};
  return { host: hostname.toLowerCase(), ...ownPort, ssh: protocol.includes('ssh'), owner, name };
}

const GITHUB_COM = /^(?:(?:www|ssh)\.)?github\.com$/;
const DATA_RESIDENCY = /^[\w-]+\.ghe\.com$/;
const OTHER_FORGE = /(?:^|\.)(?:gitlab|bitbucket|codeberg|gitea|gitee|forgejo|azure|visualstudio|sr\.ht$)/;

export interface Api {
  /** The name that `gh` knows the host by. */
  host: string;
  endpoint: string;
  /** The variables whose token is meant for this host, in order. */
  variables: string[];
}

const USUAL = ['GH_TOKEN', 'GITHUB_TOKEN'];
const ENTERPRISE = ['GH_ENTERPRISE_TOKEN', 'GITHUB_ENTERPRISE_TOKEN'];
export const TOKEN_VARIABLES = [...USUAL, ...ENTERPRISE];

const hostnameOf = (url = ''): string | undefined => (URL.canParse(url) ? new URL(url).hostname : undefined);

export function enterpriseApi({ host, port }: Address, variables: string[]): Api {
  const authority = port ? `${host}:${port}` : host;
  return { host: authority, endpoint: `https://${authority}/api/graphql`, variables };
}

/** The API of a host that is GitHub's own, or that the person's environment says is GitHub. A name proves nothing. */
export function apiOf(address: Address, env: NodeJS.ProcessEnv): Api | undefined {
  const { host } = address;
  const override = env.GITHUB_GRAPHQL_URL || undefined;
  if (GITHUB_COM.test(host) || DATA_RESIDENCY.test(host)) {
    const site = GITHUB_COM.test(host) ? 'github.com' : host;
    return { host: site, endpoint: override ?? `https://api.${site}/graphql`, variables: USUAL };
  }
  // GitHub Actions always sets the variable to its own API, which says nothing about a remote elsewhere.
  const custom = hostnameOf(override) === 'api.github.com' ? undefined : override;
  const named = [hostnameOf(`https://${env.GH_HOST ?? ''}`), hostnameOf(env.GITHUB_SERVER_URL), hostnameOf(custom)];
  if (!named.includes(host) && (!custom || OTHER_FORGE.test(host))) return undefined;
  const api = enterpriseApi(address, [...ENTERPRISE, ...USUAL]);
  return { ...api, endpoint: custom ?? api.endpoint };
}
