// Picks the outermost repeated unit of work: the weightiest series, or one that holds it.
import { type Entry, RANK } from './entries';
import { extendSeries } from './extend-series';
import { groupsAbove } from './groups';
import {
  boxedSeries,
  groupByMajor,
  isNumbered,
  type Member,
  numberedSeries,
  progressSeries,
  type Series,
  type Survey,
  sum,
  survey,
} from './series';
import {
  ABOUT_SECTION,
  CHANGE_SECTION,
  INTRODUCTION,
  LIKELY_UNIT,
  NARRATIVE_SECTION,
  NEVER_UNIT,
  NOT_UNIT,
  PLAN_WORD,
  ROLLOUT_SECTION,
  STEP,
  TASK_LIST,
  UNIT,
  WORK_SECTION,
} from './vocabulary';

/**
 * A series weighs as many lines as it holds, times these. They rank kinds of evidence and were not fitted: a known word
 * beats a guess even over far more text, since the designs and examples of a plan are often longer than its tasks.
 */
const WEIGHT = {
  /** "Phase 1" or "Task 1". */
  knownWord: 8,
  /** "Week 1" or "Part 1", which number prose as often as work. */
  likelyWord: 4,
  /** A heading, as against a bold line or a list item. */
  heading: 3,
  /** A box is the surest sign of work, and counts as this many lines. */
  linesPerBox: 8,
};
/** The least share of the text that headings with an unknown word must hold: in a plan, and in any other document. */
const MIN_SHARE = { plan: 0.25, other: 0.5 };
/** A document is a checklist if at least one entry in this many is a box. */
const ENTRIES_PER_BOX = 5;
/** Only the heaviest series are compared pair by pair, so that the time stays linear. */
const RIVALS = 12;
/** As on a board of "SH-001" headings. */
const TICKET = /^[A-Z]{1,10}-\d+$/;

const hasBoxes = ({ start, end }: Member, { boxes }: Survey): boolean => boxes[end] !== boxes[start];

const isPreamble = (member: Member, facts: Survey): boolean =>
  !hasBoxes(member, facts) && (ABOUT_SECTION.test(member.title) || INTRODUCTION.test(member.title));

/** "1. Overview" and "8. Risks" are numbered with the boxed work between them, but are none of it. */
function withoutPreambles(series: Series, facts: Survey): Series {
  if (series.family !== '' || series.rank >= RANK.bold) return series;
  const members = series.members.filter((member) => !isPreamble(member, facts));
  const boxed = members.filter((member) => hasBoxes(member, facts) && !ABOUT_SECTION.test(member.title));
  return boxed.length * 2 > members.length ? { ...series, members } : series;
}

function isWork(series: Series, facts: Survey, callsItselfPlan: boolean): boolean {
  const { family, rank, members } = series;
  const section = facts.sections[members[0]?.start ?? 0] ?? '';
  const withBoxes = members.filter((member) => hasBoxes(member, facts)).length;
  if (NOT_UNIT.test(family) || NEVER_UNIT.test(family)) return false;
  if (withBoxes === 0 && STEP.test(family) && NARRATIVE_SECTION.test(section) && !PLAN_WORD.test(section)) return false;
  if (UNIT.test(family)) {
    if (members.length === 1 && rank >= RANK.bold) return false;
    return withBoxes > 0 || callsItselfPlan || (!STEP.test(family) && rank < RANK.bold && members.length > 1);
  }
  if (members.length < 2 || (rank >= RANK.bold && ABOUT_SECTION.test(section))) return false;
  const preambles = rank < RANK.bold ? members.filter((member) => isPreamble(member, facts)) : [];
  if (preambles[0] === members[0] || preambles.length > 1) return false;
  if (withBoxes * 2 >= members.length) return true;
  const share = callsItselfPlan ? MIN_SHARE.plan : MIN_SHARE.other;
  // A board's first column may be called "Done" or "Review".
  if (TICKET.test(members[0]?.name ?? '') && fillsText(series, facts, share)) return true;
  if (ABOUT_SECTION.test(section)) return false;
  if (callsItselfPlan && (WORK_SECTION.test(section) || (rank < RANK.bold && CHANGE_SECTION.test(section))))
    return true;
  const isWord = family.length > 2 || /[^a-z]/.test(family);
  return isWord && family !== 'section' && fillsText(series, facts, share);
}

const fillsText = (series: Series, { lines }: Survey, share: number): boolean =>
  series.rank < RANK.bold && series.members.length > 1 && sum(lines, series) > share * (lines.at(-1) ?? 1);

/** "Problem 1" and "Layer 2" mostly explain, but are the work of a plan that has no other. */
const isWorkByDefault = (series: Series, facts: Survey): boolean =>
  NOT_UNIT.test(series.family) &&
  !NEVER_UNIT.test(series.family) &&
  series.rank < RANK.bold &&
  (fillsText(series, facts, MIN_SHARE.other) ||
    (series.members.length > 1 && series.members.every((member) => hasBoxes(member, facts))));

