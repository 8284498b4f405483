// What a night would do with plans as planners write them.
import path from 'node:path';
import { expect, test } from 'vitest';
import { readPlan } from '../../scripts/src/plan/read';
import { isDoneByRun, isMeasuredInUse, needsPerson } from '../../scripts/src/plan/whose-work';
import { findAgentRules } from '../../scripts/src/records/agent-rules';
import { folder, write } from '../helpers/repo';
import { batchOf, fence, planOf, saved } from './helpers';

const toDo = ({ batches }) => batches.filter(({ status }) => status !== 'complete');
const firstOf = async (title, body = '') =>
  (await planOf(`# Plan\n## Task 1: ${title}\n${body}\n## Task 2: Go on\n`)).batches[0];

test.each([
  "Task: Conductor - User Manual Verification 'Phase 2'",
  'T031 [P] Walk through the guide manually',
  'Step 4: Visually confirm the spacing',
  'Get sign-off from the design team',
  'Ask the user to review the copy',
  '5.2 Deploy the worker to staging',
  'Run the migration against production',
  'Monitor error rates for 48 hours',
  'Publish the package to npm',
  'Test checkout with a real Stripe account',
  'Test on a physical Android device',
  'Test with a screen reader',
  'Merge the PR',
  'Delete this plan file',
])('a person is needed for %j', (task) => {
  expect(needsPerson(task)).toBe(true);
});

test.each([
  'Manually fix what the formatter cannot',
  'Add a manual review queue',
  'Manual review page for flagged orders',
  'Test that manually entered dates are parsed',
  'Add a script that deploys to production',
  'Run the tests in production mode',
  'Ask the user for a name when it is missing',
  'Get approval status from the API',
  'Publish an event to the queue',
  'Merge the two config loaders',
  'Cross-browser testing in e2e/browsers.spec.ts',
  'Write the user manual',
])('an agent can do %j', (task) => {
  expect(needsPerson(task)).toBe(false);
});

test.each([
  ['80% of new users finish in a minute', true],
  ['99.9% uptime', true],
  ['Coverage stays above 90%', false],
  ['Users can sign in', false],
])('whether only real use can show %j is %s', (criterion, expected) => {
  expect(isMeasuredInUse(criterion)).toBe(expected);
});

test.each([
  ['Step 5: Commit', true],
  ['Create branch and open draft PR', true],
  ['Commit the transaction on success', false],
  ['Create a branch picker', false],
])('whether the run itself does %j is %s', (task, expected) => {
  expect(isDoneByRun(task)).toBe(expected);
});

test.each([
  ['Checkpoint - all is well', '- Make sure the tests pass\n- Ask the user if anything is unclear', true],
  ['Final verification', '- [ ] Run the linter\n- [ ] All tests pass\n- [ ] Manual: look at it', true],
  ['Verify acceptance criteria', '- [ ] verify that dividers show no number', true],
  ['Create branch and open draft PR', '', true],
  ['Final verification', '- [ ] Run the linter\n- [ ] Write the changelog', undefined],
  ['Verify the signature of a token', '', undefined],
  ['Validation', '- [ ] Validate the email field', undefined],
  ['Checkpoint saving', '', undefined],
  ['Smoke test', 'The suite in `smoke.js` will be extended to cover the hook.', undefined],
  ['Smoke test', 'Start the server. Add a case for the hook.', undefined],
  ['Smoke test', 'Everything should still work.', true],
])('whether %j with %j only verifies is %s', async (title, body, expected) => {
  expect((await firstOf(title, body)).verifies_only).toBe(expected);
});

test.each([
  ['Rename it', '- **VALIDATE**: `npm test` (will fail until the callers follow)', true],
  ['Change the type', '- **GOTCHA**: The build is broken until Task 2\n- **VALIDATE**: `npm run lint`', true],
  ['Drop the field', 'Note: type errors in `a.ts` are fixed in the next task.', true],
  ['Write failing tests', '', true],
  ['Write the exploration test', '- This test MUST FAIL on unfixed code', true],
  ['Add it', 'Run: `npm test`\nExpected: FAIL until the function exists\n\nRun: `npm test`\nExpected: PASS', undefined],
  ['Add a check (with tests)', 'Expected: FAIL\n\nCreate `a.js`.\n\nExpected: PASS', undefined],
  ['Create the parser + unit tests', 'Expected: FAIL\n\nCreate `a.js`.\n\nExpected: PASS', undefined],
  ['Add a test of locking', 'Expected: FAIL\n\n**Step 3: Write minimal implementation**\n\nExpected: PASS', undefined],
  ['Add unit tests and integration tests', 'Expected: FAIL\n\nThey should pass once it is built.', true],
  ['Lock accounts', '- [ ] Sign-in should fail until the lock expires', undefined],
])('whether %j with %j leaves the gates red is %s', async (title, body, expected) => {
  expect((await firstOf(title, body)).leaves_red).toBe(expected);
});

