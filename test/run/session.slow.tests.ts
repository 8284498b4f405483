import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeSession } from '../../scripts/src/run/session/store';
import { doBatch, next, planOf, refused, sample, session, startedRun } from '../helpers/night';
import { elves, git, ok, read, repository, write } from '../helpers/repo';

const FILE = '.elves-session.json';

test('twenty notes at once are twenty notes', async () => {
  const dir = await startedRun({ 'TODO.md': '# TODO\n' });
  const texts = Array.from({ length: 20 }, (_, i) => `Note ${i}`);
  await Promise.all(texts.map((text) => ok(dir, ['note', 'scout', text])));
  expect(
    session(dir)
      .notes.map(({ text }) => text)
      .sort(),
  ).toEqual(texts.sort());
  expect(read(dir, 'TODO.md').match(/elves-scout/g)).toHaveLength(20);
});

test('a damaged session is noticed, and repair brings back the last good one', async () => {
  const dir = await startedRun();
  const older = read(dir, FILE);
  await ok(dir, ['note', 'decision', 'Keep me']);
  const good = read(dir, FILE);
  const forged = good.replace('"pending"', '"complete"');
  const disguised = { ...JSON.parse(forged), format: undefined, checksum: undefined };
  for (const damage of [good.slice(0, 200), forged, disguised, older, null]) {
    write(dir, { [FILE]: damage });
    expect(await refused(dir, ['next'])).toEqual(['session']);
    await ok(dir, ['session', 'repair']);
    expect(session(dir)).toMatchObject({ notes: [{ text: 'Keep me' }], batches: [{ status: 'pending' }, {}] });
  }
  write(dir, { [FILE]: JSON.stringify(session(dir), null, '\t').replaceAll('\n', '\r\n') });
  expect((await ok(dir, ['session', 'validate'])).valid).toBe(true);

  fs.rmSync(path.join(dir, '.elves'), { recursive: true });
  write(dir, { [FILE]: '' });
  await ok(dir, ['session', 'repair']);
  expect((await next(dir)).step).toBe('start-batch');
});

test('session set refuses what holds proof', async () => {
  const dir = await startedRun();
  for (const key of ['batches.0.status', 'batches[0].status', 'waivers', 'deadline'])
    expect(await refused(dir, ['session', 'set', key, '[]'])).toEqual(['proof']);
  await ok(dir, ['session', 'set', 'ticket', '{"id": 7}']);
  expect((await ok(dir, ['session', 'get', 'ticket.id'])).value).toBe(7);
});

test('bad input gets one message and exit 2, and changes nothing', async () => {
  const dir = await startedRun();
  await ok(dir, ['batch', 'start']);
  const before = [read(dir, FILE), git(dir, 'rev-parse', 'HEAD')];
  const cases = [
    [['frobnicate'], '', 'no command "frobnicate"'],
    [['next', '--loud'], '', 'no flag --loud'],
    [['batch', 'block'], '', '--why is missing'],
    [['batch', 'skip', '9', '--why', 'x'], '', 'no batch "9"'],
    [['note', 'remark', 'x'], '', 'must be one of'],
    [['gates', 'run', 'nope'], '', 'no gate "nope"'],
    [['gates', 'run', '--wait', 'soon'], '', 'must be a number'],
    [['resume', '--until', '25:00'], '', 'not a time'],
    [['commit', 'x', '../elsewhere'], '', 'outside the repository'],
    [['session', 'set', 'pr_number', 'abc'], '', 'pr_number must be'],
    [['batch', 'contract', '--file', 'absent.json'], '', 'does not exist'],
    [['batch', 'contract', '--file', '-'], '{"behaviors": [', 'neither JSON nor YAML'],
    [
      ['batch', 'contract', '--file', '-'],
      { behaviors: ['a'], criteria: [{ text: 'b', chek: 'c' }] },
      'criteria[0] has the unknown key "chek"',
    ],
    [['batch', 'contract', '--file', '-'], 'x'.repeat(3_000_000), 'larger than the limit'],
    [['review', 'record', '--file', '-'], { findings: [], criteria: [] }, 'lacks "docs_current"'],
  ];
  for (const [args, input, message] of cases) {
    const { code, err } = await elves(dir, args, { input });
    expect([args, code, err]).toEqual([args, 2, expect.stringContaining(message)]);
    expect(err).not.toMatch(/\n\s+at /);
  }
  expect([read(dir, FILE), git(dir, 'rev-parse', 'HEAD')]).toEqual(before);
});

