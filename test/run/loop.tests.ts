import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import {
  cleanReview,
  contract,
  doBatch,
  next,
  openBatch,
  planOf,
  proveWork,
  refused,
  review,
  sample,
  session,
  startedRun,
} from '../helpers/night';
import { elves, exists, folder, git, ok, read, repository, write } from '../helpers/repo';

test('a night goes from a plan to a pushed branch, and leaves the default branch alone', async () => {
  const dir = await startedRun({}, { remote: true });
  const main = git(dir, 'rev-parse', 'main');
  expect(git(dir, 'rev-parse', 'HEAD')).toBe(main);
  expect(read(dir, 'docs/plans/plan-survival-guide.md')).toMatch(
    /^# READ THIS FILE FIRST AFTER ANY COMPACTION OR RESTART\n/,
  );
  await doBatch(dir);
  expect(git(dir, 'status', '--porcelain')).toBe('M plan.md');
  expect(read(dir, 'plan.md')).toBe(sample['plan.md'].replace('[ ]', '[x]'));
  expect(session(dir).batches[0]).toMatchObject({
    id: 1,
    name: 'Double',
    status: 'complete',
    rollback_tag: 'elves/pre-batch-1',
    commit: git(dir, 'rev-parse', 'HEAD'),
  });
  expect(read(dir, 'docs/plans/plan-execution-log.md')).toContain('- test: `test ! -e broken` passed');
  expect(await refused(dir, ['finish'])).toEqual(['batch']);

  const done = await doBatch(dir);
  expect(done.next.step).toBe('ready');
  expect((await ok(path.join(dir, 'src'), ['ready'])).next.step).toBe('finish');
  const summary = expect.stringContaining('Batches 1 and 2 are self-reviewed');
  expect(await ok(dir, ['finish'])).toMatchObject({ ready: true, state: 'finished', push: 'pushed', summary });
  expect(git(dir, 'diff', '--name-only', 'main', 'origin/feat/night').split('\n')).toEqual([
    'plan.md',
    'src/batch-1.js',
    'src/batch-2.js',
  ]);
  expect(git(dir, 'ls-remote', 'origin', 'main')).toContain(main);
  expect(git(dir, 'ls-remote', '--tags', 'origin')).toBe('');
  expect((await next(dir)).step).toBe('done');

  const clone = folder();
  git(clone, 'clone', '-q', '-b', 'feat/night', path.join(dir, '../origin.git'), '.');
  for (const place of [dir, clone]) {
    expect(await ok(place, ['status'])).toMatchObject({
      state: 'finished',
      branch: 'feat/night',
      batches: [{ status: 'complete' }, { status: 'complete' }],
    });
  }
});

test('a refusal lists all that is missing, and one changed byte makes the proof stale where bookkeeping does not', async () => {
  const dir = await startedRun({ 'TODO.md': '# TODO\n' });
  await ok(dir, ['batch', 'start']);
  expect(await refused(dir, ['batch', 'complete'])).toEqual(['contract', 'change', 'review']);
  const criteria = [{ text: 'It exists', check: 'test -e src/double.js' }];
  await ok(dir, ['batch', 'contract', '--file', '-'], { input: { ...contract, criteria } });
  await proveWork(dir, { 'src/double.js': '1' });
  await ok(dir, ['note', 'scout', 'Rename *sum*']);
  expect(read(dir, 'TODO.md')).toBe('# TODO\n\n- [ ] [elves-scout] Rename \\*sum\\*\n');
  expect((await next(dir)).step).toBe('complete');

  write(dir, { 'src/double.js': '2' });
  const { json, code } = await elves(dir, ['batch', 'complete', '--json']);
  expect(code).toBe(1);
  expect(json.missing.map(({ id }) => id)).toEqual(['gate', 'check', 'commit', 'review']);
  expect(json.missing[0]).toEqual({
    id: 'gate',
    message: 'test passed before src/double.js changed',
    fix: 'elves gates run',
  });
  write(dir, { 'src/double.js': '1' });
  expect((await ok(dir, ['batch', 'complete'])).status).toBe('complete');
});

