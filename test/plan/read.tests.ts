import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findPlan } from '../../scripts/src/plan/find';
import { readPlan } from '../../scripts/src/plan/read';
import { tickBatch } from '../../scripts/src/plan/tick';
import { folder, write } from '../helpers/repo';
import { batchOf, fence, planOf, saved } from './helpers';

const shape = ({ batches }) => batches.map(({ label, title, checklist }) => `${label} ${title} ${checklist.length}`);
const phases = (...bodies) => bodies.map((body, i) => `## Phase ${i + 1}: P${i + 1}\n\n${body}\n`).join('\n');

test.each([
  [
    'phases above their tasks',
    '## Phase 1: A\n### Task 1: x\n- [ ] a\n### Task 2: y\n## Phase 2: B\n### Task 3: z',
    '1 A 1|2 B 0',
  ],
  ['labels with letters', '#### Sprint 2A — A\n- [ ] a\n#### Sprint 2B — B', '2A A 1|2B B 0'],
  ['Roman numbers', '## Milestone I: A\n## Milestone II: B', 'I A 0|II B 0'],
  ['numbers in words', '## Phase One: A\n## Phase Two: B', '1 A 0|2 B 0'],
  ['Chinese numbers', '## 第一阶段：甲\n- [ ] a\n## 第二阶段：乙', '1 甲 1|2 乙 0'],
  ['a word of an unknown language', '# Työ\n## Vaihe 1: A\nTee se.\n## Vaihe 2: B\nTestaa.', '1 A 0|2 B 0'],
  ['bold lines', '# Plan\n\n**Phase 1: A**\n- [ ] a\n\n**Phase 2: B**\n- [ ] b', '1 A 1|2 B 1'],
  [
    'numbered sections',
    '## 1. Overview\nText\n## 2. A\n- [ ] a\n## 3. Risk scoring\n- [ ] b\n## 4. Risks\nText',
    '2 A 1|3 Risk scoring 1',
  ],
  ['phases in numbered sections', '## 1. Goals\n## 2. Phase 1: A\n## 3. Phase 2: B', '1 A 0|2 B 0'],
  ['a range of tasks', '# Plan\n## Task 1: A\n## Task 2-4: B\n## Task 5: C', '1 A 0|2-4 B 0|5 C 0'],
  ['a number used twice', '## Batch 1: A\n## Batch 1: B\n## Batch 2: C', '1 A 0|1 B 0|2 C 0'],
  ['a final phase', '## Phase 1: A\n## Phase 2: B\n## Final Phase: C\n- [ ] c', '1 A 0|2 B 0|final C 1'],
  [
    'phases repeated in a summary',
    `${phases('- [ ] a', '- [ ] b')}## Order\n### Phase 1: P1\n### Phase 2: P2`,
    '1 P1 1|2 P2 1',
  ],
  ['unindented subtasks', '- [ ] 1. A\n- [ ] 1.1 a\n- [x]* 1.2 b\n- [ ] 2. B', '1 A 3|2 B 1'],
  ['[P1.1] tasks', '- [ ] [P1.1] A\n- [ ] [P1.2] a\n- [ ] [P2.1] B', '1 A 2|2 B 1'],
  [
    'headings with boxes',
    '# To do\n## Back end\n- [ ] a\n## Front end\n- [ ] b\n## Open questions\n- [ ] c',
    '1 Back end 1|2 Front end 1',
  ],
  ['a flat checklist', '- [ ] A\n  - [ ] a\n- [ ] B', '1 A 2|2 B 1'],
  [
    'a task list after numbered changes',
    '# Plan\n## Changes\n### 1. x\n### 2. y\n## Task list\n1. A\n2. B',
    '1 A 0|2 B 0',
  ],
  ['a table alone', '| # | Deliverable | Depends on |\n|-|-|-|\n| 1 | A | - |\n| 2 | B | 1 |', '1 A 0|2 B 0'],
  ['a plan between rules', '---\n# Plan\nDate: today\n\n## Task 1: A\n- [ ] a\n---\n', '1 A 1'],
  [
    'boxes in code and comments',
    phases(`${fence('', '- [ ] no')}<!--\n- [ ] no\n-->\n- [2026-01-02] no\n- [a](b)`, '<details>\n- [ ] yes'),
    '1 P1 0|2 P2 1',
  ],
  [
    'fences nested at one length',
    phases(fence('markdown', `${fence('sh', 'ls')}## Phase 9: No\n- [ ] no`), '- [ ] b'),
    '1 P1 0|2 P2 1',
  ],
  [
    'headings named in front matter',
    '---\nbatch_headings: Chapter\n---\n## Chapter 1: A\n## Chapter 2: B',
    '1 A 0|2 B 0',
  ],
  [
    'a task list beside the plan',
    { 'x-plan.md': '# X\nProse.', 'x-tasklist.md': phases('- [ ] [P1.1] a', '') },
    '1 P1 1|2 P2 0',
  ],
  ['steps that are the whole text', '# Payments\n## Step 1: A\nDo it.\n## Step 2: B', '1 A 0|2 B 0'],
  ['one batch with no box', '# Changelog generator\n## Batch 1\nDo it.', '1 Batch 1 0'],
  ['phases of a feature that is named like a record', `# Work log\n${phases('- [ ] a', '- [ ] b')}`, '1 P1 1|2 P2 1'],
  ['accents saved apart from their letters', '## Étape 1 : A\n## Étape 2 : B'.normalize('NFD'), '1 A 0|2 B 0'],
  ['labels in lower case', '## phase a: A\n## phase b: B', 'a A 0|b B 0'],
  [
    'headings with a mark in code',
    '### `[x]` Task 1: A\n### `[wip]` Task 2: B\n### `[ ]` Task 3: C',
    '1 A 0|2 B 0|3 C 0',
  ],
  [
    'the progress list of a plan in prose',
    '# Tidy\n## Progress\n- [x] (2026-01-02 10:00Z) A\n- [ ] B\n## Plan of Work\nText',
    '1 A 1|2 B 1',
  ],
  [
    'numbered files that a checklist links to',
    { 'SUMMARY.md': '- [ ] [A](01-a.md)\n- [ ] [B](02-b.md)', '01-a.md': '# A\n- [ ] a\n- [ ] b', '02-b.md': '# B' },
    '01 A 2|02 B 0',
  ],
  ['YAML', { 'plan.yaml': 'batches:\n  - title: A\n  - {title: B, label: 2A}' }, '1 A 0|2A B 0'],
])('the batches are found in %s', async (_, content, expected) => {
  expect(shape(await planOf(content)).join('|')).toBe(expected);
});

