import { test } from 'vitest';
import { person, repositoryOnGitHub } from '../helpers/github-server';
import { manualPage } from '../helpers/manual';
import { sample } from '../helpers/night';
import { elves, ok, write } from '../helpers/repo';

const shows = manualPage('docs/pull-requests.md');

test('a thread is shown and answered as the page says', async () => {
  const { 'plan.md': plan, ...files } = sample;
  const { dir, hub } = await repositoryOnGitHub(files);
  await ok(write(dir, { 'plan.md': plan }), ['start', 'plan.md'], hub);
  const { id } = hub.thread('Why not round here?', person());
  shows('elves pr poll', (await elves(dir, ['pr', 'poll'], hub)).out);
  const answer = ['pr', 'resolve', id, '--as', 'intentional', '--why', 'The total is rounded once'];
  shows('elves pr resolve', (await elves(dir, answer, hub)).out);
});
