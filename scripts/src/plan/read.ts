import { type Draft, draftOf } from './batch';
import { readDataPlan } from './data-plan';
import { resolveDependencies } from './dependencies';
import type { Entry } from './entries';
import { titleOf } from './genre';
import { looseEndsOf } from './loose-ends';
import { noticesOf } from './notices';
import { readOutline } from './outline';
import { frontMatterOf, overviewOf } from './overview';
import { findSiblingFiles } from './siblings';
import { DATA_FILE, nameOf, sourcesOf } from './sources';
import type { Plan, PlanOptions } from './types';
import { wavesOf } from './waves';

const wordsOf = (value: unknown): string[] =>
  [value].flat().flatMap((one) => (typeof one === 'string' || typeof one === 'number' ? String(one) : []));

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
  const notices = noticesOf(documents, batches, outside);
  return {
    path: main,
    sibling_files: findSiblingFiles(main),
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
    warnings: notices.map(({ message }) => message),
    notices,
  };
}
