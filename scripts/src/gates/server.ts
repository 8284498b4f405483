// The server that a gate needs: started, awaited and stopped around the gate's command.
import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE, SECOND } from '../system/clock';
import { runShell, type ShellOptions, type ShellResult } from '../system/shell';
import type { Gate } from './types';

const PROBE_MS = 5 * SECOND;

/** The status with which the address answers. Nothing is sent but the request, so a local certificate will do. */
function statusOf(url: string): Promise<number | undefined> {
  const options = { agent: false, rejectUnauthorized: false, signal: AbortSignal.timeout(PROBE_MS) };
  return new Promise((resolve) => {
    (/^https:/i.test(url) ? https : http)
      .get(url, options, (response) => {
        resolve(response.statusCode);
        response.destroy();
      })
      .on('error', () => resolve(undefined));
  });
}

export async function runWithServer(
  command: string,
  server: NonNullable<Gate['server']>,
  options: ShellOptions,
): Promise<ShellResult> {
  const fail = (reason: string, timedOut = false): ShellResult => {
    fs.appendFileSync(options.log, `\nError: ${reason}\n`);
    return { code: 1, timedOut };
  };
  if (!/^https?:\/\//i.test(server.url) || !URL.canParse(server.url))
    return fail(`the server's url, ${server.url}, is not like http://127.0.0.1:3000.`);
  // A server left from earlier would answer for other content.
  if (await statusOf(server.url)) return fail(`something already answers at ${server.url}. Stop it, then run again.`);

  const deadline = performance.now() + options.timeoutMs;
  const stop = new AbortController();
  let ended: ShellResult | undefined;
  const serving = runShell(server.command, { ...options, timeoutMs: options.timeoutMs + MINUTE, signal: stop.signal });
  serving.then((result) => {
    ended = result;
  });
  try {
    while (((await statusOf(server.url)) ?? 500) >= 500) {
      if (ended) return fail(`the server ended with code ${ended.code} before it answered at ${server.url}.`);
      if (performance.now() > deadline) return fail(`the server never answered at ${server.url}.`, true);
      await sleep(100);
    }
    return await runShell(command, { ...options, timeoutMs: Math.max(SECOND, deadline - performance.now()) });
  } finally {
    stop.abort();
    await serving;
  }
}
