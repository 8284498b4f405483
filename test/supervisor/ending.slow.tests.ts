import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { elves, env, folder, git, launcher, read, write } from '../helpers/repo';
import { SYSTEMS } from '../platform/systems';
import { eventsOf, living, night, until } from './helpers';

describe.each(['this system', 'macOS'])('on %s', (system) => {
  test('a supervisor that is killed outright is reported, and the next one ends its agents', async () => {
    const vars = SYSTEMS[system];
    const { dir, run, pids, told } = night({ acts: ['hang'], vars });
    const running = run();
    const noted = path.join(dir, '.elves/agents');
    const isNoted = () =>
      fs
        .readdirSync(noted)
        .some(
          (name) => /\.json$/.test(name) && fs.readFileSync(path.join(noted, name), 'utf8').includes(`${pids()[1]}`),
        );
    await until(() => pids().length > 0 && isNoted());
    running.child.kill('SIGKILL');
    await until(() => told().length > 0);
    expect(told()).toEqual(['Elves stopped: plan.md']);
    expect((await elves(dir, ['status'], { vars })).text).not.toContain('Under way');
    expect(living(pids())).toHaveLength(2);

    const { code } = await elves(dir, ['run', '--agent-command', './none'], { vars });
    expect([code, living(pids())]).toEqual([3, []]);
  });
});

test('a start that is refused is notified too, since the person may have gone by then', async () => {
  const { dir, run, told } = night();
  write(dir, { 'elves.config.json': { gates: { test: 'true' } } });
  expect([(await run()).code, told()]).toEqual([1, ['Elves could not run plan.md']]);
});

test("what the person changes while the supervisor waits is set aside, and a killed agent's work is not", async () => {
  const { dir, run, session, pids, invocations } = night({
    files: { 'notes.md': 'old\n' },
    acts: ['hang', 'shortLimit'],
  });
  const killed = run();
  await until(() => pids().length > 0);
  write(dir, { 'by-agent.md': 'half\n' });
  killed.child.kill('SIGKILL');
  await killed;

  const waiting = run();
  await until(() => invocations().length === 2 && eventsOf(session(), 'wait').length > 0);
  write(dir, { 'notes.md': 'mine\n', 'draft.md': 'mine\n' });
  waiting.child.kill('SIGTERM');
  await waiting;
  const { code, text } = await run();
  expect(code, text).toBe(0);
  expect(git(dir, 'diff', '--name-only', 'main', 'HEAD')).toBe('by-agent.md\nplan.md');
  expect([read(dir, 'notes.md'), read(dir, 'draft.md')]).toEqual(['mine\n', 'mine\n']);
  expect(eventsOf(session(), 'set-aside')).toMatchObject([{ text: expect.stringContaining('draft.md') }]);
});

/** Where this user may mount a small disk that only the test can see. */
const IN_PRIVATE = [...(process.getuid?.() === 0 ? [] : ['--user', '--map-root-user']), '--mount'];
const canMount = spawnSync('unshare', [...IN_PRIVATE, 'mount', '-t', 'tmpfs', 'tmpfs', folder()]).status === 0;

/** Runs shell commands in a project on a small disk, and returns what was printed and what was notified. */
function onSmallDisk(commands) {
  const [disk, apart] = [folder(), write(folder(), { told: '' })];
  const script = `mount -t tmpfs -o size=8m tmpfs "$DISK" && cp -a "$PROJECT" "$DISK/app" && cd "$DISK/app" || exit 9
    ${commands}`;
  const vars = {
    DISK: disk,
    TMPDIR: disk,
    PROJECT: night().dir,
    ELVES: launcher,
    ELVES_NOTIFY_CMD: `echo "$BODY" > ${apart}/told`,
  };
  const { stdout } = spawnSync('unshare', [...IN_PRIVATE, 'sh', '-c', script], {
    env: { ...env, ...vars },
    encoding: 'utf8',
  });
  return { stdout, told: read(apart, 'told') };
}

test.runIf(canMount)('on a full disk the person is told, and nothing says that the run is under way', () => {
  const { stdout, told } = onSmallDisk(`
    node "$ELVES" run plan.md --agent-command 'cat /dev/zero > "$DISK/fill"'; echo "exit $?"
    node "$ELVES" status`);
  expect(stdout).toMatch(/exit 3.*The supervisor has gone/s);
  expect(stdout).not.toContain('Under way');
  expect(told).toContain('no space left');
});

test.runIf(canMount).each([
  ['a new run', ''],
  ['a run under way', 'node "$ELVES" start plan.md || exit 9'],
])('a disk that is already full when the supervisor takes up %s is notified', (_run, before) => {
  const { told } = onSmallDisk(`${before}
    cat /dev/zero > "$DISK/fill"
    node "$ELVES" run plan.md --agent-command true`);
  expect(told).toContain('no space left');
});
