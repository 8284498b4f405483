// From the plan's words about order to batch ids, and from those to waves.
import { badInput } from '../system/errors';
import { listSome } from '../system/strings';
import type { Draft } from './batch';
import type { Entry } from './entries';
import { keyOf } from './numbering';
import type { PlanBatch } from './types';
import { UNIT } from './vocabulary';

const MAX_EDGES = 200_000;
const MAX_WORDING = 2000;
const NOTHING = /^(?:[-–—[\] ]*$|none\b|n\/a\b|nothing\b|no(?:$| dep)|无|なし|없음|ninguna|aucune|keine)/i;
const EVERYTHING = /^all(?: (?:previous|prior|earlier|other|preceding|above|of the above))?(?: \p{L}+)?\.?$/iu;
const TOKEN = /\d+(?:\.\d+)*(?:[A-Za-z]\d?(?![A-Za-z]))?|\p{L}+|\.\.|[–—~-]|;/gu;
const LETTERS = /^(?:[A-Z]|[IVX]+)$/;
const RANGE = /^(?:[–—~-]|\.\.|to|through)$/i;
const JOINER = /^(?:and|with|both|after|complete[d]?|done|y|et|und|和|と)$/i;
const STATEMENT = /^(.{1,80}?)(?::.{0,40}?)? ?\b(?:depends? on|blocked by|requires)\b:? (.*)$/i;

interface Index {
  drafts: Draft[];
  /** Ids by label, and by the number that labels such as 2A and 2B share. */
  ids: Map<string, number[]>;
  families: Set<string>;
}

function indexOf(drafts: Draft[]): Index {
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

/** The batches that some words name. `unknown` is set only where the words are nothing but references. */
function referencesIn(wording: string, index: Index): { ids: number[]; unknown?: string } {
  const text = wording.slice(0, MAX_WORDING).replaceAll('`', '');
  const parts = text.split(/[,;]/).map((part) => index.ids.get(part.trim().toUpperCase()));
  if (parts.every(Boolean)) return { ids: parts.flatMap((ids) => ids ?? []) };
  const tokens = text.replace(/(?<=[\dA-Z] ?)\([^()]*\)/g, '').match(TOKEN) ?? [];
  const ids: number[] = [];
  let [counts, isPure, unknown] = [true, true, undefined as string | undefined];
  for (const [i, token] of tokens.entries()) {
    const isNamed = namesBatches(tokens[i - 1]?.toLowerCase() ?? '', index);
    const isLetter = LETTERS.test(isNamed ? token.toUpperCase() : token) && (isNamed || index.ids.has(token));
    if (/^\d/.test(token) || isLetter) {
      const found = index.ids.get(keyOf(token)) ?? index.ids.get(keyOf(token).replace(/(?<=\d)[.A-Z].*/, ''));
      const from = RANGE.test(tokens[i - 1] ?? '') && /^[\dA-Z]/.test(tokens[i - 2] ?? '') ? ids.at(-1) : undefined;
      if (!counts) continue;
      if (!found) unknown ??= token;
      for (let id = (from ?? Infinity) + 1; id < (found?.[0] ?? 0); id++) ids.push(id);
      for (const id of found ?? []) ids.push(id);
    } else if (namesBatches(token.toLowerCase(), index)) counts = true;
    else if (!RANGE.test(token) && !JOINER.test(token) && token !== ';') [counts, isPure] = [false, false];
  }
  return { ids, unknown: isPure ? unknown : undefined };
}

/** Lines outside the batches such as "Tasks 6 & 7: blocked by Task 5". */
function statedElsewhere(outside: Entry[], index: Index): Map<number, number[]> {
  const stated = new Map<number, number[]>();
  for (const { text, type } of outside) {
    const [, subject = '', object = ''] = (type !== 'code' && STATEMENT.exec(text.slice(0, MAX_WORDING))) || [];
    if (!/\p{L}s? ?\d/u.test(subject) || /\b(?:not|no)\b/i.test(subject)) continue;
    const needs = referencesIn(object.split(/[.;] | [-–—] \D|, (?:but|can)/)[0] ?? '', index).ids;
    for (const id of referencesIn(subject, index).ids.slice(0, 50)) {
      // Loose prose is believed only where it agrees with the plan's order.
      if (needs.length > 0 && needs.every((need) => need < id) && !stated.has(id)) stated.set(id, needs);
    }
  }
  return stated;
}

function statedBy(draft: Draft, index: Index): number[] | undefined {
  const { depends, id, label, source } = draft;
  if (depends === undefined) return undefined;
  if (NOTHING.test(depends)) return [];
  if (EVERYTHING.test(depends)) return Array.from({ length: id - 1 }, (_, i) => i + 1);
  const { ids, unknown } = referencesIn(depends, index);
  if (unknown) {
    throw badInput(
      `${source.file}, line ${source.line}: batch ${label} depends on "${unknown}", which is not in the plan.`,
      `Name one of: ${listSome(
        index.drafts.map((other) => other.label),
        20,
      )}.`,
    );
  }
  // A batch may mention its own parts; only a bare reference to itself is a cycle.
  const others = /^(?:\p{L}+ )?\w+$/u.test(depends) ? ids : ids.filter((other) => other !== id);
  return others.length > 0 ? others : undefined;
}

export function resolveDependencies(drafts: Draft[], outside: Entry[]): PlanBatch[] {
  const index = indexOf(drafts);
  const elsewhere = statedElsewhere(outside, index);
  const batches: PlanBatch[] = [];
  // The batches that the next one follows if it says nothing, and those that an earlier batch waits for.
  let previous: number[] = [];
  const awaited = new Set<number>();
  let edges = 0;
  let besideBefore: number[] = [];
  for (const draft of drafts) {
    const { family: _family, depends: _depends, parallel, ...batch } = draft;
    const stated = statedBy(draft, index) ?? elsewhere.get(batch.id);
    const beside = referencesIn(parallel ?? '', index).ids;
    const partner = beside.includes(batch.id - 1) || besideBefore.includes(batch.id) ? batches.at(-1) : undefined;
    const implied = awaited.has(batch.id) ? [] : (partner?.depends_on ?? previous);
    const needs = [...new Set(stated ?? implied)].sort((a, b) => a - b);
    edges += needs.length + previous.length;
    if (edges > MAX_EDGES) throw badInput(`The plan has more than ${MAX_EDGES} dependencies.`, 'Split the plan.');
    for (const need of needs) awaited.add(need);
    previous = partner ? [...previous, batch.id] : [batch.id];
    besideBefore = beside;
    batches.push({ ...batch, depends_on: needs, depends_stated: stated !== undefined || partner !== undefined });
  }
  return batches;
}
