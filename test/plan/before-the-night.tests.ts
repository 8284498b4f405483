import path from 'node:path';
import { expect, test } from 'vitest';
import { mermaidOf } from '../../scripts/src/plan/describe';
import { setPrdStatus } from '../../scripts/src/plan/prd';
import { archivePromptFile, promptFileFor } from '../../scripts/src/plan/prompt-files';
import { readPlan } from '../../scripts/src/plan/read';
import { scoreReadiness } from '../../scripts/src/plan/readiness';
import { tickBatch } from '../../scripts/src/plan/tick';
import { contract, proveWork, startedRun } from '../helpers/night';
import { elves, exists, folder, ok, read, repository, write } from '../helpers/repo';
import { planOf } from './helpers';

const batch = (n, file) =>
  `## Batch ${n}: B\n\nDepends on: none\n\n- [ ] Create \`${file}\`\n\n**Done when:** A total is 3\n\n**Verify:** \`npm test\`\n\n`;
const READY = `# Plan\n\nMirror \`src/old.ts:2\`.\n\n${batch(1, 'src/a.ts')}${batch(2, 'src/b.ts')}## Risks\n- Rounding\n## Out of scope\n- Tax\n`;
const app = write(folder(), { 'src/old.ts': 'a\nb\n' });

test.each([
  ['', '', 10, undefined],
  ['A total is 3', 'It works well', 9, 'criteria'],
  [/npm test/g, 'npm start', 8, 'verification'],
  ['old.ts:2', 'old.ts:3', 9, 'citations'],
  ['Create `src/a.ts`', 'Modify `src/a.ts`', 9, 'citations'],
  ['Rounding', 'Rounding\n- The limit is TBD', 9, 'placeholders'],
  ['- Tax', '- Tax\n## Open questions\n- Which currency?', 9, 'open-questions'],
  ['- [ ] Create', `${'- [ ] More\n'.repeat(15)}- [ ] Create`, 9, 'size'],
  ['src/b.ts', 'src/a.ts', 9, 'shared-files'],
  ['## Risks', '## Notes', 9, 'risks-and-scope'],
])('changing %s in a ready plan costs only its own rule', async (from, to, score, rule) => {
  const readiness = scoreReadiness(app, await planOf(READY.replace(from, to)));
  expect([readiness.score, readiness.losses.map((loss) => loss.rule)]).toEqual([score, rule ? [rule] : []]);
});

test('a title cannot break out of its Mermaid node', async () => {
  const graph = mermaidOf(await planOf('## Phase 1: A "] --> x\n## Phase 2: B'));
  expect(graph).toContain('b1["1: A #34;#93; --#62; x"]\n  b2["2: B"]\n  b1 --> b2');
});

test('a prompt file is found by its label and archived over no other', () => {
  const root = write(folder(), {
    'docs/prompts/phase-01-a.md': 'new',
    'docs/prompts/phase-10-b.md': '',
    'docs/prompts/completed/phase-01-a.md': 'old',
  });
  expect([promptFileFor(root, `${root}/plan.md`, '1'), promptFileFor(root, `${root}/plan.md`, '2')]).toEqual([
    'docs/prompts/phase-01-a.md',
    undefined,
  ]);
  expect(read(root, archivePromptFile(root, 'docs/prompts/phase-01-a.md'))).toBe('new');
  expect([read(root, 'docs/prompts/completed/phase-01-a.md'), promptFileFor(root, `${root}/plan.md`, '1')]).toEqual([
    'old',
    undefined,
  ]);
});

const PRD = 'docs/prds/shop.md';
const prd = (status, link) =>
  `# Shop\n\n| # | Phase | Description | Status | Depends | Plan |\n|-|-|-|-|-|-|\n| 1 | Cart | Hold items | complete | - | - |\n` +
  `| 2 | Pay | Take cards | ${status} | 1 | ${link} |\n| 3 | Ship | Post it | pending | 2 | - |\n`;