test('a folder is read from the phase files that its summary links to', async () => {
  const file = saved({
    'é x/SUMMARY.md':
      '| Phase | Name | Status |\n|-|-|-|\n| 1 | [A](phase-1%20a.md) | Done |\n| 2 | [B](phase-2.md) | todo |',
    'é x/phase-1 a.md': '# Phase 1: A\n- [x] a',
    'é x/phase-2.md': '---\ndependencies: []\n---\n# B\n- [ ] a\n- [ ] b',
    'é x/phase-3-old.md': '# Phase 3: Left over',
  });
  const plan = await readPlan(path.dirname(file));
  expect(shape(plan)).toEqual(['1 A 1', '2 B 2']);
  expect(plan).toMatchObject({
    title: 'é x',
    waves: [[1, 2]],
    batches: [{ status: 'complete' }, { status: 'pending' }],
  });
  expect(plan.files).toHaveLength(3);
});

test('a list too long to parse in one piece keeps every item with its parent', async () => {
  const numbers = Array.from({ length: 60 }, (_, i) => i + 1);
  const plan = await planOf(numbers.map((n) => `- [ ] ${n}. T\n${'  - [ ] a step\n'.repeat(6)}`).join(''));
  expect(shape(plan)).toEqual(numbers.map((n) => `${n} T 7`));
});

