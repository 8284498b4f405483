import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { expect, test } from 'vitest';
import { chunksOf } from '../../scripts/src/system/markdown/chunks';
import { parseMarkdown, textOf } from '../../scripts/src/system/markdown/parse';
import { headingsOf, scanLines } from '../../scripts/src/system/markdown/sections';

const lines = (n, lineOf) => Array.from({ length: n }, (_, i) => `${lineOf(i)}\n`).join('');
const piecesOf = (text) => [...chunksOf(scanLines(text))].map((chunk) => chunk.lines.map((one) => one.text).join('\n'));

test.each([
  ['a long list', lines(300, (i) => `- [ ] task ${i}`)],
  ['a long nested list', `1. top\n   - middle\n${lines(300, (i) => `     - leaf ${i}`)}2. next\n`],
  ['a long table', `| a | b |\n|---|---|\n${lines(250, (i) => `| ${i} | x |`)}`],
  [
    'sections with code and links',
    `${lines(40, (i) => `## S${i}\n\n[a]\n\n- b\n  \`\`\`js\n  # c\n  \`\`\`\n`)}[a]: /x\n`,
  ],
])('%s is parsed in pieces to the same tree', (_, text) => {
  expect(piecesOf(text).length).toBeGreaterThan(1);
  expect(parseMarkdown(text)).toEqual(unified().use(remarkParse).use(remarkGfm).parse(text).children);
});

test.each(['- a\n', '- a\n\nb\n\n', '> ', '- ', '[', '*a _b\n', '  - a\n'])(
  'the parser never gets much of %j at once',
  (unit) => {
    const longest = Math.max(...piecesOf(unit.repeat(50_000)).map(({ length }) => length));
    expect(longest).toBeLessThan(20_000);
  },
);

test('the end of an overlong line is kept as text', () => {
  const text = `${'word '.repeat(3000)}end`;
  expect(parseMarkdown(text).map(textOf)).toEqual([text]);
});

test('headings outside code and front matter are listed with their sections', () => {
  const text = '---\na: 1\n---\n# A #\r\n```\n# no\n```\nB\n-\n<!--\n# no\n-->\n# C';
  expect(headingsOf(text)).toEqual([
    { depth: 1, title: 'A', line: 4, start: text.indexOf('# A'), end: text.indexOf('# C') },
    { depth: 2, title: 'B', line: 8, start: text.indexOf('B'), end: text.indexOf('# C') },
    { depth: 1, title: 'C', line: 13, start: text.indexOf('# C'), end: text.length },
  ]);
});
