// What the person should know about a plan before the night.
import path from 'node:path';
import { count, listSome } from '../system/strings';
import { type Document, type Entry, isTicked } from './entries';
import { keyOf } from './numbering';
import type { Notice, PlanBatch } from './types';

const MAX_UNCLOSED = 20;
const UNFILLED = /^`?TBD`?$/;

function unclosedIn({ file, lines }: Document): Notice[] {
  return lines.flatMap(({ literal }, i) => {
    if (!literal || literal.closed) return [];
    const what = literal.marker === '<!--' ? 'comment' : 'code fence';
    const message = `${path.basename(file)}, line ${i + 1}: an unclosed ${what} hides the text up to line ${literal.last + 1}.`;
    return { kind: 'unclosed', message };
  });
}

export function noticesOf(documents: Document[], batches: PlanBatch[], outside: Entry[]): Notice[] {
  const about = (kind: Notice['kind'], what: string, test: (batch: PlanBatch) => unknown): Notice[] => {
    const labels = batches.filter(test).map(({ label }) => label);
    return labels.length > 0 ? [{ kind, message: `${what}: ${listSome(labels, 8)}.` }] : [];
  };
  const lastWith = new Map(batches.map(({ id, label }) => [keyOf(label), id]));
  const stray = outside.filter((entry) => entry.box && !isTicked(entry));
  const message = `${count(stray.length, 'open box', 'open boxes')} outside the batches will not be ticked (from line ${stray[0]?.line}).`;
  return [
    ...about(
      'unfilled',
      'Batches that still say TBD',
      ({ status, title, tasks, criteria }) =>
        status !== 'complete' && [title, ...tasks, ...criteria].some((text) => UNFILLED.test(text)),
    ),
    ...documents.flatMap(unclosedIn).slice(0, MAX_UNCLOSED),
    ...about('set-aside', 'Skipped, deferred, optional or manual in the plan, so not run', (batch) => batch.set_aside),
    ...about(
      'open-boxes',
      'Marked finished with boxes still open, and not redone',
      ({ status, set_aside, checklist }) =>
        status === 'complete' && !set_aside && checklist.some(({ done, kind }) => !done && kind === 'task'),
    ),
    ...about(
      'same-label',
      'Labels that name more than one batch',
      ({ id, label }) => lastWith.get(keyOf(label)) !== id,
    ),
    ...(stray.length > 0 ? [{ kind: 'left-out' as const, message }] : []),
  ];
}
