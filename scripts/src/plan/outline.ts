// Puts a plan's headings, phase table and phase files together as one list of units.
import path from 'node:path';
import { badInput } from '../system/errors';
import { frontMatter } from '../system/markdown/sections';
import { findSeries } from './choose-series';
import { type Document, RANK, readDocument } from './entries';
import { genreOf, titleOf } from './genre';
import { groupsAbove } from './groups';
import { keyOf, type Numbered, parseNumbered } from './numbering';
import { type PhaseRow, phaseTables } from './phase-table';
import { namedSeries, type Series } from './series';
import { isFolder, isNamedPhase, linkedPhaseFile, refuseOversized, sourcesOf } from './sources';
import { withTrackers } from './trackers';
import type { PlanOptions } from './types';
import type { Unit } from './unit';
import { UNIT } from './vocabulary';

export interface Outline {
  /** The main file first, where there is one. */
  documents: Document[];
  units: Unit[];
}

const EXAMPLE = `A plan has a heading for each batch, such as:

  ## Batch 1: Add the charge endpoint
  - [ ] POST /charges stores a charge
  **Verify:** \`npm test\`

If its batches have other headings, say how they begin: --headings "Part". Or write it as JSON or YAML (docs/plans.md).`;
const HEADINGS_KEY = /^batch_headings: *["']?([^"'\r\n]+)/im;

function unitsOf({ entries }: Document, series?: Series): Unit[] {
  const groups = groupsAbove(entries);
  // Where every batch is under "Future work", that is the work that the plan is for.
  const isAllLater = series?.members.every(({ start }) => groups[start]?.carried);
  return (series?.members ?? []).map(({ start, end, also, ...numbered }) => ({
    ...numbered,
    group: isAllLater ? undefined : groups[start],
    entries: [...entries.slice(start, end), ...(also ? entries.slice(also.start, also.end) : [])],
  }));
}

const byLabel = <T extends Numbered>(list: T[]): Map<string, T> =>
  new Map(list.toReversed().map((one) => [keyOf(one.label), one]));

const tracks = ([row]: PhaseRow[]): boolean => row?.progress !== undefined || row?.depends !== undefined;

/** A table is the list of batches where nothing surer is; otherwise it adds to the headings that it names. */
function withTable(document: Document, series: Series | undefined, units: Unit[]): Unit[] {
  const tables = phaseTables(document.entries);
  const family = series?.family ?? '';
  const isSure = UNIT.test(family) && (series?.rank ?? 0) <= RANK.bold;
  const hasBoxes = units.some(({ entries }) => entries.some(({ box }) => box));
  const headed = byLabel(units);
  const namesThem = (rows: PhaseRow[]): boolean =>
    (rows[0]?.family === family || !UNIT.test(rows[0]?.family ?? '') || (!UNIT.test(family) && hasBoxes)) &&
    rows.filter(({ label }) => headed.has(keyOf(label))).length * 2 >= Math.max(units.length, 1);
  const unitOfRow = (row: PhaseRow): Unit => ({
    family: row.family,
    label: row.label,
    title: row.title,
    entries: [],
    row,
  });

  const [first = []] = tables;
  const isLooseChecklist = series?.rank === RANK.item && family === '' && !namesThem(first);
  const standsAlone = tracks(first) ? !isSure && (!hasBoxes || isLooseChecklist) : !series;
  if (first.length > 1 && standsAlone) return first.map(unitOfRow);
  const rows = tables.find(namesThem) ?? [];
  const rowed = byLabel(rows);
  const extra = rows.filter(({ label }) => !headed.has(keyOf(label)));
  const areParts = extra.some(({ label }) => headed.has(/^\d+/.exec(label)?.[0] ?? ''));
  if (tracks(rows) && extra.length > 0 && !areParts && units.every(({ label }) => rowed.has(keyOf(label)))) {
    return rows.map((row) => ({ ...unitOfRow(row), ...headed.get(keyOf(row.label)) }));
  }
  return units.map((unit) => ({ ...unit, row: rowed.get(keyOf(unit.label)) }));
}

function unitOfFile(file: string, index: number): Unit {
  const document = readDocument(file);
  const heading = titleOf(document) ?? document.entries.find(({ type }) => type === 'heading')?.text;
  const fromName = parseNumbered(path.parse(file).name.replace(/[-_]/g, ' '));
  const fromHeading = parseNumbered(heading ?? '');
  const numbered = fromHeading && (UNIT.test(fromHeading.family) || !fromName) ? fromHeading : fromName;
  const title = (numbered === fromHeading ? fromHeading?.title : heading) || (fromName?.title ?? heading ?? '');
  return { family: 'phase', label: String(index + 1), ...numbered, title, entries: document.entries, document };
}

/** Phase files are the batches, unless the main file lists them all: then each adds to its entry there. */
function withFiles(main: Document, units: Unit[], beside: string[]): Unit[] {
  const links = new Set(main.entries.flatMap(({ links }) => links));
  const linked = [...new Set([...links].flatMap((link) => linkedPhaseFile(main.file, link, beside.length > 0) ?? []))];
  const files = linked.length * 2 > Math.max(beside.length, 2) ? linked : beside;
  const named = files.filter(isNamedPhase);
  // Files that are only numbered may be notes, so they count where the main file has no batches or only lists them.
  const isIndex = units.every(({ row, entries: [head] }) => row || (head?.type === 'item' && head.links.length > 0));
  const usable = named.length > 0 ? named : isIndex ? files : [];
  if (usable.length === 0) return units;
  refuseOversized([main.file, ...usable]);
  const filed = usable.map(unitOfFile);
  const [inMain, inFiles] = [byLabel(units), byLabel(filed)];
  const lists = units.some(({ family, row }) => row || UNIT.test(family));
  if (!lists || !filed.every(({ label }) => inMain.has(keyOf(label)))) return filed;
  return units.map((unit) => {
    const own = inFiles.get(keyOf(unit.label));
    const title = unit.row || own?.title === '' ? unit.title : own?.title;
    return own
      ? { ...unit, title: title || own.title, entries: [...own.entries, ...unit.entries], document: own.document }
      : unit;
  });
}

function unitsIn(document: Document, phaseFiles: string[], { headings }: PlanOptions): Unit[] {
  if (headings) {
    const rows = byLabel(phaseTables(document.entries)[0] ?? []);
    const units = unitsOf(document, namedSeries(document.entries, headings));
    return units.map((unit) => ({ ...unit, row: rows.get(keyOf(unit.label)) }));
  }
  const genre = phaseFiles.some(isNamedPhase) ? 'plan' : genreOf(document);
  if (genre === 'other') return [];
  const series = findSeries(document.entries, genre === 'plan');
  const units = withFiles(document, withTable(document, series, unitsOf(document, series)), phaseFiles);
  const boxed = units.filter(({ family, entries }) => UNIT.test(family) && entries.some(({ box }) => box));
  return genre === 'doubtful' && boxed.length * 2 <= units.length ? [] : withTrackers(document, units);
}

function whyNoUnits(document: Document, { headings }: PlanOptions): string {
  if (headings) return `no heading begins with "${headings}"`;
  if (['other', 'doubtful'].includes(genreOf(document))) return 'it reads as a manual, a log or a decision record';
  const unclosed = document.lines.findIndex(({ literal }) => literal && !literal.closed);
  const hint = unclosed < 0 ? '' : `, and the fence or comment at line ${unclosed + 1} is never closed`;
  return `it has no batches, phases or tasks${hint}`;
}

export function readOutline(plan: string, given: PlanOptions): Outline {
  const sources = sourcesOf(plan);
  if (isFolder(sources.main)) {
    refuseOversized(sources.phaseFiles);
    const units = sources.phaseFiles.map(unitOfFile);
    return { documents: units.flatMap((unit) => unit.document ?? []), units };
  }
  const files = sources.tasks ? [sources.main, sources.tasks] : [sources.main];
  refuseOversized(files);
  const documents = files.map(readDocument);
  const yaml = frontMatter(documents[0]?.source.text ?? '')?.yaml ?? '';
  const options = { headings: given.headings ?? HEADINGS_KEY.exec(yaml)?.[1]?.trim() };
  for (const document of documents.toReversed()) {
    const units = unitsIn(document, sources.phaseFiles, options);
    if (units.length > 0) return { documents: [...documents, ...units.flatMap((unit) => unit.document ?? [])], units };
  }
  throw badInput(`${sources.main} is not a plan: ${whyNoUnits(documents[0] as Document, options)}.`, EXAMPLE);
}
