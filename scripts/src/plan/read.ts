import { areDecorated, type Draft, draftOf } from './batch';
import { readDataPlan } from './data-plan';
import { resolveDependencies } from './dependencies';
import type { Entry } from './entries';
import { titleOf } from './genre';
import { findLeftOut } from './left-out';
import { looseEndsOf } from './loose-ends';
import { noticesOf, unfilledIn } from './notices';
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
  const decorated = areDecorated(units);
  const drafts: Draft[] = [];
  for (const [i, unit] of units.entries()) {
    drafts.push(draftOf(unit, i + 1, unit.document ? await frontMatterOf(unit.document) : {}, decorated));
  }
  const inside = new Set(units.flatMap(({ entries, trackers = [] }) => [...entries, ...trackers]));
  const outside = documents.flatMap(({ entries }) => entries).filter((entry) => !inside.has(entry));
  const { batches, notices: unclear } = resolveDependencies(drafts, outside);
  const front = first ? await frontMatterOf(first) : {};
  const heading =
    !first || inside.has(first.entries.find(({ rank }) => rank === 1) as Entry) ? undefined : titleOf(first);
  const { placed, ...overview } = overviewOf(outside);
  const open = units.filter((_unit, i) => batches[i]?.status !== 'complete');
  const notices = [
    ...unfilledIn(open, outside),
    ...noticesOf(documents, batches),
    ...findLeftOut(documents, units, outside, placed),
    ...unclear,
  ];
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
    ...looseEndsOf([outside, ...open.map(({ entries }) => entries)]),
    mission: overview.mission || (wordsOf(front.description)[0] ?? ''),
    batches,
    waves: wavesOf(batches),
    warnings: notices.map(({ message }) => message),
    notices,
  };
}
