import { TEST_NOTIFICATION } from '../notify/message';
import { sendNotification } from '../notify/send';
import type { Settings } from '../schemas/config';
import { type Check, pass, warn } from './check';

/** With `send`, Slack or the command really gets a message. Nothing is ever posted on a pull request as a test. */
export async function notificationCheck(root: string, settings: Settings, send: boolean): Promise<Check> {
  const { ELVES_SLACK_WEBHOOK: webhook, ELVES_NOTIFY_CMD: command } = process.env;
  if (!webhook?.trim() && !command?.trim()) {
    const message = 'No channel is set for sending you news of the run';
    return warn('notification', message, 'Set ELVES_SLACK_WEBHOOK or ELVES_NOTIFY_CMD');
  }
  if (!send) return pass('notification', 'A channel for notifications is set');
  const { channel, failures } = await sendNotification(TEST_NOTIFICATION, { root, settings });
  return failures.length === 0
    ? pass('notification', `A test notification was sent by ${channel}`)
    : warn(
        'notification',
        `The test notification failed by ${failures.join('; ')}`,
        'Fix the channel, then: elves notify --test',
      );
}
