import path from 'node:path';
import { parseMarkdown, textOf } from '../../system/markdown/parse';
import { type Field, findField, plain } from '../fields';
import { readDate } from './dates';
import { DATE, DOMAIN, factsOf, OTHER_DATE, STATUS, titleNode } from './facts';

export interface Adr {
  file: string;
  number: number | null;
  title: string;
  status: string | null;
  date: string | null;
  domain: string | null;
  /** What replaced it. A record can say this and still call itself accepted. */
  superseded_by: string | null;
}

/** A file's name in parts: "ADR-" "007" "-" "use-queues" ".md". A date can stand in the number's place. */
export interface AdrName {
  prefix: string;
  digits: string;
  dated: boolean;
  joiner: string;
  words: string;
  extension: string;
}

const NAME =
  /^((?:[A-Za-z]{1,20}[-_ ]){0,4}?(?:adr)?)((?:19|20)\d\d-?[01]\d-?[0-3]\d|\d{1,6})(?![\da-z])([-_. ]*)(.*)$/i;
const ID_PREFIX = /^$|adr|decision|^[a-z]{0,2}d[a-z]?[-_ ]$/i;
export const TITLE_LABEL =
  /^\[?(?:(?:[A-Z]{2,8}-)?(?:ADR|(?:Architectur\w+ )?Decision Record)(?:-[A-Za-z]{1,20})?[-\s#_:]{0,3}\d+\]?[\s.:–—-]*|\d{1,8}\]?(?:[.:)]\s|\s?[-–—:]\s)\s*|0\d+\s+|(?:ADR|Architectur\w+ Decision Record)\s?[:–—-]\s*)/i;
const KNOWN_STATUS =
  /^(?:accepted|approved|adopted|active|decided|implemented|proposed|draft|pending|rejected|deprecated|superseded|amended|withdrawn)\b/;
const STATUS_PHRASE = /\p{L}+(?:[ -](?!(?:by|on|in|as|at|with|for|since)\b)\p{L}+){0,2}/u;
const UNCHOSEN = /^[{[<]?\s*\w+ ?[|/] ?\w+ ?[|/]/;
const STRUCK_OUT = /~~[^~]{1,200}~~/g;
const SUPERSEDED_BY = /(?<!partially |partly )super[sc]eded[ _-]by:?\s*(.{1,200})/i;
const NOTHING = /^(?:n\/?a|none|null|tbd|[-–—[\]]*)$/i;
const HEAD_CHARACTERS = 3000;

export function readName(file: string): AdrName | undefined {
  const { name, ext: extension } = path.parse(file);
  const [, prefix = '', digits = '', joiner = '', words = ''] = NAME.exec(name) ?? [];
  if (!digits || !ID_PREFIX.test(prefix)) return undefined;
  return { prefix, digits, dated: digits.length > 6, joiner, words, extension };
}

function readStatus(markdown: string): string | null {
  const words = plain(
    markdown
      .replace(STRUCK_OUT, '')
      .split('\n')
      .find((line) => /\p{L}/u.test(line)) ?? '',
  )
    .toLowerCase()
    .replace(/:\w+:|^status\b/g, '')
    .replace('superceded', 'superseded')
    .replaceAll('_', ' ');
  const phrase = UNCHOSEN.test(words) ? undefined : STATUS_PHRASE.exec(words)?.[0];
  return phrase ? (KNOWN_STATUS.exec(phrase)?.[0] ?? phrase) : null;
}

function readSuccessor(facts: Field[]): string | null {
  const said = facts.map(({ label, value }) =>
    STATUS.test(label) ? plain(value) : /^super/.test(label) ? `${label}: ${plain(value)}` : '',
  );
  return (
    said.map((words) => SUPERSEDED_BY.exec(words)?.[1]).find((name) => name && !NOTHING.test(name.replace(/^:/, ''))) ??
    null
  );
}

function readDates(facts: Field[], name: AdrName | undefined): string[] {
  const under = (label: RegExp): string[] =>
    facts.filter((fact) => label.test(fact.label)).map(({ value }) => plain(value));
  const places = [
    ...under(DATE),
    name?.dated ? name.digits : '',
    ...under(OTHER_DATE),
    ...under(STATUS),
    ...under(/^change ?log$/),
  ];
  return places.map(readDate).find((readings) => readings.length > 0) ?? [];
}

/** Parsing is slow and the facts are nearly always at the top, so the rest is read only when it may hold the status. */
function headOf(text: string): string {
  const cut = text.indexOf('\n#', HEAD_CHARACTERS);
  const late = /^#+[ \d.*]*(?:status|date)\b/im;
  return cut < 0 || late.test(text.slice(cut)) ? text : text.slice(0, cut);
}

/** `doubt` says why the date was left out, where it could be read in two ways. */
export function readAdr(file: string, whole: string): { adr: Adr; doubt?: string } {
  const text = headOf(whole);
  const nodes = parseMarkdown(text);
  const facts = factsOf(text, nodes);
  const name = readName(file);
  const heading = titleNode(nodes);
  const stated = heading ? textOf(heading) : plain(findField(facts, /^title$/)?.value ?? '');
  const fromName = (name?.words || path.parse(file).name).replace(/[-_]+/g, ' ');
  const label = TITLE_LABEL.exec(stated)?.[0] ?? '';
  const digits = name ? (name.dated ? undefined : name.digits) : /\d+/.exec(label)?.[0];
  const dates = readDates(facts, name);
  const statuses = facts.filter(({ label: fact }) => STATUS.test(fact)).map(({ value }) => readStatus(value));
  const adr: Adr = {
    file,
    number: digits === undefined ? null : Number(digits),
    title:
      stated.slice(label.length) ||
      plain(findField(facts, /^title$/)?.value ?? '') ||
      fromName.charAt(0).toUpperCase() + fromName.slice(1),
    status: statuses.find(Boolean) ?? null,
    date: dates.length === 1 ? (dates[0] ?? null) : null,
    domain: plain(findField(facts, DOMAIN)?.value ?? '') || null,
    superseded_by: readSuccessor(facts),
  };
  return {
    adr,
    doubt: dates.length > 1 ? `${file}: its date could be ${dates.join(' or ')}; write it as one of those.` : undefined,
  };
}
