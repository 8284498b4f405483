import type { Usage } from '../hosts/headless';
import { type Run, updateSession } from '../run/store';
import type { Session } from '../schemas/session';
import type { Night } from './night';
import { addUsage, NO_USAGE } from './transcript';

/** What the session holds, and what running invocations have used on top of it. */
export const spent = (session: Session, running: Iterable<Usage> = []): Usage =>
  [session.spend, ...session.batches.map(({ spend }) => spend), ...running].reduce<Usage>(
    (all, usage) => (usage ? addUsage(all, usage) : all),
    NO_USAGE,
  );

const tokensIn = (usage: Usage): number => usage.input_tokens + usage.output_tokens;

/** "$1.20, 340K tokens", or nothing where no host has reported any. */
export function describeUsage(usage: Usage): string {
  const tokens = new Intl.NumberFormat('en-US', { notation: 'compact' }).format(tokensIn(usage));
  return [usage.cost_usd && `$${usage.cost_usd.toFixed(2)}`, tokensIn(usage) && `${tokens} tokens`]
    .filter(Boolean)
    .join(', ');
}

export function recordSpend(run: Run, batch: number | null, usage: Usage, invocations: number): Promise<void> {
  return updateSession(run, (session) => {
    const holder = session.batches[(batch ?? 0) - 1] ?? session;
    const before = holder.spend ?? { ...NO_USAGE, invocations: 0 };
    holder.spend = { ...addUsage(before, usage), invocations: before.invocations + invocations };
  });
}

export const costLeft = ({ orders, running }: Night, session: Session): number | undefined =>
  orders.max_cost_usd && orders.max_cost_usd - (spent(session, running.values()).cost_usd ?? 0);

/** The cap that has been reached, in words. */
export function capReached(night: Night, session: Session): string | undefined {
  const { max_cost_usd: cost, max_tokens: tokens } = night.orders;
  if ((costLeft(night, session) ?? 1) <= 0) return `The cap of $${cost} is reached; a higher --max-cost carries on.`;
  return tokens && tokensIn(spent(session, night.running.values())) >= tokens
    ? `The cap of ${tokens} tokens is reached; a higher --max-tokens carries on.`
    : undefined;
}
