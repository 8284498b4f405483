import { oneLine, shorten } from '../system/strings';

export interface Notification {
  title: string;
  body: string;
  url?: string;
}

const CONTROL = /[^\P{Cc}\n\t]/gu;

/** Without the characters that drive a terminal, or that an environment variable cannot hold. */
export const printable = (text: string): string => text.replace(CONTROL, '');

/** Small enough for every channel: Windows allows an environment variable 32,767 characters. */
export const tidy = ({ title, body, url }: Notification): Notification => ({
  title: shorten(oneLine(title), 500),
  body: shorten(printable(body), 30_000),
  url: url && shorten(oneLine(url), 2500),
});
