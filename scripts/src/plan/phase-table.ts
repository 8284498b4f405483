import { leadingStatus, type Progress, STATUS_HEADER } from '../system/markdown/status-words';
import type { Entry } from './entries';
import { type Numbered, parseNumbered } from './numbering';
import { DEPENDS, ESTIMATE, NOT_UNIT, PARALLEL, UNIT } from './vocabulary';

export interface PhaseRow extends Numbered {
  entry: Entry;
  progress?: Progress;
  depends?: string;
  parallel?: string;
  estimate?: string;
  description?: string;
}

const NUMBER_HEADER = /^(?:#|no\.?|id|n°|№|order|)$/i;
const TITLE_HEADER = /^(?:name|title|名称|名前|nombre|nom)$/i;
const DESCRIPTION_HEADER = /^(?:description|goal|scope|summary|focus|what|deliverables?|objective|内容)/i;

const unitOf = (header: string): string | undefined =>
  [header.toLowerCase(), header.toLowerCase().replace(/(?: name| #| id|s)$/, '')].find((word) => UNIT.test(word));

function readRows(entries: Entry[]): PhaseRow[] {
  const header = entries[0]?.header ?? [];
  const unit = header.slice(0, 2).map(unitOf).find(Boolean);
  const column = (pattern: RegExp): number => header.findIndex((name) => pattern.test(name));
  const isOrdered = NUMBER_HEADER.test(header[0] ?? '') && column(DEPENDS) >= 0;
  if (!unit && !isOrdered) return [];
  const [named, status, depends, parallel, estimate, description] = [
    TITLE_HEADER,
    STATUS_HEADER,
    DEPENDS,
    PARALLEL,
    ESTIMATE,
    DESCRIPTION_HEADER,
  ].map(column);
  const rows = entries.map((entry, i): PhaseRow & { counted: boolean } => {
    const cell = (at = -1): string | undefined => (at < 0 ? undefined : (entry.cells?.[at] ?? ''));
    const numbered = parseNumbered(`${cell(0)} `) ?? parseNumbered(`${cell(0)}.`);
    const title = numbered ? numbered.title.trim() || (cell(named) ?? cell(1)) : cell(0);
    const repeated = parseNumbered(title ?? '');
    return {
      entry,
      counted: numbered !== undefined,
      family: numbered?.family || (unit ?? ''),
      label: numbered?.label ?? String(i + 1),
      title: repeated && repeated.family === unit ? repeated.title : (title ?? ''),
      progress: status === -1 ? undefined : leadingStatus(cell(status) ?? '')?.progress,
      depends: cell(depends),
      parallel: cell(parallel),
      estimate: cell(estimate),
      description: cell(description),
    };
  });
  // Among numbered rows, one without a number is a total or a divider.
  const counted = rows.filter((row) => row.counted && !NOT_UNIT.test(row.family));
  return counted.length > 0 || (status === -1 && depends === -1) ? counted : rows;
}

/** The tables whose rows are units of work, those that say most about them first. */
export function phaseTables(entries: Entry[]): PhaseRow[][] {
  const tables = new Map<string[], Entry[]>();
  for (const entry of entries) {
    if (entry.header && !tables.has(entry.header)) tables.set(entry.header, []);
    if (entry.header) tables.get(entry.header)?.push(entry);
  }
  const worth = ([row]: PhaseRow[]): number =>
    (row?.progress ? 2 : 0) + (row?.depends === undefined ? 0 : 2) + (row?.entry.links.length ? 1 : 0);
  return [...tables.values()]
    .map(readRows)
    .filter((rows) => rows.length > 0)
    .sort((a, b) => worth(b) - worth(a));
}
