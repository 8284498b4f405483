import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sendNotification } from '../../scripts/src/notify/send';
import { slackMessage } from '../../scripts/src/notify/slack';
import { serve } from '../helpers/http';
import { exists, folder, read } from '../helpers/repo';

const NEWS = { title: 'Done <!channel>', body: '$(touch ran) `touch ran` @team', url: 'https://github.example/1?a&b' };
const RECORD = 'printf "%s|%s|%s" "$TITLE" "$BODY" "$URL" > told';

async function send({ method, slack, command, canComment } = {}) {
  const root = folder();
  const comments = [];
  const { url, received } = await serve(() => slack.shift());
  const env = { ELVES_SLACK_WEBHOOK: slack && `${url}/services/SECRET`, ELVES_NOTIFY_CMD: command };
  const comment = canComment && (async (markdown) => comments.push(markdown) > 0);
  const delivery = await sendNotification(NEWS, { root, settings: { notification: { method } }, env, comment });
  return { ...delivery, root, comments, received };
}

test.each([
  [{ slack: [{}], command: 'true', canComment: true }, 'slack', 0],
  [{ slack: [{ status: 429, headers: { 'retry-after': '0' } }, {}] }, 'slack', 0],
  [{ slack: [{ status: 500 }], command: 'true', canComment: true }, 'command', 1],
  [{ slack: [{ drop: true }], command: 'exit 9', canComment: true }, 'pr-comment', 2],
  [{ slack: [{}], command: 'true', method: 'custom-cmd' }, 'command', 0],
  [{ slack: [{}], canComment: true, method: 'pr-comment' }, 'pr-comment', 0],
  [{ slack: [{}], method: 'pr-comment' }, 'slack', 0],
  [{ command: 'no-such-program' }, 'terminal', 1],
])('with %j the news goes by %s after %i failures', async (outlets, channel, failures) => {
  expect(await send(outlets)).toMatchObject({ channel, failures: { length: failures } });
});

test('the command gets the text in variables, and no shell runs it', async () => {
  const { root } = await send({ command: RECORD });
  expect(read(root, 'told')).toBe(`${NEWS.title}|${NEWS.body}|${NEWS.url}`);
  expect(exists(root, 'ran')).toBe(false);
});

test('no mention fires in Slack or on the pull request', async () => {
  const { received, comments } = await send({ slack: [{ status: 500 }], canComment: true });
  expect(received[0].json.blocks.map(({ text }) => text.text)).toEqual([
    'Done &lt;!channel&gt;',
    NEWS.body,
    '<https://github.example/1?a&amp;b>',
  ]);
  expect(comments[0]).not.toContain('@team');
});

test("a failure never shows the webhook's address, even if the answer repeats it", async () => {
  const { failures } = await send({ slack: [{ status: 404, body: 'Cannot POST /services/SECRET' }], command: 'true' });
  expect(failures).toEqual(['slack: HTTP 404']);
});

test("any text fits Block Kit's limits, whole and with no markup", () => {
  const text = fc
    .tuple(fc.constantFrom('&', '<@U1>', '🎄', 'a', ''), fc.nat(4000))
    .map(([piece, n]) => piece.repeat(n));
  const fits = fc.property(text, text, text, (title, body, url) => {
    for (const { type, text: block } of slackMessage({ title, body, url }).blocks) {
      expect(block.text.length).toBeLessThanOrEqual(type === 'header' ? 150 : 3000);
      expect(block.text).not.toMatch(/^$|[<>]|&(?!amp;|lt;|gt;)|\p{Surrogate}/u);
    }
  });
  fc.assert(fits, { seed: 5 });
});
