// Who does the work and who reviews it, and the command that starts each.
import fs from 'node:fs';
import path from 'node:path';
import { HOST_NAMES, HOSTS } from '../hosts';
import { claudeHeadless } from '../hosts/claude-headless';
import { codexHeadless } from '../hosts/codex-headless';
import type { Launch, Role, Usage } from '../hosts/headless';
import { hookEntries } from '../hosts/hooks';
import type { Host } from '../hosts/host';
import type { Settings } from '../schemas/config';
import { badInput, outsideFailure } from '../system/errors';
import { skillPath } from '../system/skill';
import { shellWord } from '../system/strings';

export const HEADLESS = { claude: claudeHeadless, codex: codexHeadless };

/** The settings of the supervisor, and what only a flag can give. */
export type Orders = Settings['supervisor'] & {
  command?: string;
  reviewCommand?: string;
  unrestricted?: boolean;
  /** What the night used before this run, on planning or on other plans. It counts against the caps. */
  spentBefore?: Usage;
};

export type Agent = { name: string } & (
  | { host: Host['name']; model?: string; hooks?: string[] }
  | { host?: undefined; command: string }
);
export type Crew = Record<Role, Agent>;

/** Flags outweigh settings. A model that was set for one host is no use to another. */
export function ordersOf(settings: Settings['supervisor'], flags: Partial<Orders>): Orders {
  const isOther = (key: 'host' | 'review_host'): boolean =>
    Boolean(flags[key] && settings[key] && flags[key] !== settings[key]);
  return {
    ...settings,
    ...(isOther('host') && { model: undefined }),
    ...(isOther('review_host') && { review_model: undefined }),
    ...Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined)),
  };
}

export const isOnPath = (program: string): boolean =>
  (process.env.PATH ?? '').split(path.delimiter).some((folder) => folder && fs.existsSync(path.join(folder, program)));

function hostAgent(asked: Host['name'] | undefined, model: string | undefined): Agent {
  const host = (asked ? [asked] : HOST_NAMES).find(isOnPath);
  if (!host)
    throw outsideFailure(
      asked ? `${asked} is not on the PATH.` : 'Neither claude nor codex is on the PATH.',
      'Install it and sign in, or name another agent with --agent-command.',
    );
  return { name: `${HOSTS[host].title}${model ? ` (${model})` : ''}`, host, model };
}

function reviewerOf(worker: Agent, { reviewCommand, review_host: host, review_model: model }: Orders): Agent {
  if (reviewCommand) return { name: 'the review command', command: reviewCommand };
  if (host && host !== worker.host) return hostAgent(host, model);
  return worker.host && model ? hostAgent(worker.host, model) : worker;
}

export function chooseCrew(orders: Orders): Crew {
  const { command, host, model } = orders;
  const worker = command ? { name: 'the agent command', command } : hostAgent(host, model);
  const reviewer = reviewerOf(worker, orders);
  const unpriced = [worker, reviewer].find((agent: Agent) => agent.host && !HEADLESS[agent.host].reportsCost);
  if (orders.max_cost_usd && unpriced)
    throw badInput(`${unpriced.name} reports no cost, so a cap on cost cannot be kept.`, 'Use --max-tokens.');
  return { worker, reviewer };
}

/** For work that only reads, with no worker beside it. */
export const chooseReader = ({ reviewCommand, review_host, review_model, host, model }: Orders): Agent =>
  reviewCommand
    ? { name: 'the review command', command: reviewCommand }
    : hostAgent(review_host ?? host, review_model ?? (review_host && review_host !== host ? undefined : model));

/** Gives each host the arguments that carry our hooks. Returns the names of the agents that would not take them. */
export async function supplyHooks(agents: Agent[], cwd: string): Promise<string[]> {
  const unguarded: string[] = [];
  for (const agent of new Set(agents)) {
    if (!agent.host) continue;
    const hooks = HOSTS[agent.host].hookArguments(hookEntries(skillPath('scripts/elves')));
    const trust = await HEADLESS[agent.host].trustArguments?.(hooks, cwd);
    if (trust?.length === 0) unguarded.push(agent.name);
    agent.hooks = [...hooks, ...(trust ?? [])];
  }
  return unguarded;
}

/** The words that put a command in the worker's sandbox, where it has one. */
export const sandboxOf = (agent: Agent, launch: Launch): string[] | undefined =>
  agent.host && HEADLESS[agent.host].sandboxWords?.(launch);

/** The shell command for one invocation. Only a person's own command is source; every other word is quoted. */
export function commandOf(agent: Agent, launch: Launch): string {
  if (!agent.host) return agent.command;
  return [agent.host, ...HEADLESS[agent.host].arguments(launch), ...(agent.hooks ?? [])].map(shellWord).join(' ');
}

export const grantsOf = (agent: Agent, launch: Launch): string =>
  agent.host ? HEADLESS[agent.host].grants(launch) : 'runs with your permissions, and without the guard';
