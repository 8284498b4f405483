// The limits on what a night's agents may use.
import type { Session } from '../schemas/session';
import type { Night } from './night';
import { spent, tokensIn } from './spend';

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
