import { redact } from '../system/redact';
import { oneLine, printable, shorten } from '../system/strings';

export interface Notification {
  title: string;
  body: string;
  url?: string;
}

export const TEST_NOTIFICATION: Notification = {
  title: 'Elves can reach you',
  body: 'This is a test. The end of a run, or a hard stop, will be announced here.',
};

/** With no secret in it, and small enough for every channel: Windows allows a variable 32,767 characters. */
export const tidy = ({ title, body, url }: Notification): Notification => ({
  title: shorten(oneLine(redact(title)), 500),
  body: shorten(printable(redact(body)), 30_000),
  url: url && shorten(oneLine(redact(url)), 2500),
});
