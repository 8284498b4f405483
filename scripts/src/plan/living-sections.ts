// Some plans keep sections for what happens as they are carried out. New lines there follow the section's own style.
import { applyEdits, type Edit, insertAt } from '../records/edits';
import { formatRow, keepAligned } from '../records/tables';
import { writeTextFile } from '../system/text';
import { type Document, type Entry, endsOf, RANK } from './entries';
import { bareName } from './groups';
import { readOutline } from './outline';
import type { PlanOptions } from './types';

export type LivingSection = 'progress' | 'surprises' | 'decisions' | 'outcomes';

export interface LivingNote {
  section: LivingSection;
  /** One line of Markdown. */
  text: string;
  date: string;
  /** The position of the batch that it reports as done. A batch that has a box of its own there gets no second line. */
  position?: number;
}

const HEADINGS: Record<LivingSection, RegExp> = {
  progress: /^progress(?: log| notes)?$/i,
  surprises: /^(?:surprises|discoveries)\b/i,
  decisions: /^decisions? log$/i,
  outcomes: /^(?:outcomes?|retrospective)(?: (?:&|and) \w+)?$/i,
};
const PLACEHOLDER =
  /^[-*_( ]*(?:none|nothing|n\/a|tbd|pending|empty|not (?:yet )?(?:started|begun|written)|no \w+ yet|to be (?:filled|updated|written|completed|added|recorded))\b[^.]{0,60}[.)_* ]*$/i;
const ITEM =
  /^([-*+]) (\[.\] )?([([]?\d{4}-\d\d-\d\d[^)\]\p{Ll}]{0,12}?[)\]:] )?((?:\*\*)?(?:Decision|Observation|Discovery|Surprise|Outcome)(?::\*\*|\*\*:|:) )?/u;
const DATE_LINE = /^\s+(?:[-*+] )?(?:\*\*)?Date(\/Author)?(?::\*\*|\*\*:|:) /;

function asItems({ lines }: Document, body: Entry[], notes: LivingNote[]): string {
  const last = body.findLast(({ rank }) => rank === RANK.item);
  const [, bullet = '-', box, stamp, label = ''] = ITEM.exec(lines[(last?.line ?? 0) - 1]?.text ?? '') ?? [];
  const dateLine =
    last &&
    lines
      .slice(last.line, body.at(-1)?.endLine)
      .map(({ text }) => DATE_LINE.exec(text))
      .find(Boolean);
  return notes
    .map(({ text, date }) => {
      const when = stamp ? stamp.replace(/\d{4}-.*(?=. $)/, date) : dateLine ? '' : `(${date}) `;
      const below = dateLine ? `\n${dateLine[0]}${date}${dateLine[1] ? ' / Elves' : ''}` : '';
      return `${bullet} ${box ? '[x] ' : ''}${when}${label}${text}${below}`;
    })
    .join('\n');
}

function asRows(header: string[], notes: LivingNote[]): string {
  const isDate = (name: string): boolean => /^(?:date|when|time)/i.test(name);
  const main = header.findIndex((name) => !isDate(name) && !/^(?:#|id|no\.?)$/i.test(name));
  const row = ({ text, date }: LivingNote): string[] =>
    header.map((name, i) => (i === main ? text : isDate(name) ? date : ''));
  return notes.map((note) => formatRow(row(note))).join('\n');
}

function addTo(document: Document, [heading, ...all]: Entry[], notes: LivingNote[]): Edit[] {
  const { lines } = document;
  const endOf = (entry?: Entry): number => {
    const line = lines[(entry?.endLine ?? 0) - 1];
    return (line?.start ?? 0) + (line?.text.length ?? 0);
  };
  const written = document.source.text.slice(endOf(heading), endOf(all.at(-1) ?? heading));
  const fresh = notes.filter(({ text }) => !written.includes(text));
  const [first, last] = [all[0], all.at(-1)];
  if (fresh.length === 0) return [];
  if (last?.header) return [insertAt(endOf(last), `\n${asRows(last.header, fresh)}`)];
  // "None yet" would now be untrue.
  if (first && first === last && !first.box && PLACEHOLDER.test(first.text))
    return [{ start: lines[first.line - 1]?.start ?? 0, end: endOf(first), text: asItems(document, [], fresh) }];
  const isInList = last !== undefined && last.rank >= RANK.item && last.rank < RANK.leaf;
  const after = lines[(last ?? heading)?.endLine ?? 0]?.text.trim() ? '\n' : '';
  return [insertAt(endOf(last ?? heading), `${isInList ? '\n' : '\n\n'}${asItems(document, all, fresh)}${after}`)];
}

/** Done again, it adds nothing. "Progress" or "Outcomes" alone is an ordinary heading, and is left as it is. */
export function writeLivingSections(plan: string, notes: LivingNote[], options: PlanOptions): void {
  const { documents, units } = readOutline(plan, options);
  const [document] = documents;
  if (!document) return;
  const { entries, source, file } = document;
  const ends = endsOf(entries);
  const inBatch = new Set(units.flatMap((unit) => unit.entries));
  const sections = Object.entries(HEADINGS).flatMap(([name, pattern]) => {
    const at = entries.findIndex(
      (entry) => entry.type === 'heading' && !inBatch.has(entry) && pattern.test(bareName(entry.text)),
    );
    return at < 0 ? [] : { name, entries: entries.slice(at, ends[at]) };
  });
  if (sections.length < 2 && !sections.some(({ name }) => name === 'surprises' || name === 'decisions')) return;
  const edits = sections.flatMap((section) => {
    const here = new Set(section.entries);
    const isListed = (position = 0): boolean =>
      [...(units[position - 1]?.entries ?? []), ...(units[position - 1]?.trackers ?? [])].some((entry) =>
        here.has(entry),
      );
    const own = notes.filter(({ section: name, position }) => name === section.name && !isListed(position));
    return addTo(document, section.entries, own);
  });
  if (edits.length > 0)
    writeTextFile(file, { ...source, text: keepAligned(source.text, applyEdits(source.text, edits)) });
}
