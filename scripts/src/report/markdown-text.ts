// Other people's words in Markdown that GitHub will show: they mention nobody, and link to or close nothing.
import { inert } from '../github/markup';
import { markdownCode, markdownText, oneLine, shorten } from '../system/strings';
import { isWebAddress } from './markup';

const MAX_TEXT = 600;
/** A word that GitHub would make a mention, a link or a formula of. It leaves code alone. */
const LIVE_WORD = /@.|:\/\/|www\.|\$(?!\d)/i;
/** The start of a reference to an issue, or of an HTML comment. An unseen character after it leaves it as text. */
const OPENER = /(?:#|\bGH-)(?=\d)|<(?=!--)/gi;
const LIST_NUMBER = /^(\d+)([.)])(?= |$)/;
/** Escaped, these neither end the link nor mention anyone, and the address still works. */
const LINK_BREAKERS = /[()<>\\@[\]]/g;
const BACKTICKS = /`+/g;

/** Code is not enough for a mention or a reference: bots read a body's source, and a commit message has no markup. */
const quoted = (text: string): string => inert(shorten(oneLine(text), MAX_TEXT).replace(OPENER, '$&\u200b'));

export const code = (text: string): string => markdownCode(quoted(text));

/** The sentence's own punctuation stays outside the code. */
function liveWord(word: string): string {
  const [, before = '', core = word, after = ''] = /^(\(?)(.+?)([.,;:)]*)$/.exec(word) ?? [];
  return before + markdownCode(core) + after;
}

export function prose(text: string): string {
  const words = quoted(text).split(' ');
  const pieces = words.map((word) => (LIVE_WORD.test(word) ? `\n${word}\n` : word)).join(' ');
  return pieces
    .split('\n')
    .map((piece, i) => (i % 2 === 1 ? liveWord(piece) : markdownText(piece)))
    .filter(Boolean)
    .join(' ')
    .replace(LIST_NUMBER, '$1\\$2');
}

export function link(url: string | undefined, words: string): string | undefined {
  if (!isWebAddress(url) || url.length > MAX_TEXT) return undefined;
  return `[${words}](${url.replace(LINK_BREAKERS, (char) => `%${char.charCodeAt(0).toString(16)}`)})`;
}

/** Commands to copy, which must stay exactly as they are. */
export function fenced(commands: string[]): string {
  const text = commands.join('\n');
  const longest = (text.match(BACKTICKS) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}sh\n${text}\n${fence}`;
}
