import type { Folder } from './tree';
import type { Offer } from './types';

/** Rows of kind, command and the file that calls for it. A row with no such file is dropped. */
export const offers = (folder: Folder, rows: [Offer['kind'], string, string | false | undefined][]): Offer[] =>
  rows.flatMap(([kind, command, file]) => (file ? [{ kind, command, source: folder.pathOf(file) }] : []));
