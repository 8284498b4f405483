// What the person wrote in the survival guide: its settings, and the sections that they own.
import { stripVTControlCharacters } from 'node:util';
import { cacheOf } from '../../system/cache';
import { headingsOf } from '../../system/markdown/sections';
import { readTextIfPresent } from '../../system/text';

const GATE_KEYS = ['lint', 'format', 'typecheck', 'build', 'test', 'e2e', 'smoke'];
const NOTHING = /^(|none|n\/a|-|~|null|skip|\[[^\]]*\]|<[^>]*>|\(.*\)|(none|not (configured|applicable|used))\b.*)$/i;

export const sectionKey = (title: string): string => title.toLowerCase().replace(/[^a-z]+/g, '');

/** The text under a heading, whatever its letter case or punctuation. */
export function guideSection(guide: string, title: string): string {
  const heading = headingsOf(guide).find((other) => sectionKey(other.title) === sectionKey(title));
  return heading
    ? guide
        .slice(heading.start, heading.end)
        .replace(/^.*\n?/, '')
        .trim()
    : '';
}

/** The lines in which the person steers the run. */
export const controlLines = (guide: string): string[] =>
  ['Run Control', 'Session Budget'].flatMap((title) => guideSection(guide, title).split(/\r\n?|\n/));

/** A fenced line's value. The block is seldom valid YAML, so only quotes round the whole and comments are understood. */
function fencedValue(raw: string): string {
  const quoted = /^(["'`])((?:(?!\1).)*)\1\s*(?:#.*)?$/.exec(raw);
  if (quoted) return quoted[2] ?? '';
  return raw.replace(/"[^"]*"|'[^']*'|(?:^|\s)#.*$/g, (part) => (/^\s?#/.test(part) ? '' : part)).trim();
}

/** The `key: value` pairs of a section, written as a list or in a fenced block. */
async function pairsOf(section: string): Promise<[string, string][]> {
  const { parseMarkdown } = await import('../../system/markdown/parse');
  const text = stripVTControlCharacters(section).replace(/[\u00a0\u202f]/g, ' ');
  const pairs: [string, string][] = [];
  const add = (line: string, clean: (raw: string) => string): void => {
    const [, key, raw] = /^\s*(?:[-*+]\s+)?[*`]*([a-z][\w -]*?)[*`]*\s*:(?:\*\*)?(.*)$/is.exec(line) ?? [];
    if (key)
      pairs.push([
        key.toLowerCase().replace(/[ _]+/g, '-').replace('type-check', 'typecheck'),
        clean(raw?.trim() ?? ''),
      ]);
  };
  for (const node of parseMarkdown(text)) {
    if (node.type === 'code') for (const line of node.value.split('\n')) add(line, fencedValue);
    if (node.type !== 'list') continue;
    for (const item of node.children) {
      const line = text.slice(item.position?.start.offset, item.position?.end.offset).replace(/\n\s*/g, ' ');
      add(line, (raw) => /^(`+)\s?(.*?)\s?\1(?!`)/.exec(raw)?.[2] ?? raw);
    }
  }
  const meant = pairs.map(([key, value]): [string, string] => [
    key,
    /^entropy/.test(key) ? value.replace(/^none/i, 'off') : value,
  ]);
  return meant.filter(([, value]) => !NOTHING.test(value));
}

const expand = (value: string): string =>
  value.replace(/\$\{(\w+)\}/g, (_all, name: string) => process.env[name] ?? '');

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth'];
const NUMBERS = ['one', 'two', 'three', 'four', 'five', 'six'];

/** "every 2 batches", "every third batch", "off". */
function cadenceOf(text = ''): number | undefined {
  const words =
    text
      .toLowerCase()
      .replace('other', 'second')
      .match(/[a-z]+|\d+/g) ?? [];
  if (['off', 'never', 'no', 'disabled'].includes(words[0] ?? '')) return 0;
  for (const word of words) {
    const number = /\d/.test(word) ? Number(word) : Math.max(ORDINALS.indexOf(word), NUMBERS.indexOf(word)) + 1;
    if (number > 0 || word === '0') return number;
  }
  return /^(?:after )?(?:every|each) batch/.test(words.join(' ')) ? 1 : undefined;
}

function layerOf(pairs: [string, string][]): Record<string, unknown> {
  const values = new Map(pairs);
  const pick = (...keys: string[]): string | undefined => {
    const value = keys.map((key) => values.get(key)).find(Boolean);
    return (value && expand(value)) || undefined;
  };
  const number = (...keys: string[]): number | undefined => Number.parseFloat(pick(...keys) ?? '') || undefined;
  const gates = pairs.filter(([key]) => GATE_KEYS.includes(key));
  const layer = {
    // A gate's variables are left for its shell to expand, so that their values are never recorded.
    gates: Object.fromEntries(
      gates.map(([key, command]) => [key, /^(?:off|disabled)$/i.test(command) ? false : command]),
    ),
    review: {
      method: pick('review', 'method'),
      api_url: pick('review-api-url'),
      api_header: pick('review-api-header'),
    },
    notification: { method: pick('notification') },
    entropy_every: cadenceOf(pick('entropy-cadence', 'entropy-every', 'entropy-check', 'entropy-checks')),
    batch_sizing: { team_size: number('team-size'), sprint_weeks: number('sprint-weeks', 'sprint-length') },
  };
  return JSON.parse(JSON.stringify(layer));
}

export async function guideSettings(root: string, file: string): Promise<Record<string, unknown>> {
  const guide = readTextIfPresent(file) ?? '';
  const cadence = controlLines(guide).filter((line) => /^\W*entropy/i.test(line));
  const sections = ['Tool Configuration', 'Batch Sizing'].map((title) => guideSection(guide, title));
  const text = [...sections, ...cadence.map((line) => `- ${line.replace(/^\s*[-*+]\s+/, '')}`)].join('\n\n');
  if (text.trim() === '') return {};
  const cache = cacheOf<[string, string][]>(root, 'guide');
  return layerOf(cache.get(text) ?? cache.set(text, await pairsOf(text)));
}
