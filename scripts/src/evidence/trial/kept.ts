// The runs of experiments that the budget cut short, so that more time goes on where they stopped.
import fs from 'node:fs';
import { readState, statePath, writableStatePath } from '../../system/layout';
import { keyOf, type Order } from '../types';
import type { Results } from './lab';

const FILE = ['evidence', 'cut-short.json'];

const keyAtAnyBudget = (order: Order): string => keyOf({ ...order, budgetSeconds: undefined });

export function keepRuns(root: string, order: Order, results: Results): void {
  fs.writeFileSync(writableStatePath(root, ...FILE), JSON.stringify({ key: keyAtAnyBudget(order), results }));
}

/** They are given once: if the next try goes wrong, the one after starts from nothing. */
export function takeKeptRuns(root: string, order: Order): Results {
  const kept = readState<{ key: string; results: Results }>(statePath(root, ...FILE));
  fs.rmSync(statePath(root, ...FILE), { force: true });
  return kept?.key === keyAtAnyBudget(order) ? kept.results : [];
}
