// What sort of work a batch is, which decides how a run may prove it.
import type { Entry } from './entries';
import type { PlanBatch } from './types';

type Traits = Pick<PlanBatch, 'verifies_only' | 'leaves_red' | 'small'>;

const SMALL = { tasks: 3, files: 2, characters: 1200, minutes: 15 };
const VERIFIES = /^(?:final )?(?:checkpoint|verif|run |confirm|ensure|make sure)/i;
const RED_UNTIL = /\b(?:fail|red|broken)\b.{0,80}\buntil\b/i;

export function traitsOf(
  entries: Entry[],
  batch: Pick<PlanBatch, 'title' | 'tasks' | 'files' | 'estimate_minutes'>,
): Traits {
  const { title, tasks, files, estimate_minutes: minutes } = batch;
  const characters = entries.reduce((total, { text }) => total + text.length, 0);
  const isShort = tasks.length <= SMALL.tasks && files.length <= SMALL.files && characters <= SMALL.characters;
  return {
    ...(VERIFIES.test(title) && tasks.every((task) => VERIFIES.test(task)) && { verifies_only: true }),
    ...(entries.some(({ text }) => RED_UNTIL.test(text)) && { leaves_red: true }),
    ...((minutes === undefined ? isShort : minutes <= SMALL.minutes) && { small: true }),
  };
}
