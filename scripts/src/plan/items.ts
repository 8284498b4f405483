// Sorts what a batch lists into its required work, its criteria and what is carried to the person.
import { STATUS_HEADER } from '../system/markdown/status-words';
import { type Entry, isTicked, LETTERED, RANK } from './entries';
import { parseNumbered } from './numbering';
import { kindOf, type Role } from './roles';
import type { ItemKind, PlanBatch } from './types';
import { DEPENDS, ESTIMATE, PARALLEL, UNIT } from './vocabulary';

export interface Item {
  kind: ItemKind;
  text: string;
  entry: Entry;
}

const WORK_FIELD = /^(?:goal|scope|description|action|implement|objective|what|do|deliverables?)$/i;
const ACTION_FIELD = /^(?:description|action|implement|what|do)$/i;
const ABOUT_BATCH = [
  STATUS_HEADER,
  DEPENDS,
  PARALLEL,
  ESTIMATE,
  /^(?:priority|owner|assignee|size|complexity|points|type|labels?|why|rationale|reason|requirements?|implements|covers|blocks|commit(?: message)?|expected|last updated|author|date|version)$/i,
];
const FILLER = /^(?:none|n\/a(?: .*)?|tbd|-)?\.?$/i;

const isAboutBatch = (label: string): boolean => ABOUT_BATCH.some((name) => name.test(label));

const isLettered = ({ type, text }: Entry): boolean => type === 'text' && LETTERED.test(text);

function isSubtaskHeading(entry: Entry): boolean {
  const family = entry.rank <= RANK.bold ? parseNumbered(entry.text)?.family : undefined;
  return family !== undefined && (family === '' || UNIT.test(family));
}

/** A batch's tasks are its boxes and its numbered headings. Only where it has neither are they its bullets. */
export function itemsOf(entries: Entry[], roles: Role[]): Item[] {
  // Where the work is given in fields such as "Action:", the other labelled items are fields too.
  const hasFields = entries.some(({ type, label = '' }) => type === 'item' && ACTION_FIELD.test(label));
  const isBullet = ({ type, label, value, rank, text }: Entry, { holdsDetail }: Role): boolean =>
    label !== undefined && WORK_FIELD.test(label)
      ? rank > RANK.bold && value !== ''
      : type === 'item' &&
        holdsDetail === true &&
        (label === undefined || !(hasFields || isAboutBatch(label))) &&
        text !== '';
  const items: Item[] = [];
  const bullets: Item[] = [];
  for (const [i, entry] of entries.entries()) {
    const role = roles[i] as Role;
    const item = { kind: kindOf(role), text: entry.text, entry };
    const isBox = entry.type === 'item' && entry.box !== undefined;
    const leadsIn = entry.value === '' || /[:：]$/.test(entry.text);
    const isItem = entry.type === 'item' && !role.isDetail && !leadsIn;
    const isField =
      entry.label !== undefined && entry.rank > RANK.bold && !role.isDetail && !leadsIn && !isAboutBatch(entry.label);
    const isSubtask = role.inSubtask && isSubtaskHeading(entry);
    if (!isBox && !isSubtask && FILLER.test(entry.value) && !(entry.value === '' && entry.type === 'item')) continue;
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
    else if (role.part === 'work' && !role.isDetail && (i === 0 ? isItem : isLettered(entry) || isBullet(entry, role)))
      bullets.push(item);
  }
  return items.some(({ kind }) => kind === 'task') ? items : [...items, ...bullets];
}

export const textsOf = (items: Item[], wanted: ItemKind): string[] =>
  items.flatMap(({ kind, text }) => (kind === wanted ? text : []));

export const carriedIn = (items: Item[]): PlanBatch['carried'] =>
  items.flatMap(({ kind, text }) => (kind === 'task' || kind === 'criterion' ? [] : { kind, text }));
