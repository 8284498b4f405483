// The repetitions in a document, numbered or boxed, any of which may be its batches.
import { type Entry, endsOf, inherit, RANK } from './entries';
import { keyOf, type Numbered, parseNumbered } from './numbering';
import { ABOUT_SECTION, TIME_STAMP, UNIT } from './vocabulary';

/** A member of a series: the entries from `start`, its head, to before `end`. */
export interface Member extends Numbered {
  start: number;
  end: number;
  /** The same unit's checklist, in another section. */
  also?: Member;
}

export interface Series {
  family: string;
  rank: number;
  members: Member[];
}

export interface Survey {
  entries: Entry[];
  ends: number[];
  /** The nearest heading above each entry. */
  sections: string[];
  /** Running totals, so that any span is measured at once. */
  boxes: number[];
  lines: number[];
}

/** As in "Phase 1 checkpoint", straight after "Phase 1". */
const CLOSING_SECTION = /^(?:checkpoint|checklist|verification|tests|validation|complete|summary|acceptance)\b/i;

const bare = (heading: string): string => (parseNumbered(heading)?.title ?? heading).replace(/^[^\p{L}]+|[:：]$/gu, '');
export const sum = (totals: number[], { members }: Series): number =>
  members.reduce((total, { start, end }) => total + (totals[end] ?? 0) - (totals[start] ?? 0), 0);

export function survey(entries: Entry[]): Survey {
  const [boxes, lines] = [[0], [0]];
  for (const [i, entry] of entries.entries()) {
    boxes.push((boxes[i] ?? 0) + (entry.box ? 1 : 0));
    lines.push((lines[i] ?? 0) + Math.min(entry.endLine - entry.line + 1, 10));
  }
  const sections = inherit(entries, { own: '', above: '' }, (entry, { own }) => ({
    own: entry.type === 'heading' ? bare(entry.text) : own,
    above: own,
  })).map(({ above }) => above);
  return { entries, ends: endsOf(entries), sections, boxes, lines };
}

/** "Phase 1: Storage" names a unit; "Phase 1 removes the cache" only speaks of one. */
const isSentence = (entry: Entry, { title }: Numbered): boolean =>
  /^\p{Ll}/u.test(title) && /[\dA-Z] $/.test(entry.text.slice(0, -title.length));

function numberingOf(entry: Entry): Numbered | undefined {
  if (entry.type === 'code' || entry.type === 'row' || entry.rank === RANK.field || entry.rank > RANK.item) return;
  const numbered =
    parseNumbered(entry.text) ?? (entry.type === 'heading' ? parseNumbered(entry.text, true) : undefined);
  if (entry.type === 'heading' || (numbered && entry.box)) return numbered;
  if (numbered && UNIT.test(numbered.family) && !isSentence(entry, numbered)) return numbered;
  if (entry.ordinal) return { family: '', label: entry.ordinal, title: entry.text };
  return entry.rank === RANK.bold && numbered?.family === '' ? numbered : undefined;
}

export const isNumbered = (entry: Entry): boolean => numberingOf(entry) !== undefined;

/** "2.1" after "2" is part of it, even unindented; "2.5" as a heading of its own depth is a phase put in later. */
const isPartOf = (member: Member, label: string, rank: number): boolean =>
  label.startsWith(`${member.label}.`) && (rank >= RANK.bold || member.family === '' || label.endsWith('.1'));

