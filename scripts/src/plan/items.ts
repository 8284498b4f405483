// Sorts what a batch lists into its required work, its criteria and what is carried to the person.
import { type Entry, isTicked, RANK } from './entries';
import { parseNumbered } from './numbering';
import { kindOf, type Role } from './roles';
import type { ItemKind, PlanBatch } from './types';
import { UNIT } from './vocabulary';

export interface Item {
  kind: ItemKind;
  text: string;
  entry: Entry;
}

const WORK_FIELD = /^(?:goal|scope|description|action|implement|objective|what|do|deliverables?)$/i;
const FILLER = /^(?:none|n\/a(?: .*)?|tbd|-)?\.?$/i;

function isSubtaskHeading(entry: Entry): boolean {
  const family = entry.rank <= RANK.bold ? parseNumbered(entry.text)?.family : undefined;
  return family !== undefined && (family === '' || UNIT.test(family));
}

/** A batch's tasks are its boxes and its numbered headings. Only where it has neither are they its bullets. */
export function itemsOf(entries: Entry[], roles: Role[]): Item[] {
  const items: Item[] = [];
  const bullets: Item[] = [];
  for (const [i, entry] of entries.entries()) {
    const role = roles[i] as Role;
    const item = { kind: kindOf(role), text: entry.text, entry };
    const isBox = entry.type === 'item' && entry.box !== undefined;
    const leadsIn = entry.value === '' || /[:：]$/.test(entry.text);
    const isItem = entry.type === 'item' && !role.isDetail && !leadsIn;
    const isField = entry.label !== undefined && entry.rank > RANK.bold && !role.isDetail && !leadsIn;
    const isSubtask = role.inSubtask && isSubtaskHeading(entry);
    if (!isBox && !isSubtask && FILLER.test(entry.value)) continue;
    if (item.kind === 'criterion') {
      const isProse = entry.type === 'text' && !leadsIn && entry.rank > RANK.bold;
      const states = role.part === 'criteria' ? isItem || isProse : isItem && !entry.label;
      if (isBox || states) items.push({ ...item, text: isProse ? entry.value : entry.text });
      else if (isSubtask) items.push({ ...item, kind: 'task' });
    } else if (item.kind !== 'task') {
      const isStated =
        isItem || isField || isSubtask || (entry.type === 'text' && role.part === 'criteria' && !leadsIn);
      if (isBox ? !isTicked(entry) : role.part !== 'reference' && isStated) items.push(item);
    } else if (isBox || isSubtask) items.push(item);
    else if (role.part === 'work' && (isField ? WORK_FIELD.test(entry.label ?? '') : isItem)) bullets.push(item);
  }
  return items.some(({ kind }) => kind === 'task') ? items : [...items, ...bullets];
}

export const textsOf = (items: Item[], wanted: ItemKind): string[] =>
  items.flatMap(({ kind, text }) => (kind === wanted ? text : []));

export const carriedIn = (items: Item[]): PlanBatch['carried'] =>
  items.flatMap(({ kind, text }) => (kind === 'task' || kind === 'criterion' ? [] : { kind, text }));