test('a folder with only phase files is found and read as one plan', async () => {
  const root = write(folder(), { 'plans/x/phase-2.md': '# B\n- [ ] b', 'plans/x/phase-10.md': '# Phase 10: C' });
  const plan = await readPlan(await findPlan(root));
  expect([plan.title, ...shape(plan)]).toEqual(['x', '2 B 1', '10 C 0']);
});

test('a box under Progress says whether its batch is finished, and is ticked with it', async () => {
  const text = (mark) =>
    `## Prerequisites\n- [x] Phase 3: Of another plan\n## Progress\n- [x] (2026-01-02) Phase 1: P1\n- [${mark}] Phase 2: P2\n` +
    `- [x] Phase 3 started\n${phases('', '', '')}`;
  const file = saved(text(' '));
  expect((await readPlan(file)).batches.map(({ status }) => status)).toEqual(['complete', 'pending', 'pending']);
  await tickBatch(file, 2, true);
  expect(fs.readFileSync(file, 'utf8')).toBe(text('x'));
});

test('boxes under Progress that are each tagged with a milestone are its tasks, and are ticked with it', async () => {
  const text = (mark, more = '') =>
    `## Progress\n- [x] P1 [M1] Read it\n- [${mark}] P2 [M2] Store it\n- [${mark}] (Milestone 2) Test it\n${more}` +
    '## Milestones\n### Milestone 1: A\nText\n### Milestone 2: B\nText\n';
  const file = saved(text(' '));
  expect(await readPlan(file)).toMatchObject({
    warnings: [],
    batches: [{ status: 'complete' }, { status: 'pending', tasks: ['Store it', 'Test it'] }],
  });
  await tickBatch(file, 2, true);
  expect(fs.readFileSync(file, 'utf8')).toBe(text('x'));
  const mixed = await readPlan(saved(text(' ', '- [ ] Read the rest of it\n')));
  expect(mixed.batches.map(({ status }) => status)).toEqual(['pending', 'pending']);
});

