import fc from 'fast-check';
import { toString as nodeText } from 'mdast-util-to-string';
import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { expect, test } from 'vitest';
import { withProgress } from '../../scripts/src/github/markup';
import { renderMarkdown } from '../../scripts/src/report/markdown';
import { prose } from '../../scripts/src/report/markdown-text';
import { at, eventfulNight, HOSTILE, longNight, reported, withTextEverywhere } from './sample';

const parse = (text) => unified().use(remarkParse).use(remarkGfm).parse(text);
const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)];
const render = (session) => renderMarkdown(reported(session));
const SECTIONS = /^## Can I merge this\?.*\n## What needs your eyes\n.*\n## What happened\n.*\n## What is left\n/s;

test('it answers the four questions in order, with the proof, the feedback and the cost', () => {
  const text = render(eventfulNight());
  expect(text).toMatch(SECTIONS);
  for (const part of [
    'test **passed**: `npm test` (128 of 128 tests passing, 42s)',
    '*Agent says:* Amounts are whole pence',
    '[See it](https://example.invalid/pull/7#c2)',
    '- [ ] Batch 4 (Webhooks from the bank): blocked, 1h 15m, planned at 45m',
    '`test/charge.test.ts` (the plan does not name it here)',
    'Cost: $9.60',
    'Planted faults: 12 of 12',
    '### Review of the whole branch\n\n- *Reviewer says:* Round 1, by a subagent: 1 finding.',
    '*Reviewer says:* `src/refund.ts:9` Refunds and charges each format money',
    '**It asks you:** Which certificate should the tests use?',
    '`elves revise --batch 4 "ANSWER"`',
    'elves revise --drop 1\n',
  ])
    expect(text).toContain(part);
});

test('hostile text in every field makes no markup, link, mention or reference', () => {
  const shape = (text) => {
    const nodes = nodesOf(parse(renderMarkdown(reported(withTextEverywhere(eventfulNight(), text)), Infinity)));
    const own = nodes.filter(({ type }) => !['text', 'inlineCode'].includes(type));
    const words = nodes.filter(({ type }) => ['text', 'inlineCode'].includes(type)).map(({ value }) => value);
    return { kinds: new Set(own.map(({ type, value }) => (type === 'html' ? value : type))), words: words.join('\n') };
  };
  const hostile = shape(HOSTILE);
  expect(hostile.kinds).toEqual(shape('plain').kinds);
  expect(hostile.words).toContain('<script>');
  expect(hostile.words).not.toMatch(/@someone|#12|GH-13|<!--/);
});

test('any quoted text is one paragraph that shows exactly its characters', () => {
  const pieces = [
    'a',
    ' ',
    '1',
    '.',
    ')',
    '@',
    '#',
    '`',
    '*',
    '_',
    '\\',
    '<',
    '>',
    '[',
    ']',
    '(',
    '!',
    '&',
    ';',
    '-',
    '+',
    '~',
    '|',
    '$',
    '=',
    ':',
    '://',
    'www.',
    'lt',
    '<!--',
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 12 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(texts, (text) => {
      fc.pre(text.trim() !== '');
      const tree = parse(prose(text));
      expect(nodesOf(tree).filter(({ type }) => !['root', 'paragraph', 'text', 'inlineCode'].includes(type))).toEqual(
        [],
      );
      expect(nodeText(tree).replaceAll('\u200b', '')).toBe(text.replace(/ +/g, ' ').trim());
    }),
    { seed: 9, numRuns: 400 },
  );
});

test.each([
  ['200 batches', () => longNight(200), 'Batch 200 (Part 200)'],
  [
    'long text that grows when quoted',
    () => withTextEverywhere(eventfulNight(), '@a * '.repeat(400)),
    'Blocked batches',
  ],
  [
    '5,000 decisions',
    () => ({
      ...eventfulNight(),
      notes: Array.from({ length: 5000 }, (_, i) => ({
        at: at(1),
        kind: 'decision',
        text: `${i} ${'why '.repeat(40)}`,
      })),
    }),
    '4800 more',
  ],
])('with %s it fits a pull request uncut, and keeps every section', (_, session, kept) => {
  const text = render(session());
  const body = withProgress('', text);
  expect(body.length).toBeLessThan(60_000);
  expect(body).toMatch(/<\/sub>\s+<!-- \/elves:progress -->$/);
  expect(text).toMatch(SECTIONS);
  expect(text).toContain(kept);
});

test('punctuation stays outside a word that is shown as code', () => {
  expect(prose('see (https://a.invalid/b), then go')).toBe('see (`https://a.invalid/b`), then go');
});

test('the tests of two gates, which may be the same tests, are not added up', () => {
  const night = eventfulNight();
  night.interludes.at(-1).gates.at(-1).totals = { total: 4, passed: 4, failed: 0, skipped: 0 };
  expect(render(night)).toContain('Tests passing: 128 (in the gate test; 97 at the start)');
});
