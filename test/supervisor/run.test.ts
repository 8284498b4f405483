import { expect, test } from 'vitest';
import { git } from '../helpers/repo';
import { night } from './helpers';

test('each batch gets a fresh worker and a separate reviewer, and the run is finished and pushed', async () => {
  const { dir, run, invocations, session, told } = night({ batches: ['Double', 'Halve'], remote: true });
  const { code, text } = await run();
  expect(code, text).toBe(0);
  expect(invocations().map(({ role, batch }) => `${role} ${batch}`)).toEqual([
    'worker 1',
    'reviewer 1',
    'worker 2',
    'reviewer 2',
  ]);
  expect(session().batches.map(({ reviews, spend }) => [reviews[0].by, spend.invocations])).toEqual(
    Array(2).fill(['the agent command, in a separate invocation', 2]),
  );
  expect(git(dir, 'rev-parse', 'HEAD')).toBe(git(dir, 'rev-parse', '@{upstream}'));
  expect(told()).toEqual(['Elves finished: Plan: Numbers']);
  expect(text).toContain('Batch 2 (Halve) is complete');
  expect(text).not.toContain('\x1b');
  expect((await run()).code).toBe(0);
  expect(invocations()).toHaveLength(4);
});
