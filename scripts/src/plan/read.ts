import path from 'node:path';
import { count, listSome } from '../system/strings';
import { type Draft, draftOf } from './batch';
import { readDataPlan } from './data-plan';
import { resolveDependencies } from './dependencies';
import { type Document, type Entry, isTicked } from './entries';
import { titleOf } from './genre';
import { looseEndsOf } from './loose-ends';
import { keyOf } from './numbering';
import { readOutline } from './outline';
import { frontMatterOf, overviewOf } from './overview';
import { DATA_FILE, nameOf, sourcesOf } from './sources';
import type { Plan, PlanBatch, PlanOptions } from './types';
import { wavesOf } from './waves';

const MAX_WARNINGS = 20;

const wordsOf = (value: unknown): string[] =>
  [value].flat().flatMap((one) => (typeof one === 'string' || typeof one === 'number' ? String(one) : []));

function warningsOf(documents: Document[], batches: PlanBatch[], outside: Entry[]): string[] {
  const unclosed = documents.flatMap(({ file, lines }) =>
    lines.flatMap(({ literal }, i) =>
      literal && !literal.closed
        ? `${path.basename(file)}, line ${i + 1}: an unclosed ${literal.marker === '<!--' ? 'comment' : 'code fence'} hides the text up to line ${literal.last + 1}.`
        : [],
    ),
  );
  const about = (what: string, test: (batch: PlanBatch) => unknown): string[] => {
    const labels = batches.filter(test).map(({ label }) => label);
    return labels.length > 0 ? [`${what}: ${listSome(labels, 8)}.`] : [];
  };
  const lastWith = new Map(batches.map(({ id, label }) => [keyOf(label), id]));
  const stray = outside.filter((entry) => entry.box && !isTicked(entry));
  return [
    ...unclosed.slice(0, MAX_WARNINGS),
    ...about('Skipped, deferred, optional or manual in the plan, so not run', (batch) => batch.set_aside),
    ...about(
      'Marked finished with boxes still open, and not redone',
      ({ status, set_aside, checklist }) =>
        status === 'complete' && !set_aside && checklist.some(({ done, kind }) => !done && kind === 'task'),
    ),
    ...about('Labels that name more than one batch', ({ id, label }) => lastWith.get(keyOf(label)) !== id),
    ...(stray.length > 0
      ? [
          `${count(stray.length, 'open box', 'open boxes')} outside the batches will not be ticked (from line ${stray[0]?.line}).`,
        ]
      : []),
  ];
}

/** Reads a plan: a Markdown, JSON or YAML file, or a folder that holds one. */
export async function readPlan(given: string, options: PlanOptions = {}): Promise<Plan> {
  const { main } = sourcesOf(given);
  if (DATA_FILE.test(main)) return readDataPlan(main);
  const { documents, units } = readOutline(given, options);
  const first = documents.find(({ file }) => file === main);
  const drafts: Draft[] = [];
  for (const [i, unit] of units.entries()) {
    drafts.push(draftOf(unit, i + 1, unit.document ? await frontMatterOf(unit.document) : {}));
  }
  const inside = new Set(units.flatMap(({ entries, trackers = [] }) => [...entries, ...trackers]));
  const outside = documents.flatMap(({ entries }) => entries).filter((entry) => !inside.has(entry));
  const batches = resolveDependencies(drafts, outside);
  const front = first ? await frontMatterOf(first) : {};
  const heading =
    !first || inside.has(first.entries.find(({ rank }) => rank === 1) as Entry) ? undefined : titleOf(first);
  const overview = overviewOf(outside);
  return {
    path: main,
    files: documents.map(({ file }) => file),
    title: wordsOf(front.title)[0] ?? heading ?? nameOf(main),
    id: wordsOf(front.id)[0],
    implements: wordsOf(front.implements),
    extends: wordsOf(front.extends),
    phase: wordsOf(front.phase)[0],
    ...overview,
    ...looseEndsOf([
      outside,
      ...units.flatMap(({ entries }, i) => (batches[i]?.status === 'complete' ? [] : [entries])),
    ]),
    mission: overview.mission || (wordsOf(front.description)[0] ?? ''),
    batches,
    waves: wavesOf(batches),
    warnings: warningsOf(documents, batches, outside),
  };
}
