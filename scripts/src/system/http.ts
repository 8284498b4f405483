import { version } from '../../../package.json';
import { messageOf } from './errors';
import { fetchVia } from './http-proxy';

export const USER_AGENT = `elves/${version}`;
const MAX_ANSWER_BYTES = 2 * 1024 * 1024;

/** Why a request got no answer. Node's own messages can quote the address, which may be a secret. */
function faultOf(error: unknown): string {
  const { name, cause } = error as { name?: string; cause?: { code?: string } };
  return name === 'TimeoutError' ? 'no answer in time' : `no answer (${cause?.code ?? 'a bad address or header'})`;
}

async function textOf(response: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_ANSWER_BYTES) throw new RangeError('an answer larger than 2 MB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** Posts JSON. It follows no redirect, so that its headers reach one host only, and no error names the address. */
export async function postJson(
  url: string,
  body: unknown,
  {
    timeoutMs,
    headers,
    env = process.env,
  }: { timeoutMs: number; headers?: Record<string, string>; env?: NodeJS.ProcessEnv },
): Promise<{ ok: boolean; status: number; headers: Headers; text: string }> {
  try {
    const response = await fetchVia(env, url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'user-agent': USER_AGENT, ...headers },
      body: JSON.stringify(body),
      redirect: 'manual',
      signal: AbortSignal.timeout(timeoutMs),
    });
    return { ok: response.ok, status: response.status, headers: response.headers, text: await textOf(response) };
  } catch (error) {
    throw new Error(error instanceof RangeError ? messageOf(error) : faultOf(error));
  }
}
