import { badInput, type ElvesError } from '../system/errors';
import type { PlanBatch } from './types';

function cycleError(batches: PlanBatch[], waiting: number[]): ElvesError {
  const seen = new Set<number>();
  let id = waiting.findIndex((count) => count > 0) + 1;
  while (!seen.has(id)) {
    seen.add(id);
    id = batches[id - 1]?.depends_on.find((need) => waiting[need - 1] !== 0) ?? id;
  }
  const walk = [...seen];
  const labels = [...walk.slice(walk.indexOf(id)), id].map((one) => batches[one - 1]?.label);
  return badInput(
    `The batches depend on each other in a cycle: ${labels.join(' → ')}.`,
    'Remove one of those dependencies. A batch that states none depends on the one before it.',
  );
}

/** The batches in groups, each of which needs only earlier groups. */
export function wavesOf(batches: PlanBatch[]): number[][] {
  const waiting = batches.map((batch) => batch.depends_on.length);
  const followers = batches.map((): number[] => []);
  for (const batch of batches) for (const need of batch.depends_on) followers[need - 1]?.push(batch.id);
  const release = (id: number): boolean => {
    waiting[id - 1] = (waiting[id - 1] ?? 0) - 1;
    return waiting[id - 1] === 0;
  };
  const waves: number[][] = [];
  let wave = batches.filter((batch) => batch.depends_on.length === 0).map(({ id }) => id);
  while (wave.length > 0) {
    waves.push(wave.sort((a, b) => a - b));
    wave = wave.flatMap((id) => followers[id - 1] ?? []).filter(release);
  }
  if (waiting.some((count) => count > 0)) throw cycleError(batches, waiting);
  return waves;
}
