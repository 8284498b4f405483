// Finds the outermost repeated unit of work: every numbered or boxed repetition is a candidate, and the weightiest wins.
import { type Entry, endsOf, inherit, RANK } from './entries';
import { keyOf, type Numbered, parseNumbered } from './numbering';
import { ABOUT_SECTION, NOT_UNIT, STEP, UNIT, WORK_SECTION } from './vocabulary';

/** A member of a series: the entries from `start`, its head, to before `end`. */
export interface Member extends Numbered {
  start: number;
  end: number;
}

export interface Series {
  family: string;
  rank: number;
  members: Member[];
}

interface Survey {
  entries: Entry[];
  ends: number[];
  /** The nearest heading above each entry. */
  sections: string[];
  /** Running totals, so that any span is measured at once. */
  boxes: number[];
  lines: number[];
}

const bare = (heading: string): string => (parseNumbered(heading)?.title ?? heading).replace(/^[^\p{L}]+|[:：]$/gu, '');
const sum = (totals: number[], { members }: Series): number =>
  members.reduce((total, { start, end }) => total + (totals[end] ?? 0) - (totals[start] ?? 0), 0);

function survey(entries: Entry[]): Survey {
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

function numberingOf(entry: Entry): Numbered | undefined {
  if (entry.type === 'code' || entry.type === 'row' || entry.rank === RANK.field || entry.rank > RANK.item) return;
  const numbered = parseNumbered(entry.text);
  if (entry.type === 'heading' || (numbered && (UNIT.test(numbered.family) || entry.box))) return numbered;
  if (entry.ordinal) return { family: '', label: entry.ordinal, title: entry.text };
  return entry.rank === RANK.bold ? numbered : undefined;
}

/** "2.1" after "2" is part of it, even unindented; "2.5" as a heading of its own depth is a phase put in later. */
const isPartOf = (member: Member, label: string, rank: number): boolean =>
  label.startsWith(`${member.label}.`) && (rank >= RANK.bold || member.family === '' || label.endsWith('.1'));

function numberedSeries({ entries, ends }: Survey): Series[] {
  const all: Series[] = [];
  const open = new Map<string, { series: Series; seen: Set<string> }>();
  for (const [start, entry] of entries.entries()) {
    const numbered = numberingOf(entry);
    if (!numbered) continue;
    const { family, label } = numbered;
    const end = ends[start] ?? start + 1;
    const name = `${entry.rank} ${family} ${entry.type === 'item' && entry.box !== undefined}`;
    let run = open.get(name);
    const last = run?.series.members.at(-1);
    if (last && isPartOf(last, label, entry.rank) && (entry.rank >= RANK.bold || last.end === start)) {
      last.end = end;
      continue;
    }
    // "Phase 1 checkpoint" straight after "Phase 1" belongs to it.
    if (
      last?.label === label &&
      last.end === start &&
      entry.type === 'heading' &&
      /^(?:check|verif|test|valid|comp|sum|acc)/i.test(numbered.title)
    ) {
      last.end = end;
      continue;
    }
    const restarts = run?.seen.has(keyOf(label)) && (last?.end !== start || /^0*[01]$/.test(label));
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

function isWork(series: Series, facts: Survey, callsItselfPlan: boolean): boolean {
  const { family, rank, members } = series;
  const section = facts.sections[members[0]?.start ?? 0] ?? '';
  const withBoxes = members.filter(({ start, end }) => facts.boxes[end] !== facts.boxes[start]).length;
  if (NOT_UNIT.test(family)) return false;
  if (UNIT.test(family)) {
    if (members.length === 1 && rank >= RANK.bold) return false;
    return withBoxes > 0 || callsItselfPlan || (!STEP.test(family) && rank < RANK.bold && members.length > 1);
  }
  if (members.length < 2 || (rank >= RANK.bold && ABOUT_SECTION.test(section))) return false;
  const about = members.filter(({ title }) => ABOUT_SECTION.test(title)).length;
  if (rank < RANK.bold && about >= 2 && about * 4 >= members.length) return false;
  if (withBoxes * 2 >= members.length) return true;
  return callsItselfPlan && WORK_SECTION.test(section) && !ABOUT_SECTION.test(section);
}

function weigh(series: Series, facts: Survey): number {
  const named = UNIT.test(series.family) ? 8 : 1;
  const headed = series.rank < RANK.bold ? 3 : 1;
  return named * headed * (sum(facts.lines, series) + 8 * sum(facts.boxes, series));
}

/** How many of the outer series' members hold one of the inner's. */
function holders(outer: Series, inner: Series): { holding: number; held: number } {
  const holding = new Set<Member>();
  let held = 0;
  let i = 0;
  for (const { start } of inner.members) {
    while ((outer.members[i]?.end ?? Infinity) <= start) i++;
    const member = outer.members[i];
    if (!member || member.start >= start) continue;
    holding.add(member);
    held++;
  }
  return { holding: holding.size, held };
}

const RIVALS = 12;

function choose(candidates: Series[], facts: Survey): Series | undefined {
  const ranked = candidates
    .map((series) => ({ series, weight: weigh(series, facts) }))
    .sort((a, b) => b.weight - a.weight)
    .slice(0, RIVALS)
    .map(({ series }) => series);
  let best = ranked[0];
  if (best?.members.length === 1 && best.family !== 'batch') {
    const lone = best;
    const repeats = ({ family, rank, members }: Series): boolean =>
      members.length > 1 && rank < RANK.bold && UNIT.test(family) && !(STEP.test(family) && lone.family === 'task');
    best = ranked.find(repeats) ?? lone;
  }
  for (const outer of ranked.toSorted((a, b) => b.rank - a.rank)) {
    if (!best || outer.rank >= best.rank || outer.members.length < 2) continue;
    const { holding, held } = holders(outer, best);
    if (held * 2 > best.members.length && (holding > 1 || UNIT.test(outer.family))) best = outer;
  }
  return best;
}

const unnumbered = (entries: Entry[], starts: number[], ends: number[]): Series => ({
  family: '',
  rank: entries[starts[0] ?? 0]?.rank ?? 0,
  members: starts.map((start, i) => {
    const title = entries[start]?.text ?? '';
    return { family: '', label: String(i + 1), title, start, end: ends[start] ?? start + 1 };
  }),
});

/** With no numbers to go by: the outermost headings that have boxes, or else the boxes of a flat checklist. */
function boxedSeries({ entries, ends, boxes }: Survey): Series | undefined {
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

/** A list numbered 1.1, 1.2, 2.1 with no head for each group: the groups are the units. */
function groupByMajor(series: Series): Series {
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

export function findSeries(entries: Entry[], callsItselfPlan: boolean): Series | undefined {
  const facts = survey(entries);
  const candidates = numberedSeries(facts).filter((series) => isWork(series, facts, callsItselfPlan));
  const best = choose(candidates, facts);
  const boxed = boxedSeries(facts);
  if (!best) return boxed;
  if (!boxed || (UNIT.test(best.family) && best.rank <= RANK.bold)) return groupByMajor(best);
  const missesBoxes = sum(facts.boxes, best) * 2 < sum(facts.boxes, boxed);
  const isInside =
    boxed.rank < best.rank && best.rank === RANK.item && best.family !== '' && holders(boxed, best).holding > 1;
  const isUnderWorkHeading =
    best.rank < RANK.bold && WORK_SECTION.test(facts.sections[best.members[0]?.start ?? 0] ?? '');
  const isDotted = best.members.every(({ label }) => label.includes('.')) && boxed.rank < best.rank;
  return (missesBoxes && !isUnderWorkHeading) || isInside || isDotted ? boxed : groupByMajor(best);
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
  const members = series.members.map((member) => ({ ...member, ...parseNumbered(member.title) }));
  return { ...series, family: members[0]?.family ?? '', members };
}