test('a one-line task is small, and a briefly described phase is not', async () => {
  expect((await firstOf('Export it from src/index.js')).small).toBe(true);
  expect((await firstOf('Rework it', '- [ ] a\n- [ ] b\n- [ ] c\n- [ ] d')).small).toBeUndefined();
  expect((await planOf('## Phase 1: Accounts\n## Phase 2: Billing')).batches[0].small).toBeUndefined();
});

test('with no boxes, an item is a task whatever its label, unless the batch is written in fields', async () => {
  const listed = await batchOf(
    '1. **Context builder**: merge the notes\n2. **Modify main.go**:\n   - Add a flag\n3. Priority: high',
  );
  expect(listed.tasks).toEqual(['Context builder: merge the notes', 'Modify main.go:']);
  expect((await batchOf('- **ACTION**: Add it\n- **CURRENT**: Version 4 is the latest')).tasks).toEqual([
    'ACTION: Add it',
  ]);
});

test('a line that says all it has to does not turn the tasks after it into criteria', async () => {
  const batch = await batchOf(
    '**Independent Test**: Upload a file\n\n- [ ] T1 Store it\n\n**Checkpoint**: The story is finished',
  );
  expect(batch).toMatchObject({ tasks: ['T1 Store it'], criteria: ['Upload a file'] });
});

test.each([
  ['### Checkpoints\n- [ ] Quality: Run `node --check a.js`', ['node --check a.js']],
  ['**Checkpoint**: `npm test` passes', ['npm test']],
  ['**Verify:** `npm run test:server`', ['npm run test:server']],
  ['**Verify:** `make check-generate` (a minute)', ['make check-generate']],
  ['**Verify:** `./mvnw clean test`', ['./mvnw clean test']],
  ['**Verify:** `cargo run -- --help`', ['cargo run -- --help']],
  ['**Verify:** `cd api && npm install && npx tsc --noEmit`', ['cd api && npx tsc --noEmit']],
  ['**Verify:** `npm test 2>&1 | tail -5`', ['npm test']],
  ['- [ ] Run `make lint` and fix any errors', ['make lint']],
  [`### Verification\n${fence('bash', 'lein test')}`, ['lein test']],
  ['**Verify:** `npm run test:watch`', []],
  ['**Verify:** `npm test || echo failed`', []],
  ['**Verify:** `npm run deploy`', []],
  ['### Verification\n- The import prints `true hello`\n- It passes `go vet`', []],
])('the checks of %j are %j', async (body, checks) => {
  expect((await batchOf(body)).checks).toEqual(checks);
});

test('a command that is a step of the work is listed, and is marked as the agent’s', async () => {
  const { not_run } = await batchOf('- [ ] Run `npm run generate`\n\n**Verify:** `curl localhost:3000`');
  expect(not_run.map(({ command, step }) => [command, step])).toEqual([
    ['npm run generate', true],
    ['curl localhost:3000', undefined],
  ]);
});

