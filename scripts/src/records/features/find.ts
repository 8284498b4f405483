import { findFile } from '../../system/text';

export const TRACKER_FILE = 'docs/blueprint/feature-tracker.json';

export const findTracker = (root: string): string | undefined => findFile(root, TRACKER_FILE);
