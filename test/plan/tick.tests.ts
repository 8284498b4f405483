import fs from 'node:fs';
import fc from 'fast-check';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { readPlan } from '../../scripts/src/plan/read';
import { tickBatch } from '../../scripts/src/plan/tick';
import { withoutTicks } from '../../scripts/src/system/markdown/ticks';
import { encodeText } from '../../scripts/src/system/text';
import { saved } from './helpers';

const settings = { seed: 3, numRuns: 30 };
const saving = fc.record({
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  bom: fc.boolean(),
  eol: fc.constantFrom('\n', '\r\n', '\r'),
});
const bytesOf = (text, { encoding, bom, eol }) =>
  encodeText({ text: text.replaceAll('\n', eol), encoding, bom: bom && encoding !== 'windows-1252', eol });

// § stands for the mark of a required box.
const line = fc.constantFrom(
  '- [§] Café  ',
  '* [§]\u00a0b',
  '1. [§] c\n   - [§] d',
  '> - [§] e',
  '- [ ] Manual: f',
  '- [ ]* g',
  '```\n- [ ] h\n```',
  '<!--\n- [ ] i\n-->',
  'A [ ] in prose',
);

test('ticking changes only the required marks of its batch, however the file was saved', async () => {
  const body = fc.array(line, { maxLength: 5 }).map((lines) => lines.join('\n\n'));
  await fc.assert(
    fc.asyncProperty(body, body, saving, fc.constantFrom(' ', '-', '~'), async (first, second, how, mark) => {
      const text = (own) =>
        `## Batch 1: A\n\n${first.replaceAll('§', own)}\n\n## Batch 2: B\n\n${second.replaceAll('§', ' ')}`;
      const before = bytesOf(text(mark), how);
      const file = saved(before);
      for (const done of [true, true, false]) {
        await tickBatch(file, 1, done);
        expect(fs.readFileSync(file)).toEqual(bytesOf(text(done ? 'x' : ' '), how));
        expect(withoutTicks(fs.readFileSync(file), file)).toEqual(withoutTicks(before, file));
      }
    }),
    settings,
  );
});

const table = (cells) =>
  `| Phase | Name | Status |\n|---|---|---|\n${cells.map((cell, i) => `| ${i + 1} | Thé | ${cell} |\n`).join('')}`;

test('ticking a status cell keeps the hash, and keeps a formatted table formatted', async () => {
  const cell = fc.constantFrom(
    'pending',
    'Not started',
    '⬜',
    '✅ done',
    '',
    '-',
    '**TODO**',
    'in progress (Ann)',
    '[ ]',
  );
  const moves = fc.array(fc.tuple(fc.integer({ min: 1, max: 2 }), fc.boolean()), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.tuple(cell, cell), fc.boolean(), moves, async (cells, isFormatted, ticks) => {
      const text = isFormatted ? await format(table(cells), { parser: 'markdown' }) : table(cells);
      const file = saved(text);
      for (const [id, done] of ticks) {
        await tickBatch(file, id, done);
        const after = fs.readFileSync(file, 'utf8');
        expect((await readPlan(file)).batches[id - 1].status).toBe(done ? 'complete' : 'pending');
        expect(String(withoutTicks(Buffer.from(after), file))).toBe(String(withoutTicks(Buffer.from(text), file)));
        if (isFormatted) expect(after).toBe(await format(after, { parser: 'markdown' }));
      }
    }),
    settings,
  );
});

test.each([
  [
    ['pending', 'pending'],
    ['pending', 'complete'],
  ],
  [
    ['✅ Done', '⬜'],
    ['✅ Done', '✅ Done'],
  ],
  [
    ['todo', 'todo, after the audit'],
    ['todo', 'complete, after the audit'],
  ],
  [
    ['todo', 'ask the team'],
    ['todo', 'ask the team'],
  ],
])('the cells %j become %j', async (before, after) => {
  const file = saved(table(before));
  await tickBatch(file, 2, true);
  expect(fs.readFileSync(file, 'utf8')).toBe(table(after));
});

test('the mask leaves an unticked plan as it is, and hides no other edit', () => {
  const masked = (text) => String(withoutTicks(Buffer.from(text), 'plan.md'));
  const text = `${table(['pending', 'pending (Ann)'])}\n- [ ] a\n\n\`\`\`\n- [x] b\n\`\`\`\n`;
  expect(masked(text)).toBe(text);
  expect(masked(text.replace('Ann', 'Bo'))).not.toBe(text);
});
