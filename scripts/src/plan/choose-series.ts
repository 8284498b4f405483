// Picks the outermost repeated unit of work: the weightiest series, or one that holds it.
import { type Entry, RANK } from './entries';
import {
  boxedSeries,
  groupByMajor,
  type Member,
  numberedSeries,
  progressSeries,
  type Series,
  type Survey,
  sum,
  survey,
  withSequel,
  withSiblings,
} from './series';
import {
  ABOUT_SECTION,
  CHANGE_SECTION,
  INTRODUCTION,
  LIKELY_UNIT,
  NOT_UNIT,
  STEP,
  TASK_LIST,
  UNIT,
  WORK_SECTION,
} from './vocabulary';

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
  if (NOT_UNIT.test(family)) return false;
  if (UNIT.test(family)) {
    if (members.length === 1 && rank >= RANK.bold) return false;
    return withBoxes > 0 || callsItselfPlan || (!STEP.test(family) && rank < RANK.bold && members.length > 1);
  }
  if (members.length < 2 || (rank >= RANK.bold && ABOUT_SECTION.test(section))) return false;
  const preambles = rank < RANK.bold ? members.filter((member) => isPreamble(member, facts)) : [];
  if (preambles[0] === members[0] || preambles.length > 1) return false;
  if (withBoxes * 2 >= members.length) return true;
  if (ABOUT_SECTION.test(section)) return false;
  if (callsItselfPlan && (WORK_SECTION.test(section) || (rank < RANK.bold && CHANGE_SECTION.test(section))))
    return true;
  // A word that we do not know, numbering most of a plan or of a text in another language.
  const isNamed = rank <= 3 && family !== 'section' && (family.length > 2 || /[^a-z]/.test(family));
  const share = sum(facts.lines, series) / (facts.lines.at(-1) ?? 1);
  return isNamed && (callsItselfPlan ? share > 0.25 : !facts.isEnglish && share > 0.5);
}

function weigh(series: Series, facts: Survey): number {
  const named = UNIT.test(series.family) ? 8 : LIKELY_UNIT.test(series.family) ? 4 : 1;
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

/** A plan may describe its phases in one section and keep their boxes under the same headings in another. */
function withChecklist(series: Series, candidates: Series[], facts: Survey): Series {
  const names = ({ members }: Series): string => members.map(({ label, title }) => label + title.slice(0, 8)).join();
  const own = names(series);
  const isTwin = (other: Series): boolean =>
    other.family === series.family && other.rank <= RANK.bold && sum(facts.boxes, other) > 0 && names(other) === own;
  const twin = sum(facts.boxes, series) === 0 ? candidates.find(isTwin) : undefined;
  return { ...series, members: series.members.map((member, i) => ({ ...member, also: twin?.members[i] })) };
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

export function findSeries(entries: Entry[], callsItselfPlan: boolean): Series | undefined {
  const facts = survey(entries);
  const candidates = numberedSeries(facts)
    .map((series) => withoutPreambles(series, facts))
    .filter((series) => isWork(series, facts, callsItselfPlan));
  const best = choose(withoutIndexes(candidates), facts);
  if (best && UNIT.test(best.family) && best.rank <= RANK.bold) {
    return withChecklist(withSequel(withSiblings(best, facts), candidates), candidates, facts);
  }
  // A few boxes in a long text that does not call itself a plan are somebody's checklist.
  const isMostlyBoxes = (facts.boxes.at(-1) ?? 0) * 5 >= entries.length;
  const boxed = callsItselfPlan || isMostlyBoxes ? boxedSeries(facts) : undefined;
  if (!best && !boxed && callsItselfPlan) return progressSeries(facts);
  return !best || (boxed && outranks(boxed, best, facts)) ? boxed : groupByMajor(best);
}
