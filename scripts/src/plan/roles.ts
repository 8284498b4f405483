// What each entry of a batch is for, going by its own marks and the headings and fields above it.
import { type Entry, inherit, RANK } from './entries';
import { bareName, groupKindOf } from './groups';
import { parseNumbered } from './numbering';
import type { CarriedKind, ItemKind } from './types';
import type { Unit } from './unit';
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
import { isMeasuredInUse, needsPerson } from './whose-work';

export interface Role {
  part: 'work' | 'criteria' | 'verification' | 'files' | 'reference';
  carried?: CarriedKind;
  /** Inside a numbered task of the batch, whose fields speak of that task alone. */
  inSubtask: boolean;
  /** Below an item that already stands for it. */
  isDetail: boolean;
  /** A list item that is neither a field nor the name of a list, so that what is below it is its detail. */
  holdsDetail?: boolean;
}

const ASIDE = /[([（]([^()[\]（）]{1,200})[)\]）]|(?:^| [-–—]{1,2} )([^-–—:,()]{1,40})(?=[:,(]|$)|, (deferred\b)/giu;

const FIELD_NAME =
  /^(?:files?(?= to| chang| affect| touch| modif)|verif|validat|acceptance|success|done|definition|exit|independent|out of|not |before)|(?:criteria|files?|notes?|commands?|tasks|steps|check|gate)$/i;
const PRODUCT_VALIDATION =
  /\b(?:data|input|schema|form|config\w*|request|field|e-?mail|token|signature|parameter|argument) (?:validation|verification)\b/i;
/** "Also add validation tests for:" asks for work, whatever words follow. */
const ASKS_FOR_WORK =
  /^(?:(?:also|then|now|next|finally),? )?(?:add|write|implement|create|extend|build|define|wire)\s+\S+\s+\S/i;
const POINTS_ON = /\b(?:following|below|these|all of)\b/i;

function kindOfWords(words: string): CarriedKind | undefined {
  if (MANUAL.test(words)) return 'manual';
  if (DEFERRED.test(words) || SCOPE_LIMIT.test(words)) return 'deferred';
  return NICE_TO_HAVE.test(words) ? 'nice-to-have' : undefined;
}

/** A mark at the start of the text or set apart in it: "Manual: …", "… (nice to have)", "… - deferred, because …". */
function carriedKind(text: string): CarriedKind | undefined {
  const words = text.replace(/`[^`]*`/g, 'code');
  const name = bareName(words).replace(/^(?:\[\w{1,5}\] )+/, '');
  if (MANUAL.test(name) || needsPerson(text)) return 'manual';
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

/** "Verify: …" in a list is a field; "Context builder: merges the notes" is a task that has one of our words in its name. */
const isFieldName = (name: string): boolean => !name.includes(' ') || FIELD_NAME.test(name);

function partOf(name: string): Role['part'] | undefined {
  if (name.length > 60 || PRODUCT_VALIDATION.test(name)) return undefined;
  if (BEFOREHAND.test(name) || SCOPE_LIMIT.test(name)) return 'reference';
  if (CRITERIA.test(name)) return 'criteria';
  if (VERIFICATION.test(name) && !ASKS_FOR_WORK.test(name)) return 'verification';
  if (REFERENCE.test(name)) return 'reference';
  if (FILES.test(name)) return 'files';
  return /\b(?:tasks|todo|steps|implementation|deliverables)\b/i.test(name) ? 'work' : undefined;
}

interface Holder extends Role {
  /** Set below a field that says all that it has to on its own line: the role that a box after it goes back to. */
  beyond?: Holder;
  /** The same for a field that leads into a list: a numbered step after that list is not part of it. */
  beyondList?: Holder;
}

/** "Deferred loading" names a feature; "Deferred tasks" and "Deferred: …" name work for later. */
function kindOfField(name: string): CarriedKind | undefined {
  return groupKindOf(name) ?? (/^(?:deferred|skipped) /i.test(name) ? undefined : kindOfWords(name));
}

function roleOf(entry: Entry, holder: Holder, head?: Entry, following?: Entry): Holder {
  if (entry.type === 'code' || entry.type === 'row') return holder;
  const isStep = entry.box && holder.beyondList && parseNumbered(entry.text)?.family;
  const outer = (isStep && holder.beyondList) || (entry.box && holder.beyond) || holder;
  const isHeading = entry.rank <= RANK.bold;
  const numbered = isHeading ? parseNumbered(entry.text) : undefined;
  // Outside the batches there is no head, and a bare number is only a section's.
  const isSubtask =
    entry !== head &&
    numbered !== undefined &&
    (numbered.family === '' ? head !== undefined : UNIT.test(numbered.family));
  const leadsIn = /[:：]$/.test(entry.text);
  const name = isHeading || (leadsIn && entry.label === undefined) ? bareName(entry.text) : (entry.label ?? '');
  const isTask =
    entry.box !== undefined ||
    entry === head ||
    (entry.type === 'item' && entry.value !== '' && !leadsIn && !isFieldName(name));
  const own = isTask || (isSubtask && !/^(?:verif|validat|run |checkpoint)/i.test(name)) ? undefined : partOf(name);
  const part = own ?? outer.part;
  const isMarked = isHeading || entry.type === 'item';
  const marked = entry.box?.starred ? 'nice-to-have' : isMarked ? carriedKind(entry.text) : undefined;
  const grouped = isHeading ? groupKindOf(name) : undefined;
  const field = entry.box || isSubtask || entry === head ? undefined : kindOfField(name);
  const isOutcome = !isHeading && (part === 'criteria' || part === 'verification') && isMeasuredInUse(entry.text);
  const namesList = !entry.box && leadsIn && /^\p{L}+$/u.test(name);
  const isAutomated = /^automat/i.test(name) && entry.rank <= RANK.field;
  const standsAlone = entry.rank === RANK.field && entry.value !== '' && !leadsIn && !POINTS_ON.test(entry.value);
  return {
    part,
    carried:
      marked ?? grouped ?? field ?? (isAutomated ? undefined : outer.carried) ?? (isOutcome ? 'manual' : undefined),
    inSubtask: outer.inSubtask || isSubtask,
    isDetail: outer.isDetail || outer.holdsDetail === true,
    holdsDetail: entry.type === 'item' && entry !== head && !namesList && own === undefined && field === undefined,
    beyond: standsAlone ? outer : undefined,
    beyondList: entry.rank === RANK.field && !following?.box ? outer : undefined,
  };
}

export const rolesOf = (entries: Entry[], head?: Entry, carried?: CarriedKind): Role[] =>
  inherit<Holder>(entries, { part: 'work', carried, inSubtask: false, isDetail: false }, (entry, outer, i) =>
    roleOf(entry, outer, head, entries[i + 1]),
  );

/** Reading a batch asks for its roles several times, and working them out is most of the cost. */
const known = new WeakMap<Entry[], Role[]>();

export function rolesIn({ entries, group }: Unit): Role[] {
  const roles = known.get(entries) ?? rolesOf(entries, entries[0], group?.carried);
  known.set(entries, roles);
  return roles;
}

export const kindOf = ({ part, carried }: Role): ItemKind =>
  carried ?? (part === 'criteria' || part === 'verification' ? 'criterion' : 'task');
