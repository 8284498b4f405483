// Reads one batch out of what is written about it.
import { leadingStatus, STATUS_HEADER } from '../system/markdown/status-words';
import { checksOf } from './checks';
import { codeSpans, type Entry, isTicked, RANK } from './entries';
import { metadataOf } from './find-commands';
import { carriedIn, itemsOf, textsOf } from './items';
import { splitStatus } from './numbering';
import { progressOf, requiredBoxes } from './progress';
import { kindOf, type Role, rolesIn } from './roles';
import { trackedTasks } from './trackers';
import { traitsOf } from './traits';
import type { PlanBatch } from './types';
import type { Unit } from './unit';
import { DEPENDS, ESTIMATE, FILE_ACTION, PARALLEL, UNIT } from './vocabulary';
import { isDoneByRun } from './whose-work';

/** A batch whose dependencies are still as the plan words them. */
export interface Draft extends Omit<PlanBatch, 'depends_on' | 'depends_stated'> {
  family: string;
  depends?: string;
  parallel?: string;
}

const FILE_NAME =
  /^(?![/~]|\w+:\/\/)((?:[\p{L}\d_@.()[\]-]+\/)+[\p{L}\d_.[\]-]*\.[a-z\d]{1,8}|[\p{L}\d_.-]*\.(?:[cm]?[jt]sx?|py|go|rs|rb|java|kt|cs|cpp|[ch]|php|swift|sh|sql|md|json|ya?ml|toml|css|html|vue))(?::\d[\d,-]*)?$/u;
const DURATION = /(?<![\d.])(\d{1,4}(?:\.\d+)?) ?(m|mins?|minutes?|h|hrs?|hours?|d|days?|小时|時間)(?![a-z])/i;
const DEPENDS_IN_PROSE = /^(?:depends on|blocked by)(?= [^:]*$)/i;
const FEATURES_LINE = /^(?:implements|covers|features?|requirements?):/i;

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

const ICON = /\p{Extended_Pictographic}/u;

/** Where headings are decorated, as in "Set-up 🔧" and "Testing ✅", a ✅ over boxes that are all open is one more icon. */
export const areDecorated = (units: Unit[]): boolean =>
  units.filter(({ title }) => ICON.test(title) && !splitStatus(title).progress).length * 2 >= units.length;

/** `front` is the front matter of the batch's own file. */
export function draftOf(unit: Unit, id: number, front: Record<string, unknown>, decorated: boolean): Draft {
  const { entries, row } = unit;
  const roles = rolesIn(unit);
  const data: Record<string, unknown>[] = [front, ...entries.map(metadataOf).filter((one) => one !== undefined)];
  const tracked = data.filter(
    (one) => one === front || ['verification', 'blockedBy', 'depends_on', 'dependsOn'].some((key) => key in one),
  );
  const field = (name: RegExp): string | undefined => fieldOf(entries, roles, name) ?? dataField(tracked, name);
  const heading = splitStatus(unit.title.replaceAll('`', ''));
  const said =
    field(STATUS_HEADER) ??
    (entries[0]?.rank !== RANK.item && /^[✅✔]/u.test(entries[0]?.text ?? '') ? 'done' : undefined);
  const items = itemsOf(entries, roles);
  const boxes = requiredBoxes(unit);
  const isOrnament = decorated && /[✅✔]\ufe0f?$/u.test(unit.title) && boxes.length > 0 && !boxes.some(isTicked);
  const progress = progressOf(
    unit,
    items,
    (isOrnament ? undefined : heading.progress) ?? (said ? leadingStatus(said)?.progress : undefined),
  );
  const [tasks, carried] = [[...textsOf(items, 'task'), ...trackedTasks(unit)], carriedIn(items)];
  const listedFiles = (dataField(tracked, /^files$/i) ?? '').split(', ').flatMap((name) => fileNamed(name) ?? []);
  const named = `${unit.family.charAt(0).toUpperCase()}${unit.family.slice(1)} ${unit.label}`.trim();
  const title = heading.title || row?.title || named;
  const own = entries.filter(({ file, line }) => file === entries[0]?.file && line >= entries[0].line);
  const [first, last] = [own[0] ?? row?.entry, own.at(-1) ?? row?.entry] as [Entry, Entry];
  const inline = /[([]\s?(?:depends on|blocked by|after):? ([^()[\]]{1,200})[)\]]/i.exec(unit.title)?.[1];
  const { checks, not_run } = checksOf(entries, roles, title);
  const draft: Draft = {
    id,
    family: unit.family,
    label: unit.label,
    heading: unit.name ?? (UNIT.test(unit.family) ? named : undefined),
    title,
    status: progress === 'set_aside' ? 'complete' : progress,
    ...(progress === 'set_aside' && { set_aside: true }),
    checklist: entries.flatMap((entry, i) =>
      entry.box && entry.type === 'item'
        ? { text: entry.text, done: isTicked(entry), kind: kindOf(roles[i] as Role) }
        : [],
    ),
    tasks: (tasks.length > 0 || roles[0]?.carried ? tasks : [row?.description || title]).filter(
      (task) => !isDoneByRun(task),
    ),
    criteria: [...new Set(textsOf(items, 'criterion'))],
    carried:
      progress === 'set_aside' && carried.length === 0
        ? [{ kind: roles[0]?.carried ?? 'deferred', text: title }]
        : carried,
    checks,
    not_run,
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
  return { ...draft, ...traitsOf(entries, roles, draft) };
}
