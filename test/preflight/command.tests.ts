import { expect, test } from 'vitest';
import { repositoryOnGitHub } from '../helpers/github-server';
import { serve } from '../helpers/http';
import { sample } from '../helpers/night';
import { elves } from '../helpers/repo';

test('by hand it shows every problem at once and sends one test message; --local leaves GitHub alone', async () => {
  const { dir, hub } = await repositoryOnGitHub({
    ...sample,
    'elves.config.json': { gates: { test: 'true', lint: 'no-such-linter' } },
    'package.json': { dependencies: { left: '1' } },
  });
  const slack = await serve();
  const vars = { ...hub.vars, GH_TOKEN: 'made-up-and-wrong', ELVES_SLACK_WEBHOOK: `${slack.url}/secret` };
  const { code, json, text } = await elves(dir, ['preflight', 'plan.md', '--json'], { vars });
  expect(code).toBe(1);
  expect(Object.fromEntries(json.checks.map((check) => [check.id, check]))).toMatchObject({
    github: { status: 'fail', fix: expect.stringContaining('--local') },
    'push-access': { status: 'pass' },
    'gate:test': { status: 'pass' },
    'gate:lint': { status: 'warn', message: expect.stringContaining('no-such-linter') },
    dependencies: { status: 'warn', fix: expect.stringContaining('npm install') },
    plan: { message: expect.stringContaining('2 batches') },
    notification: { status: 'pass' },
  });
  expect(json.checks.filter(({ status, fix }) => status !== 'pass' && !fix)).toEqual([]);
  expect([slack.received.length, text.includes('/secret')]).toEqual([1, false]);
  expect((await elves(dir, ['preflight', '--local'], { vars })).code).toBe(0);
  expect(hub.requests).toEqual(['Access']);
});
