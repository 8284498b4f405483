// What a plan says outside its batches.
import { isRecord, parseData } from '../system/data';
import { ElvesError } from '../system/errors';
import { frontMatter } from '../system/markdown/sections';
import { shorten } from '../system/strings';
import { checksOf } from './checks';
import { codeSpans, type Document, type Entry, inherit, RANK } from './entries';
import { carriedIn, itemsOf, textsOf } from './items';
import { parseNumbered } from './numbering';
import { rolesOf } from './roles';
import type { Plan } from './types';

type Overview = Pick<
  Plan,
  | 'mission'
  | 'non_negotiables'
  | 'batch_sizing'
  | 'criteria'
  | 'checks'
  | 'not_run'
  | 'carried'
  | 'risks'
  | 'out_of_scope'
  | 'open_questions'
>;

const WORDS_OF_A_CHECK = 6;
const MISSION = [
  /^mission/i,
  /^(?:goal|objective|purpose)/i,
  /^(?:(?:executive )?summary|overview|problem|概要|概述|개요)/i,
];
const NON_NEGOTIABLES = /^(?:\w+ ){0,2}(?:non[- ]?negotiables?|constraints|guardrails|ground rules|invariants)\b/i;
const RISKS = /\brisks?\b|pitfalls|风险|リスク/i;
const OUT_OF_SCOPE = /out of scope|non-goals|not (?:being )?(?:doing|building|built|in scope)|scope limits/i;
const OPEN_QUESTIONS = /^(?:open|unresolved) questions/i;
const NO_ANSWER = /^(?:none|n\/a|no open questions)\b/i;
const TEAM_SIZE = /team[-_ ]size\W{1,6}(\d+)/i;
const SPRINT_LENGTH = /sprint[-_ ](?:length|weeks)\W{1,6}(\d+(?:\.\d+)?) ?(d)?/i;

/** For what may be read and need not be. Faults of our own still surface. */
export function ignoreBadInput(error: unknown): undefined {
  if (!(error instanceof ElvesError)) throw error;
}

/** Front matter that is not valid YAML is common, and is no reason to refuse the plan. */
export async function frontMatterOf({ source, file }: Document): Promise<Record<string, unknown>> {
  const yaml = frontMatter(source.text)?.yaml.replace(/\r\n?/g, '\n');
  const data = yaml ? await parseData(yaml, file).catch(ignoreBadInput) : undefined;
  return isRecord(data)
    ? Object.fromEntries(Object.entries(data).map(([key, value]) => [key.toLowerCase(), value]))
    : {};
}

/** What stands under the headings or fields of that name. */
function sectionOf(entries: Entry[], name: RegExp): Entry[] {
  const opens = ({ rank, text, label }: Entry): boolean =>
    rank > 1 &&
    rank <= RANK.field &&
    name.test(rank <= RANK.bold ? (parseNumbered(text)?.title ?? text).replace(/^[^\p{L}]+/u, '') : (label ?? ''));
  const inside = inherit(entries, false, (entry, outer) => outer || opens(entry));
  return entries.flatMap((entry, i) => {
    if (!inside[i] || entry.rank <= RANK.bold) return [];
    return opens(entry) ? (entry.value === '' ? [] : { ...entry, text: entry.value }) : entry;
  });
}

function statementsOf(section: Entry[]): string[] {
  const items = section.filter(({ rank, type }) => rank === RANK.item || type === 'row');
  return (items.length > 0 ? items : section.filter(({ type }) => type === 'text')).map(({ text }) => text);
}

function sizingOf(section: Entry[]): Plan['batch_sizing'] {
  const text = section.map((entry) => entry.text).join('\n');
  const team = Number(TEAM_SIZE.exec(text)?.[1]);
  const [, length, inDays] = SPRINT_LENGTH.exec(text) ?? [];
  const weeks = Number(length) / (inDays ? 5 : 1);
  return { ...(team > 0 && { team_size: team }), ...(weeks > 0 && { sprint_weeks: weeks }) };
}

/** "All tests pass: `npm test`" is settled by its check, and need not go to the person too. */
function isOnlyCheck(criterion: string, checks: string[]): boolean {
  const spans = codeSpans(criterion);
  const words = criterion.replace(/`[^`]*`/g, ' ').match(/\p{L}+/gu) ?? [];
  return spans.length > 0 && spans.every((span) => checks.includes(span)) && words.length <= WORDS_OF_A_CHECK;
}

/** `placed` are the entries that became a criterion, a command, a carried item, a risk or the like. */
export function overviewOf(outside: Entry[]): Overview & { placed: Set<Entry> } {
  const section = (name: RegExp): Entry[] => sectionOf(outside, name);
  const mission = MISSION.map(section).find((entries) => entries.length > 0);
  const prose =
    mission?.filter(({ type }) => type !== 'code' && type !== 'row') ??
    outside.filter(({ rank, label }) => rank === RANK.field && !label).slice(0, 1);
  const body = outside.filter(({ rank }) => rank > 1);
  const roles = rolesOf(body);
  const items = itemsOf(body, roles);
  const { sources, ...commands } = checksOf(body, roles);
  const stated = [NON_NEGOTIABLES, RISKS, OUT_OF_SCOPE, OPEN_QUESTIONS]
    .flatMap(section)
    .filter(({ rank }) => rank === RANK.item);
  const kept = items.flatMap(({ kind, entry }) => (kind === 'task' ? [] : entry));
  return {
    placed: new Set([...kept, ...sources.filter(({ type }) => type === 'code'), ...stated]),
    mission: shorten(prose.map(({ text }) => text).join(' '), 1500),
    non_negotiables: statementsOf(section(NON_NEGOTIABLES)),
    batch_sizing: sizingOf(section(/^batch sizing/i)),
    criteria: [...new Set(textsOf(items, 'criterion'))].filter((text) => !isOnlyCheck(text, commands.checks)),
    ...commands,
    carried: carriedIn(items),
    risks: statementsOf(section(RISKS)),
    out_of_scope: statementsOf(section(OUT_OF_SCOPE)),
    open_questions: statementsOf(section(OPEN_QUESTIONS).filter(({ box }) => !box || box.mark === ' ')).filter(
      (text) => !NO_ANSWER.test(text),
    ),
  };
}
