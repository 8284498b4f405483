import { findFile } from '../../system/text';

export const TRACKER_FILE = 'docs/blueprint/feature-tracker.json';

/** As a path from the root: the tracker of a project in a subfolder, or else the repository's. */
export const findTracker = (root: string, project = '.'): string | undefined =>
  (project === '.' ? undefined : findFile(root, `${project}/${TRACKER_FILE}`)) ?? findFile(root, TRACKER_FILE);

export const keepsTracker = (root: string): boolean => findTracker(root) !== undefined;

/** The TODO.md whose boxes follow that tracker. */
export const findTrackedTodo = (root: string, tracker: string): string | undefined =>
  findFile(root, `${tracker.slice(0, -TRACKER_FILE.length)}TODO.md`);
