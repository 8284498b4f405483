// Which part of a file is bookkeeping. These run on every content id, so they match lines and parse no Markdown.
import { withoutTicks } from './markdown/ticks';

/** With `uncommitted`, the file counts as it is in the last commit. */
export type Mask = 'whole' | 'uncommitted' | 'ticks' | 'scout-items' | 'scout-items-and-ticks' | 'ignore-block';

export const SCOUT_TAG = '[elves-scout]';
export const TODO_HEADING = '# TODO';
export const IGNORE_BLOCK = { start: '# elves: run files (removed by elves finish)', end: '# elves: end' };

/** What is left of a file without its bookkeeping; undefined where nothing is. */
export function unmasked(mask: Mask, bytes: Buffer, file: string): Buffer | undefined {
  if (mask === 'whole') return undefined;
  if (mask === 'uncommitted') return bytes;
  if (mask === 'ticks') return withoutTicks(bytes, file);
  if (mask === 'scout-items-and-ticks') return unmasked('scout-items', withoutTicks(bytes, file), file);
  const lines = bytes.toString('latin1').split(/(?<=\n)/);
  const start = lines.findIndex((line) => line.startsWith(IGNORE_BLOCK.start));
  const end = lines.findIndex((line) => line.startsWith(IGNORE_BLOCK.end));
  const kept = lines.filter((line, i) => (mask === 'scout-items' ? !line.includes(SCOUT_TAG) : i < start || i > end));
  const rest = kept.join('').trimEnd();
  return rest === '' || rest === TODO_HEADING ? undefined : Buffer.from(`${rest}\n`, 'latin1');
}