test('a run that divided the plan otherwise still ticks the batch that was done', async () => {
  const dir = await startedRun();
  const stored = session(dir);
  writeSession(dir, { ...stored, batches: [{ ...stored.batches[1], id: 1, plan_position: 1, depends_on: [] }] });
  await doBatch(dir);
  expect(read(dir, 'plan.md').match(/- \[.\].*/g)).toEqual(['- [ ] Add double', '- [x] Add halve']);
});

describe('a session that an agent wrote by hand', () => {
  const handWritten = {
    run_id: 'night-1',
    mode: 'finite',
    branch: 'codex/numbers',
    plan_path: 'plan.md',
    survival_guide: 'notes/guide.md',
    pull_request: { number: 20, draft: true },
    notes: 'A string, where ours is a list',
    batches: [
      { id: 0, name: 'Set-up', status: 'completed' },
      { id: 'B1', name: 'Double', status: 'completed_gated_stop', commit: 'abc1234', evidence: ['ran it'] },
      { id: 'B2', status: 'in_progress' },
    ],
    review_comments: [{ id: 3068879891, batch: 'B1', summary: 'Typo', url: 'u' }],
  };
  const guide =
    '# Guide\n\n## Run Control\n\n- **Run mode:** finite\n- **Merge policy:** the user merges\n\n## Next Exact Batch\n\nMind the rounding.\n\n## Tool Configuration\n\n```yaml\nlint:   # none here\ntest: test ! -e broken\n```\n';

  test('is read by status, taken over by resume with every key kept, and carried on', async () => {
    const dir = repository({
      'plan.md': planOf('Double', 'Halve', 'Square'),
      [FILE]: handWritten,
      'notes/guide.md': guide,
    });
    expect(await ok(dir, ['status'])).toMatchObject({
      pr_number: 20,
      batches: [{ status: 'complete' }, { id: 2, status: 'complete', proved: false }, { status: 'in_progress' }],
    });
    expect(git(dir, 'status', '--porcelain', '--ignored')).toBe('');
    expect(await refused(dir, ['next'])).toEqual(['session']);

    expect((await ok(dir, ['resume', '--local'])).next).toMatchObject({ step: 'start-batch', batch: 3 });
    const { batches, ...taken } = session(dir);
    expect(taken).toMatchObject({
      format: 2,
      branch: 'codex/numbers',
      mode: 'finite',
      run_id: 'night-1',
      pull_request: handWritten.pull_request,
      earlier: { notes: handWritten.notes },
      earlier_guide: { 'Next Exact Batch': 'Mind the rounding.' },
    });
    expect(taken.review_comments).toMatchObject([{ id: 3068879891, url: 'u', earlier: { batch: 'B1' } }]);
    expect(batches[1]).toMatchObject({
      label: 'B1',
      status: 'complete',
      proof: null,
      commit: 'abc1234',
      evidence: ['ran it'],
    });
    expect(batches.map(({ name }) => name)).toEqual(['Set-up', 'Double', 'Halve', 'Square']);
    expect(read(dir, 'notes/guide.md')).toContain('- **Merge policy:** the user merges');

    await doBatch(dir);
    expect(session(dir).batches[2].proof.gates).toMatchObject([{ name: 'test', command: 'test ! -e broken' }]);
    expect(read(dir, 'plan.md').match(/\[.\]/g)).toEqual(['[ ]', '[x]', '[ ]']);
  });

  test('is refused untouched if its format is newer than ours', async () => {
    const dir = repository({ ...sample, [FILE]: { format: 99, batches: [] } });
    for (const args of [['status'], ['resume'], ['session', 'repair'], ['start', 'plan.md']]) {
      expect(await elves(dir, args)).toMatchObject({ code: 2, err: expect.stringContaining('format 99') });
    }
    expect(git(dir, 'status', '--porcelain')).toBe('');
  });
});
