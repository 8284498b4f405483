// Codex skips a hook unless its settings hold that hook's hash. Only Codex knows how that is made, so it is asked.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { version } from '../../../package.json';
import { SECOND } from '../system/clock';
import { killGroup, OWN_GROUP } from '../system/platform';
import { childEnv } from '../system/process';
import { inlineToml } from './codex';

const TIMEOUT = 30 * SECOND;
const LIST = 'hooks/list';
const REQUESTS = [
  { id: 'initialize', method: 'initialize', params: { clientInfo: { name: 'elves', version } } },
  { method: 'initialized' },
  { id: LIST, method: LIST, params: {} },
];

interface ListedHook {
  key: string;
  source: string;
  currentHash: string;
}

/** Undefined for any line but the answer to the listing. */
function hooksIn(line: string): ListedHook[] | undefined {
  try {
    const { id, result } = JSON.parse(line) as { id?: string; result?: { data?: { hooks?: ListedHook[] }[] } };
    return id === LIST ? (result?.data?.[0]?.hooks ?? []) : undefined;
  } catch {
    return undefined;
  }
}

async function listHooks(hookArguments: string[], cwd: string): Promise<ListedHook[]> {
  const server = spawn('codex', ['app-server', ...hookArguments], {
    cwd,
    env: childEnv(),
    stdio: ['pipe', 'pipe', 'ignore'],
    ...OWN_GROUP,
  }).on('error', () => {});
  const end = (): void => killGroup(server.pid ?? 0);
  const timer = setTimeout(end, TIMEOUT);
  // Its input stays open, since at the end of that it leaves without answering.
  server.stdin.on('error', () => {}).write(REQUESTS.map((request) => `${JSON.stringify(request)}\n`).join(''));
  try {
    for await (const line of createInterface(server.stdout)) {
      const hooks = hooksIn(line);
      if (hooks) return hooks;
    }
    return [];
  } finally {
    clearTimeout(timer);
    end();
  }
}

/** Arguments that trust, for one invocation, the hooks in `hookArguments` and no other. None if Codex lists none. */
export async function trustArguments(hookArguments: string[], cwd: string): Promise<string[]> {
  const ours = (await listHooks(hookArguments, cwd)).filter(({ source }) => source === 'sessionFlags');
  const state = Object.fromEntries(ours.map(({ key, currentHash }) => [key, { trusted_hash: currentHash }]));
  return ours.length > 0 ? ['-c', `hooks.state=${inlineToml(state)}`] : [];
}
