// Text that a forge, a CI service and a terminal only show. An unseen character breaks each phrase that they act on.
import { stripVTControlCharacters } from 'node:util';
import { oneLine, printable } from './strings';

const BREAK = '\u200b';
const REORDERING = /[\u202a-\u202e\u2066-\u2069]/g;

const CLOSING_WORD = String.raw`\b(?:clos|fix|resolv|implement)(?:e|es|ed|s|ing)?[\s:*_]{0,40}(?:issues?\s{1,40})?`;
const REFERENCE = String.raw`[[(<]?(?:(?:[\w.-]{1,100}/[\w.-]{1,100})?\\?#|GH-|https?://\S{1,300}?/(?:issues|pull)/)`;

/** Each ends where the unseen character goes. */
const LIVE_PHRASES = [
  // At the start too, since the text may be put after "fix: ".
  new RegExp(String.raw`(?:^\s{0,40}|${CLOSING_WORD})${REFERENCE}(?=\d)`, 'gi'),
  /\[\s{0,9}(?:s(?=kip[ _-][\w -]{1,20}\\?\])|\w(?=\w{0,20}[ _-]skip\s{0,9}\\?\])|n(?=o[ _-]ci\s{0,9}\\?\]))/gi,
  /\bs(?=kip-checks\s{0,9}:)|\*\*\*N(?=O_CI)/gi,
  /(?<![A-Za-z\d])(?:@|&#0*64;|&#x0*40;|&commat;)(?=[\w\\&])/gi,
  // An order to a bot, such as /approve.
  /^[ \t]{0,40}(?=\/[a-z])/gim,
];

const visible = (text: string): string => printable(stripVTControlCharacters(text)).replace(REORDERING, '');
const defused = (text: string): string => LIVE_PHRASES.reduce((rest, live) => rest.replace(live, `$&${BREAK}`), text);

/** Text that closes no issue, skips no CI, mentions nobody, orders no bot and drives no terminal. */
export const inertText = (text: string): string => defused(visible(text));

/** The same on one line, for a title or a subject. */
export const inertLine = (text: string): string => defused(oneLine(visible(text.replaceAll('\r', ' '))));
