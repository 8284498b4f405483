// A project's feature tracker. A `file` is a path from `root`, or an absolute one.
import path from 'node:path';
import { badInput } from '../../system/errors';
import { isInside, repoPath } from '../../system/layout';
import { listSome } from '../../system/strings';
import { findFile, readTextFile, type TextFile, writeTextFile } from '../../system/text';
import { MAX_RECORD_BYTES } from '../edits';
import { missingFiles } from './citations';
import { findTracker, TRACKER_FILE } from './find';
import { leavesOf, readTracker, type Tracker } from './read';
import { type Statistics, statisticsEdits, statisticsOf } from './statistics';
import { withBoxesInStep } from './todo';
import { type Change, completionOf, rollUpAll, syncedText } from './update';

export interface TrackerStatus {
  file: string;
  statistics: Statistics;
  phases: { id: string; name: string; status: string | null }[];
  features: { code: string; name: string; status: string }[];
  warnings: string[];
}

export interface Synced {
  /** The files that were written. */
  files: string[];
  changes: Change[];
  /** The boxes of TODO.md that were cleared, because their features are not complete. */
  unticked: string[];
  missing: { code: string; file: string }[];
}

const IN_BLUEPRINT = /[/\\]docs[/\\]blueprint$/i;

export function requireTracker(root: string, given: string | undefined): string {
  const file = given ?? findTracker(root);
  if (!file) throw badInput(`This project has no ${TRACKER_FILE}.`, 'elves features init REQUIREMENTS.md');
  return file;
}

export function trackerStatus(root: string, file: string): TrackerStatus {
  const tracker = readTracker(readTextFile(path.resolve(root, file), MAX_RECORD_BYTES).text, file);
  const leaves = leavesOf(tracker);
  const unknown = leaves
    .filter(({ status }) => !status)
    .map(({ code, statusNode }) => `${code} (${statusNode?.value ?? 'no status'})`);
  const warnings = [
    ...(unknown.length > 0 ? [`Counted as "other": ${listSome(unknown)}.`] : []),
    ...(statisticsEdits(tracker, String).length > 0 ? ['The totals stored in the file are out of date.'] : []),
  ];
  rollUpAll(tracker);
  return {
    file,
    statistics: statisticsOf(leaves),
    phases: tracker.phases.map(({ code, name, status, statusNode }) => ({
      id: code,
      name,
      status: status ?? statusNode?.value ?? null,
    })),
    features: leaves.map(({ code, name, status, statusNode }) => ({
      code,
      name,
      status: status ?? String(statusNode?.value ?? 'no status'),
    })),
    warnings,
  };
}

/** `mark` may set the statuses of features first, and returns false to leave everything as it is. */
export function syncTracker(root: string, file: string, mark: (tracker: Tracker) => boolean = () => true): Synced {
  const target = path.resolve(root, file);
  // In a monorepo, a tracker's paths start from its own package.
  const folder = path.dirname(target);
  const home = IN_BLUEPRINT.test(folder) ? folder.replace(IN_BLUEPRINT, '') : isInside(root, target) ? root : folder;
  const saved = readTextFile(target, MAX_RECORD_BYTES);
  const tracker = readTracker(saved.text, file);
  if (!mark(tracker)) return { files: [], changes: [], unticked: [], missing: [] };
  const { text, changes } = syncedText(tracker, file);
  const writes: [string, TextFile][] = text === saved.text ? [] : [[target, { ...saved, text }]];
  const todo = findFile(home, 'TODO.md');
  const unticked: string[] = [];
  if (todo) {
    const list = readTextFile(path.join(home, todo), MAX_RECORD_BYTES);
    const ticked = withBoxesInStep(list.text, completionOf(tracker));
    if (ticked.text !== list.text) writes.push([path.join(home, todo), { ...list, text: ticked.text }]);
    unticked.push(...ticked.unticked);
  }
  for (const [place, content] of writes) writeTextFile(place, content);
  const files = writes.map(([place]) => (isInside(root, place) ? repoPath(root, place) : place));
  return { files, changes, unticked, missing: missingFiles(tracker, [home, root]) };
}
