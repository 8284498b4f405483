import type { Document, Entry } from './entries';
import type { Group } from './groups';
import type { Numbered } from './numbering';
import type { PhaseRow } from './phase-table';

/** What is written about one batch. `entries` begins with its heading or item, where it has one. */
export interface Unit extends Numbered {
  entries: Entry[];
  group?: Group;
  row?: PhaseRow;
  /** Its own file, in a folder of phase files. */
  document?: Document;
  /** Boxes elsewhere that stand for the whole of it. */
  trackers?: Entry[];
}
