// How far a batch has come, by its boxes, its marks and what the plan says of it.
import type { Progress } from '../system/markdown/status-words';
import { type Entry, isTicked } from './entries';
import type { Item } from './items';
import { rolesIn } from './roles';
import type { Unit } from './unit';

const DONE_MARK = /^(?:[\d.]+ )?[✅✔✓☑]|[✅✔✓☑]\ufe0f?(?: \(?(?:done|completed?)\)?)?$/iu;
const BUSY_MARK = /^(?:[\d.]+ )?[🔄🚧]|[🔄🚧](?: \(?in progress\)?)?$/iu;

export const hasDoneMark = (task: string): boolean => DONE_MARK.test(task);

/** The boxes that completing the batch ticks. */
export function requiredBoxes(unit: Unit): Entry[] {
  const roles = rolesIn(unit);
  return [...unit.entries.filter((entry, i) => entry.box && !roles[i]?.carried), ...(unit.trackers ?? [])];
}

export function progressOf(unit: Unit, items: Item[], stated: Progress | undefined): Progress {
  const required = requiredBoxes({ ...unit, trackers: [] });
  // A unit that is itself manual, deferred or optional has nothing for the night to do.
  const isCarried = required.length === 0 && rolesIn(unit)[0]?.carried;
  const lists = [required, unit.trackers ?? [], unit.entries.filter(({ box }) => box)];
  const boxes = lists.find((list) => list.length > 0) ?? [];
  // Only a task's mark counts: lists of criteria use ✅ as a bullet.
  const unboxed = items.flatMap(({ kind, entry }) => (kind === 'task' && !entry.box ? entry.text : []));
  const said = [unit.row?.progress, stated ?? unit.group?.progress];
  if (said.includes('set_aside')) return 'set_aside';
  if (said.includes('complete')) return 'complete';
  const isMarkedDone = unboxed.length > 0 && unboxed.every(hasDoneMark) && !said.includes('pending');
  // Ticking would have changed the cell too, so a cell that says otherwise is the person's word.
  const isDone = boxes.length > 0 ? boxes.every(isTicked) : isMarkedDone;
  if (isDone && unit.row?.progress !== 'in_progress') return 'complete';
  // So has one that is a list of such items and nothing else. With a single item, the title may still be the work.
  const isAllCarried = items.length > 1 && rolesIn(unit).every(({ carried }, i) => carried || i === 0);
  if (isCarried || isAllCarried) return 'set_aside';
  const begun =
    said.includes('in_progress') ||
    boxes.some((entry) => isTicked(entry) || entry.box?.mark === '-' || BUSY_MARK.test(entry.text)) ||
    unboxed.some((text) => DONE_MARK.test(text) || BUSY_MARK.test(text));
  return begun ? 'in_progress' : 'pending';
}
