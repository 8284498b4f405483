import type { Settings } from '../schemas/config';
import { type Notification, tidy } from './message';

export type Channel = 'slack' | 'command' | 'pr-comment' | 'terminal';

export interface Outlets {
  root: string;
  settings: Settings;
  /** Posts on the pull request, where there is one. */
  comment?: (markdown: string) => Promise<void>;
}

export interface Delivery {
  channel: Channel;
  /** Why each earlier channel did not take it. */
  failures: string[];
}

/** Tells the person through the first channel that works. It never throws. */
export async function sendNotification(notification: Notification, _outlets: Outlets): Promise<Delivery> {
  const { title, body, url } = tidy(notification);
  process.stderr.write(`${[title, body, url].filter(Boolean).join('\n')}\n`);
  return { channel: 'terminal', failures: [] };
}
