import fs from 'node:fs';
import { expect, test } from 'vitest';
import { repositoryOnGitHub } from '../helpers/github-server';
import { serve } from '../helpers/http';
import { startedRun } from '../helpers/night';
import { elves, folder, git, ok, read } from '../helpers/repo';

test('outside a repository it leaves nothing behind, and only a test minds a channel that fails', async () => {
  const dir = folder();
  const vars = { ELVES_NOTIFY_CMD: 'echo no mailer; exit 1' };
  const sent = await elves(dir, ['notify', 'Done', 'All is well', '--json'], { vars });
  expect(sent).toMatchObject({ code: 0, err: 'Done\nAll is well\n', json: { channel: 'terminal' } });
  expect(await elves(dir, ['notify', '--test'], { vars })).toMatchObject({
    code: 3,
    text: expect.stringContaining('no mailer'),
  });
  expect(fs.readdirSync(dir)).toEqual([]);
});

test("with no run it comments on the branch's pull request, even if the settings are broken", async () => {
  const { dir, hub } = await repositoryOnGitHub({ 'elves.config.json': '[' });
  git(dir, 'switch', '-qc', 'work');
  hub.addPull({ headRefName: 'work' });
  expect(await ok(dir, ['notify', 'Done', 'All is well'], { vars: hub.vars })).toMatchObject({ channel: 'pr-comment' });
  expect(hub.pull.comments).toMatchObject([{ body: expect.stringContaining('All is well') }]);
});

test('the command still runs where no temporary file can be made, as on a full disk', async () => {
  const cwd = folder();
  const vars = { TMPDIR: '/dev/null/none', ELVES_NOTIFY_CMD: 'printf %s "$TITLE" > told' };
  expect((await elves(cwd, ['notify', 'Stopped', 'No room', '--json'], { vars })).json.channel).toBe('command');
  expect(read(cwd, 'told')).toBe('Stopped');
});

test('under --no-push no notification leaves the machine', async () => {
  const slack = await serve();
  const dir = await startedRun({}, { flags: ['--no-push'] });
  const vars = { ELVES_SLACK_WEBHOOK: slack.url };
  expect(await ok(dir, ['notify', 'Done', 'All of it'], { vars })).toMatchObject({ channel: 'terminal' });
  expect(slack.received).toEqual([]);
});
