// The limits on what a night's agents may use, over all of its plans.
import type { Usage } from '../hosts/headless';
import type { Session } from '../schemas/session';
import type { Night } from './night';
import { spent, tokensIn } from './spend';
import { addUsage, NO_USAGE } from './transcript';

type Budget = Pick<Night, 'orders' | 'running'>;

const usedBy = ({ orders, running }: Budget, session?: Session): Usage =>
  addUsage(orders.spentBefore ?? NO_USAGE, session ? spent(session, running.values()) : NO_USAGE);

export const costLeft = (night: Budget, session?: Session): number | undefined =>
  night.orders.max_cost_usd && night.orders.max_cost_usd - (usedBy(night, session).cost_usd ?? 0);

/** The cap that has been reached, in words. */
export function capReached(night: Budget, session?: Session): string | undefined {
  const { max_cost_usd: cost, max_tokens: tokens } = night.orders;
  if ((costLeft(night, session) ?? 1) <= 0) return `The cap of $${cost} is reached; a higher --max-cost carries on.`;
  return tokens && tokensIn(usedBy(night, session)) >= tokens
    ? `The cap of ${tokens} tokens is reached; a higher --max-tokens carries on.`
    : undefined;
}
