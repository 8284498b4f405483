// Reads one batch out of what is written about it.
import { leadingStatus, type Progress, STATUS_HEADER } from '../system/markdown/status-words';
import { checksOf, metadataOf } from './checks';
import { codeSpans, type Entry, isTicked, RANK } from './entries';
import { parseNumbered, splitStatus } from './numbering';
import { kindOf, type Role, rolesOf } from './roles';
import { traitsOf } from './traits';
import type { PlanBatch } from './types';
import type { Unit } from './unit';
import { DEPENDS, ESTIMATE, FILE_ACTION, PARALLEL, UNIT } from './vocabulary';

/** A batch whose dependencies are still as the plan words them. */
export interface Draft extends Omit<PlanBatch, 'depends_on' | 'depends_stated'> {
  family: string;
  depends?: string;
  parallel?: string;
}

const FILE_NAME =
  /^(?![/~]|\w+:\/\/)((?:[\p{L}\d_@.()[\]-]+\/)+[\p{L}\d_.[\]-]*\.[a-z\d]{1,8}|[\p{L}\d_.-]*\.(?:[cm]?[jt]sx?|py|go|rs|rb|java|kt|cs|cpp|[ch]|php|swift|sh|sql|md|json|ya?ml|toml|css|html|vue))(?::\d[\d,-]*)?$/u;
const DURATION = /(?<![\d.])(\d{1,4}(?:\.\d+)?) ?(m|mins?|minutes?|h|hrs?|hours?|d|days?|小时|時間)(?![a-z])/i;
const WORK_FIELD = /^(?:goal|scope|description|action|implement|objective|what|do|deliverables?)$/i;
const DEPENDS_IN_PROSE = /^(?:depends on|blocked by)(?= [^:]*$)/i;
const FEATURES_LINE = /^(?:implements|covers|features?|requirements?):/i;
const FILLER = /^(?:none|n\/a|tbd|-)?\.?$/i;

export const fileNamed = (text: string): string | undefined =>
  text.length > 300 ? undefined : FILE_NAME.exec(text)?.[1];

/** A day is eight hours. Points and weeks are a team's measures, and give no estimate. */
function minutesOf(text = ''): number | undefined {
  const [, amount, unit = ''] = DURATION.exec(text) ?? [];
  if (!amount) return undefined;
  return Math.round(Number(amount) * (/^m/i.test(unit) ? 1 : /^d/i.test(unit) ? 480 : 60));
}

/** A field of the batch itself: "**Depends on:** 1", one of several on a line, or a heading with its text below. */
function fieldOf(entries: Entry[], roles: Role[], name: RegExp): string | undefined {
  for (const [i, entry] of entries.entries()) {
    if (roles[i]?.inSubtask || roles[i]?.isDetail || entry.type === 'code' || entry.type === 'row') continue;
    for (const field of entry.box ? [] : entry.text.split(/ [|·] /)) {
      const [label = '', ...rest] = field.replace(DEPENDS_IN_PROSE, '$&:').split(/[:：]/);
      if (i === 0 || !name.test(label.trim()) || (rest.length === 0 && entry.rank > RANK.bold)) continue;
      const value = rest.join(':').trim();
      if (value !== '') return value;
      const below = entries.slice(i + 1, i + 30);
      const end = below.findIndex(({ rank }) => rank <= entry.rank);
      const lines = below.slice(0, end < 0 ? undefined : end).filter(({ type }) => type !== 'code');
      if (lines.length > 0) return lines.map(({ text }) => text).join('; ');
    }
  }
  return undefined;
}

function dataField(data: Record<string, unknown>[], name: RegExp): string | undefined {
  const value = data.flatMap(Object.entries).find(([key]) => name.test(key))?.[1];
  return value === undefined || value === null ? undefined : [value].flat().join(', ');
}

