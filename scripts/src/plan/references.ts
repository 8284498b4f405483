// Which batches some words name: "Phases 1-3", "2A, 2B", "1 for the schema and 2 for the form".
import type { Draft } from './batch';
import { keyOf } from './numbering';
import { UNIT } from './vocabulary';

export const MAX_WORDING = 2000;
const TOKEN = /\d+(?:\.\d+)*(?:[A-Za-z]\d?(?![A-Za-z]))?|\p{L}+|\.\.|[–—~-]|;/gu;
const LETTERS = /^(?:[A-Z]|[IVX]+)$/;
const RANGE = /^(?:[–—~-]|\.\.|to|through)$/i;
const JOINER = /^(?:and|with|both|all|of|the|after|y|et|und|和|と)$/i;
const CLAUSE_END = /[,;+&、，]|\.(?: |$)| (?:and|y|et|und) (?=(?:\p{L}+[ -]?)?\d)/u;
/** "Phase 1 or 2" and "2 if it is done" name batches, but not which to wait for. */
const HEDGE = /\b(?:or|if|unless|except|not|optional(?:ly)?|parallel|maybe|possibly)\b/i;

export interface References {
  ids: number[];
  /** Every clause opened with a batch of the plan, and its reason named no other. */
  isWhole: boolean;
  /** A name that the plan lacks. Set only where the words are nothing but references. */
  unknown?: string;
}

export interface Index {
  drafts: Draft[];
  /** Ids by label, and by the number that labels such as 2A and 2B share. */
  ids: Map<string, number[]>;
  families: Set<string>;
}

export function indexOf(drafts: Draft[]): Index {
  const ids = new Map<string, number[]>();
  for (const { id, label, title } of drafts.toReversed()) ids.set(title.toUpperCase(), [id]).set(keyOf(label), [id]);
  const exact = new Set(ids.keys());
  for (const { id, label } of drafts) {
    const major = /^\d+/.exec(keyOf(label))?.[0];
    if (major && !exact.has(major))
      ids
        .set(major, ids.get(major) ?? [])
        .get(major)
        ?.push(id);
  }
  for (const { id, label } of drafts) {
    const [, from, to] = /^(\d+)[-–](\d+)$/.exec(label) ?? [];
    for (let n = Number(from); n <= Number(to); n++) if (!exact.has(String(n))) ids.set(String(n), [id]);
  }
  return { drafts, ids, families: new Set(drafts.map(({ family }) => family)) };
}

/** Whether a word before a number makes it one of our batches: "Phases", "P", or "Task" among bare numbers. */
function namesBatches(word: string, { families }: Index): boolean {
  const forms = [word, word.replace(/s$/, ''), word.replace(/es$/, '')];
  const abbreviates = word.length === 1 && [...families].some((family) => family.startsWith(word));
  const isLoose = [...families].every((family) => family.length < 2);
  return abbreviates || forms.some((form) => families.has(form) || (isLoose && UNIT.test(form)));
}

function readClause(clause: string, index: Index): References & { isPure: boolean } {
  const named = index.ids.get(clause.toUpperCase());
  if (named) return { ids: named, isWhole: true, isPure: true };
  const tokens = clause.match(TOKEN) ?? [];
  const ids: number[] = [];
  let [counts, isPure, isWhole, unknown] = [true, true, true, undefined as string | undefined];
  for (const [i, token] of tokens.entries()) {
    // The hyphen of "SH-002" is no range.
    const isTicket = tokens[i - 1] === '-' && index.families.has(tokens[i - 2]?.toLowerCase() ?? '-');
    const isNamed = namesBatches(tokens[i - 1]?.toLowerCase() ?? '', index);
    const isLetter = LETTERS.test(isNamed ? token.toUpperCase() : token) && (isNamed || index.ids.has(token));
    const whole =
      /^[A-Z]$/.test(token) && /^\d/.test(tokens[i + 1] ?? '')
        ? index.ids.get(keyOf(token + tokens[i + 1]))
        : undefined;
    if (whole) tokens[i + 1] = ';';
    if (/^\d/.test(token) || isLetter || whole) {
      const found = whole ?? index.ids.get(keyOf(token)) ?? index.ids.get(keyOf(token).replace(/(?<=\d)[.A-Z].*/, ''));
      const isRange = !isTicket && RANGE.test(tokens[i - 1] ?? '') && /^[\dA-Z;]/.test(tokens[i - 2] ?? '');
      const isNamedRange = (isNamed || isTicket) && RANGE.test(tokens[i - (isTicket ? 3 : 2)] ?? '');
      const from = isRange || isNamedRange ? ids.at(-1) : undefined;
      isWhole &&= counts ? found !== undefined : found === undefined || ids.includes(found[0] ?? 0);
      if (!counts) continue;
      if (!found) unknown ??= token;
      for (let id = (from ?? Infinity) + 1; id < (found?.[0] ?? 0); id++) ids.push(id);
      for (const id of found ?? []) ids.push(id);
    } else if (namesBatches(token.toLowerCase(), index)) counts = true;
    else if (!RANGE.test(token) && !JOINER.test(token) && token !== ';') [counts, isPure] = [false, false];
  }
  return { ids, isWhole: isWhole && ids.length > 0 && !HEDGE.test(clause), isPure, unknown };
}

export function referencesIn(wording: string, index: Index): References {
  const text = wording.slice(0, MAX_WORDING).replaceAll('`', '').trim();
  const titled = index.ids.get(text.toUpperCase());
  if (titled) return { ids: titled, isWhole: true };
  const clauses = text
    .replace(/(?<=\S ?)[(（][^()（）]*[)）]/g, '')
    .split(CLAUSE_END)
    .map((clause) => clause.trim())
    .filter((clause) => /[\p{L}\d]/u.test(clause))
    .map((clause) => readClause(clause, index));
  return {
    ids: clauses.flatMap(({ ids }) => ids),
    isWhole: clauses.length > 0 && wording.length <= MAX_WORDING && clauses.every(({ isWhole }) => isWhole),
    unknown: clauses.every(({ isPure }) => isPure) ? clauses.find(({ unknown }) => unknown)?.unknown : undefined,
  };
}
