import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { doBatch, openBatch, planOf, proveWork, review, session, startedRun } from '../helpers/night';
import { commitAll, elves, env, exists, folder, git, ok, read, write } from '../helpers/repo';

const markdown = async (dir, ...flags) => (await ok(dir, ['report', '--out', '-', '--format', 'md', ...flags])).content;
const rollbacks = (text) => [...text.matchAll(/\*\*Roll it back\*\*.*\n\n```sh\n([^`]+)```/g)].map((match) => match[1]);
const shell = (cwd, script) => execFileSync('sh', ['-ec', script], { cwd, env, stdio: 'pipe' });

describe('one night, from its middle to the morning after', () => {
  let dir: string;
  let id: string;

  beforeAll(async () => {
    dir = await startedRun({ 'plan.md': planOf('Double', 'Halve') }, { remote: true });
    id = session(dir).session_id;
    await doBatch(dir, { 'src/double it.js': 'double\n', 'logo.bin': Buffer.from([0, 1, 2]), 'src/sum.js': null });
    await openBatch(dir);
  });

  test("mid-run it shows the guard's latest denials, and changes neither the session nor the working files", async () => {
    const payload = { cwd: dir, tool_name: 'Bash', tool_input: { command: 'git reset --hard HEAD~3' } };
    await elves(dir, ['hook', 'pre-tool'], { input: payload });
    const before = [read(dir, '.elves-session.json'), git(dir, 'status', '--porcelain')];
    const made = await ok(path.join(dir, 'src'), ['report']);
    expect(made.path).toBe(path.join(dir, '.elves/runs', id, 'report.html'));
    const page = fs.readFileSync(made.path, 'utf8');
    for (const text of ['Not yet', 'git reset --hard HEAD~3', 'elves batch rollback 1']) expect(page).toContain(text);
    expect([read(dir, '.elves-session.json'), git(dir, 'status', '--porcelain')]).toEqual(before);
  });

  test('a report written among the working files comes with a warning, and its name chooses the format', async () => {
    expect((await elves(dir, ['report', '--out', 'night.md'])).out).toContain('makes the proof stale');
    expect(read(dir, 'night.md')).toMatch(/^## Can I merge this\?/);
    write(dir, { 'night.md': null });
  });

  test.each([
    [['--out', 'plan.md'], 'belongs to the run'],
    [['--out', '.'], 'not a file'],
    [['--out', '.elves/runs/20260101-abcdef/report.html'], 'another run'],
    [['--run', '../nowhere'], 'There is no run'],
  ])('%j is refused', async (flags, message) => {
    expect(await elves(dir, ['report', ...flags])).toMatchObject({ code: 2, err: expect.stringContaining(message) });
  });

  test('a watcher in a pipe prints each change, and ends when finish has archived the report', async () => {
    const watcher = elves(dir, ['status', '--watch']);
    try {
      await new Promise((resolve) => watcher.child.stdout.once('data', resolve));
      // Someone else pushes while the batch is open, so its commits lie on both sides of a merge.
      const other = path.join(folder(), 'other');
      git(dir, 'clone', '-q', '-b', 'feat/night', '../origin.git', other);
      commitAll(write(other, { 'theirs.txt': 'theirs\n' }));
      git(other, 'push', '-q');
      await ok(write(dir, { 'halve.js': 'first\n' }), ['commit', 'Begin to halve']);
      await proveWork(dir, { 'halve.js': 'first\nsecond\n' });
      await ok(dir, ['batch', 'complete']);
      // `finish` commits this after the last proof, which must not count as a change to the product.
      await ok(dir, ['note', 'learning', 'Halving rounds down']);
      const { out } = await elves(dir, ['finish']);
      expect(out).toContain(`The report: ${path.join(dir, '.elves/runs', id, 'report.html')}`);
      expect(read(dir, `.elves/runs/${id}/report.md`)).toMatch(/^## Can I merge this\? With care.*self-reviewed/s);
      expect((await watcher).out).toMatch(/Under way: 1 of 2[\s\S]*with reservations: 2 of 2[\s\S]*elves report\n$/);
    } finally {
      watcher.child.kill();
    }
  });

  test('in a fresh clone the printed commands take each batch out, and leave what others pushed', async () => {
    const clone = path.join(folder(), 'clone');
    git(dir, 'clone', '-q', '-b', 'feat/night', '../origin.git', clone);
    git(clone, 'config', 'diff.noprefix', 'true');
    const [first, second] = rollbacks(await markdown(clone));
    shell(clone, second);
    expect([exists(clone, 'halve.js'), exists(clone, 'logo.bin')]).toEqual([false, true]);
    shell(clone, first);
    expect(git(clone, 'diff', '--name-only', 'origin/main', '--', ':!*.md')).toBe('theirs.txt');
  });

  test('a branch that the remote lacks, or that has changed since, is not called ready', async () => {
    git(dir, 'update-ref', 'refs/remotes/origin/feat/night', 'HEAD~1');
    expect(await markdown(dir)).toMatch(/Push it first[\s\S]*git push origin feat\/night/);
    commitAll(write(dir, { 'halve.js': 'changed in the morning\n' }));
    expect((await ok(dir, ['status'])).summary).toContain('changed since it was proved');
    await ok(dir, ['gates', 'run']);
    expect(await markdown(dir)).not.toContain('elves gates run');
    commitAll(write(dir, { broken: '' }));
    expect(await markdown(dir)).toContain('elves gates run');
    await elves(dir, ['gates', 'run']);
    expect(await markdown(dir)).toMatch(/merge this\? No\n.*Failing now: test/s);
    git(dir, 'update-ref', '-d', 'refs/remotes/origin/feat/night');
    expect((await ok(dir, ['status'])).points[0]).toContain('The branch is gone');
  });

  test('an earlier run is reported by its id while another is under way', async () => {
    git(dir, 'switch', '-q', 'main');
    await ok(dir, ['start', 'plan.md', '--local', '--branch', 'feat/again']);
    expect(await markdown(dir, '--run', id)).toContain('2 of 2 batches complete');
    expect(await markdown(dir)).toContain('0 of 2 batches complete');
  });
});

test('a run that commits nothing is rolled back in the working files', async () => {
  const dir = await startedRun({ 'plan.md': planOf('Double') }, { flags: ['--guided', '--no-commit'] });
  await openBatch(dir);
  await ok(write(dir, { 'double.js': 'double\n', 'src/sum.js': 'changed\n' }), ['gates', 'run']);
  await review(dir);
  await ok(dir, ['batch', 'complete']);
  await ok(dir, ['resume']);
  const text = fs.readFileSync((await ok(dir, ['finish'])).report.replace(/html$/, 'md'), 'utf8');
  expect(text).toContain('Nothing was committed, as you asked');
  shell(dir, rollbacks(text)[0]);
  expect(git(dir, 'status', '--porcelain')).toBe('M plan.md');
});