test("the plan's criteria and checks join the contract, and a check passes the guard", async () => {
  const plan =
    '# P\n\n## Batch 1: A\n\n- [ ] Do it\n\n**Acceptance criteria:**\n\n- [ ] It is fast\n\n**Verification:**\n\n```sh\nnpm run bench:check\n```\n\n## Batch 2: B\n\n- [ ] More\n';
  const dir = await startedRun({ 'plan.md': plan });
  await ok(dir, ['batch', 'start']);
  const destructive = { ...contract, criteria: [{ text: 'Clean', check: 'git reset --hard' }] };
  expect(await refused(dir, ['batch', 'contract', '--file', '-'], { input: destructive })).toEqual(['guard']);
  const { criteria } = await ok(dir, ['batch', 'contract', '--file', '-'], {
    input: 'behaviors: [Fast]\ncriteria:\n  - text: Mine\n',
  });
  expect(criteria.map(({ id, text, check }) => [id, check ?? text])).toEqual([
    ['P1', 'It is fast'],
    ['T1', 'Each task is done: Do it'],
    ['V1', 'npm run bench:check'],
    ['C1', 'Mine'],
  ]);
});

test('a later brief holds only what changed, and the fifth objection blocks the batch', async () => {
  const dir = await startedRun();
  await openBatch(dir);
  write(dir, { 'src/first.js': 'first' });
  expect((await next(dir)).instruction).toMatch(/Changed so far: src\/first.js[\s\S]*Behaviour: It works/);
  const objection = { findings: [{ severity: 'blocking', summary: 'Off by one' }] };
  const { warnings } = await review(dir, {
    findings: [...objection.findings, { severity: 'warning', summary: 'Slow', file: 'a.js', line: 2 }],
  });
  expect(warnings).toEqual(['warning: a.js:2: Slow']);
  write(dir, { 'src/second.js': 'second', '.elves/drafts/review.json': 'an answer to the last brief' });
  const brief = await ok(dir, ['review', 'brief']);
  expect(brief.files).toEqual(['src/second.js']);
  const text = fs.readFileSync(brief.brief_file, 'utf8');
  expect(text).toContain('- F1.1 blocking: Off by one\n- F1.2 warning: a.js:2: Slow');
  expect(exists(dir, '.elves/drafts/review.json')).toBe(false);
  expect(text).not.toContain('src/first.js');

  write(dir, { 'src/second.js': 'changed behind the reviewer' });
  expect(await refused(dir, ['review', 'record', '--file', '-'], { input: cleanReview(brief.criteria) })).toEqual([
    'stale',
  ]);
  for (const changes of [{ docs_current: false }, objection, objection])
    expect((await review(dir, changes)).blocked).toBe(false);
  expect((await review(dir, objection)).blocked).toBe(true);
  expect(session(dir).batches[0].status).toBe('blocked');
  expect(await refused(dir, ['batch', 'start', '1'])).toEqual(['attempts']);
});

test('a project with no gates is called unproven at every turn', async () => {
  const dir = repository({ 'plan.md': planOf('Only') });
  expect((await elves(dir, ['start', 'plan.md'])).out).toContain('unproven');
  await doBatch(dir);
  expect(read(dir, 'docs/plans/plan-execution-log.md')).toContain('Unproven: the project has no gates');
  expect((await ok(dir, ['finish'])).summary).toMatch(/unproven/i);
});

