import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { inert } from '../github/markup';
import type { Settings } from '../schemas/config';
import { SECOND } from '../system/clock';
import { messageOf } from '../system/errors';
import { redact } from '../system/redact';
import { runShell } from '../system/shell';
import { oneLine } from '../system/strings';
import { type Notification, tidy } from './message';
import { postToSlack } from './slack';

const CHANNELS = ['slack', 'command', 'pr-comment', 'terminal'] as const;
export type Channel = (typeof CHANNELS)[number];

export interface Outlets {
  /** The repository, or any folder when there is none. */
  root: string;
  settings: Pick<Settings, 'notification'>;
  /** Posts on the pull request; false if there turns out to be none. */
  comment?: (markdown: string) => Promise<boolean>;
  env?: NodeJS.ProcessEnv;
  /** The command prints the body itself, so the terminal needs only the title. */
  isPrinted?: boolean;
}

export interface Delivery {
  channel: Channel;
  /** Why each earlier channel did not take it. */
  failures: string[];
}

const SPELLINGS: Record<Channel, RegExp> = {
  slack: /slack/i,
  command: /cmd|command|custom/i,
  'pr-comment': /comment|github|\bpr\b/i,
  terminal: /terminal|stdout|console|none/i,
};

/** The channel that `notification.method` names, however it is spelled. */
const channelNamed = (method = ''): Channel | undefined => CHANNELS.find((channel) => SPELLINGS[channel].test(method));

/** A full disk is just what the person may have to hear of, so the command runs even with nowhere to log. */
function makeScratch(): string | undefined {
  try {
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'elves-notify-'));
    fs.writeFileSync(path.join(scratch, 'log'), '\n');
    return scratch;
  } catch {
    return undefined;
  }
}

/** The text travels in variables and never in the command, so no shell reads it as source. */
async function runCommand(command: string, { title, body, url = '' }: Notification, root: string): Promise<void> {
  const scratch = makeScratch();
  const log = scratch ? path.join(scratch, 'log') : os.devNull;
  try {
    const env = { TITLE: title, BODY: body, URL: url };
    const { code, timedOut } = await runShell(command, { cwd: root, env, timeoutMs: 20 * SECOND, log });
    if (timedOut) throw new Error('it ran out of time');
    if (code !== 0)
      throw new Error(`it ended with ${code}. ${oneLine(redact(fs.readFileSync(log, 'utf8'))).slice(-200)}`.trim());
  } finally {
    if (scratch) fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Tells the person through the first channel that works. It never throws. */
export async function sendNotification(given: Notification, outlets: Outlets): Promise<Delivery> {
  const { root, settings, comment, env = process.env } = outlets;
  const message = tidy(given);
  const { title, body, url } = message;
  const webhook = env.ELVES_SLACK_WEBHOOK?.trim();
  const command = env.ELVES_NOTIFY_CMD?.trim();
  const senders = {
    slack: webhook && (() => postToSlack(webhook, message, env)),
    command: command && (() => runCommand(command, message, root)),
    'pr-comment': comment && (() => comment(inert([`### ${title}`, body, url].filter(Boolean).join('\n\n')))),
  };
  const failures: string[] = [];
  for (const channel of new Set([channelNamed(settings.notification.method) ?? 'slack', ...CHANNELS] as const)) {
    if (channel === 'terminal') break;
    const send = senders[channel];
    if (!send) continue;
    try {
      if ((await send()) !== false) return { channel, failures };
    } catch (error) {
      failures.push(`${channel}: ${redact(messageOf(error), env)}`);
    }
  }
  // Standard output may have to be one JSON document.
  process.stderr.write(`${(outlets.isPrinted ? [title] : [title, body, url]).filter(Boolean).join('\n')}\n`);
  return { channel: 'terminal', failures };
}
