// The changes to a known-gaps file, from text to text.
import { today } from '../../system/clock';
import { badInput } from '../../system/errors';
import { redact } from '../../system/redact';
import { oneLine } from '../../system/strings';
import { applyEdits, endOfLine, insertAt, removeLines, replaceWith, startOfLine } from '../edits';
import { findField, sourceOf } from '../fields';
import { formatTable } from '../tables';
import { GAP_KINDS, type GapKind, KINDS, nextId } from './kinds';
import { placeOpen, placeResolved, RESOLVED_COLUMNS } from './place';
import { distinct, type Gap, type GapsDocument, type Item, readGaps, STATUS } from './read';
import { recount } from './summary';

export interface NewGap {
  kind: GapKind;
  title: string;
  reason: string;
  source?: string;
  plan?: string;
  next?: string;
}

const BETWEEN_PARTS = /[|;]/;
const NUMERIC_REFERENCE = /&#(\d{1,6});/g;
const IN_PROGRESS = /in[\s-]progress/i;

const clean = (text = 'Unknown'): string => oneLine(redact(text));

export function emptyGapsFile(release: string): string {
  const rows = [...GAP_KINDS.map((kind) => `${KINDS[kind].name} (${kind})`), 'Total'].map((name) => [name, '0', '0']);
  return `${[
    `# Known gaps: ${release}`,
    `- **Status**: in-progress\n- **Last updated**: ${today()}`,
    `## Summary\n\n${formatTable(['Category', 'Open', 'Resolved'], rows)}`,
    '## Open Items',
    `## Resolved\n\n${formatTable(RESOLVED_COLUMNS, [])}`,
  ].join('\n\n')}\n`;
}

const leftAlone = (name: string, id: string): Error =>
  badInput(
    `${id} would not read back rightly from ${name}, which is left alone.`,
    'Reword it, or edit the file by hand.',
  );

/** A table may lack some columns and run their words together, so the words are looked for in the whole item. */
function isSame({ text }: GapsDocument, item: Item, { kind, title, source, reason }: Gap): boolean {
  const unescaped = (words: string): string =>
    words.replaceAll('\\', '').replace(NUMERIC_REFERENCE, (_all, code) => String.fromCodePoint(Number(code)));
  const parts = (words: string): string => `;${unescaped(words).split(BETWEEN_PARTS).map(oneLine).join(';')};`;
  const written = parts([item.gap.title, item.gap.source, item.gap.reason, sourceOf(text, item)].join('|'));
  return item.gap.kind === kind && [title, source, reason].every((words) => written.includes(parts(words)));
}

/** `elsewhere` is the text of the project's other known-gaps files, whose numbers are taken too. */
export function withGap(
  document: GapsDocument,
  name: string,
  fresh: NewGap,
  elsewhere: string[],
): { text: string; id: string } {
  const ids = document.items.map(({ gap }) => gap.id);
  const id = nextId(fresh.kind, ids, [document.text, ...elsewhere]);
  const gap: Gap = {
    id,
    kind: fresh.kind,
    title: clean(fresh.title),
    source: clean(fresh.source),
    plan: clean(fresh.plan),
    reason: clean(fresh.reason),
    next: clean(fresh.next),
    resolved_in: '',
  };
  const filed = document.items.find((item) => item.open && isSame(document, item, gap));
  if (filed) return { id: filed.gap.id, text: document.text };
  const changed = readGaps(applyEdits(document.text, placeOpen(document, gap)), name);
  const added = changed.items.find((item) => item.gap.id === id && item.open);
  if (!added || changed.items.length !== document.items.length + 1) throw leftAlone(name, id);
  return { id, text: recount(changed, [added.section.release]) };
}

/** Moves an open item to the resolved table. With no note, its reason goes with it. */
export function withResolved(document: GapsDocument, name: string, item: Item, where: string, note?: string): string {
  const { id, reason } = item.gap;
  const { release } = item.section;
  const isIt = (other: Item): boolean => other.open && other.gap.id === id && other.section.release === release;
  const gap = { ...item.gap, resolved_in: clean(where), reason: note === undefined ? reason : clean(note) };
  const removals = document.items.filter(isIt).map((listing) => removeLines(document.text, listing));
  const changed = readGaps(applyEdits(document.text, [...removals, ...placeResolved(document, [gap], release)]), name);
  const countOpen = ({ items }: GapsDocument): number => distinct(items).filter(({ open }) => open).length;
  const moved = changed.items.some((other) => !other.open && other.gap.id === id);
  if (!moved || countOpen(changed) !== countOpen(document) - 1) throw leftAlone(name, id);
  return recount(changed, [release]);
}

export function withFinalized(document: GapsDocument, name: string): string {
  if (document.finalized) return document.text;
  const { text, header, sections } = document;
  const status = findField(header, STATUS);
  const said = status ? sourceOf(text, status) : '';
  const title = sections.find(({ depth, role }) => depth === 1 && !role);
  const leads = said.search(IN_PROGRESS) === said.search(/\p{L}/u) && said !== '';
  const edit = status
    ? replaceWith(
        status,
        leads ? said.replace(IN_PROGRESS, 'finalized') : said ? `finalized (was: ${said})` : ' finalized',
      )
    : title
      ? insertAt(endOfLine(text, title.end), '\n\n**Status**: finalized')
      : insertAt(startOfLine(text, sections[1]?.start ?? 0), '**Status**: finalized\n\n');
  const releases = sections.map(({ release }) => release);
  return recount(readGaps(applyEdits(text, [edit]), name), releases);
}