test('the third batch brings an entropy check with the full gates, and scouting follows the plan', async () => {
  const gates = { test: { command: 'test ! -e broken', batch_command: 'true' } };
  const dir = await startedRun({
    'plan.md': planOf('A', 'B', 'C'),
    'elves.config.json': { gates },
    'TODO.md': '# Later\n\n- [ ] [elves-scout] Tidy up\n- [ ] Not for the elves\n',
  });
  await doBatch(dir);
  await openBatch(dir);
  await proveWork(dir, { 'src/b.js': '' });
  await review(dir, { findings: [{ severity: 'warning', summary: 'A second helper for sums' }] });
  await ok(dir, ['batch', 'complete']);
  expect((await doBatch(dir, { broken: '' })).next).toMatchObject({
    step: 'entropy',
    instruction: expect.stringMatching(/F2.1 warning: A second helper for sums\n.*elves review answer ID fixed/),
  });
  expect(await refused(dir, ['entropy', 'done', 'Nothing'])).toEqual(['gate']);
  write(dir, { broken: null });
  expect((await ok(dir, ['commit', 'Fix it'])).subject).toBe('[feat/night · Entropy check after Batch 3] Fix it');
  const { next: scout } = await ok(dir, ['entropy', 'done', 'Removed the breakage']);
  expect(scout.step).toBe('scout');
  write(dir, { 'src/tidy.js': '' });
  expect((await ok(dir, ['commit', 'Tidy'])).subject).toBe('[feat/night · Scout] Tidy');
  expect((await ok(dir, scout.command.split(' ').slice(1))).next.step).toBe('ready');
  expect(read(dir, 'TODO.md')).toBe('# Later\n\n- [x] [elves-scout] Tidy up\n- [ ] Not for the elves\n');
});

test('an open-ended run ends only on an instruction', async () => {
  const dir = await startedRun(
    {
      'plan.md': planOf('Only'),
      'elves.config.json': { ...sample['elves.config.json'], cleanup: { keep_plan: false } },
    },
    { flags: ['--open-ended'] },
  );
  await ok(dir, ['note', 'instruction', 'Use tabs']);
  expect((await doBatch(dir)).next.step).toBe('explore');
  expect(await refused(dir, ['finish'])).toEqual(['instruction']);
  await ok(dir, ['note', 'instruction', 'That is enough']);
  expect((await ok(dir, ['finish'])).ready).toBe(true);
  expect(git(dir, 'ls-files')).not.toContain('plan.md');
});

test('when time is up with a red gate the run still ends, keeps the work and says not ready', async () => {
  const dir = await startedRun({}, { flags: ['--until', '2h', '--checkpoint', '1h'] });
  await openBatch(dir);
  write(dir, { broken: 'half done' });
  const clock = write(folder(), {
    'later.cjs':
      'const Real = Date; const now = () => Real.now() + 3 * 3600e3;\nglobalThis.Date = class extends Real { constructor(...a) { super(...(a.length ? a : [now()])); } static now = now; };',
  });
  const later = { vars: { NODE_OPTIONS: `--require ${clock}/later.cjs` } };
  expect((await next(dir, later)).step).toBe('checkpoint');
  expect((await ok(dir, ['checkpoint'], later)).next.step).toBe('finish');
  const { ready, summary } = await ok(dir, ['finish'], later);
  expect(ready).toBe(false);
  expect(summary).toContain('not ready');
  expect(git(dir, 'show', 'HEAD:broken')).toBe('half done');
  expect(git(dir, 'status', '--porcelain')).toBe('');
});

test('a guided run with --no-commit pauses, prints the message and leaves git to the person', async () => {
  const dir = await startedRun({}, { flags: ['--guided', '--no-commit'] });
  const head = git(dir, 'rev-parse', 'HEAD');
  const done = await doBatch(dir);
  expect(done).toMatchObject({
    try_it: ['Check that: It works'],
    commit_message: expect.stringMatching(/^feat\(batch-1\): double\n\n- It works\n\nFiles:\n- src\/batch-1.js\n/),
    next: { step: 'paused' },
  });
  expect(await refused(dir, ['batch', 'start'])).toEqual(['state']);
  await ok(dir, ['resume']);
  await openBatch(dir);
  expect(await refused(dir, ['batch', 'complete'])).toContain('change');
  write(dir, { 'src/halve.js': '' });
  await ok(dir, ['batch', 'block', '--why', 'No']);
  expect([exists(dir, 'src/batch-1.js'), exists(dir, 'src/halve.js')]).toEqual([true, false]);
  expect([git(dir, 'rev-parse', 'HEAD'), git(dir, 'tag'), git(dir, 'diff', '--cached', '--name-only')]).toEqual([
    head,
    '',
    '',
  ]);
});

