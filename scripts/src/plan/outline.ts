// Puts a plan's headings, phase table and phase files together as one list of units.
import path from 'node:path';
import { badInput, type ElvesError } from '../system/errors';
import { type Document, type Entry, RANK, readDocument } from './entries';
import { keyOf, type Numbered, parseNumbered } from './numbering';
import { type PhaseRow, phaseTables } from './phase-table';
import { findSeries, namedSeries, type Series } from './series';
import { linkedFile, refuseOversized, sourcesOf } from './sources';
import type { PlanOptions } from './types';
import { MANUAL_SECTION, PLAN_WORD, UNIT } from './vocabulary';

/** What is written about one batch. `entries` begins with its heading or item, where it has one. */
export interface Unit extends Numbered {
  entries: Entry[];
  row?: PhaseRow;
  /** Its own file, in a folder of phase files. */
  document?: Document;
}

export interface Outline {
  /** The main file first. */
  documents: Document[];
  units: Unit[];
}

const EXAMPLE = `A plan has a heading for each batch, such as:

  ## Batch 1: Add the charge endpoint
  - [ ] POST /charges stores a charge
  **Verify:** \`npm test\`

If its batches have other headings, say how they begin: --headings "Part". Or write it as JSON or YAML (docs/plans.md).`;
const OTHER_DOCUMENT = /^(?:adr[-\s]?\d|change ?log|release notes|contributing|code of conduct|pull.request.template)/i;

export const notAPlan = (file: string, why: string): ElvesError => badInput(`${file} is not a plan: ${why}.`, EXAMPLE);

export const titleOf = ({ entries }: Document): string | undefined =>
  entries.find(({ rank }) => rank === 1)?.text.replaceAll('`', '');

function genreOf(document: Document): 'plan' | 'other' | 'unknown' {
  const name = path.parse(document.file).name;
  const title = titleOf(document) ?? '';
  const sections = document.entries
    .filter(({ rank }) => rank <= 3)
    .map(({ text }) => text.replace(/^[^\p{L}]+/u, '').toLowerCase());
  const has = (...names: string[]): boolean => names.every((one) => sections.includes(one));
  if (OTHER_DOCUMENT.test(title) || OTHER_DOCUMENT.test(name))
    return PLAN_WORD.test(title) && !/^adr/i.test(title) ? 'plan' : 'other';
  if (PLAN_WORD.test(title)) return 'plan';
  if (has('decision', 'consequences') || has('decision outcome')) return 'other';
  if (sections.filter((section) => MANUAL_SECTION.test(section)).length >= 2) return 'other';
  return PLAN_WORD.test(name) || sections.some((section) => PLAN_WORD.test(section)) ? 'plan' : 'unknown';
}

const unitsOf = ({ entries }: Document, series?: Series): Unit[] =>
  series?.members.map(({ start, end, ...numbered }) => ({ ...numbered, entries: entries.slice(start, end) })) ?? [];

const byLabel = <T extends Numbered>(list: T[]): Map<string, T> =>
  new Map(list.toReversed().map((one) => [keyOf(one.label), one]));

/** A table is the list of batches where it has them all; otherwise it only adds to the headings that it names. */
function withTable(document: Document, series: Series | undefined, units: Unit[]): Unit[] {
  const tables = phaseTables(document.entries);
  const headed = byLabel(units);
  const namesThem = (rows: PhaseRow[]): boolean =>
    (rows[0]?.family === series?.family || !UNIT.test(rows[0]?.family ?? '') || !UNIT.test(series?.family ?? '')) &&
    rows.filter(({ label }) => headed.has(keyOf(label))).length * 2 >= Math.max(units.length, 1);
  const isSure = series !== undefined && UNIT.test(series.family) && series.rank <= RANK.bold;
  const tracks = ([row]: PhaseRow[]): boolean => row?.progress !== undefined || row?.depends !== undefined;
  const hasBoxes = units.some(({ entries }) => entries.some(({ box }) => box));
  const [first] = tables;
  const isOwn =
    !isSure &&
    first &&
    first.length > 1 &&
    (tracks(first)
      ? !hasBoxes || !series?.members[0] || (series.rank >= RANK.item && !series.family && !namesThem(first))
      : !series);
  const rows = isOwn ? first : tables.find(namesThem);
  if (!rows) return units;
  const rowed = byLabel(rows);
  const hasAll = units.every(({ label }) => rowed.has(keyOf(label)));
  const addsParts = rows.some(({ label }) => !headed.has(keyOf(label)) && headed.has(/^\d+/.exec(label)?.[0] ?? ''));
  if (!isOwn && !(hasAll && tracks(rows) && !addsParts && rows.length > units.length)) {
    return units.map((unit) => ({ ...unit, row: rowed.get(keyOf(unit.label)) }));
  }
  return rows.map((row) => {
    const unit = isOwn && !UNIT.test(series?.family ?? '') ? undefined : headed.get(keyOf(row.label));
    return { family: row.family, label: row.label, title: row.title, entries: [], ...unit, row };
  });
}

