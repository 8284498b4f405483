// What each entry of a batch is for, going by its own marks and the headings and fields above it.
import { type Entry, inherit, RANK } from './entries';
import { parseNumbered } from './numbering';
import type { ItemKind } from './types';
import {
  BEFOREHAND,
  CRITERIA,
  DEFERRED,
  FILES,
  MANUAL,
  NICE_TO_HAVE,
  REFERENCE,
  SCOPE_LIMIT,
  UNIT,
  VERIFICATION,
} from './vocabulary';

export type Carried = Exclude<ItemKind, 'task' | 'criterion'>;

export interface Role {
  part: 'work' | 'criteria' | 'verification' | 'files' | 'reference';
  carried?: Carried;
  /** Inside a numbered task of the batch, whose fields speak of that task alone. */
  inSubtask: boolean;
  /** Below an item that already stands for it. */
  isDetail: boolean;
}

const ASIDE = /[([（]([^()[\]（）]{1,200})[)\]）]|(?:^| [-–—]{1,2} )([^-–—:,()]{1,40})(?=[:,(]|$)|, (deferred\b)/giu;
const TRAILING_MANUAL = /^(?:verify|test|check|confirm|inspect|review)\b.{0,200}\bmanually\b/i;

function kindOfWords(words: string): Carried | undefined {
  if (MANUAL.test(words)) return 'manual';
  if (DEFERRED.test(words) || SCOPE_LIMIT.test(words)) return 'deferred';
  return NICE_TO_HAVE.test(words) ? 'nice-to-have' : undefined;
}

const nameOf = (text: string): string =>
  (parseNumbered(text)?.title || text).slice(0, 300).replace(/^[^\p{L}([]+|[:：.\s]{1,9}$/gu, '');

/** A mark at the start of the text or set apart in it: "Manual: …", "… (nice to have)", "… - deferred, because …". */
function carriedKind(text: string): Carried | undefined {
  const words = text.replace(/`[^`]*`/g, 'code');
  const name = nameOf(words).replace(/^(?:\[\w{1,5}\] )+/, '');
  if (MANUAL.test(name) || TRAILING_MANUAL.test(name)) return 'manual';
  for (const match of [...name.matchAll(ASIDE), ...words.matchAll(ASIDE)]) {
    const aside = (match[1] ?? match[2] ?? match[3] ?? '').split(/[,:;，]| [-–—] /)[0]?.trim() ?? '';
    const isInside =
      match[1] !== undefined &&
      match.index > 0 &&
      /^ ?[\p{L},]/u.test(match.input.slice(match.index + match[0].length));
    // "Add deferred loading" and "a name (optional) and an age" describe the product.
    const describes =
      isInside || (match[2] !== undefined && /^(?:deferred|skipped) (?!to|until|because|for)/i.test(aside));
    const kind = describes ? undefined : kindOfWords(aside);
    if (kind) return kind;
  }
  return undefined;
}

function partOf(name: string): Role['part'] | undefined {
  if (name.length > 60) return undefined;
  if (BEFOREHAND.test(name) || SCOPE_LIMIT.test(name)) return 'reference';
  if (CRITERIA.test(name)) return 'criteria';
  if (VERIFICATION.test(name)) return 'verification';
  if (REFERENCE.test(name)) return 'reference';
  if (FILES.test(name)) return 'files';
  return /\b(?:tasks|todo|steps|implementation|deliverables)\b/i.test(name) ? 'work' : undefined;
}

function roleOf(entry: Entry, outer: Role & { holdsDetail?: boolean }, head?: Entry): Role & { holdsDetail?: boolean } {
  if (entry.type === 'code' || entry.type === 'row') return outer;
  const isHeading = entry.rank <= RANK.bold;
  const numbered = isHeading ? parseNumbered(entry.text) : undefined;
  const isSubtask = entry !== head && numbered !== undefined && (numbered.family === '' || UNIT.test(numbered.family));
  const leadsIn = entry.label === undefined && /[:：]$/.test(entry.text);
  const name = isHeading || leadsIn ? nameOf(entry.text) : (entry.label ?? '');
  const isTask = entry.box !== undefined || entry === head;
  const own = isTask || (isSubtask && !/^(?:verif|validat|run )/i.test(name)) ? undefined : partOf(name);
  const isMarked = isHeading || entry.type === 'item';
  const marked = entry.box?.starred ? 'nice-to-have' : isMarked ? carriedKind(entry.text) : undefined;
  const field = entry.box || isSubtask || entry === head ? undefined : kindOfWords(name);
  const isAutomated = /^automat/i.test(name) && entry.rank <= RANK.field;
  return {
    part: own ?? outer.part,
    carried: marked ?? field ?? (isAutomated ? undefined : outer.carried),
    inSubtask: outer.inSubtask || isSubtask,
    isDetail: outer.isDetail || outer.holdsDetail === true,
    holdsDetail: entry.type === 'item' && entry !== head && own === undefined && field === undefined,
  };
}

export const rolesOf = (entries: Entry[], head?: Entry): Role[] =>
  inherit<Role>(entries, { part: 'work', inSubtask: false, isDetail: false }, (entry, outer) =>
    roleOf(entry, outer, head),
  );

export const kindOf = ({ part, carried }: Role): ItemKind =>
  carried ?? (part === 'criteria' || part === 'verification' ? 'criterion' : 'task');