test.each([
  ['', /not a plan.*## Batch 1/s],
  ['# Tool\n## Installation\n### Step 1: Get it\n### Step 2: Run it\n## Usage', /reads as a manual/],
  ['# ADR-1: Queues\n## Phase 1: A\n## Phase 2: B', /decision record/],
  [`# Execution Log\n${phases('- [x] a', '- [x] b')}`, /a log/],
  [`---\nallowed-tools: Bash\n---\n# Write a plan\n${phases('Ask.', 'Write.')}`, /reads as a manual/],
  ['# Tutorial\n## Step 1: Get it\n## Step 2: Run it', /no batches/],
  ['# Protocol spec\n## Handshake\n### Step 1: Greet\n### Step 2: Answer', /no batches/],
  [phases('', 'Depends on: Phase Z'), /depends on "Z"/],
  [phases('', 'Depends on: Phase 7\nAdd the form.'), /depends on "7"/],
  ['# Essay\n## 1. Authority\nThe first.\n## 2. Scarcity\nThe second.', /no batches/],
  ['# Plan\n```\n## Phase 1: A', /line 2 is never closed/],
  [phases('Depends on: 2', 'Depends on: Phase 1'), /cycle: 1 → 2 → 1/],
  [phases('', '**Depends on:** Phase 7'), /line 5: batch 2 depends on "7"/],
  [{ 'plan.json': { batches: [{ title: 'A', depends_on: ['x'] }] } }, /depends on "x"/],
  [{ 'plan.json': { name: 'package' } }, /lacks "batches"/],
  [Buffer.alloc(2 ** 21 + 1, 'a'), /2 MB/],
])('bad input %# is refused with its cause', async (content, message) => {
  await expect(planOf(content)).rejects.toMatchObject({ code: 2, message: expect.stringMatching(message) });
});

test.each([
  [phases('', '', ''), '|1|2'],
  [phases('', '**Depends on:** none', '**Depends on:** Phases 1-2'), '||1,2'],
  [phases('', '**Dependencies:** React 18', '**blockedBy:** [1]'), '|1|1'],
  [phases('', '', fence('json', '{"blockedBy": [1]}')), '|1|1'],
  [phases('', 'Depends on: none', 'Depends on Phase 1 and Phase 2.', '- Blocked by phase 1'), '||1,2|1'],
  [phases('Depends on: 2', '', ''), '2||2'],
  [`${phases('', '', '')}## Order\n- Phase 3: blocked by Phase 1`, '|1|1'],
  ['| Phase | Name | Status | Parallel With |\n|-|-|-|-|\n|1|A||-|\n|2A|B||2B|\n|2B|C||2A|\n|3|D||-|', '|1|1|2,3'],
])('dependencies %# are read', async (text, expected) => {
  expect((await planOf(text)).batches.map((batch) => batch.depends_on).join('|')).toBe(expected);
});

test.each([
  ['- [x] a\n- [X] b', 'complete'],
  ['- [x] a\n- [ ] Manual: look at it\n- [ ] b (deferred, because c)', 'complete'],
  ['**Priority:** high | **Status:** Done', 'complete'],
  ['- [-] a', 'in_progress'],
  ['- [x] a\n- [~] b', 'in_progress'],
  ['- [?] a', 'pending'],
])('the status of %j is %s', async (body, status) => {
  expect((await batchOf(body)).status).toBe(status);
});

test('a heading can say that its batch is done or optional, and a title that only sounds so does not', async () => {
  const plan = await planOf(
    '## Phase 1: A ✅\n## Phase 2: B (optional)\n## Phase 3 - Complete the form\n## Phase 4: Deferred loading',
  );
  expect(plan.batches.map((batch) => (batch.set_aside ? 'aside' : batch.status))).toEqual([
    'complete',
    'aside',
    'pending',
    'pending',
  ]);
});

test('a batch gives its tasks, criteria, files, estimate and carried items', async () => {
  const batch = await batchOf(
    '**Estimate:** 1.5 hours\n\n- [ ] Edit `src/a.ts`\n- [ ] Take a name (optional) and an age\n- [ ] Animate (nice to have)\n\n' +
      '**Files:** `src/b.ts`\n\n**Out of scope:**\n- Billing\n\n### Success criteria\n- It saves\n#### Manual verification\n- [ ] Looks right',
  );
  expect(batch).toMatchObject({
    tasks: ['Edit `src/a.ts`', 'Take a name (optional) and an age'],
    criteria: ['It saves'],
    files: ['src/a.ts', 'src/b.ts'],
    estimate_minutes: 90,
    carried: [{ kind: 'nice-to-have' }, { kind: 'manual', text: 'Looks right' }],
  });
});

test.each([
  ['**Verify:** `npm test -- cart`', ['npm test -- cart']],
  ['**Verify:** `node scripts/totals.js`', ['node scripts/totals.js']],
  ['Verify: go test ./cmd/server/...', ['go test ./cmd/server/...']],
  ['- [ ] Run `make lint` and `make test`', ['make lint', 'make test']],
  ['**Acceptance criteria:**\n- `pytest -q` passes with no errors', ['pytest -q']],
  [`### Validation\n${fence('bash', 'cd web\nnpm run dev\nnpm test # all green')}`, ['cd web && npm test']],
  [fence('json', '{"verification": {"command": "cargo test"}}'), ['cargo test']],
  [`### Verification\n${fence('bash', 'node scripts/report.js')}`, ['node scripts/report.js']],
  [`- [ ] a\nVerification\n${fence('', './a.sh\n# then\nsh b.sh')}`, ['./a.sh', 'sh b.sh']],
  [`### Verification\n${fence('bash', 'npm run dev\nnode scripts/call.js')}`, []],
  [
    '### Verification\n- `./totals.sh`\n- npm run lint\n- npm test green\n- make sure it works',
    ['./totals.sh', 'npm run lint'],
  ],
  ['Verify with `npm test -- add`.', ['npm test -- add']],
  [fence('json', '{"verification": "cargo test"}'), ['cargo test']],
  ['Run: `npm test`\nExpected: FAIL, as the module is missing', []],
  ['**Verify:** `pytest <file>`', []],
  ['**Verify:** `npm run dev`', []],
  ['**Verify:** `node server.js`', []],
  ['**Verify:** `npx vitest --watch`', []],
  ['**Verify:** `npm run lint -- --fix`', []],
  ['**Verify:** `curl localhost:3000`', []],
  ['**Verify:** `grep -r old src`', []],
  ['**Verify:** `cd /Users/me/app && npm test`', []],
  ['**Verify:** `npm test` in `web/`', ['cd web && npm test']],
  ['**Prerequisites:**\n- `test ! -d src`', []],
  ['**Manual verification:**\n- [ ] Run `npm test`', []],
  ['- [ ] Document `npm test`', []],
])('the checks of %j are %j', async (body, checks) => {
  expect((await batchOf(body)).checks).toEqual(checks);
});

test('a label straight after a list item opens its section, with a colon or without', async () => {
  for (const label of ['Acceptance criteria:', 'ACCEPTANCE CRITERIA']) {
    expect(await batchOf(`- [ ] a\n${label}\n- [ ] b`)).toMatchObject({ tasks: ['a'], criteria: ['b'] });
  }
});

test('a plan gives its mission, rules and sizing, and its JSON is a plan again', async () => {
  const plan = await planOf(
    `# Pay\n## Mission\nTake cards.\n${phases('- [ ] a', 'Depends on: none')}## Non-negotiables\n- No floats\n` +
      `## Batch Sizing\n${fence('yaml', 'team-size: 2\nsprint-length: 1 week')}`,
  );
  const said = {
    title: 'Pay',
    mission: 'Take cards.',
    non_negotiables: ['No floats'],
    batch_sizing: { team_size: 2, sprint_weeks: 1 },
    waves: [[1, 2]],
  };
  expect(plan).toMatchObject(said);
  expect(await planOf({ 'plan.json': plan })).toMatchObject(said);
});

const CAFE = '# Café\n\n## Phase 1: Thé\n\n- [ ] a\n\n**Verify:** `npm test`\n';
test.each([
  ['a BOM', Buffer.from(`\ufeff${CAFE}`)],
  ['UTF-16', Buffer.from(`\ufeff${CAFE}`, 'utf16le')],
  ['Windows-1252', Buffer.from(CAFE, 'latin1')],
  ['CRLF', CAFE.replaceAll('\n', '\r\n')],
  ['no-break spaces', CAFE.replaceAll(' ', '\u00a0')],
  ['capitals', CAFE.replace('Phase', 'PHASE').replace('Verify', 'VERIFY')],
])('a plan saved with %s reads the same', async (_, content) => {
  const batches = [{ title: 'Thé', tasks: ['a'], checks: ['npm test'] }];
  expect(await planOf(content)).toMatchObject({ title: 'Café', batches });
});

test('with no path the one unfinished plan is used, and several are listed', async () => {
  const root = write(folder(), {
    'Docs/Plans/a.md': phases('- [ ] a'),
    'plans/old.md': phases('- [x] a'),
    'plans/notes.md': 'Text',
  });
  expect(await findPlan(root)).toBe(path.join(root, 'Docs/Plans/a.md'));
  write(root, { 'specs/b/tasks.md': phases('- [ ] b') });
  await expect(findPlan(root)).rejects.toThrow(/a\.md\n {2}specs\/b\/tasks\.md/);
  await expect(findPlan(folder())).rejects.toThrow(/No plan was found/);
});
