import { expect, test } from 'vitest';
import { redAtStart } from '../../scripts/src/run/requirements/waiver-rules';
import { judgementsFor } from '../../scripts/src/run/session/lane-stage';
import { nextWave, sharedFile } from '../../scripts/src/run/session/lane-waves';

const naming = (files, more = {}) => ({ status: 'pending', depends_on: [], scope: { files }, ...more }) as never;

test.each([
  ['src/a.ts', 'src/a.ts', true],
  ['./src/A.ts', 'src\\a.ts', true],
  ['src/', 'src/cart/a.ts', true],
  ['src/cart/a.ts', 'src/**/*.ts', true],
  ['src/a.ts', 'src/a.tsx', false],
  ['src/cart', 'src/cart-page/a.ts', false],
  ['app/[id]/page.tsx', 'app/[slug]/page.tsx', false],
])('batches that name %s and %s clash: %s', (one, other, clashes) => {
  expect(sharedFile(naming([one]), naming([other])) !== undefined).toBe(clashes);
});

test('a wave holds no two batches that name one file, and none that shares a file with an open one', () => {
  const batches = [['a'], ['a'], ['b'], ['b', 'c'], ['c'], ['d']].map((files, i) =>
    naming(files, { id: i + 1, together: [], status: i === 0 ? 'in_progress' : 'pending' }),
  );
  const idsOf = (limit) => nextWave({ batches } as never, limit).map(({ id }) => id);
  expect([idsOf(9), idsOf(2)]).toEqual([
    [3, 5, 6],
    [3, 5],
  ]);
});

const inLane = (id, stage, more = {}) => ({
  id,
  status: 'in_progress',
  started_at: '02:00',
  lane: { stage },
  judgements: [{ at: `02:1${id}`, by: id }],
  ...more,
});

test('a worktree hears only the verdicts on work that it holds', () => {
  const batches = [
    inLane(1, 'joining', { status: 'complete', completed_at: '01:00' }),
    inLane(2, 'joining', { status: 'complete', completed_at: '03:00' }),
    inLane(3, 'working'),
    inLane(4, 'proved'),
    inLane(5, 'joining'),
    inLane(6, 'working', { status: 'blocked' }),
  ];
  const heardIn = (lane) => judgementsFor({ batches, judgements: [] } as never, lane).map(({ by }) => by);
  expect([heardIn(3), heardIn(undefined)]).toEqual([
    [1, 3],
    [1, 2, 5],
  ]);
});

test('a gate that a sibling has fixed is still red from the start in a lane that lacks the mend', () => {
  const gate = { name: 'test', command: 'npm test' };
  const mender = { completed_at: '03:00', proof: { gates: [{ ...gate, status: 'passed' }] } };
  const session = { baseline: [{ ...gate, status: 'failed' }], batches: [mender], interludes: [] } as never;
  expect(redAtStart(session, 'test', inLane(2, 'working') as never)).toBeDefined();
  expect(redAtStart(session, 'test', inLane(2, 'joining') as never)).toBeUndefined();
});
