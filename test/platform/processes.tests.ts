import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { isAlive } from '../../scripts/src/system/platform';
import { parsePs } from '../../scripts/src/system/platform/table';
import { env, folder, project } from '../helpers/repo';
import { SYSTEMS } from './systems';

const bundle = path.join(folder(), 'platform.cjs');
buildSync({
  stdin: {
    contents: "export * from './platform'; export * from './lock';",
    resolveDir: path.join(project, 'scripts/src/system'),
  },
  bundle: true,
  platform: 'node',
  outfile: bundle,
});

/** A group of the test's own. Its shell prints the id of a child, and ends when its input closes. */
async function startGroup(child = 'sleep 600') {
  const shell = spawn('sh', ['-c', `${child} & echo $!; read _`], { detached: true });
  const member = Number(String((await once(shell.stdout, 'data'))[0]));
  onTestFinished(() => {
    shell.kill('SIGKILL');
    if (isAlive({ pid: member })) process.kill(member, 'SIGKILL');
  });
  return { pid: shell.pid, member, endLeader: () => once(shell.stdin.end() && shell, 'exit') };
}

const ended = (pid) => vi.waitUntil(() => !isAlive({ pid }), { timeout: 60_000 });

/** The mark of a process that had the same id an hour ago. */
const earlier = (mark) => ({ ...mark, at: mark.at - 3_600_000, started: mark.started && '1' });

describe.each(Object.entries(SYSTEMS))('on %s', (_system, vars) => {
  const canSee = !('LIKE_MACOS' in vars);
  const call = (name, ...args) => {
    const source = `const answer = require(process.argv[1]).${name}(...${JSON.stringify(args)});
      console.log(JSON.stringify(typeof answer === 'function' || (answer ?? false)))`;
    return JSON.parse(execFileSync(process.execPath, ['-e', source, bundle], { env: { ...env, ...vars } }));
  };

  test('a process is recognised while it runs, and a stranger with its id is never signalled', async () => {
    const { pid, member, endLeader } = await startGroup();
    const mark = call('markProcess', pid);
    expect(call('checkProcess', mark)).toBe(canSee ? 'running' : 'unknown');
    expect(call('isAlive', mark)).toBe(true);
    const beforeTheBoot = { ...mark, at: 1, boot: mark.boot && 'another' };
    expect(call('isAlive', beforeTheBoot)).toBe(false);
    call('endFamily', [earlier(mark), beforeTheBoot, { pid }, { ...mark, space: 'pid:[1]' }]);
    expect(call('endGroup', earlier(mark))).toBe(false);
    expect([isAlive({ pid }), isAlive({ pid: member })]).toEqual([true, true]);
    await endLeader();
    expect(call('checkProcess', mark)).toBe('gone');
  });

  test("a group that has lost its leader is ended if it can be shown to be ours, and a stranger's is not", async () => {
    const { pid, member, endLeader } = await startGroup();
    const mark = call('markProcess', pid);
    await endLeader();
    expect(call('endGroup', earlier(mark))).toBe(false);
    expect(isAlive({ pid: member })).toBe(true);
    expect(call('endGroup', mark)).toBe(canSee);
    if (canSee) await ended(member);
    else expect(isAlive({ pid: member })).toBe(true);
  });

  test.runIf(canSee)('a family is ended across its process groups, except for the one that is spared', async () => {
    const apart = `perl -e 'setpgrp; sleep 600'`;
    const [first, second] = [await startGroup(apart), await startGroup(apart)];
    await vi.waitUntil(() => Number(execFileSync('ps', ['-o', 'pgid=', '-p', `${second.member}`])) === second.member, {
      timeout: 60_000,
    });
    call('endFamily', [call('markProcess', first.pid), call('markProcess', second.pid)], second.member);
    await Promise.all([first.pid, first.member, second.pid].map(ended));
    expect(isAlive({ pid: second.member })).toBe(true);
  });

  test("a lock holds while its holder runs, and not once the holder's id has gone to a stranger", async () => {
    const { pid } = await startGroup();
    const [file, mark] = [path.join(folder(), 'lock'), call('markProcess', pid)];
    fs.writeFileSync(file, JSON.stringify(mark));
    expect(call('tryLock', file)).toBe(false);
    fs.writeFileSync(file, JSON.stringify(earlier(mark)));
    if (!canSee) fs.utimesSync(file, 1, 1);
    expect(call('tryLock', file)).toBe(true);
    // That holder has ended without letting go.
    expect(call('tryLock', file)).toBe(true);
  });
});

test("the rows of macOS's ps are read", () => {
  const rows = '    1     0     1 Ss   Mon Dec  7 09:01:02 2026    \n 4242     1  4200 Z+   Sun Dec 20 23:59:59 2026\n';
  expect(parsePs(rows)).toEqual([
    { pid: 1, parent: 0, group: 1, isZombie: false, since: Date.UTC(2026, 11, 7, 9, 1, 2) },
    { pid: 4242, parent: 1, group: 4200, isZombie: true, since: Date.UTC(2026, 11, 20, 23, 59, 59) },
  ]);
});
