import path from 'node:path';
import { expect, test } from 'vitest';
import { git } from '../helpers/repo';
import { eventsOf, living, night, until } from './helpers';

const seed = Number(process.env.ELVES_SEED ?? 7);
const batches = Array.from({ length: 12 }, (_, i) => `Part ${i + 1}`);

test(`twelve batches survive a killed, hung, limited and lying agent and a killed supervisor (seed ${seed})`, {
  timeout: 1_200_000,
}, async () => {
  const { dir, run, invocations, session, commits, pids } = night({ batches, seed, remote: true });
  const first = run('--silence', '2');
  await until(() => invocations().length >= 10 + (seed % 20));
  first.child.kill('SIGKILL');
  await first;
  const { code, text } = await run('--silence', '2');
  expect(code, text).toBe(0);

  expect(new Set(invocations().map(({ act }) => act))).toEqual(new Set([null, 'die', 'hang', 'limit', 'lie', 'forge']));
  expect(session().batches.map(({ status, attempts }) => [status, attempts])).toEqual(Array(12).fill(['complete', 1]));
  expect(eventsOf(session(), 'restart').map((event) => event.text)).toContainEqual(expect.stringContaining('silent'));
  expect(living(pids())).toEqual([]);

  const pushed = git(path.join(dir, '../origin.git'), 'log', '--format=%H %s', session().branch);
  expect(commits().filter((commit) => !pushed.includes(commit))).toEqual([]);
  const work = [...pushed.matchAll(/Do the work of (\d+)/g)].map(([, id]) => Number(id));
  expect(work.reverse()).toEqual(batches.map((_, i) => i + 1));
});
