// A reviewer behind an HTTP endpoint. docs/pull-requests.md describes the exchange.
import type { Settings } from '../schemas/config';
import { SECOND } from '../system/clock';
import { isRecord } from '../system/data';
import { badInput, messageOf, outsideFailure } from '../system/errors';
import { postJson } from '../system/http';

export interface ReviewRequest {
  batch: { id: number; name: string };
  diff: string;
  contract: unknown;
  /** What the answer has to judge, by id. */
  criteria: { id: string; text: string }[];
  commits: { sha: string; message: string }[];
}

const VARIABLE = /\$\{(\w+)\}/g;
const HEADER = /^([\w-]+):[ \t]*(\S.*)$/;
/** Within the two minutes that a host gives a shell call. */
const TIMEOUT = 100 * SECOND;

function expanded(text: string, env: NodeJS.ProcessEnv): string {
  return text.replace(VARIABLE, (_whole, name: string) => {
    const value = env[name];
    if (!value) throw badInput(`The review API needs the variable ${name}, which is not set.`);
    return value;
  });
}

/** Where the request goes. It throws for settings that cannot work, and never quotes them, as they may hold a key. */
export function reviewEndpoint(
  { api_url = '', api_header }: Settings['review'],
  env = process.env,
): { url: string; headers: Record<string, string> } {
  const url = expanded(api_url, env);
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
    throw badInput('The review method is custom-api, but review-api-url is not an http or https address.');
  }
  if (!api_header) return { url, headers: {} };
  const [, name, value] = HEADER.exec(expanded(api_header, env).trim()) ?? [];
  if (!name || !value)
    throw badInput('review-api-header is not a header.', 'For example: x-api-key: ${REVIEW_API_KEY}');
  return { url, headers: { [name]: value } };
}

/** The service's answer, for the caller to hold against the review schema. */
export async function requestReview(
  settings: Settings['review'],
  request: ReviewRequest,
  env = process.env,
): Promise<Record<string, unknown>> {
  const { url, headers } = reviewEndpoint(settings, env);
  try {
    const { ok, status, text } = await postJson(url, request, { headers, timeoutMs: TIMEOUT });
    if (!ok) throw new Error(`HTTP ${status}`);
    const answer: unknown = JSON.parse(text);
    if (!isRecord(answer) || !Array.isArray(answer.findings)) throw new Error('its answer has no list of findings');
    return answer;
  } catch (error) {
    throw outsideFailure(
      `The review API failed: ${error instanceof SyntaxError ? 'its answer is not JSON' : messageOf(error)}.`,
    );
  }
}
