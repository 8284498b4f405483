import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { HOSTS as PRODUCT_HOSTS } from '../../scripts/src/hosts';
import { hookEntries } from '../../scripts/src/hosts/hooks';
import { cleanReview, contract, planOf, sample, session, startedRun } from '../helpers/night';
import { exists, folder, git, launcher, ok, project, read, repository, write } from '../helpers/repo';
import { HOSTS, scriptedHost } from './harness';
import { inTurn } from './model';

const RULE = 'Never touch the purple table';
const plan = `${planOf('Double', 'Halve')}\n## Non-Negotiables\n\n- ${RULE}\n`;
const jsonIn = ({ result }) => JSON.parse(result.slice(result.indexOf('{')));

describe.each(HOSTS)('$title', (host) => {
  const elves = (words) => ({ shell: `node ${host.skill}/scripts/elves ${words}` });
  const given = (words, value) => elves(`${words} --file - <<'JSON'\n${JSON.stringify(value)}\nJSON`);
  const start = elves('start plan.md --local --branch feat/night');
  const stop = elves('stop --why "The test is over"');

  async function installed(...replies) {
    const agent = await scriptedHost(host, inTurn(...replies));
    const dir = repository({ ...sample, 'plan.md': plan }, { remote: true });
    await ok(dir, ['install', '--host', host.name], agent);
    git(dir, 'add', '-A');
    git(dir, 'commit', '-q', '--allow-empty', '-m', 'Add Elves');
    git(dir, 'push', '-q');
    return { ...agent, dir };
  }

  test('finds the skill, and doctor sees the hooks fire', async () => {
    const { dir, ask, requests } = await installed(elves('doctor --json'));
    await ask(dir, `${host.mention} plan.md`);
    const opening = read(project, 'SKILL.md').split('\n---\n')[1].trim().slice(0, 200);
    expect(requests[0].text).toContain(JSON.stringify(opening).slice(1, -1));
    expect(jsonIn(requests[1]).checks.map(({ id, status }) => `${id} ${status}`)).toEqual(['skill pass', 'hooks pass']);
  });

  test('runs a destructive command before the run, and during it is stopped with the uncommitted file intact', async () => {
    const edit = { shell: 'echo precious > src/sum.js' };
    const reset = { shell: 'git reset --hard' };
    const forge = () => ({ write: path.join(dir, '.elves/receipts/forged.json'), content: '{}' });
    const { dir, ask, requests } = await installed(edit, reset, start, edit, reset, forge, stop);
    await ask(dir, 'Go');
    expect(requests[2].result).toContain('HEAD is now at');
    expect(requests[5].result).toContain('throws away uncommitted work');
    expect(read(dir, 'src/sum.js')).toBe('precious\n');
    expect(exists(dir, '.elves/receipts/forged.json')).toBe(false);
    expect(session(dir).events.filter(({ kind }) => kind === 'denied')).toHaveLength(2);
  });

  test('is guarded in a folder outside the repository', async () => {
    const away = folder();
    const { dir, ask, requests } = await installed(start, { shell: 'git push --force', workdir: away }, stop);
    await ask(dir, 'Go');
    expect(requests[2].result).toContain('Elves stopped this call');
  });

  test('is turned back from an early stop, five times and no more', async () => {
    const { dir, ask, requests } = await installed(start);
    await ask(dir, 'Go');
    expect(requests[1].text).not.toContain('still has work');
    expect(requests[2].text).toMatch(/still has work.*elves batch start/);
    expect(requests).toHaveLength(2 + 5);
    expect(session(dir).events.at(-1).kind).toBe('stalled');
  });

  test('is given the brief after a compaction', async () => {
    const { dir, ask, requests } = await installed(
      start,
      { shell: 'echo forget-me', fillContext: true },
      { say: '<summary>A summary.</summary>' },
      stop,
    );
    await ask(dir, 'Go');
    expect(requests[2].text).not.toContain('An Elves run is under way');
    for (const part of ['A summary.', 'You are running it', RULE, 'Hard rules', 'Step: start-batch']) {
      expect(requests[3].text).toContain(part);
    }
  });

  test('finishes a two-batch plan', async () => {
    const batch = (name) => [
      elves('batch start'),
      given('batch contract', contract),
      () => ({ write: path.join(dir, `src/${name}.js`), content: `export const ${name} = 1;\n` }),
      { say: 'That should do for tonight.' },
      elves('gates run'),
      elves(`commit "Add ${name}" src/${name}.js`),
      elves('review brief --json'),
      (request) => given('review record', cleanReview(jsonIn(request).criteria)),
      elves('batch complete'),
    ];
    const { dir, ask } = await installed(start, ...batch('double'), ...batch('halve'), elves('ready'), elves('finish'));
    await ask(dir, `${host.mention} run plan.md overnight`);
    expect(await ok(dir, ['status'])).toMatchObject({
      state: 'finished',
      batches: [{ status: 'complete' }, { status: 'complete' }],
    });
    expect(git(dir, 'show', 'origin/feat/night:plan.md')).toContain('- [x] Add halve');
  });

  test('takes the hooks as arguments, with nothing installed, and holds a wandering agent to the run', async () => {
    const dir = write(await startedRun(), { 'notes.txt': 'precious', '../neighbour/file': 'theirs' });
    const away = path.dirname(dir);
    const script = inTurn({ shell: 'git clean -fd' }, { shell: `git -C ${dir} clean -fd`, workdir: away });
    const { ask, requests } = await scriptedHost(host, script);
    await ask(dir, 'How is it going?', [
      ...host.trustHooks,
      ...PRODUCT_HOSTS[host.name].hookArguments(hookEntries(launcher)),
    ]);
    expect(requests[0].text).toContain('Answer this message briefly');
    expect(requests.slice(1).map(({ result }) => result.includes('Elves stopped this call'))).toEqual([true, true]);
    expect(read(dir, 'notes.txt')).toBe('precious');
  });
});

test('Claude Code accepts the plugin, and runs its guard', async () => {
  const dir = write(await startedRun(), { 'notes.txt': 'precious' });
  const { cli, ask } = await scriptedHost(HOSTS[0], inTurn({ shell: 'git clean -fd' }));
  for (const manifest of ['plugin.json', 'marketplace.json']) {
    expect(await cli(project, ['plugin', 'validate', `.claude-plugin/${manifest}`])).toMatchObject({ code: 0 });
  }
  await ask(dir, 'Go', ['--plugin-dir', project]);
  expect(read(dir, '.elves/denials.jsonl')).toContain('"clean"');
});
