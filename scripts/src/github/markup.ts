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

const OF_RUN = /^\s*<!-- elves:run (\S+) -->\r?\n/;

interface Parts {
  before: string;
  block?: string;
  after: string;
}

function partsOf(body: string): Parts {
  const closing = body.lastIndexOf(CLOSING);
  const opening = closing < 0 ? -1 : body.lastIndexOf(OPENING, closing);
  if (opening < 0) return { before: body && `${body}\n\n`, after: '' };
  const block = body.slice(opening + OPENING.length, closing);
  return { before: body.slice(0, opening), block, after: body.slice(closing + CLOSING.length) };
}

/** The report in the marked block, if it is not known to be this run's. */
export function anotherRunsReport(body: string, run: string): string | undefined {
  const { block } = partsOf(body);
  return block && OF_RUN.exec(block)?.[1] !== run ? block.replace(OF_RUN, '').trim() : undefined;
}

export const folded = (report: string): string =>
  `<details><summary>An earlier report</summary>\n\n${report}\n\n</details>`;

/** The body with `progress` in the marked block. What others wrote around it stays as it is. */
export function withProgress(body: string, progress: string, run: string): string {
  const { before, after } = partsOf(body);
  const room = MAX_BODY - before.length - after.length;
  const block = `${OPENING}\n<!-- elves:run ${run} -->\n${shorten(inert(progress), room)}\n${CLOSING}`;
  return room > 0 ? before + block + after : body;
}