function filesOf(entries: Entry[], roles: Role[]): string[] {
  const names = entries.flatMap((entry, i) => {
    const { part, carried, isDetail } = roles[i] as Role;
    const isWork =
      part === 'work' && (entry.rank <= RANK.bold || (entry.type === 'item' && !isDetail && !entry.label) || entry.box);
    if (entry.type === 'code' || carried || !(part === 'files' || isWork || FILE_ACTION.test(entry.label ?? '')))
      return [];
    const words = entry.text.replace(/`[^`]*`/g, '').split(/[\s,;]+/);
    const bare = words
      .map((word) => word.replace(/^\(|[).:]{1,3}$/g, ''))
      .filter((word) => word.includes('/') || (part === 'files' && /^[a-z]/.test(word)));
    return [...codeSpans(entry.text), ...bare].flatMap((name) => fileNamed(name)?.replace(/^\.\//, '') ?? []);
  });
  return [...new Set(names)];
}

function isSubtaskHeading(entry: Entry): boolean {
  const family = entry.rank <= RANK.bold ? parseNumbered(entry.text)?.family : undefined;
  return family !== undefined && (family === '' || UNIT.test(family));
}

/** The required work, the criteria and what is carried, with a box or without. */
export function itemsOf(entries: Entry[], roles: Role[]): Pick<PlanBatch, 'tasks' | 'criteria' | 'carried'> {
  const [boxed, headed, listed, criteria]: [string[], string[], string[], string[]] = [[], [], [], []];
  const carried: PlanBatch['carried'] = [];
  for (const [i, entry] of entries.entries()) {
    const role = roles[i] as Role;
    const kind = kindOf(role);
    const isBox = entry.type === 'item' && entry.box !== undefined;
    const leadsIn = entry.value === '' || /[:：]$/.test(entry.text);
    const isItem = entry.type === 'item' && !role.isDetail && !leadsIn;
    const isField = entry.label !== undefined && entry.rank > RANK.bold && !role.isDetail && !leadsIn;
    if (!isBox && FILLER.test(entry.value)) continue;
    if (kind === 'criterion') {
      const states =
        role.part === 'criteria'
          ? isItem || (entry.type === 'text' && !leadsIn && entry.rank > RANK.bold)
          : isItem && !entry.label;
      if (isBox || states) criteria.push(entry.type === 'text' ? entry.value : entry.text);
    } else if (kind !== 'task') {
      if (isBox ? !isTicked(entry) : role.part !== 'reference' && (isItem || isField))
        carried.push({ kind, text: entry.text });
    } else if (isBox) boxed.push(entry.text);
    else if (i > 0 && isSubtaskHeading(entry)) headed.push(entry.text);
    else if (role.part === 'work' && (isField ? WORK_FIELD.test(entry.label ?? '') : isItem)) listed.push(entry.text);
  }
  const tasks = [boxed, headed, listed].find((list) => list.length > 0) ?? [];
  return { tasks, criteria: [...new Set(criteria)], carried };
}

/** The boxes that completing the batch ticks. */
export function requiredBoxes({ entries, trackers = [] }: Unit): Entry[] {
  const roles = rolesOf(entries, entries[0]);
  return [...entries.filter((entry, i) => entry.box && !roles[i]?.carried), ...trackers];
}

function progressOf(unit: Unit, stated: Progress | undefined): Progress {
  const required = requiredBoxes({ ...unit, trackers: [] });
  // A unit that is itself manual, deferred or optional has nothing for the night to do.
  const isCarried = required.length === 0 && rolesOf(unit.entries.slice(0, 1), unit.entries[0])[0]?.carried;
  const lists = [required, unit.trackers ?? [], unit.entries.filter(({ box }) => box)];
  const boxes = lists.find((list) => list.length > 0) ?? [];
  const said = [unit.row?.progress, stated];
  if (said.includes('set_aside')) return 'set_aside';
  if (said.includes('complete')) return 'complete';
  // Ticking would have changed the cell too, so a cell that says otherwise is the person's word.
  if (boxes.length > 0 && boxes.every(isTicked) && unit.row?.progress !== 'in_progress') return 'complete';
  if (isCarried) return 'set_aside';
  const begun = said.includes('in_progress') || boxes.some((entry) => isTicked(entry) || entry.box?.mark === '-');
  return begun ? 'in_progress' : 'pending';
}

/** `front` is the front matter of the batch's own file. */
export function draftOf(unit: Unit, id: number, front: Record<string, unknown>): Draft {
  const { entries, row } = unit;
  const roles = rolesOf(entries, entries[0]);
  const data: Record<string, unknown>[] = [front, ...entries.map(metadataOf).filter((one) => one !== undefined)];
  const tracked = data.filter(
    (one) => one === front || ['verification', 'blockedBy', 'depends_on', 'dependsOn'].some((key) => key in one),
  );
  const field = (name: RegExp): string | undefined => fieldOf(entries, roles, name) ?? dataField(tracked, name);
  const heading = splitStatus(unit.title.replaceAll('`', ''));
  const said =
    field(STATUS_HEADER) ??
    (entries[0]?.rank !== RANK.item && /^[✅✔]/u.test(entries[0]?.text ?? '') ? 'done' : undefined);
  const progress = progressOf(unit, heading.progress ?? (said ? leadingStatus(said)?.progress : undefined));
  const items = itemsOf(entries, roles);
  const listedFiles = (dataField(tracked, /^files$/i) ?? '').split(', ').flatMap((name) => fileNamed(name) ?? []);
  const named = `${unit.family.charAt(0).toUpperCase()}${unit.family.slice(1)} ${unit.label}`.trim();
  const title = heading.title || row?.title || named;
  const own = entries.filter(({ file, line }) => file === entries[0]?.file && line >= entries[0].line);
  const [first, last] = [own[0] ?? row?.entry, own.at(-1) ?? row?.entry] as [Entry, Entry];
  const inline = /[([]\s?(?:depends on|blocked by|after):? ([^()[\]]{1,200})[)\]]/i.exec(unit.title)?.[1];
  const draft: Draft = {
    id,
    family: unit.family,
    label: unit.label,
    heading: unit.family.length > 1 ? named : undefined,
    title,
    status: progress === 'set_aside' ? 'complete' : progress,
    ...(progress === 'set_aside' && { set_aside: true }),
    checklist: entries.flatMap((entry, i) =>
      entry.box && entry.type === 'item'
        ? { text: entry.text, done: isTicked(entry), kind: kindOf(roles[i] as Role) }
        : [],
    ),
    ...items,
    tasks: items.tasks.length > 0 || roles[0]?.carried ? items.tasks : [row?.description || title],
    carried:
      progress === 'set_aside' && items.carried.length === 0
        ? [{ kind: roles[0]?.carried ?? 'deferred', text: title }]
        : items.carried,
    ...checksOf(entries, roles, title),
    files: [...new Set([...filesOf(entries, roles), ...listedFiles])],
    estimate_minutes:
      minutesOf(row?.estimate) ?? minutesOf(field(ESTIMATE)) ?? minutesOf(/\([^()]*\)$/.exec(title)?.[0]),
    source: { file: first.file, line: first.line, end_line: last.endLine },
    depends: row?.depends ?? field(DEPENDS) ?? inline,
    parallel: row?.parallel ?? field(PARALLEL),
    feature_lines: entries
      .filter(({ type, text }) => type !== 'code' && FEATURES_LINE.test(text))
      .map(({ text }) => text),
  };
  return { ...draft, ...traitsOf(entries, draft) };
}
