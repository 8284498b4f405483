import { defineCommand } from '../cli/command';
import { lines } from '../cli/in-run';
import { TEST_NOTIFICATION } from '../notify/message';
import { notifyFrom } from '../run/publish/notify';
import { badInput, EXIT } from '../system/errors';

export default defineCommand({
  summary: 'Tell the person: by Slack, a command, a comment on the pull request or the terminal',
  example: 'elves notify "Batch 3 is blocked" "The sandbox key has expired" https://github.com/acme/app/pull/7',
  positionals: {
    title: { type: 'string', describe: 'One line' },
    body: { type: 'string', describe: 'The rest' },
    url: { type: 'string', describe: "A link; the run's pull request if unset" },
  },
  flags: { test: { type: 'boolean', describe: 'Send a test message, and exit 3 if a channel fails' } },
  async run({ title, body = '', url, test }) {
    const notification = title?.trim() ? { title, body, url } : test ? TEST_NOTIFICATION : undefined;
    if (!notification)
      throw badInput('elves notify needs a TITLE, or --test.', 'For example: elves notify "Done" "All is well"');
    const delivery = await notifyFrom(process.cwd(), notification);
    const { channel, failures } = delivery;
    const text = lines(...failures.map((failure) => `Not sent by ${failure}`), `Sent by ${channel}.`);
    return { text, data: delivery, code: test && failures.length > 0 ? EXIT.outside : EXIT.yes };
  },
});
