import http from 'node:http';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { runWithServer } from '../../scripts/src/gates/server';
import { isAlive } from '../../scripts/src/system/platform';
import { runShell } from '../../scripts/src/system/shell';
import { exists, folder, read, write } from '../helpers/repo';
import { until, useBareEnvironment } from './helpers';

beforeAll(useBareEnvironment);

const optionsIn = (cwd, timeoutMs = 120_000) => ({ cwd, timeoutMs, log: path.join(cwd, 'log') });
const ended = (cwd) => until(() => !isAlive({ pid: Number(read(cwd, 'pid')) }));

test('a command has closed input, no terminal and the non-interactive environment', async () => {
  const cwd = folder();
  const command = `cat; test -t 1 || echo "$CI $GIT_TERMINAL_PROMPT" '$x' >&2; exit 7`;
  expect(await runShell(command, optionsIn(cwd))).toEqual({ code: 7, timedOut: false });
  expect(read(cwd, 'log')).toBe('true 0 $x\n');
});

test('a child that keeps the output open ends with the command', async () => {
  const cwd = folder();
  expect((await runShell('sleep 600 & echo $! > pid', optionsIn(cwd))).code).toBe(0);
  await ended(cwd);
});

test('a command that ignores the time limit, or answers it with success, has still timed out', async () => {
  const run = (command) => runShell(command, optionsIn(folder(), 500));
  for (const result of await Promise.all([
    run('trap "" TERM; sleep 600'),
    run('trap "exit 0" TERM; sleep 600 & wait'),
  ])) {
    expect(result.timedOut).toBe(true);
    expect(result.code).not.toBe(0);
  }
});

test('a command that cannot start is a failure, not an exception', async () => {
  const cwd = folder();
  expect((await runShell('true', { ...optionsIn(cwd), cwd: path.join(cwd, 'gone') })).code).toBe(127);
});

async function listening() {
  const server = http.createServer((_, response) => response.end());
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  return { port, url: `http://127.0.0.1:${port}`, close: () => new Promise((resolve) => server.close(resolve)) };
}

test('a server is awaited until it is ready, and stopped afterwards', async () => {
  const { port, url, close } = await listening();
  await close();
  const cwd = write(folder(), {
    'server.cjs': `let calls = 0;
      require('http').createServer((_, response) => {
        if (++calls === 2) require('fs').writeFileSync('pid', String(process.pid));
        response.writeHead(calls < 2 ? 503 : 200).end();
      }).listen(${port}, '127.0.0.1')`,
  });
  expect((await runWithServer('test -s pid', { command: 'node server.cjs', url }, optionsIn(cwd))).code).toBe(0);
  await ended(cwd);
});

test('the check does not run against a server that was already there, died or never answered', async () => {
  const { url, close } = await listening();
  const attempt = async (command, timeoutMs?) => {
    const cwd = folder();
    const { code } = await runWithServer('touch ran', { command, url }, optionsIn(cwd, timeoutMs));
    expect([code, exists(cwd, 'ran')]).toEqual([1, false]);
    return read(cwd, 'log');
  };
  expect(await attempt('sleep 600')).toContain('already answers');
  await close();
  expect(await attempt('exit 5')).toContain('ended with code 5');
  expect(await attempt('sleep 600', 300)).toContain('never answered');
});
