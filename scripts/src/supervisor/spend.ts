import type { Usage } from '../hosts/headless';
import { type Run, updateSession } from '../run/session/store';
import type { Session } from '../schemas/session';
import { addUsage, NO_USAGE } from './transcript';

/** What the session holds, and what running invocations have used on top of it. */
export const spent = (session: Session, running: Iterable<Usage> = []): Usage =>
  [session.spend, ...session.batches.map(({ spend }) => spend), ...running].reduce<Usage>(
    (all, usage) => (usage ? addUsage(all, usage) : all),
    NO_USAGE,
  );

export const tokensIn = (usage: Usage): number => usage.input_tokens + usage.output_tokens;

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
