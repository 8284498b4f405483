import { HOUR, MINUTE } from '../system/clock';
import { inlineToml } from './codex';
import { trustArguments } from './codex-trust';
import { type Failure, type Headless, type Launch, numberOf, type Signs } from './headless';
import { textOf } from './payload';

interface CodexEvent {
  type?: string;
  message?: string;
  error?: { message?: string };
  item?: { type?: string; text?: string };
  usage?: { input_tokens?: number; output_tokens?: number };
}

/** Codex gives a failed turn a message and no code. The first match holds. */
const KINDS: [Failure['kind'], RegExp][] = [
  ['limit', /usage limit/i],
  ['credit', /quota exceeded|out of credits|credit limit|spend cap|to use Codex with your ChatGPT plan|status:? 402/i],
  ['credentials', /status:? 40[13]|sign in again|token could not be refreshed|missing environment variable/i],
  ['limit', /status:? 429|rate limit/i],
  ['model', /model_not_found|\bmodel\b.{0,100} (?:does not exist|is not supported)/i],
  ['overflow', /ran out of room/i],
  [
    'overload',
    /high demand|at capacity|capacity is unavailable|status:? 5\d\d|waiting for network|stream disconnected|connection failed/i,
  ],
];

const RESET_AT = /try again at (?:(\w{3,9} \d{1,2})(?:st|nd|rd|th)?, (\d{4}),? )?(\d{1,2}):(\d{2})\s?([AP])M/i;
const RESET_IN = /try again in (?:(\d+) days? ?)?(?:(\d+) hours? ?)?(?:(\d+) minutes?)?/i;

/** The time is local and cut to the minute, and has a date only when it is not today's. */
export function resetOf(message: string, now = new Date()): number | undefined {
  const [at, day, year, hour, minute, half] = RESET_AT.exec(message) ?? [];
  if (at) {
    const date = day ? new Date(`${day}, ${year}`) : new Date(now);
    const hours = (Number(hour) % 12) + (half?.toUpperCase() === 'P' ? 12 : 0);
    return date.setHours(hours, Number(minute) + 1, 0, 0) || undefined;
  }
  const [, days = 0, hours = 0, minutes = 0] = RESET_IN.exec(message) ?? [];
  const span = (Number(days) * 24 + Number(hours)) * HOUR + Number(minutes) * MINUTE;
  return span > 0 ? now.getTime() + span + MINUTE : undefined;
}

function failureOf(said: unknown): Failure {
  const message = textOf(said) ?? 'it gave no reason';
  const kind = KINDS.find(([, pattern]) => pattern.test(message))?.[0] ?? 'other';
  return { kind, message, ...(kind === 'limit' && { resetsAt: resetOf(message) }) };
}

function read({ type, item, message, error, usage }: CodexEvent): Signs | undefined {
  if (type === 'turn.failed') return { failure: failureOf(error?.message) };
  // With no network it reconnects for ever, so this may be the last that it says.
  if (type === 'error') return { retrying: true, failure: failureOf(message) };
  if (type === 'turn.completed') {
    const tokens = { input_tokens: numberOf(usage?.input_tokens), output_tokens: numberOf(usage?.output_tokens) };
    return { failure: null, usage: tokens };
  }
  if (item && item.type !== 'error')
    return { failure: null, message: item.type === 'agent_message' ? textOf(item.text) : undefined };
  return item || type === 'thread.started' || type === 'turn.started' ? {} : undefined;
}

// Pushes need it, and so do tests: without it even the sockets between Node and its children are crippled.
const NETWORK = ['-c', 'sandbox_workspace_write.network_access=true'];

/** `codex sandbox` has no `--add-dir`, so the folders replace any that the person's config.toml lists. */
const sandboxWords = ({ unrestricted, writable }: Launch): string[] | undefined =>
  unrestricted
    ? undefined
    : [
        ...['codex', 'sandbox', '-c', 'sandbox_mode="workspace-write"', ...NETWORK],
        ...['-c', `sandbox_workspace_write.writable_roots=${inlineToml(writable)}`, '--'],
      ];

function sandbox({ role, unrestricted, writable }: Launch): string[] {
  if (role === 'reviewer') return ['--sandbox', 'read-only'];
  if (unrestricted) return ['--sandbox', 'danger-full-access'];
  return [
    // The sandbox makes .git read-only unless it is named, and then no commit can be made.
    ...['--sandbox', 'workspace-write', ...writable.flatMap((folder) => ['--add-dir', folder])],
    ...NETWORK,
  ];
}

export const codexHeadless: Headless = {
  arguments: (launch) => ['exec', '--json', ...sandbox(launch), ...(launch.model ? [`--model=${launch.model}`] : [])],
  grants({ role, unrestricted }) {
    if (role === 'reviewer') return 'is in its read-only sandbox';
    return unrestricted
      ? 'has no sandbox, as you asked'
      : 'is in its sandbox, where it may write in the project, its git folder and its toolchains’ caches, and use the network';
  },
  trustArguments,
  sandboxWords,
  reportsCost: false,
  reader: () => read,
};
