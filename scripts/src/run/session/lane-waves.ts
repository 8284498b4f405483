// Which batches may run side by side. Pure.
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { startableBatches } from './batches';

/** A glob stands for all of the folder that it begins in. */
function partsOf(file: string): string[] {
  const parts = file.toLowerCase().split(/[\\/]/);
  const glob = parts.findIndex((part) => part.includes('*'));
  return parts.slice(0, glob < 0 ? undefined : glob).filter((part) => part !== '' && part !== '.');
}

/** A file that both batches name, or that one names inside a folder which the other names. */
export function sharedFile(one: Batch, other: Batch): string | undefined {
  for (const [inner, outer] of [
    [one, other],
    [other, one],
  ] as const) {
    const named = new Set(outer.scope.files.map((file) => partsOf(file).join('/')));
    const shared = inner.scope.files.find((file) => {
      const parts = partsOf(file);
      return named.has('') || parts.some((_part, i) => named.has(parts.slice(0, i + 1).join('/')));
    });
    if (shared) return shared;
  }
  return undefined;
}

/** The batches that can begin now, beside those in progress and beside each other. At most `limit`. */
export function nextWave(session: Session, limit: number): Batch[] {
  const open = session.batches.filter(({ status }) => status === 'in_progress');
  const wave: Batch[] = [];
  for (const batch of startableBatches(session))
    if (wave.length < limit && ![...open, ...wave].some((other) => sharedFile(batch, other))) wave.push(batch);
  return wave;
}