test.each([
  ['1 for the schema, 2 for the form', [1, 2], false],
  ['Phase 1 (models and 4 tables) and Phase 2 complete', [1, 2], false],
  ['Phase 1 through Phase 3', [1, 2, 3], false],
  ['None, and can run beside 2', [], false],
  ['1, and the form work', [3], true],
  ['1 or 2', [3], true],
  ['1 for the schema that 2 changes', [3], true],
  ['None beyond Phase 2', [3], true],
])('"Depends on: %s" waits for %j', async (wording, needs, isWarned) => {
  const plan = await planOf(`${[1, 2, 3, 4].map((n) => `## Phase ${n}: P${n}\n`).join('')}Depends on: ${wording}`);
  expect([plan.batches[3].depends_on, plan.notices.some(({ kind }) => kind === 'dependency')]).toEqual([
    needs,
    isWarned,
  ]);
});

test.each([
  ['units under a numbered title', '# Phase 3: Search\n## 1. A\n- [ ] a\n## 2. B\n- [ ] b', 'A|B'],
  ['a numbered list under a numbered title', '# Sprint 4\n## Tasks\n1. A\n2. B', 'A|B'],
  ['a numbered title over plain boxes', '# Batch 1: Search\n- [ ] a\n- [ ] b', 'Search'],
  ['a word that we do not know', '# Speed\n## Fix 1: A\nDo the one.\n## Fix 2: B\nDo the other.', 'A|B'],
  ['several such words', '# Plan\n### Quick win 1: A\nDo it.\n### Quick win 2: B\nDo it.', 'A|B'],
  ['a word that mostly explains', '# Plan\n## Problem 1: A\nFix it.\n## Problem 2: B\nFix it.', 'A|B'],
  ['icons on every heading', '## Phase 1: A 🔧\n- [ ] a\n## Phase 2: B ✅\n- [ ] b', 'A 🔧|B'],
  ['a phase of future ideas', '## Phase 1: A\n## Phase 2: B\n### Future work\n- b\n- c', 'A'],
  [
    'a group whose tasks are counted with the rest',
    '## Quick wins\n- [ ] 1. a\n## Sprint 1: B\n- [ ] 2. b\n## Sprint 2: C',
    'Quick wins|B|C',
  ],
  ['a status after a dash in the title', '## Phase 1: Web - List [DONE]\n## Phase 2: B', 'B'],
  ['steps of a flow', '# Plan\n## User flow\n### Step 1: X\n### Step 2: Y\n## Tasks\n1. A\n2. B', 'A|B'],
  [
    'a rollout after the work',
    '# Plan\n## Priority 1: A\nx\n## Priority 2: B\nx\n## Rollout\n### Phase 1: X\n### Phase 2: Y',
    'A|B',
  ],
  ['a phase with no number', '## Phase 1: A\n- [ ] a\n## Phase Extra: B\n- [ ] b\n## Phase 2: C', 'A|B|C'],
  [
    'groups of boxes',
    '# X\n### Required Tasks\n- [ ] a\n### Deferred Tasks (v2)\n- [ ] b\n### Nice-to-Have\n- [ ] c',
    'Required Tasks',
  ],
  [
    'groups of numbers',
    '# X\n## Task breakdown\n### Required\n1. A\n2. B\n### Deferred\n3. C\n### Nice to have\n4. D',
    'A|B',
  ],
  ['groups that count afresh', '# Plan\n### Required Tasks\n1. A\n2. B\n### Deferred Tasks\n1. C\n2. D\n3. E', 'A|B'],
  [
    'marks on sub-items',
    '## Phase 1: A\n- ✅ a\n- b ✅\n## Phase 2: B\n- ✅ c\n- 🔄 d\n## Phase 3: C\nSuccess criteria:\n- ✅ e',
    'B|C',
  ],
])('the work to do is found with %s', async (_, text, titles) => {
  expect(
    toDo(await planOf(text))
      .map(({ title }) => title)
      .join('|'),
  ).toBe(titles);
});

test('a list under Deferred is carried, wherever it stands', async () => {
  const plan = await planOf('# Plan\n## Required Tasks\n1. A\n2. B\n## Deferred Tasks\n1. C\n## Nice-to-have\n1. D');
  expect(plan.carried).toEqual([
    { kind: 'deferred', text: 'C' },
    { kind: 'nice-to-have', text: 'D' },
  ]);
});

test('a board’s tickets are batches, with the status of their columns', async () => {
  const { batches } = await planOf(
    '# Board\n## Done\n### SH-001: A\nText\n## In progress\n### SH-002: B\nText\n## Backlog\n### SH-003: C\nText\n### SH-004: D\nDepends on: SH-001, SH-003',
  );
  expect(batches.map(({ heading, status }) => `${heading} ${status}`)).toEqual([
    'SH-001 complete',
    'SH-002 in_progress',
    'SH-003 pending',
    'SH-004 pending',
  ]);
  expect(batches[3].depends_on).toEqual([1, 3]);
});

test.each([
  ['## Batch 1: TBD\n- [ ] a', true],
  ['## Batch 1: A\n- [ ] TBD', true],
  ['## Batch 1: A\n- [ ] a\n\n**Verify:** `TBD`', true],
  ['## Mission\nTBD\n## Batch 1: A\n- [ ] a', true],
  ['## Batch 1: A\n**Owner:** TBD\n- [ ] Replace the TBD in the README\n## Open questions\n- TBD', false],
])('whether %j is an unfilled template is %s', async (text, expected) => {
  expect((await planOf(text)).notices.some(({ kind }) => kind === 'unfilled')).toBe(expected);
});

test('a plan saved as JSON keeps its whole-plan checks and what it says of each batch', async () => {
  const plan = await planOf('## Task 1: Final verification\n- [ ] Run the tests\n## Validation\n- `make lint`');
  expect(await planOf({ 'plan.json': plan })).toMatchObject({
    checks: ['make lint'],
    batches: [{ verifies_only: true }],
  });
});

test('a licence comment above the front matter hides nothing', async () => {
  const plan = await planOf(
    '<!--\nSPDX-License-Identifier: MIT\n-->\n\n---\ntitle: Search\n---\n## Batch 1: A\n- [ ] a',
  );
  expect(plan).toMatchObject({ title: 'Search', warnings: [], batches: [{ source: { line: 8 } }] });
});

test('a plan’s requirements and design are found beside it, and another plan’s are not', async () => {
  const names = async (files) => (await readPlan(saved(files))).sibling_files.map((file) => path.basename(file));
  const text = '## Batch 1: A';
  expect(await names({ 'x/tasks.md': text, 'x/design.md': 'a', 'x/requirements.md': 'a', 'x/notes.md': 'a' })).toEqual([
    'design.md',
    'requirements.md',
  ]);
  expect(await names({ 'a-plan.md': text, 'a-design.md': 'a', 'b-design.md': 'a', 'spec.md': 'a' })).toEqual([
    'a-design.md',
  ]);
  const specs = ['2026-05-01-layout', '2026-05-01-lay', '2026-04-30-layout'].map((s) => [
    `d/specs/${s}-design.md`,
    'a',
  ]);
  expect(await names({ 'd/plans/2026-05-01-layout-subset.md': text, ...Object.fromEntries(specs) })).toEqual([
    '2026-05-01-layout-design.md',
  ]);
  expect(await names({ 'd/plans/active/a-plan.md': text, 'd/specs/a-spec.md': 'a' })).toEqual(['a-spec.md']);
});

test('a block of TypeScript is no block of commands', async () => {
  const warnings = async (line) => (await planOf(`## Interfaces\n\n    ${line}\n\n## Batch 1: A\n- [ ] a`)).warnings;
  expect(await warnings('export function read(text: string): Plan')).toEqual([]);
  expect(await warnings('npm run migrate')).toEqual([expect.stringContaining('1 block of commands')]);
});

test('a project’s rules for agents are found, at the root and in its own folder', () => {
  const root = write(folder(), {
    'CLAUDE.md': 'a',
    '.cursorrules': '',
    'shop/.kiro/steering/tech.md': 'a',
    'blog/AGENTS.md': 'a',
  });
  expect(findAgentRules(root, 'shop')).toEqual(['CLAUDE.md', 'shop/.kiro/steering/tech.md']);
});

test('lettered steps are tasks, as bullets are', async () => {
  const { tasks } = await firstOf(
    'Store it',
    'a. Add the field.\n\nb. Read it back,\nby its id.\nc. Drop the cache.\n\n- Cover both',
  );
  expect(tasks).toEqual(['a. Add the field.', 'b. Read it back, by its id.', 'c. Drop the cache.', 'Cover both']);
});

test.each(['Global Constraints', 'Ground rules', 'Design invariants'])('%s are non-negotiable', async (heading) => {
  const plan = await planOf(`# Plan\n## ${heading}\n1. Never log a key\n## Task 1: One\n## Task 2: Two\n`);
  expect(plan.non_negotiables).toEqual(['Never log a key']);
});

test.each([
  ['Also add validation tests that throw for:', []],
  ['Verify that it refuses:', ['a bad font']],
  ['Check by hand:', []],
])('the list under %j ends before the next step', async (lead, criteria) => {
  const body = `- [ ] **Step 1: Write the tests**\n\n${lead}\n- a bad font\n\n- [ ] **Step 2: Write the code**\n`;
  expect(await firstOf('Fonts', body)).toMatchObject({
    tasks: ['Step 1: Write the tests', 'Step 2: Write the code'],
    criteria,
  });
});

test('steps that are the list of a field stay in it', async () => {
  const body = '- [ ] Write it\n\nDeferred:\n- [ ] Step 7: Cache it\n- It is slow\n- [ ] Step 8: Shard it\n';
  expect((await firstOf('Fonts', body)).tasks).toEqual(['Write it']);
});

test.each([
  ['Step 2: Run tests to verify failure', true],
  ['Run test to verify it fails', true],
  ['Confirm that the new tests fail', true],
  ['Run tests to verify pass', false],
  ['Verify it fails with a clear message on bad input', false],
  ['Check failures are logged', false],
])('whether the experiments do %j for the batch', (task, isTheirs) => {
  expect(isDoneByRun(task)).toBe(isTheirs);
});

test.each([
  ['Expected: FAIL (the hint is the old one).', true],
  ['Expected: exit code 2, with an error.', undefined],
])('whether a command with %j is only a step on the way is %s', async (expectation, step) => {
  const body = `**Step 2: Run the test**\n\nRun:\n- \`npm test -- hint\`\n\n${expectation}\n\n**Step 3: Change the hint**\n`;
  expect((await firstOf('Update the hint', body)).not_run.map((one) => one.step)).toEqual([step]);
});