/** A list under "Deferred", or the stages of a rollout, are never the batches where there are others. */
function withoutLaterWork(candidates: Series[], { entries, sections }: Survey): Series[] {
  const groups = groupsAbove(entries);
  const isHeaded = ({ rank, family }: Series): boolean => rank < RANK.bold && family !== '';
  const isRollout = (series: Series): boolean =>
    ROLLOUT_SECTION.test(sections[series.members[0]?.start ?? 0] ?? '') &&
    candidates.some((other) => other.rank < series.rank && isHeaded(other));
  const tonight = candidates.filter(
    (series) => !isRollout(series) && series.members.some(({ start }) => !groups[start]?.carried),
  );
  return tonight.length > 0 ? tonight : candidates;
}

function weigh(series: Series, facts: Survey): number {
  const named = UNIT.test(series.family) ? WEIGHT.knownWord : LIKELY_UNIT.test(series.family) ? WEIGHT.likelyWord : 1;
  const headed = series.rank < RANK.bold ? WEIGHT.heading : 1;
  return named * headed * (sum(facts.lines, series) + WEIGHT.linesPerBox * sum(facts.boxes, series));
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

function choose(candidates: Series[], facts: Survey): Series | undefined {
  const ranked = candidates
    .map((series) => ({ series, weight: weigh(series, facts) }))
    .sort((a, b) => b.weight - a.weight)
    .slice(0, RIVALS)
    .map(({ series }) => series);
  const isTaskList = ({ members }: Series): boolean => TASK_LIST.test(facts.sections[members[0]?.start ?? 0] ?? '');
  let best = UNIT.test(ranked[0]?.family ?? '') ? ranked[0] : (ranked.find(isTaskList) ?? ranked[0]);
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

/** Whether the boxed headings say more about the work than a series of bare numbers does. */
function outranks(boxed: Series, best: Series, facts: Survey): boolean {
  const isDotted = best.members.every(({ label }) => label.includes('.'));
  const isIdList = best.rank === RANK.item && best.family !== '' && holders(boxed, best).holding > 1;
  if (boxed.rank < best.rank && (isDotted || isIdList)) return true;
  const section = facts.sections[best.members[0]?.start ?? 0] ?? '';
  const missesBoxes = sum(facts.boxes, best) * 2 < sum(facts.boxes, boxed);
  return missesBoxes && !(best.rank < RANK.bold && WORK_SECTION.test(section));
}

/** A list of "Phase 1", "Phase 2" only keeps track of the headings of those names. */
function withoutIndexes(candidates: Series[]): Series[] {
  const headed = new Map<string, number>();
  for (const { family, rank, members } of candidates) {
    if (rank < RANK.bold && UNIT.test(family)) headed.set(family, Math.max(headed.get(family) ?? 0, members.length));
  }
  return candidates.filter(
    ({ family, rank, members }) => rank < RANK.item || members.length > (headed.get(family) ?? 0),
  );
}

function seriesAmong(all: Series[], facts: Survey, callsItselfPlan: boolean): Series | undefined {
  const { entries } = facts;
  const candidates = withoutLaterWork(
    all.filter((series) => isWork(series, facts, callsItselfPlan)),
    facts,
  );
  const byDefault =
    callsItselfPlan && candidates.length === 0 ? all.filter((series) => isWorkByDefault(series, facts)) : [];
  const best = choose(withoutIndexes([...candidates, ...byDefault]), facts);
  if (best && UNIT.test(best.family) && best.rank <= RANK.bold) return extendSeries(best, candidates, facts);
  // A few boxes in a long text that does not call itself a plan are somebody's checklist.
  const isMostlyBoxes = (facts.boxes.at(-1) ?? 0) * ENTRIES_PER_BOX >= entries.length;
  const boxed = callsItselfPlan || isMostlyBoxes ? boxedSeries(facts) : undefined;
  if (!best && !boxed && callsItselfPlan) return progressSeries(facts);
  return !best || (boxed && outranks(boxed, best, facts)) ? boxed : groupByMajor(best);
}

/** Numbered things, or headings with boxes. A flat list of boxes is the tasks of one batch. */
const areUnits = ({ rank, members }: Series, { entries }: Survey): boolean =>
  members.length > 1 && (rank < RANK.bold || members.every(({ start }) => isNumbered(entries[start] as Entry)));

export function findSeries(entries: Entry[], callsItselfPlan: boolean): Series | undefined {
  const facts = survey(entries);
  const all = numberedSeries(facts).map((series) => withoutPreambles(series, facts));
  const found = seriesAmong(all, facts, callsItselfPlan);
  const [only, second] = found?.members ?? [];
  const isTitle = only && !second && found?.rank === 1;
  if (!isTitle) return found;
  // "# Phase 3: Search" is the name of this plan within a larger one.
  const under = seriesAmong(
    all.filter(({ rank }) => rank > 1),
    facts,
    true,
  );
  return under && areUnits(under, facts) ? under : found;
}
