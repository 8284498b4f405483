import type { Node } from 'jsonc-parser';
import type { Edit } from '../edits';
import { appendMembers, childOf, entriesOf, setValue } from '../json';
import { type Entry, leavesOf, type Tracker } from './read';
import { meaningOf, STATUSES, type Status } from './status';

/** `other` counts the features whose status is none of the five, such as "deferred". */
export type Statistics = Record<Status | 'total_features' | 'other' | 'completion_percentage', number>;

const FIGURE = /^\d+(?:\.\d+)?%?$/;
const TOTAL = /^total(?:_?(?:features|requirements|frs))?$/i;
const PERCENTAGE = /^(?:(?:completion|complete|progress)_?(?:percent(?:age)?|pct)|percent(?:age)?(?:_?complete)?)$/i;

export function statisticsOf(leaves: Pick<Entry, 'status'>[]): Statistics {
  const tally = (wanted: Status | undefined): number => leaves.filter(({ status }) => status === wanted).length;
  return {
    total_features: leaves.length,
    ...(Object.fromEntries(STATUSES.map((status) => [status, tally(status)])) as Record<Status, number>),
    other: tally(undefined),
    completion_percentage: leaves.length > 0 ? Math.round((1000 * tally('complete')) / leaves.length) / 10 : 0,
  };
}

const figureOf = (node: Node | undefined): number => Number.parseFloat(node?.value);

/** A figure that is stored as text, such as "75%", stays so. */
const setFigure = (node: Node, figure: number): Edit =>
  setValue(node, node.type === 'string' ? node.value.replace(/[\d.]+/, figure) : figure);

/** Corrects the stored totals under their own names. A tracker that stores none gains none. */
export function statisticsEdits(tracker: Tracker, wordFor: (status: Status) => string): Edit[] {
  const block = childOf(tracker.tree, 'statistics', 'summary', 'stats');
  if (block?.type !== 'object') return [];
  const counts = childOf(block, 'by_status') ?? block;
  const leaves = leavesOf(tracker);
  const statistics = statisticsOf(leaves);
  const stored = [...new Set([block, counts])].flatMap(entriesOf).filter(([, { value }]) => FIGURE.test(String(value)));
  const keysFor = (status: Status): string[] => stored.map(([key]) => key).filter((key) => meaningOf(key) === status);
  const figureFor = (key: string): number | undefined => {
    const status = meaningOf(key);
    const worded = leaves.filter(({ statusNode }) => statusNode?.value === key).length;
    if (TOTAL.test(key)) return statistics.total_features;
    // Where "planned" and "pending" are both stored, each counts its own word.
    if (status) return keysFor(status).length > 1 ? worded : statistics[status];
    return worded > 0 ? worded : undefined;
  };
  const edits = stored.flatMap(([key, node]) => {
    const figure = figureFor(key);
    return figure === undefined || figure === figureOf(node) ? [] : [setFigure(node, figure)];
  });
  const percentage = stored.find(([key]) => PERCENTAGE.test(key))?.[1];
  const drift = Math.abs(figureOf(percentage) - statistics.completion_percentage);
  // The author's own rounding stands while the counts do.
  if (percentage && (edits.length > 0 ? drift > 0 : drift >= 1))
    edits.push(setFigure(percentage, statistics.completion_percentage));
  const storesEach = STATUSES.filter((status) => keysFor(status).length > 0).length > 1;
  const lacking = STATUSES.filter((status) => storesEach && statistics[status] > 0 && keysFor(status).length === 0);
  const members = lacking.map((status) => `${JSON.stringify(wordFor(status))}: ${statistics[status]}`);
  return [...edits, ...appendMembers(tracker.text, counts, members)];
}