export function numberedSeries({ entries, ends }: Survey): Series[] {
  const all: Series[] = [];
  const open = new Map<string, { series: Series; seen: Set<string> }>();
  for (const [start, entry] of entries.entries()) {
    const numbered = numberingOf(entry);
    if (!numbered) continue;
    const { family, label } = numbered;
    const end = ends[start] ?? start + 1;
    const isLettered = family === '' && /^\D/.test(label);
    const name = `${entry.rank} ${family} ${isLettered} ${entry.type === 'item' && entry.box !== undefined}`;
    let run = open.get(name);
    const last = run?.series.members.at(-1);
    const adjoins = last?.end === start;
    const closes = adjoins && last.label === label && entry.type === 'heading' && CLOSING_SECTION.test(numbered.title);
    if (last && (closes || (isPartOf(last, label, entry.rank) && (entry.rank >= RANK.bold || adjoins)))) {
      last.end = end;
      continue;
    }
    // One number twice running is a slip of the writer's, and both are work.
    const isSlip = last?.label === label;
    const restarts =
      run?.seen.has(keyOf(label)) && (isSlip ? !adjoins && run.seen.size === 1 : !adjoins || /^0*[01]$/.test(label));
    if (!run || restarts) {
      run = { series: { family, rank: entry.rank, members: [] }, seen: new Set() };
      open.set(name, run);
      all.push(run.series);
    }
    run.seen.add(keyOf(label));
    run.series.members.push({ ...numbered, start, end });
  }
  return all;
}

const unnumbered = (entries: Entry[], starts: number[], ends: number[]): Series => ({
  family: '',
  rank: entries[starts[0] ?? 0]?.rank ?? 0,
  members: starts.map((start, i) => {
    const title = entries[start]?.text ?? '';
    return {
      family: '',
      label: String(i + 1),
      title: title.replace(/^\d+[.)] /, '').replace(TIME_STAMP, ''),
      start,
      end: ends[start] ?? start + 1,
    };
  }),
});

/** With no numbers to go by: the outermost headings that have boxes, or else the boxes of a flat checklist. */
export function boxedSeries({ entries, ends, boxes }: Survey): Series | undefined {
  const aside = inherit(entries, false, (entry, outer) =>
    entry.type === 'heading' && entry.rank > 1 ? ABOUT_SECTION.test(bare(entry.text)) : outer,
  );
  const boxed = [...entries.keys()].filter((i) => !aside[i] && boxes[ends[i] ?? 0] !== boxes[i]);
  for (const rank of [1, 2, 3, 4, 5, 6, RANK.bold, RANK.item]) {
    const starts = boxed.filter((i) => entries[i]?.rank === rank);
    if (starts.length > (rank === RANK.item ? 0 : 1)) return unnumbered(entries, starts, ends);
  }
  return undefined;
}

/** A plan that is otherwise prose has its steps as the boxes under "Progress". */
export function progressSeries({ entries, ends, sections }: Survey): Series | undefined {
  const starts = [...entries.keys()].filter(
    (i) => entries[i]?.box && entries[i].rank === RANK.item && /^progress$/i.test(sections[i] ?? ''),
  );
  return starts.length > 0 ? unnumbered(entries, starts, ends) : undefined;
}

/** A list numbered 1.1, 1.2, 2.1 with no head for each group: the groups are the units. */
export function groupByMajor(series: Series): Series {
  if (series.rank < RANK.item || !series.members.every(({ label }) => label.includes('.'))) return series;
  const members: Member[] = [];
  for (const member of series.members) {
    const [label = ''] = member.label.split('.');
    const group = members.at(-1);
    if (group?.label === label) group.end = member.end;
    else members.push({ ...member, label });
  }
  return members.length > 1 ? { ...series, members } : series;
}

/** The headings that begin with the given text, which may open with hashes to name a depth. */
export function namedSeries(entries: Entry[], beginning: string): Series {
  const [, hashes = '', words = ''] = /^(#*)\s*(.*)$/s.exec(beginning.trim().toLowerCase()) ?? [];
  const ends = endsOf(entries);
  const starts: number[] = [];
  for (const [i, { rank, text }] of entries.entries()) {
    const matches = (hashes ? rank === hashes.length : rank <= RANK.bold) && text.toLowerCase().startsWith(words);
    if (matches && i >= (ends[starts.at(-1) ?? -1] ?? 0)) starts.push(i);
  }
  const series = unnumbered(entries, starts, ends);
  const members = series.members.map((member) => ({ ...member, ...parseNumbered(entries[member.start]?.text ?? '') }));
  return { ...series, family: members[0]?.family ?? '', members };
}
