import { describe, expect, test } from 'vitest';
import validate from '../../scripts/src/generated/validate-feature-tracker';
import { syncTracker, trackerStatus } from '../../scripts/src/records/features';
import { describeSync } from '../../scripts/src/records/features/describe';
import { TRACKER_FILE } from '../../scripts/src/records/features/find';
import { initTracker } from '../../scripts/src/records/features/init';
import { readRequirements } from '../../scripts/src/records/features/requirements';
import { rollUp } from '../../scripts/src/records/features/status';
import { today } from '../../scripts/src/system/clock';
import { elves, folder, read, write } from '../helpers/repo';

const project = (tracker, more = {}) => write(folder(), { [TRACKER_FILE]: tracker, ...more });
const done = { id: 'FR1.1', name: 'A', status: 'completed' };
const todo = { id: 'FR1.2', name: 'B', status: 'Not started' };

test.each([
  ['a flat list', { features: [done, todo], summary: { total: 9 } }],
  [
    'codes inside categories',
    { features: { FR1: { name: 'C', features: { 'FR1.1': done, 'FR1.2': todo } }, FR2: { name: 'D', features: {} } } },
  ],
  ['children', { features: [{ id: 'FR1', status: 'partial', children: [done, todo] }] }],
  ['lists in phases', { phases: [{ id: 'a', status: 'done', features: [done, todo] }], work_orders: [done] }],
  ['maps in phases', { phases: { a: { requirements: { 'FR1.1': done, 'FR1.2': todo } } }, tasks: { pending: [todo] } }],
  ['phases that name them', { phases: [{ id: 'a', features: ['FR1.1'] }], features: [done, todo] }],
  ['bare statuses', { features: { FR1: 'done', FR2: 'planned' } }],
  ['a bare list', [done, todo]],
])('a tracker of %s is counted from its features', (_shape, tracker) => {
  const { statistics } = trackerStatus(project(tracker), TRACKER_FILE);
  expect(statistics).toMatchObject({ total_features: 2, complete: 1, not_started: 1, completion_percentage: 50 });
});

test.each([
  ['{"features": [', 'line 1: it is not JSON'],
  ['{"name": "app"}', 'not a feature tracker'],
  ['{"features": [{"id": "FR1", "passes": true}]}', 'not a feature tracker'],
  ['['.repeat(50_000), 'nested too deeply'],
])('what is no tracker is refused and left alone (%#)', (text, message) => {
  const dir = project(text);
  expect(() => syncTracker(dir, TRACKER_FILE)).toThrow(message);
  expect(read(dir, TRACKER_FILE)).toBe(text);
});

test.each([
  [['complete', 'complete'], 'blocked', 'complete'],
  [['complete', 'not_started'], 'complete', 'partial'],
  [['complete', 'not_started'], 'in_progress', 'in_progress'],
  [['in_progress', 'not_started'], 'not_started', 'in_progress'],
  [['complete', 'blocked'], 'partial', 'blocked'],
  [['not_started'], 'complete', 'not_started'],
  [[], 'complete', 'complete'],
] as const)('parts %j under %s roll up to %s', (parts, stated, status) =>
  expect(rollUp([...parts], stated)).toBe(status),
);

