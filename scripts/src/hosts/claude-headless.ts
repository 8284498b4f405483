import { SECOND } from '../system/clock';
import { type Failure, type Headless, type Launch, numberOf, type Signs, type Usage } from './headless';
import { textOf } from './payload';

interface ClaudeEvent {
  type?: string;
  subtype?: string;
  /** Set on what a subagent says. */
  parent_tool_use_id?: string | null;
  error?: string;
  error_status?: number | null;
  message?: { id?: string; content?: { text?: string }[]; usage?: Record<string, unknown> };
  rate_limit_info?: { status?: string; resetsAt?: number };
  is_error?: boolean;
  terminal_reason?: string;
  api_error_status?: number | null;
  result?: string;
  errors?: string[];
  total_cost_usd?: number;
  usage?: Record<string, unknown>;
  modelUsage?: Record<string, Record<string, unknown>>;
}

const sum = (...values: unknown[]): number => values.reduce<number>((all, value) => all + numberOf(value), 0);

const tokensOf = (usage: Record<string, unknown> = {}): Usage => ({
  input_tokens: sum(usage.input_tokens, usage.cache_creation_input_tokens, usage.cache_read_input_tokens),
  output_tokens: sum(usage.output_tokens),
});

/** `usage` leaves out subagents, and is empty when the budget ran out; `modelUsage` has everything. */
function totalOf({ modelUsage, usage, total_cost_usd: cost }: ClaudeEvent): Usage {
  const models = Object.values(modelUsage ?? {});
  const total = (...keys: string[]): number => sum(...models.flatMap((model) => keys.map((key) => model[key])));
  const byModel = {
    input_tokens: total('inputTokens', 'cacheReadInputTokens', 'cacheCreationInputTokens'),
    output_tokens: total('outputTokens'),
  };
  return { ...(models.length > 0 ? byModel : tokensOf(usage)), cost_usd: numberOf(cost) };
}

/** The `error` of an assistant message, as the Agent SDK's types list them. */
const KINDS: Record<string, Failure['kind']> = {
  authentication_failed: 'credentials',
  oauth_org_not_allowed: 'credentials',
  verification_required: 'credentials',
  cloud_credential_error: 'credentials',
  account_on_hold: 'credit',
  billing_error: 'credit',
  model_not_found: 'model',
  rate_limit: 'limit',
  overloaded: 'overload',
  server_error: 'overload',
};

const BY_STATUS: Record<number, Failure['kind']> = {
  401: 'credentials',
  402: 'credit',
  403: 'credentials',
  429: 'limit',
};

function kindOf(error: string | undefined, status: number | null | undefined, reason?: string): Failure['kind'] {
  if (reason === 'budget_exhausted') return 'budget';
  if (reason === 'prompt_too_long') return 'overflow';
  return KINDS[error ?? ''] ?? BY_STATUS[status ?? 0] ?? ((status ?? 0) >= 500 ? 'overload' : 'other');
}

function reader(): (event: ClaudeEvent) => Signs | undefined {
  let error: string | undefined;
  let resetsAt: number | undefined;
  return (event) => {
    const { type, message, rate_limit_info: limit } = event;
    if (type === 'rate_limit_event') {
      resetsAt = (limit?.status === 'rejected' && numberOf(limit.resetsAt) * SECOND) || undefined;
      return {};
    }
    if (type === 'system' && event.subtype === 'api_retry') {
      const kind = kindOf(event.error, event.error_status ?? 500);
      return { retrying: true, failure: { kind, message: `it kept retrying (${event.error})` } };
    }
    if (type === 'assistant') {
      const text = Array.isArray(message?.content) ? message.content.flatMap((part) => part?.text ?? []) : [];
      const usage = { ...tokensOf(message?.usage), id: message?.id ?? '' };
      if (event.parent_tool_use_id) return { usage };
      error = event.error;
      return error ? {} : { failure: null, message: textOf(text.join('\n')), usage };
    }
    if (type !== 'result') return type === 'system' || type === 'user' ? {} : undefined;
    // `subtype` is "success" even after an API error.
    if (!event.is_error) return { failure: null, message: textOf(event.result), usage: totalOf(event) };
    const kind = kindOf(error, event.api_error_status, event.terminal_reason);
    const said = textOf(event.result) ?? textOf(event.errors?.[0]) ?? 'it gave no reason';
    return { failure: { kind, message: said, ...(kind === 'limit' && { resetsAt }) }, usage: totalOf(event) };
  };
}

function permissions({ role, unrestricted, extraTools, skill }: Launch): string[] {
  if (role === 'reviewer') return ['--permission-mode', 'dontAsk', '--disallowedTools', 'Edit,Write,NotebookEdit'];
  if (unrestricted) return ['--dangerously-skip-permissions'];
  return ['--permission-mode', 'acceptEdits', '--allowedTools', 'Bash', 'Agent', `Read(/${skill}/**)`, ...extraTools];
}

export const claudeHeadless: Headless = {
  arguments: (launch) => [
    ...['-p', '--output-format', 'stream-json', '--verbose'],
    ...permissions(launch),
    ...(launch.model ? [`--model=${launch.model}`] : []),
    ...(launch.maxCostUsd ? ['--max-budget-usd', launch.maxCostUsd.toFixed(6)] : []),
  ],
  grants({ role, unrestricted, extraTools }) {
    if (role === 'reviewer') return 'may read, and has no tool that edits';
    const more = extraTools.map((tool) => `, use ${tool}`).join('');
    return unrestricted
      ? 'has no permission checks, as you asked'
      : `may edit the project${more} and run shell commands, under the guard`;
  },
  reportsCost: true,
  reader,
};
