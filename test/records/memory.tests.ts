import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { latestLearnings, saveLearnings } from '../../scripts/src/records/learnings';
import { describeHistory, historyOf } from '../../scripts/src/run/outcome/history';
import { leftoversOf } from '../../scripts/src/run/outcome/leftovers';
import { completeSession } from '../../scripts/src/run/session/session-file';
import { getSetting, saveSetting } from '../../scripts/src/setup/preferences';
import { folder, ok, read, write } from '../helpers/repo';
import { builtCopy } from '../install/copy';

describe('learnings', () => {
  test("new ones join the person's list once, as text", () => {
    const dir = write(folder(), { 'l.md': '# Ours\r\n\r\n- Use *pnpm*\r\n' });
    for (const _again of [1, 2]) saveLearnings(dir, 'l.md', ['Use pnpm', '# Run\n<all> tests']);
    expect(read(dir, 'l.md')).toBe('# Ours\r\n\r\n- Use *pnpm*\r\n- \\# Run \\<all> tests\r\n');
  });

  test('only the latest that fit are shown', () => {
    const dir = write(folder(), {
      'l.md': Array.from({ length: 50 }, (_, i) => `- ${i} ${'x'.repeat(900)}\n`).join(''),
    });
    const { shown, more } = latestLearnings(dir, 'l.md');
    expect([shown.map((line) => line.split(' ')[0]).join(), more]).toEqual(['43,44,45,46,47,48,49', 43]);
  });

  test('neither a path nor a link leads out of the project', () => {
    const dir = folder();
    fs.symlinkSync(folder(), path.join(dir, 'docs'));
    for (const file of ['../l.md', 'docs/l.md'])
      expect(() => saveLearnings(dir, file, ['A'])).toThrow('outside the repository');
  });
});

const at = (minute) => new Date(minute * 60_000).toISOString();
const landmark = { commit: '', content: '' };
const batch = (id, status, more = {}) => ({ id, label: String(id), name: `Part ${id}`, status, ...more });
const proved = (id, minutes, carried = []) =>
  batch(id, 'complete', {
    proof: { content: '' },
    scope: { carried },
    phases: [
      { name: 'implement', at: at(0) },
      { name: 'ended', at: at(minutes) },
    ],
  });
const comment = (id, disposition, summary) => ({ id, source: 'bot', disposition, summary, reason: 'Later', batch: 1 });
const flake = { at: at(0), gate: 'e2e', content: '' };
const session = (session_id, more) =>
  completeSession({
    ...{ format: 2, session_id, state: 'finished', title: 'Night', run_mode: 'finite', outcome: { ready: true } },
    ...{ branch: 'night', default_branch: 'main', base_commit: '', proved: landmark },
    ...{ started_at: at(0), budget_from: at(0), ended_at: at(60) },
    ...{ plan_path: 'plan.md', plan_hash: '', survival_guide_path: 'guide.md', execution_log_path: 'log.md' },
    ...more,
  });

test('history gives batch times, and counts flaky gates and repeated dismissals across runs', () => {
  const history = historyOf([
    session('b', {
      batches: [proved(1, 10), batch(2, 'blocked')],
      flakes: [flake],
      review_comments: [comment(1, 'false-positive', 'Line 4 may be null'), comment(2, 'intentional', 'Once')],
    }),
    session('a', {
      batches: [proved(1, 30), proved(2, 20)],
      flakes: [flake, flake],
      review_comments: [comment(3, 'intentional', 'Line 90 may be null.'), comment(4, 'fixed', 'Once')],
    }),
  ]);
  expect(history).toMatchObject({
    median_batch_seconds: 1200,
    flaky_gates: [{ text: 'e2e', times: 3, runs: 2 }],
    false_positives: [{ text: 'bot: Line 4 may be null', times: 2, runs: 2 }],
  });
  expect(describeHistory(history)).toContain('Batches: 10m, blocked');
});

test('each thing that a run leaves has its kind of gap', () => {
  const waiver = (kind, text, id) => ({
    kind,
    at: at(0),
    covers: [{ id: text, text }],
    grounds: 'flaky',
    why: 'Seen twice',
    batch: id,
  });
  const left = session('a', {
    batches: [
      proved(1, 1, [
        { kind: 'deferred', text: 'Tax' },
        { kind: 'manual', text: 'Look' },
      ]),
      batch(2, 'blocked'),
      batch(3, 'pending'),
      batch(4, 'skipped'),
    ],
    review_comments: [comment(1, 'deferred', 'Rename'), comment(2, 'deferred', 'Split'), comment(2, 'fixed', 'Split')],
    waivers: [waiver('gate', 'lint', 1), waiver('gate', 'lint', 2), waiver('integrity', 'a.test.js:3 is skipped', 1)],
  });
  expect(leftoversOf(left).map(({ kind, title }) => `${kind} ${title}`)).toEqual([
    'DF Tax',
    'NI Part 2',
    'NI Part 3',
    'DF Part 4',
    'DF Feedback from bot: Rename',
    'QG The lint gate was waived',
    'MT A test change was waived: a.test.js:3 is skipped',
  ]);
});

describe('config', () => {
  const CONFIG = 'elves.config.json';
  const BEFORE =
    '{\r\n\t"_note": "ours",\r\n\t"Budget_Hours": 4, // short\r\n\t"gates": {"lint": {"command": "x"}}\r\n}';

  test.each([
    ['budget_hours', '6.5', ': 4,', ': 6.5,'],
    ['gates.test', 'true', '"x"}', '"x"}, "test": "true"'],
    ['gates.lint', 'false', '{"command": "x"}', 'false'],
    ['gates.lint.timeout_seconds', '9', '"x"', '"x", "timeout_seconds": 9'],
    ['commit.style', 'Conventional', '}}', '}},\r\n\t"commit": {\r\n\t\t"style": "conventional"\r\n\t}'],
    ['commit.style', 'conventional', '}}', '}},\r\n\t"commit": {\r\n\t\t"style": "conventional"\r\n\t}'],
  ])('setting %s to %s changes nothing else', async (key, value, old, fresh) => {
    const dir = write(folder(), { [CONFIG]: BEFORE });
    await saveSetting(dir, key, value, 'project');
    expect(read(dir, CONFIG)).toBe(BEFORE.replace(old, fresh));
    expect(await getSetting(dir, key)).toMatchObject({ source: CONFIG });
  });

  test.each([
    ['budget_hour', '4', 'use one of: '],
    ['gates.__proto__', 'x', 'There is no setting'],
    ['budget_hours', 'soon', 'must be number'],
    ['commit.style', 'terse', 'must be one of progress, conventional'],
    ['review.api_header', 'Authorization: Bearer made-up-value', 'looks like a secret'],
  ])('setting %s to %s is refused', async (key, value, message) => {
    const dir = write(folder(), { [CONFIG]: BEFORE });
    await expect(saveSetting(dir, key, value, 'project')).rejects.toThrow(message);
    expect(read(dir, CONFIG)).toBe(BEFORE);
  });

  test("a preference goes to the skill's own folder, and holds in every project", async () => {
    const { dir: skill, bin } = builtCopy();
    await ok(folder(), ['config', 'set', 'batch_sizing.team_size', '2'], { bin });
    expect(read(skill, 'config.json')).toBe('{\n  "batch_sizing": {\n    "team_size": 2\n  }\n}\n');
    expect(await ok(folder(), ['config', 'get', 'batch_sizing.team_size'], { bin })).toMatchObject({ value: 2 });
  });
});
