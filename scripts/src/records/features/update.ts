// Brings a tracker's derived parts into step with its features, from text to text, in the tracker's own words.
import { nowIso, today } from '../../system/clock';
import { applyEdits, type Edit } from '../edits';
import { appendMembers, childOf, endOf, entriesOf, indentAt, itemsOf, removeItems, setValue, stringOf } from '../json';
import { codeKey, type Entry, isLeaf, readTracker, type Tracker } from './read';
import { statisticsEdits } from './statistics';
import { meaningOf, rollUp, type Status } from './status';

export interface Change {
  code: string;
  from: string;
  to: string;
}

const STAMP = /^(?:last_updated|updated_at|last_synced(?:_at)?)$/;

function vocabularyOf(entries: Entry[], tracker: Tracker): (status: Status) => string {
  const stored = entriesOf(childOf(tracker.tree, 'statistics', 'summary')).map(([key]) => key);
  const used = new Set([...entries, ...tracker.features].flatMap(({ statusNode }) => stringOf(statusNode) ?? []));
  return (status) => [...used, ...stored].find((word) => meaningOf(word) === status) ?? status;
}

/** A word that Elves does not know, such as "cancelled", is the person's, and is not rolled over. */
function settle(entry: Entry, parts: Entry[]): void {
  if (entry.statusNode && !entry.status) return;
  entry.status = rollUp(
    parts.flatMap(({ status }) => status ?? []),
    entry.status,
  );
}

export function indexBy(entries: Entry[], keys: (entry: Entry) => string[]): Map<string, Entry[]> {
  const index = new Map<string, Entry[]>();
  for (const entry of entries) {
    for (const key of keys(entry).map(codeKey)) (index.get(key) ?? index.set(key, []).get(key))?.push(entry);
  }
  return index;
}

/** Sets each parent's, phase's and PRD's status from its parts, in memory. */
export function rollUpAll({ features, phases, prds }: Tracker): void {
  for (const feature of features.toReversed()) settle(feature, feature.children);
  const byCode = indexBy(features, ({ code }) => [code]);
  const byGroup = indexBy(features.filter(isLeaf), ({ groups }) => groups);
  for (const group of [...phases, ...prds]) {
    const listed = itemsOf(childOf(group.node, 'features', 'requirements', 'features_implemented'));
    const named = listed.flatMap((code) => byCode.get(codeKey(stringOf(code) ?? '')) ?? []);
    settle(group, [...named, ...(byGroup.get(codeKey(group.code)) ?? [])]);
  }
}

/** Whether every feature of that code is complete; undefined for a code that the tracker lacks. */
export function completionOf({ features }: Tracker): (code: string) => boolean | undefined {
  const byCode = indexBy(features, ({ code }) => [code]);
  return (code) => byCode.get(codeKey(code))?.every(({ status }) => status === 'complete');
}

/** A task that bears a complete feature's code moves to the completed ones. */
function taskEdits(tracker: Tracker): Edit[] {
  const tasks = childOf(tracker.tree, 'tasks');
  const completed = childOf(tasks, 'completed');
  if (completed?.type !== 'array') return [];
  const isComplete = completionOf(tracker);
  const moves = ['in_progress', 'pending']
    .flatMap((name) => childOf(tasks, name) ?? [])
    .map((list) => ({
      list,
      done: itemsOf(list).filter((task) => isComplete(stringOf(childOf(task, 'id') ?? task) ?? '')),
    }));
  const moved = moves
    .flatMap(({ done }) => done)
    .map((task) => {
      const dating = task.type === 'object' && !childOf(task, 'completed') ? [`"completed": "${today()}"`] : [];
      const edits = appendMembers(tracker.text, task, dating).map((edit) => ({
        ...edit,
        start: edit.start - task.offset,
        end: edit.end - task.offset,
      }));
      const lines = applyEdits(tracker.text.slice(task.offset, endOf(task)), edits).split(/\r\n?|\n/);
      const indent = indentAt(tracker.text, task.offset);
      return lines.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line)).join('\n');
    });
  return [
    ...moves.flatMap(({ list, done }) => removeItems(list, new Set(done))),
    ...appendMembers(tracker.text, completed, moved),
  ];
}

function stampEdits({ tree }: Tracker): Edit[] {
  return [tree, childOf(tree, 'metadata')]
    .flatMap(entriesOf)
    .filter(([key, { type }]) => STAMP.test(key) && (type === 'string' || type === 'null'))
    .map(([key, node]) =>
      setValue(node, (node.value ? String(node.value).includes('T') : key.endsWith('_at')) ? nowIso() : today()),
    );
}

/** Rolls the statuses up and writes those that differ from the text, with the tasks and totals that follow from them. */
export function syncedText(tracker: Tracker, name: string): { text: string; changes: Change[] } {
  rollUpAll(tracker);
  const restated = [tracker.features, tracker.phases, tracker.prds].flatMap((entries) => {
    const wordFor = vocabularyOf(entries, tracker);
    return entries.flatMap(({ code, status, statusNode: node }) =>
      node && status && status !== meaningOf(String(node.value))
        ? [{ node, code, from: String(node.value), to: wordFor(status) }]
        : [],
    );
  });
  const changes = restated.map(({ code, from, to }) => ({ code, from, to }));
  const edits = [...restated.map(({ node, to }) => setValue(node, to)), ...taskEdits(tracker)];
  const updated = readTracker(applyEdits(tracker.text, edits), name);
  const totals = statisticsEdits(updated, vocabularyOf([], updated));
  const stamps = edits.length + totals.length > 0 ? stampEdits(updated) : [];
  return { text: applyEdits(updated.text, [...totals, ...stamps]), changes };
}
