import { WriteStream } from 'node:tty';
import { afterEach, expect, test, vi } from 'vitest';
import { renderStatus, screenOf } from '../../scripts/src/report/terminal';
import { at, HOSTILE, time } from './sample';

const ESCAPE = '\u001b';
const screen = { columns: 80, rows: 24, hasColour: false };
const batchesOf = (statuses) => statuses.map((status, i) => ({ id: i + 1, name: 'Part', status, proved: i > 0 }));
const view = {
  ...{ state: 'running', title: 'Payments', branch: 'feat/payments', pr_url: null, tone: 'quiet', points: [] },
  ...{ deadline: at(300), last_activity: at(96), waiting_until: at(130), summary: 'Under way.', waves: [[1], [2]] },
  batches: batchesOf(['complete', 'complete', 'blocked', 'in_progress', 'pending']),
};
const shown = (more, on?) => renderStatus({ ...view, ...more }, time(100), on);

afterEach(() => vi.unstubAllEnvs());

test('a terminal has a bar, the time left and the age of the last activity', () => {
  expect(shown({}, screen).split('\n').slice(0, 5)).toEqual([
    'Payments (feat/payments)',
    '████████████××××××▒▒▒▒▒▒░░░░░░ 2/5',
    'Under way.',
    '3h 20m left · waiting for 30m more · last activity 4m ago',
    '  1  complete     Part (no proof)',
  ]);
  expect(shown({ deadline: at(90) }, screen)).toContain('10m past the deadline');
});

test('it shows the waves where batches can run side by side, and the evidence for each batch', () => {
  const batches = [{ id: 1, name: 'Part', status: 'complete', proved: false, evidence: 'partly' }];
  expect(shown({ waves: [[1], [2, 3], [4]], batches })).toMatch(/Waves: 1 → 2, 3 → 4\n.*Part \(partly tested\)/);
});

test('a pipe has no bar and no colour, whatever the names hold', () => {
  const batches = view.batches.map((batch) => ({ ...batch, name: HOSTILE, reason: HOSTILE }));
  const text = shown({ title: `${ESCAPE}[2J`, points: [HOSTILE], pr_url: HOSTILE, batches });
  expect([text.includes(ESCAPE), text.includes('█'), text.split('\n').length]).toEqual([false, false, 11]);
});

test.each([
  ['', true],
  ['1', false],
])('with NO_COLOR="%s", colour is %s', (value, hasColour) => {
  vi.stubEnv('NO_COLOR', value);
  const terminal = { isTTY: true, hasColors: () => WriteStream.prototype.hasColors(16, { TERM: 'xterm' }) };
  expect(shown({}, screenOf(terminal)).includes(ESCAPE)).toBe(hasColour);
});

test('200 batches fit the screen, around the one in progress', () => {
  const statuses = [...Array(120).fill('complete'), 'in_progress', ...Array(79).fill('pending')];
  const text = shown({ batches: batchesOf(statuses) }, screen);
  expect(text.split('\n').length).toBeLessThan(screen.rows);
  expect(text).toMatch(/\d+ earlier.*121 {2}in progress.*\d+ later/s);
});
