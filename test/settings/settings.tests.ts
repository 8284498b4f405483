import path from 'node:path';
import { expect, test } from 'vitest';
import { defaultBranchChecks } from '../../scripts/src/preflight/settings';
import { loadGates, loadOverrides } from '../../scripts/src/run/requirements/gate-scope';
import { readPreparedControl } from '../../scripts/src/run/session/run-control';
import { loadSettings } from '../../scripts/src/run/session/settings';
import { next, sample, session, startedRun } from '../helpers/night';
import { elves, folder, git, ok, read, repository, write } from '../helpers/repo';

const GUIDE = 'docs/plans/plan-survival-guide.md';
const control = (...lines) => `# Guide\n\n## Run Control\n\n${lines.join('\n')}\n`;
const load = async (files) => {
  const root = write(folder(), files);
  return { root, ...(await loadSettings(root, { guide: path.join(root, GUIDE) })) };
};

test('numbers and flags in quotes are taken, and text stays text', async () => {
  const gates = { test: '5', lint: 'false', e2e: { command: 'x', timeout_seconds: '30' } };
  const { settings } = await load({
    'elves.config.json': {
      entropy_every: ' 2 ',
      batch_sizing: { sprint_weeks: '1.5' },
      integrity: { strict: 'True' },
      default_branch: '2024',
      gates,
    },
  });
  expect(settings).toMatchObject({
    entropy_every: 2,
    batch_sizing: { sprint_weeks: 1.5 },
    integrity: { strict: true },
    default_branch: '2024',
    gates: { ...gates, e2e: { timeout_seconds: 30 } },
  });
});

test.each(['1,500', 'two', ''])('"%s" is not guessed to be a number', async (budget_hours) => {
  await expect(load({ 'elves.config.json': { budget_hours } })).rejects.toThrow(/budget_hours must be number/);
});

test("this machine's settings win over the project's, in every worktree, and git sees nothing of them", async () => {
  const dir = repository({ 'elves.config.json': { budget_hours: 3 } });
  expect((await elves(dir, ['config', 'set', 'budget_hours', '5', '--local'])).out).toContain('this machine alone');
  git(dir, 'clean', '-xdfq');
  git(dir, 'worktree', 'add', '-q', '../other');
  expect((await loadSettings(path.join(dir, '../other'))).settings.budget_hours).toBe(5);
  expect(git(dir, 'status', '--porcelain', '--ignored')).toBe('');
  expect((await ok(dir, ['config', 'set', 'budget_hours', '4', '--project'])).overridden).toBe(true);
});

test('a default branch that is neither here nor on the remote is reported', async () => {
  const dir = repository({}, { remote: true });
  git(dir, '-C', '../origin.git', 'branch', 'develop', 'main');
  const found = await Promise.all(['main', 'develop', 'mian'].map((name) => defaultBranchChecks(dir, name, 'origin')));
  expect(found).toMatchObject([
    [],
    [],
    [{ status: 'warn', fix: expect.stringContaining('default_branch main --local') }],
  ]);
});

test("the project's gates that are turned off or replaced are known, and by whom", async () => {
  const place = await load({
    'package.json': { scripts: { lint: 'eslint .', build: 'tsup', test: 'jest' } },
    'elves.config.json': { gates: { _note: 'a comment', build: false, audit: 'npm audit', test: 'npm run test' } },
    [GUIDE]: '## Tool Configuration\n\n- lint: `true`\n',
  });
  expect(await loadOverrides(place)).toEqual([
    { name: 'build', command: 'npm run build', change: 'off', by: 'project' },
    { name: 'lint', command: 'npm run lint', change: 'replaced', replacement: 'true', by: 'guide' },
  ]);
  expect((await loadGates(place)).map(({ origin }) => origin)).toEqual(['guide', 'project', 'project']);
});

test("gates list and preflight agree on a prepared guide's gates, and say that none is a test", async () => {
  const dir = repository({ 'plan.md': sample['plan.md'], [GUIDE]: '## Tool Configuration\n\n- lint: `true`\n' });
  expect((await elves(dir, ['gates', 'list'])).out).toMatch(/^lint +true[\s\S]*no test gate/);
  const { checks } = await ok(dir, ['preflight', 'plan.md', '--local']);
  expect(checks.filter(({ id }) => id.startsWith('gate'))).toMatchObject([
    { id: 'gate:lint' },
    { id: 'gates', status: 'warn' },
  ]);
});

test.each([
  ['- **Run mode:** open-ended', 'open-ended', 0],
  ['Run mode: Open ended, until I say stop', 'open-ended', 0],
  ['* **Run Mode**: `finite`, not open-ended', 'finite', 0],
  ['- **Run mode:** [finite | open-ended]', undefined, 0],
  ['- Run mode: for ever', undefined, 1],
  ['- Deadline: 2001-01-01T07:00', undefined, 1],
])('a prepared guide that says %s', (line, mode, problems) => {
  const found = readPreparedControl({
    root: write(folder(), { [GUIDE]: control(line) }),
    paths: { survival_guide_path: GUIDE },
  });
  expect([found.mode, found.problems.length]).toEqual([mode, problems]);
});

test.each([
  ['every 2 batches', 2],
  ['every fifth batch', 5],
  ['after every batch', 1],
  ['none', 0],
  ['0', 0],
  ['[number]', 3],
])('an entropy cadence of "%s" is %i', async (text, every) => {
  expect((await load({ [GUIDE]: control(`- **Entropy cadence:** ${text}`) })).settings.entropy_every).toBe(every);
});

test("the guide's mode is obeyed at the start, and its edits during the run", async () => {
  const dir = await startedRun({ [GUIDE]: control('- **Run mode:** open-ended') });
  expect(session(dir)).toMatchObject({ run_mode: 'open-ended', deadline: null });
  const edit = (label, value) =>
    write(dir, { [GUIDE]: read(dir, GUIDE).replace(new RegExp(`(${label}:\\*\\*).*`), `$1 ${value}`) });
  edit('Deadline', '20h');
  await next(dir);
  const { run_mode, deadline } = session(dir);
  expect([run_mode, Math.round((Date.parse(deadline) - Date.now()) / 3_600_000)]).toEqual(['finite', 20]);
  await ok(dir, ['batch', 'start']);
  expect([session(dir).deadline, read(dir, GUIDE).includes(deadline)]).toEqual([deadline, true]);
  edit('Deadline', 'after breakfast');
  await next(dir);
  expect(session(dir).deadline).toBe(deadline);
  edit('Run mode', 'open-ended');
  await next(dir);
  expect(session(dir).deadline).toBeNull();
  expect(session(dir).events.filter(({ kind }) => kind === 'run-control')).toHaveLength(3);
});
