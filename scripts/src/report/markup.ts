// HTML in which whatever is put into a template is text, unless a template made it.
import { printable } from '../system/strings';

export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | false | null | undefined | Content[];

const SPECIAL = /[&<>"']/g;
/** These reorder the text around them, so that it reads as something else. */
const DIRECTION_OVERRIDE = /[\u202a-\u202e\u2066-\u2069]/g;
const WEB_ADDRESS = /^https?:\/\/[^\s]+$/i;

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  return printable(String(content === 0 ? 0 : content || ''))
    .replace(DIRECTION_OVERRIDE, '\ufffd')
    .replace(SPECIAL, (char) => `&#${char.charCodeAt(0)};`);
}

export const html = (strings: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(strings.map((text, i) => text + sourceOf(values[i])).join(''));

export const isWebAddress = (url: string | undefined): url is string => WEB_ADDRESS.test(url ?? '');

/** Anything but a web address is left as plain words. */
export const link = (url: string | undefined, words: string): Markup =>
  isWebAddress(url) ? html`<a href="${url}" rel="noreferrer">${words}</a>` : html`${words}`;
