import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { exists, ok, read, repository, write } from '../helpers/repo';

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
});

test('an edited workflow is kept', async () => {
  const dir = repository();
  await ok(dir, ['install', '--workflow']);
  expect((await ok(dir, ['install', '--workflow'])).kept).toEqual([]);
  write(dir, { [WORKFLOW]: 'name: Mine\n' });
  expect((await ok(dir, ['install', '--workflow'])).kept).toEqual([WORKFLOW]);
  expect([read(dir, WORKFLOW), exists(dir, `${WORKFLOW}.new`)]).toEqual(['name: Mine\n', true]);
});
