// What Elves writes on GitHub, and how it knows its own words again.
import { inertText } from '../system/inert';
import { redact } from '../system/redact';
import { shorten } from '../system/strings';

/** GitHub's limit is 65,536 characters. */
const MAX_BODY = 60_000;

/** Inert text that holds no secret, and can neither hide nor forge a mark of ours. */
export const inert = (text: string): string => inertText(redact(text)).replaceAll('<!--', '&lt;!--');

/** A comment that ends in an unseen line of keys. The person often shares Elves' login, so the login tells nothing. */
export const signed = (markdown: string, keys: string[]): string =>
  `${shorten(markdown, MAX_BODY)}\n\n<!-- elves ${keys.join(' ')} -->`;

const SIGNATURE = /^<!-- elves ([\w:. -]+) -->$/;

/** The keys of a comment that Elves signed. One that merely quotes such a comment has none. */
export function keysOf(body: string): string[] | undefined {
  const text = body.trimEnd();
  return SIGNATURE.exec(text.slice(text.lastIndexOf('\n') + 1))?.[1]?.split(' ');
}

const OPENING = '<!-- elves:progress -->';
const CLOSING = '<!-- /elves:progress -->';

/** The body with `progress` in the marked block. What others wrote around it stays as it is. */
export function withProgress(body: string, progress: string): string {
  const closing = body.lastIndexOf(CLOSING);
  const opening = closing < 0 ? -1 : body.lastIndexOf(OPENING, closing);
  const before = opening >= 0 ? body.slice(0, opening) : body && `${body}\n\n`;
  const after = opening >= 0 ? body.slice(closing + CLOSING.length) : '';
  const room = MAX_BODY - before.length - after.length;
  return room > 0 ? `${before}${OPENING}\n${shorten(inert(progress), room)}\n${CLOSING}${after}` : body;
}
