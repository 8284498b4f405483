// Work that belongs with the chosen series of headings, though it is not numbered or placed like the rest.
import { slug } from '../system/strings';
import { RANK } from './entries';
import { parseNumbered } from './numbering';
import { type Member, type Series, type Survey, sum } from './series';
import { UNIT } from './vocabulary';

const UNNUMBERED_UNIT = /^(?:final|last|closing|polish|cleanup) (\p{L}+)(?:[:：]| [-–—]|$) ?(.*)/iu;
const NAMED_UNIT = /^(\p{L}+) ([^:：]{1,20})[:：] ?(.+)/u;

/** Headings beside the series that are work too: "Final phase: Polish", "Phase Extra: Docs", or a boxed "Task 0" among phases. */
function withSiblings(series: Series, { entries, ends, boxes }: Survey): Series {
  if (series.rank >= RANK.bold || !UNIT.test(series.family)) return series;
  const members = [...series.members];
  const taken = new Set(members.map(({ start }) => start));
  const [starts, edges] = [new Set(taken), new Set(members.map(({ end }) => end))];
  for (const [start, { rank, text }] of entries.entries()) {
    const end = ends[start] ?? start;
    if (rank !== series.rank || taken.has(start) || !(edges.has(start) || starts.has(end))) continue;
    const [, word = '', title] = UNNUMBERED_UNIT.exec(text) ?? [];
    const other = parseNumbered(text)?.family ?? '';
    const isOtherUnit = other !== series.family && UNIT.test(other) && boxes[end] !== boxes[start];
    const [, family = '', name, ownTitle] = (boxes[end] !== boxes[start] && NAMED_UNIT.exec(text)) || [];
    const isNamed = other !== series.family && family.toLowerCase() === series.family;
    if (word.toLowerCase() !== series.family && !isOtherUnit && !isNamed) continue;
    const label = isOtherUnit
      ? `${other.charAt(0).toUpperCase()}${parseNumbered(text)?.label}`
      : (isNamed && name) || 'final';
    members.push({ family: series.family, label, title: title || (isNamed && ownTitle) || text, start, end });
    edges.add(end);
  }
  return { ...series, members: members.sort((a, b) => a.start - b.start) };
}

/** "Quick wins" with tasks 1 to 5, beside "Sprint 1" with tasks 6 to 10, is a batch like it. */
function withCountedGroups(series: Series, { entries, ends }: Survey): Series {
  const numbersIn = (start: number, end: number): number[] =>
    entries
      .slice(start, end)
      .flatMap(({ box, rank, text }) => (box && rank === RANK.item ? Number(parseNumbered(text)?.label) : []));
  const follows = (before: number[], after: number[]): boolean =>
    Math.floor(before.at(-1) ?? Number.NaN) + 1 === after[0];
  const taken = new Set(series.members.map(({ start }) => start));
  const [byStart, byEnd] = [
    new Map(series.members.map((one) => [one.start, one])),
    new Map(series.members.map((one) => [one.end, one])),
  ];
  const groups = entries.flatMap(({ rank, text }, start): Member[] => {
    const end = ends[start] ?? start;
    const [before, after] = [byEnd.get(start), byStart.get(end)];
    if (rank !== series.rank || rank >= RANK.bold || taken.has(start) || !(before || after)) return [];
    const own = numbersIn(start, end);
    const continues =
      (before && follows(numbersIn(before.start, before.end), own)) ||
      (after && follows(own, numbersIn(after.start, after.end)));
    return continues
      ? [{ family: series.family, label: slug(text).slice(0, 20), name: text, title: text, start, end }]
      : [];
  });
  return { ...series, members: [...series.members, ...groups].sort((a, b) => a.start - b.start) };
}

/** Numbering that carries on after the series, in headings of another depth. */
function withSequel(series: Series, candidates: Series[]): Series {
  const last = series.members.at(-1) as Member;
  const sequel = candidates.find(({ family, rank, members: [first] }) => {
    const follows = first && first.start >= last.end && Number(first.label) === Number(last.label) + 1;
    return follows && family === series.family && rank < RANK.bold;
  });
  return { ...series, members: [...series.members, ...(sequel?.members ?? [])] };
}

/** A plan may describe its phases in one section and keep their boxes under the same headings in another. */
function withChecklist(series: Series, candidates: Series[], facts: Survey): Series {
  const names = ({ members }: Series): string => members.map(({ label, title }) => label + title.slice(0, 8)).join();
  const own = names(series);
  const isTwin = (other: Series): boolean =>
    other.family === series.family && other.rank <= RANK.bold && sum(facts.boxes, other) > 0 && names(other) === own;
  const twin = sum(facts.boxes, series) === 0 ? candidates.find(isTwin) : undefined;
  return { ...series, members: series.members.map((member, i) => ({ ...member, also: twin?.members[i] })) };
}

/** A stray heading, as where a code fence closed too soon, must not cut a batch's later tasks off from it. */
function withCutOffTasks(series: Series, { entries }: Survey): Series {
  const subtasksIn = (from: number, to: number): string[] =>
    entries.slice(from, to).flatMap(({ type, rank, text }) => {
      const family = type === 'heading' && rank > series.rank ? parseNumbered(text)?.family : undefined;
      return family && family !== series.family && UNIT.test(family) ? `${rank} ${family}` : [];
    });
  const members = series.members.map((member, i) => {
    const next = series.members[i + 1]?.start ?? member.end;
    const own = next > member.end ? new Set(subtasksIn(member.start, member.end)) : undefined;
    return own && subtasksIn(member.end, next).some((kind) => own.has(kind)) ? { ...member, end: next } : member;
  });
  return { ...series, members };
}

export function extendSeries(series: Series, candidates: Series[], facts: Survey): Series {
  const beside = withCountedGroups(withSiblings(series, facts), facts);
  return withChecklist(withCutOffTasks(withSequel(beside, candidates), facts), candidates, facts);
}