test('a phase goes from the PRD to a plan, and the PRD follows it to the archive', async () => {
  const root = repository({ [PRD]: prd('pending', '-') });
  expect(await ok(root, ['plan', 'new', 'Pay', '--prd', PRD])).toMatchObject({
    path: 'docs/plans/pay.md',
    changed: [PRD],
  });
  expect(read(root, PRD)).toBe(prd('pending', '[pay.md](../plans/pay.md)'));
  const plan = await readPlan(path.join(root, 'docs/plans/pay.md'));
  expect(plan).toMatchObject({
    id: 'pay',
    implements: [PRD],
    phase: '2',
    batches: [{ title: 'Pay', tasks: ['Take cards'], checks: [] }],
  });
  expect(scoreReadiness(root, plan).score).toBeLessThan(7);

  expect(await setPrdStatus(root, plan, 'in_progress')).toEqual([PRD]);
  expect(await elves(root, ['plan', 'new', 'ship', '--prd', PRD])).toMatchObject({
    code: 1,
    text: expect.stringContaining('3 waits for phase 2'),
  });
  expect((await elves(root, ['plan', 'archive', 'docs/plans/pay.md'])).code).toBe(1);

  await tickBatch(plan.path, 1, true);
  await setPrdStatus(root, plan, 'complete');
  await ok(root, ['plan', 'archive', 'docs/plans/pay.md']);
  expect(read(root, PRD)).toBe(prd('complete', '[pay.md](../plans/completed/pay.md)'));
  expect([exists(root, 'docs/plans/pay.md'), exists(root, 'docs/plans/completed/pay.md')]).toEqual([false, true]);
});

test('a new plan offers the open gaps, takes them as required work, and never replaces an edited file', async () => {
  const root = repository({ 'docs/plans/first.md': READY });
  await ok(root, ['gaps', 'add', 'DF', 'Retry (deferred)', '--reason', 'No time']);
  const again = ['plan', 'new', 'second', '--extends', 'docs/plans/first.md'];
  const [{ ref }] = (await ok(root, again)).open_gaps;
  expect(await ok(root, [...again, '--gaps', ref])).toMatchObject({ transferred: [ref], open_gaps: [] });
  const plan = await ok(root, ['plan', 'docs/plans/second.md']);
  expect(plan).toMatchObject({
    extends: ['docs/plans/first.md'],
    batches: [{ tasks: [`${ref}: Retry. Why it was left: No time`], carried: [] }],
  });
  expect(read(root, 'docs/plans/second.md')).toContain('- `src/b.ts`');
  expect((await elves(root, ['plan', 'new', 'first'])).code).toBe(2);
  expect(read(root, 'docs/plans/first.md')).toBe(READY);
});

test("a plan that extends another gets that run's files, patterns and decisions", async () => {
  const root = await startedRun({ 'plan.md': '## Batch 1: Double\n\n- [ ] Add double\n' });
  await ok(root, ['batch', 'start']);
  await ok(root, ['batch', 'contract', '--file', '-'], { input: { ...contract, build_on: ['The shape of sum'] } });
  await ok(root, ['note', 'decision', 'Round half up']);
  await proveWork(root, { 'src/double.js': 'export const double = (n) => 2 * n;\n' });
  for (const command of [['batch', 'complete'], ['ready'], ['finish']]) await ok(root, command);
  const { path: file } = await ok(root, ['plan', 'new', 'more', '--extends', 'plan.md']);
  expect(read(root, file)).toMatch(/- `src\/double\.js`.*- The shape of sum.*- Round half up/s);
});

test('a scaffolded PRD has a phase to plan', async () => {
  const root = repository();
  await ok(root, ['plan', 'new', 'shop', '--kind', 'prd']);
  expect((await ok(root, ['plan', 'new', 'cart', '--prd', PRD])).phase.label).toBe('1');
});
