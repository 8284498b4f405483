import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { exists, ok, project, read, repository, write } from '../helpers/repo';

const WORKFLOW = '.github/workflows/elves.yml';

async function errorsIn(content) {
  const { context, value } = parseWorkflow({ name: 'elves.yml', content }, new NoOperationTraceWriter());
  if (value) await convertWorkflowTemplate(context, value);
  return context.errors.getErrors().map(({ message }) => message);
}

test.each(['claude', 'codex'])("GitHub's parser accepts the workflow for %s", async (host) => {
  const dir = repository();
  await ok(dir, ['install', '--workflow', '--host', host]);
  const text = read(dir, WORKFLOW);
  expect(await errorsIn(text)).toEqual([]);
  expect(await errorsIn(text.replace('needs.join.outputs', 'join.outputs'))).not.toEqual([]);
  const { jobs, permissions } = parse(text);
  const scripts = Object.values(jobs).flatMap(({ steps }) => steps.flatMap(({ run }) => run ?? []));
  expect(scripts.filter((script) => script.includes('{{'))).toEqual([]);
  expect([permissions, jobs.lane.permissions, jobs.again.permissions]).toEqual([
    {},
    { contents: 'write' },
    { actions: 'write' },
  ]);
  for (const { permissions: granted, steps } of [jobs.open, jobs.join]) {
    expect(granted).toMatchObject({ issues: 'write', checks: 'read', actions: 'read' });
    expect(steps.at(-1).env.ELVES_CHECKS_TOKEN).toBe('${{ github.token }}');
  }
  expect(scripts.filter((script) => script.includes('apparmor'))).toHaveLength(host === 'codex' ? 3 : 0);
});

test('an edited workflow is kept', async () => {
  const dir = repository();
  await ok(dir, ['install', '--workflow']);
  expect((await ok(dir, ['install', '--workflow'])).kept).toEqual([]);
  write(dir, { [WORKFLOW]: 'name: Mine\n' });
  expect((await ok(dir, ['install', '--workflow'])).kept).toEqual([WORKFLOW]);
  expect([read(dir, WORKFLOW), exists(dir, `${WORKFLOW}.new`)]).toEqual(['name: Mine\n', true]);
});

test("our own CI is a valid workflow, and runs the README's commands from the oldest supported Node on", async () => {
  const text = read(project, '.github/workflows/ci.yml');
  expect(await errorsIn(text)).toEqual([]);
  const { steps, strategy } = parse(text).jobs.readme;
  const commands = steps.flatMap(({ run }) => run ?? []);
  expect(commands.filter((command) => read(project, 'README.md').includes(command))).toHaveLength(2);
  const oldest = JSON.parse(read(project, 'package.json')).engines.node.replace('>=', '');
  expect(strategy.matrix).toEqual({ os: ['ubuntu-latest', 'macos-latest'], node: [`${oldest}.0`, 'latest'] });
});
