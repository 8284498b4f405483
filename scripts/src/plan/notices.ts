// What the person should know about a plan before the night.
import path from 'node:path';
import { listSome } from '../system/strings';
import { numberOf } from './batch-number';
import { type Document, type Entry, inherit, RANK } from './entries';
import { keyOf } from './numbering';
import { hasDoneMark } from './progress';
import { rolesIn } from './roles';
import type { Notice, PlanBatch } from './types';
import type { Unit } from './unit';

const MAX_UNCLOSED = 20;
const UNFILLED = /^`?TBD`?\.?$/;
const GOVERNS_NIGHT = /^(?:mission|non[- ]?negotiables)$/i;
const WORK_LABEL = /^(?:tasks?|goal|files|verify|acceptance criteria)$/i;

function unclosedIn({ file, lines }: Document): Notice[] {
  return lines.flatMap(({ literal }, i) => {
    if (!literal || literal.closed) return [];
    const what = literal.marker === '<!--' ? 'comment' : 'code fence';
    const message = `${path.basename(file)}, line ${i + 1}: an unclosed ${what} hides the text up to line ${literal.last + 1}.`;
    return { kind: 'unclosed', message };
  });
}

/** A TBD that stands for a batch's name, work or check, or for the mission. "Owner: TBD" holds nobody up. */
export function unfilledIn(open: Unit[], outside: Entry[]): Notice[] {
  const isBlank = ({ type, label, value }: Entry): boolean =>
    type !== 'code' && UNFILLED.test(value) && (label === undefined || WORK_LABEL.test(label));
  const governs = inherit(outside, false, ({ rank, text }, outer) =>
    rank < RANK.bold ? GOVERNS_NIGHT.test(text) : outer,
  );
  const inBatches = open.flatMap((unit) => {
    const roles = rolesIn(unit);
    const blanks = unit.entries.filter(
      (entry, i) => isBlank(entry) && !roles[i]?.carried && roles[i]?.part !== 'reference',
    );
    return UNFILLED.test(unit.title)
      ? [...new Set([unit.entries[0] ?? (unit.row?.entry as Entry), ...blanks])]
      : blanks;
  });
  return unfilledNotice([...outside.filter((entry, i) => governs[i] && isBlank(entry)), ...inBatches]);
}

function unfilledNotice(places: { file: string; line: number }[]): Notice[] {
  const lines = places.map(({ file, line }) => ({ file, line }));
  const at = listSome(
    lines.map(({ file, line }) => `${path.basename(file)}:${line}`),
    6,
  );
  return lines.length > 0
    ? [{ kind: 'unfilled', message: `The plan still says TBD where the work should be, at ${at}.`, lines }]
    : [];
}

export function noticesOf(documents: Document[], batches: PlanBatch[]): Notice[] {
  const about = (kind: Notice['kind'], what: string, test: (batch: PlanBatch) => unknown): Notice[] => {
    const labels = batches.filter(test).map(numberOf);
    return labels.length > 0 ? [{ kind, message: `${what}: ${listSome(labels, 8)}.` }] : [];
  };
  const lastWith = new Map(batches.map(({ id, label }) => [keyOf(label), id]));
  return [
    ...documents.flatMap(unclosedIn).slice(0, MAX_UNCLOSED),
    ...about('set-aside', 'Skipped, deferred, optional or manual in the plan, so not run', (batch) => batch.set_aside),
    ...about(
      'open-boxes',
      'Marked finished with boxes still open, and not redone',
      ({ status, set_aside, checklist }) =>
        status === 'complete' && !set_aside && checklist.some(({ done, kind }) => !done && kind === 'task'),
    ),
    ...about(
      'marked-done',
      'Taken as finished because each task has a ✅',
      ({ status, set_aside, checklist, tasks }) =>
        status === 'complete' && !set_aside && checklist.length === 0 && tasks.length > 0 && tasks.every(hasDoneMark),
    ),
    ...about(
      'same-label',
      'Labels that name more than one batch',
      ({ id, label }) => lastWith.get(keyOf(label)) !== id,
    ),
  ];
}