describe('sync', () => {
  const tracker = (parent, pending, completed, totals, day) =>
    `\ufeff{\r\n\t// ours\r\n\t"last_updated": "${day}",\r\n\t"phases": [{"id": "p", "status": "${parent}"}],\r\n\t"features": [\r\n\t\t{"id": "FR1", "phase": "p", "status": "${parent}", "children": [\r\n\t\t\t{"id": "FR1.1", "status": "done", "cost": 1.50},\r\n\t\t\t{"id": "FR1.2", "status": "cancelled"}]},\r\n\t\t{"id": "FR2", "status": "planned"}\r\n\t],\r\n\t"tasks": {"pending": [${pending}{"id": "FR2"}], "completed": [{"id": "x"}${completed}]},\r\n\t"summary": {${totals}}\r\n}`;

  test("it writes in the tracker's own words and layout, and a second run changes nothing", () => {
    const dir = project(
      tracker('planned', '{"id": "FR1.1"}, ', '', '"total": 1, "done": 0, "planned": 1, "percent": 0', '2020-01-01'),
    );
    expect(syncTracker(dir, TRACKER_FILE).changes.map(({ code }) => code)).toEqual(['FR1', 'p']);
    const moved = `, {"id": "FR1.1", "completed": "${today()}"}`;
    expect(read(dir, TRACKER_FILE)).toBe(
      tracker('done', '', moved, '"total": 3, "done": 1, "planned": 1, "percent": 33.3', today()),
    );
    expect(syncTracker(dir, TRACKER_FILE).files).toEqual([]);
  });

  test('a box follows the code that it is about, and no other box changes', () => {
    const boxes = (a, b) =>
      `- [${a}] **FR-1.1**: A\n  - [${b}] B (FR1.2)\n- [ ] Document FR1.1 well\n- [ ] FR1.1, FR1.2\n- [x] FR1.10\n\n\`\`\`\n- [ ] FR1.1\n\`\`\`\n`;
    const dir = project({ features: [done, todo] }, { 'TODO.md': boxes(' ', 'x') });
    const synced = syncTracker(dir, TRACKER_FILE);
    expect(synced).toMatchObject({ files: ['TODO.md'], unticked: ['B (FR1.2)'] });
    expect(describeSync(synced)).toContain(`complete:\n  ${synced.unticked[0]}`);
    expect(read(dir, 'TODO.md')).toBe(boxes('x', ' '));
  });

  test('a cited file that is not there fails the command, unless its feature has not started', async () => {
    const implementation = { files: ['src/a.js:12', 'src/*.js'], tests: ['test/gone.js::case', 'adds numbers'] };
    const dir = project(
      {
        features: [
          { ...done, implementation },
          { ...todo, implemented_in: ['src/later.js'] },
        ],
      },
      { 'src/a.js': '' },
    );
    const { code, json } = await elves(dir, ['features', 'sync', '--json']);
    expect([code, json.missing]).toEqual([1, [{ code: 'FR1.1', file: 'test/gone.js' }]]);
  });
});

describe('init', () => {
  test('codes nest, take their phases and make a tracker that fits the schema', () => {
    const prd =
      '---\nid: PRD-4\n---\n## Phase 1: Pay\n\n### FR2: Cards\n\n- [x] FR2.1 Charge\n- **FR2.2** Refund\n  - FR2.2.1: In part\n\nFR2 matters.\n\n## More\n\n| ID | Requirement | Phase |\n|-|-|-|\n| FR-010 | Tax | 2 |\n';
    const dir = write(folder(), { 'prd.md': prd });
    initTracker(dir, 'prd.md', TRACKER_FILE);
    const made = JSON.parse(read(dir, TRACKER_FILE));
    expect(validate(made)).toBe(true);
    expect(made).toMatchObject({
      phases: [
        { id: 'phase-1', name: 'Pay', status: 'partial' },
        { id: 'phase-2', status: 'not_started' },
      ],
      features: {
        FR2: {
          status: 'partial',
          features: { 'FR2.2': { features: { 'FR2.2.1': { name: 'In part', prd: 'PRD-4' } } } },
        },
        FR10: { name: 'Tax' },
      },
      statistics: { total_features: 3, complete: 1 },
    });
    expect(validate({ ...made, features: { FR1: { name: 'A', status: 'nearly' } } })).toBe(false);
    expect(() => initTracker(dir, 'prd.md', TRACKER_FILE)).toThrow('exists already');
  });

  test('requirements without codes are numbered by position', () => {
    const text =
      '# Shop requirements\n\n- By us\n\n## Requirements\n\n### Must\n\n- Pay\n  - By card\n\n### Search\n\n- By name\n\n### Out of scope\n\n- Tax\n\n## Risks\n\n- Fraud\n';
    expect(readRequirements(text).map(({ code, name }) => `${code} ${name}`)).toEqual([
      'FR1 Pay',
      'FR1.1 By card',
      'FR2 Search',
      'FR2.1 By name',
    ]);
  });
});
