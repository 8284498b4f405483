// How long the experiments may take.
import type { Order, Suite } from './types';

export const LEAST_BUDGET_SECONDS = 60;

/** One run of all these suites, as far as it has been timed. */
export const secondsOf = (suites: Suite[]): number =>
  suites.reduce((sum, { original }) => sum + (original?.seconds ?? 0), 0);

export const budgetOf = ({ order, gates }: { order: Order; gates: Suite[] }): number =>
  order.budgetSeconds ?? Math.max(LEAST_BUDGET_SECONDS, 3 * secondsOf(gates));
