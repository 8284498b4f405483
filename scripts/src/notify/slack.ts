import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../system/clock';
import { postJson } from '../system/http';
import { shorten } from '../system/strings';
import type { Notification } from './message';

const HEADER_LIMIT = 150;
const SECTION_LIMIT = 3000;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
const CUT_ENTITY = /&[a-z]*…$/;
const WEB_ADDRESS = /^https?:\/\/[^\s|]+$/;
const ERROR_NAME = /^\w{1,40}$/;

/** Slack reads mentions and links only between angle brackets. Its limits count the text as escaped. */
const escaped = (text: string, limit: number): string =>
  shorten(
    text.replace(/[&<>]/g, (char) => ENTITIES[char] ?? char),
    limit,
  ).replace(CUT_ENTITY, '…');

const plain = (text: string, limit: number): object => ({
  type: 'plain_text',
  text: escaped(text, limit),
  emoji: false,
});

const link = (url: string): object =>
  WEB_ADDRESS.test(url)
    ? { type: 'mrkdwn', text: `<${escaped(url, SECTION_LIMIT - 2)}>`, verbatim: true }
    : plain(url, SECTION_LIMIT);

/** Block Kit refuses a block with no text, so an empty part has no block. */
export function slackMessage({ title, body, url }: Notification): object {
  const heading = title || 'Elves';
  return {
    text: escaped(heading, HEADER_LIMIT),
    mrkdwn: false,
    unfurl_links: false,
    blocks: [
      { type: 'header', text: plain(heading, HEADER_LIMIT) },
      ...(body.trim() ? [{ type: 'section', text: plain(body, SECTION_LIMIT) }] : []),
      ...(url ? [{ type: 'section', text: link(url) }] : []),
    ],
  };
}

export async function postToSlack(webhook: string, notification: Notification, env: NodeJS.ProcessEnv): Promise<void> {
  const post = (): ReturnType<typeof postJson> =>
    postJson(webhook, slackMessage(notification), { timeoutMs: 10 * SECOND, env });
  let answer = await post();
  const wait = Number(answer.headers.get('retry-after') ?? 1);
  if (answer.status === 429 && wait <= 3) answer = await sleep(wait * SECOND).then(post);
  // Slack names its errors in one word. Anything longer is a page that might repeat the address.
  if (!answer.ok) throw new Error(`HTTP ${answer.status} ${ERROR_NAME.test(answer.text) ? answer.text : ''}`.trim());
}