function unitOfFile(document: Document, position: number): Unit {
  const heading = titleOf(document) ?? document.entries.find(({ type }) => type === 'heading')?.text;
  const fromName = parseNumbered(path.parse(document.file).name.replace(/[-_]/g, ' '));
  const fromHeading = parseNumbered(heading ?? '');
  const numbered = fromHeading && (UNIT.test(fromHeading.family) || !fromName) ? fromHeading : fromName;
  const title = (numbered === fromHeading ? fromHeading?.title : heading) || (fromName?.title ?? heading ?? '');
  return { family: 'phase', label: String(position), ...numbered, title, entries: document.entries, document };
}

/** Phase files are the batches where the main file links to them, or has no fuller batches of its own. */
function withFiles(main: Document, units: Unit[], phaseFiles: string[]): Unit[] {
  const known = new Set(phaseFiles);
  const isPhaseFile = (file?: string): file is string =>
    file !== undefined && (known.has(file) || /(?:phase|batch|milestone|step)[-_]?\d/i.test(path.basename(file)));
  const linksOf = (entries: Entry[]): string[] =>
    [...new Set(entries.flatMap(({ links }) => links))].map((link) => linkedFile(main.file, link)).filter(isPhaseFile);
  const linked = [...new Set(linksOf(main.entries))];
  const files = linked.length * 2 > Math.max(phaseFiles.length, 2) ? linked : phaseFiles;
  if (files.length === 0) return units;
  refuseOversized([main.file, ...files]);
  const filed = files.map((file, i) => unitOfFile(file === main.file ? main : readDocument(file), i + 1));
  const [inMain, inFiles] = [byLabel(units), byLabel(filed)];
  const isListed =
    units.some(({ family, row }) => row || UNIT.test(family)) && filed.every(({ label }) => inMain.has(keyOf(label)));
  if (!isListed || known.has(main.file)) return filed;
  return units.map((unit) => {
    const own = inFiles.get(keyOf(unit.label));
    return own ? { ...unit, entries: [...own.entries, ...unit.entries], document: own.document } : unit;
  });
}

export function readOutline(given: string, options: PlanOptions): Outline {
  const sources = sourcesOf(given);
  refuseOversized([sources.main, ...(sources.tasks ? [sources.tasks] : [])]);
  const main = readDocument(sources.main);
  const work = sources.tasks ? readDocument(sources.tasks) : main;
  const genre = sources.phaseFiles.length > 0 ? 'plan' : genreOf(work);
  let units: Unit[];
  if (options.headings) {
    const series = namedSeries(work.entries, options.headings);
    if (series.members.length === 0) throw notAPlan(work.file, `no heading begins with "${options.headings}"`);
    const rows = byLabel(phaseTables(work.entries)[0] ?? []);
    units = unitsOf(work, series).map((unit) => ({ ...unit, row: rows.get(keyOf(unit.label)) }));
  } else {
    if (genre === 'other') throw notAPlan(work.file, 'it reads as a manual, a changelog or a decision record');
    const series = findSeries(work.entries, genre === 'plan');
    units = withFiles(work, withTable(work, series, unitsOf(work, series)), sources.phaseFiles);
  }
  if (units.length === 0) {
    const unclosed = work.lines.findIndex(({ literal }) => literal && !literal.closed);
    const hint = unclosed < 0 ? '' : `, and the fence or comment at line ${unclosed + 1} is never closed`;
    throw notAPlan(work.file, `it has no batches, phases or tasks${hint}`);
  }
  return { documents: [...new Set([main, work, ...units.flatMap(({ document }) => document ?? [])])], units };
}
