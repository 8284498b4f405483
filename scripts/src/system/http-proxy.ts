// Node's own fetch ignores HTTPS_PROXY, and in a host's sandbox or an office there is no other way out.

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/i;
const HAS_SCHEME = /^[a-z][a-z\d]*:\/\//i;
const ENTRY = /^\*?\.?(.*?)(?:(?<!:):(\d+))?$/;
const TUNNEL_REFUSED = /^Proxy (?:response|Authentication Required) \((\d{3})\)/;

const variable = (env: NodeJS.ProcessEnv, name: string): string | undefined =>
  env[name]?.trim() || env[name.toUpperCase()]?.trim() || undefined;

/** An entry of NO_PROXY covers its subdomains, as it does for git. */
function isExempt({ hostname, port, protocol }: URL, list = ''): boolean {
  return (list.toLowerCase().match(/[^\s,]+/g) ?? []).some((entry) => {
    const [, name = '', only] = ENTRY.exec(entry) ?? [];
    const covers = [name, `[${name}]`].includes(hostname) || hostname.endsWith(`.${name}`);
    return entry === '*' || (covers && (!only || only === (port || (protocol === 'https:' ? '443' : '80'))));
  });
}

/** The proxy that the environment names for this address, if any. */
export function proxyFor(address: string, env: NodeJS.ProcessEnv): string | undefined {
  const url = new URL(address);
  const named = variable(env, url.protocol === 'https:' ? 'https_proxy' : 'http_proxy');
  if (!named || isExempt(url, variable(env, 'no_proxy'))) return undefined;
  const proxy = HAS_SCHEME.test(named) ? named : `http://${named}`;
  // What is meant for this machine, perhaps with a token in the clear, stays on it.
  const isLocal = (other: string): boolean => URL.canParse(other) && LOOPBACK.test(new URL(other).hostname);
  return isLocal(address) && !isLocal(proxy) ? undefined : proxy;
}

function refusalIn(error: unknown): number | undefined {
  if (!(error instanceof Error)) return undefined;
  return Number(TUNNEL_REFUSED.exec(error.message)?.[1]) || refusalIn(error.cause);
}

/** `fetch`, through the environment's proxy. A proxy that refuses the tunnel gives its status as the answer. */
export async function fetchVia(env: NodeJS.ProcessEnv, address: string, request: RequestInit): Promise<Response> {
  const uri = proxyFor(address, env);
  if (!uri) return fetch(address, request);
  if (!/^https?:/i.test(uri) || !URL.canParse(uri)) return refused(407, 'the proxy is not an http or https address');
  const undici = await import('undici');
  const dispatcher = new undici.ProxyAgent({ uri, proxyTunnel: false });
  try {
    return (await undici.fetch(address, { ...(request as object), dispatcher })) as unknown as Response;
  } catch (error) {
    const status = refusalIn(error);
    if (!status || status < 400) throw error;
    return refused(status, 'from the proxy');
  }
}

const refused = (status: number, message: string): Response => Response.json({ message }, { status });