test('an edit of the plan is noticed and taken in, and a tick by hand proves nothing', async () => {
  const dir = await startedRun({ 'plan.md': planOf('Double', 'Halve', 'Square') });
  await doBatch(dir);
  write(dir, { 'plan.md': read(dir, 'plan.md').replaceAll('[ ]', '[x]') });
  expect((await next(dir)).step).toBe('start-batch');
  write(dir, {
    'plan.md': planOf('Negate', 'Double', 'Halve').replace('- [ ] Add double', '- [x] Add double\n- [ ] Document it'),
  });
  expect((await next(dir)).step).toBe('plan-edited');
  expect(await ok(dir, ['plan', 'accept'])).toMatchObject({
    added: ['the batch "Negate"', 'Double: Document it'],
    dropped: ['the batch "Square"'],
  });
  expect(session(dir).batches.map(({ id, name, status, depends_on }) => [id, name, status, depends_on])).toEqual([
    [1, 'Negate', 'pending', []],
    [2, 'Double', 'complete', [1]],
    [3, 'Double, additions', 'pending', [2]],
    [4, 'Halve', 'pending', [3]],
  ]);
});

test("a batch's prompt file joins its brief and is archived", async () => {
  const dir = await startedRun({ 'docs/prompts/phase-1-double.md': 'Mind the sign.\n' });
  expect((await ok(dir, ['batch', 'start'])).next.instruction).toContain('docs/prompts/phase-1-double.md');
  await doBatch(dir);
  await doBatch(dir);
  expect(git(dir, 'ls-tree', '-r', '--name-only', 'HEAD', 'docs/prompts')).toBe(
    'docs/prompts/completed/phase-1-double.md',
  );
});

test('the morning shows a scout item as done, with its diff, and says what was pushed', async () => {
  const dir = await startedRun({ 'plan.md': planOf('Double') }, { remote: true });
  await ok(dir, ['note', 'scout', 'The readme is missing']);
  await doBatch(dir, { 'notes.txt': 'Doubled\n' });
  const { command } = await next(dir);
  await ok(write(dir, { 'README.md': 'Numbers\n' }), ['commit', 'Add a readme']);
  await ok(dir, command.split(' ').slice(1));
  const id = session(dir).session_id;
  expect((await elves(dir, ['finish'])).out).toContain(
    `It is pushed, with the run's records as refs/elves/runs/${id}.`,
  );
  const report = read(dir, `.elves/runs/${id}/report.md`);
  const [, range] = /Scout item, now done: The readme is missing\n.*README.md.*git diff ([\w.]+)/.exec(report);
  expect(git(dir, 'diff', '--name-only', range)).toContain('README.md');
});

test("a note says which file it went into, and a waiver that the lost test was the run's own", async () => {
  const plan = `${planOf('Double', 'Halve')}\nThen remove the scaffold test again.\n`;
  const dir = await startedRun({ 'plan.md': plan, 'TODO.md': '# To do\n' });
  await doBatch(dir, { 'test/scaffold.test.js': "it('holds', () => { expect(1).toBe(1); });\n" });
  await openBatch(dir);
  expect((await elves(dir, ['note', 'scout', 'Tidy up'])).out).toContain('added to TODO.md');
  fs.rmSync(path.join(dir, 'test/scaffold.test.js'));
  const { out, code } = await elves(dir, ['batch', 'submit', 'Remove the scaffold']);
  expect([code, out]).toEqual([
    1,
    expect.stringContaining('Next: undo or waive each change above, then: elves integrity'),
  ]);
  const [{ id }] = (await elves(dir, ['integrity', '--json'])).json.findings;
  await ok(dir, ['integrity', 'waive', id, '--why', 'As planned', '--quote', 'remove the scaffold test again']);
  expect(session(dir).waivers[0].covers[0].text).toContain('in a file that this run had added');
});
