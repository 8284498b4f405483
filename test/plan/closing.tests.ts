// What the end of a run writes in a plan.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { writeLivingSections } from '../../scripts/src/plan/living-sections';
import { markFinished } from '../../scripts/src/plan/mark-finished';
import { readPlan } from '../../scripts/src/plan/read';
import { saved } from './helpers';

const textOf = (file) => fs.readFileSync(file, 'utf8');
const statuses = async (file) => (await readPlan(file)).batches.map(({ status }) => status);

test.each([
  [
    'work.md',
    '## Phase 1: A\nDo it.\n## Phase 2: B\n',
    '## Phase 1: A\n\n**Status:** complete\n\nDo it.\n## Phase 2: B\n',
  ],
  [
    'work.md',
    '## Phase 1: A\r\n\r\n**Goal**: x\r\n## Phase 2: B',
    '## Phase 1: A\r\n\r\n**Status**: complete\r\n\r\n**Goal**: x\r\n## Phase 2: B',
  ],
  [
    'work.md',
    '## Phase 1: A\n**Status**: Not Started\n## Phase 2: B',
    '## Phase 1: A\n**Status**: Complete\n## Phase 2: B',
  ],
  ['work.md', '## Phase 1: A (in progress)\n## Phase 2: B', '## Phase 1: A (done)\n## Phase 2: B'],
  ['plan.md', '## Tasks\n1. A\n2. B\n', '## Tasks\n1. A (done)\n2. B\n'],
  [
    'plan.md',
    '| Phase | Name |\n|-|-|\n| 1 | Ay |\n| 2 | Bee |',
    '| Phase | Name |\n|-|-|\n| 1 | Ay (done) |\n| 2 | Bee |',
  ],
  [
    'plan.json',
    '{"batches": [{"title": "A"}, {"title": "B"}]}',
    '{"batches": [{"title": "A", "status": "complete"}, {"title": "B"}]}',
  ],
  [
    'plan.yaml',
    'batches:\n  - title: A # first\n  - title: B\n',
    'batches:\n  - status: complete\n    title: A # first\n  - title: B\n',
  ],
])('a batch with no box is marked finished in %s %j, and can be unmarked', async (name, before, after) => {
  const file = saved(before, name);
  await markFinished(file, new Map([[1, true]]), {});
  expect([textOf(file), await statuses(file)]).toEqual([after, ['complete', 'pending']]);
  await markFinished(file, new Map([[1, false]]), {});
  expect(await statuses(file)).toEqual(['pending', 'pending']);
});

const date = '2026-03-04';
const NOTES = [
  { section: 'progress', text: 'Finished: A', date, position: 1 },
  { section: 'progress', text: 'Finished: B', date, position: 2 },
  { section: 'surprises', text: 'Dates come as text', date },
  { section: 'decisions', text: 'Keep cents', date },
  { section: 'outcomes', text: 'All done', date },
];
const MILESTONES = '## Milestone 1: A\n\n## Milestone 2: B\n';

test('living sections get the notes in their own style, once', () => {
  const plan = (progress, surprises, decisions, outcomes) =>
    `## Progress\n\n* [x] (2026-01-02 10:00Z) Milestone 1: A${progress}\n\n## Surprises & Discoveries\n\n${surprises}\n\n` +
    `## Decision Log\n\n- Decision: Use a queue\n  Date/Author: 2026-01-02${decisions}\n\n## Outcomes & Retrospective\n${outcomes}\n${MILESTONES}`;
  const file = saved(plan('', '_None yet._', '', '\nNot yet started.\n'));
  writeLivingSections(file, NOTES, {});
  writeLivingSections(file, NOTES, {});
  expect(textOf(file)).toBe(
    plan(
      '\n* [x] (2026-03-04) Finished: B',
      '- (2026-03-04) Dates come as text',
      '\n- Decision: Keep cents\n  Date/Author: 2026-03-04 / Elves',
      '\n- (2026-03-04) All done\n',
    ),
  );
});

test('a decision log that is a table gets a row, and a lone Progress heading gets nothing', () => {
  const table = saved(
    `${MILESTONES}## Decision log\n| Date | Decision | Why |\n|-|-|-|\n| 2026-01-02 | Queue | Speed |\n`,
  );
  writeLivingSections(table, NOTES, {});
  expect(textOf(table)).toMatch(/Speed \|\n\| 2026-03-04 \| Keep cents \| +\|\n$/);
  const lone = saved(`## Progress\n\n${MILESTONES}`);
  writeLivingSections(lone, NOTES, {});
  expect(textOf(lone)).toBe(`## Progress\n\n${MILESTONES}`);
});
