// The hooks, in the shape that both hosts read.
import { shellWord } from '../system/strings';
import { GUARDED_TOOLS } from './tools';

export interface HookGroup {
  matcher?: string;
  hooks: { type: 'command'; command: string; timeout: number }[];
}

export type HookEntries = Record<string, HookGroup[]>;

export const HOOK_EVENTS = {
  'pre-tool': 'PreToolUse',
  stop: 'Stop',
  'session-start': 'SessionStart',
  prompt: 'UserPromptSubmit',
} as const;

export type HookName = keyof typeof HOOK_EVENTS;

const TIMEOUT_SECONDS = 60;
const OUR_COMMAND = /^node (.*elves["']?) hook (?:pre-tool|stop|session-start|prompt)$/s;

/** Double quotes are the only ones that every shell on Windows reads. */
const quoted = (file: string): string =>
  process.platform === 'win32' || file.startsWith('${') ? `"${file.replaceAll('\\', '/')}"` : shellWord(file);

/** The value of a host's `hooks` key, for the Elves whose `scripts/elves` is at `launcher`. */
export function hookEntries(launcher: string): HookEntries {
  const entries = Object.entries(HOOK_EVENTS).map(([name, event]) => {
    const hooks = [{ type: 'command', command: `node ${quoted(launcher)} hook ${name}`, timeout: TIMEOUT_SECONDS }];
    return [event, [name === 'pre-tool' ? { matcher: GUARDED_TOOLS, hooks } : { hooks }]];
  });
  return Object.fromEntries(entries);
}

/** The launcher that a hook's command starts, if the hook is one of ours. */
export function launcherIn(command: unknown): string | undefined {
  const word = typeof command === 'string' ? OUR_COMMAND.exec(command)?.[1] : undefined;
  return word?.replace(/^["']|["']$/g, '').replaceAll(`'\\''`, "'");
}
