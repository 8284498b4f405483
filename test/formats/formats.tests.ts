// What each release stored, as it stored it. These files never change: a later Elves has to open them.
import { expect, test } from 'vitest';
import { git, ok, read, repository, write } from '../helpers/repo';

const stored = (name) => read(import.meta.dirname, `1/${name}`);

test('a session, guide and configuration of format 1 open whole', async () => {
  const before = JSON.parse(stored('session.json'));
  const dir = repository({
    '.elves-session.json': stored('session.json'),
    'plan.md': stored('plan.md'),
    'elves.config.json': stored('config.json'),
    [before.survival_guide_path]: stored('guide.md'),
  });
  git(dir, 'switch', '-qc', before.branch);
  expect(await ok(dir, ['session', 'get'])).toMatchObject({ ...before, format: 2 });
  expect((await ok(dir, ['status'])).batches.map(({ status }) => status)).toEqual([
    'complete',
    'in_progress',
    'pending',
  ]);
  expect((await ok(dir, ['gates', 'list'])).gates.map(({ name }) => name).sort()).toEqual(['build', 'lint', 'test']);
});

test('an archived run of format 1 is in the history and has a report', async () => {
  const { session_id: id } = JSON.parse(stored('archived-session.json'));
  const dir = write(repository(), { [`.elves/runs/${id}/session.json`]: stored('archived-session.json') });
  expect(JSON.stringify(await ok(dir, ['history']))).toContain(id);
  await ok(dir, ['report', '--run', id, '--format', 'md', '--out', 'report.md']);
  for (const words of ['It needs a decision on rounding', 'It was red before any work', 'Halves round down'])
    expect(read(dir, 'report.md')).toContain(words);
});
