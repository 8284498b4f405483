// What the step machine needs to know of lanes. Pure.
import type { Session } from '../../schemas/session';
import type { Missing } from '../../system/errors';
import { listSome } from '../../system/strings';
import { titleOf } from '../batch/select';
import type { Facts } from '../facts';
import { commandIn, folderOf } from './place';
import { batchesAt } from './stage';

export const JOIN_COMMAND = 'elves batch join';
export const UNTANGLE_COMMAND = 'elves commit "Join the batch"';

/** A join whose merge is not yet a commit. */
export function missingMerge({ conflicts = [] }: Facts): Missing {
  return conflicts.length > 0
    ? {
        id: 'join-conflict',
        message: `joining the lane conflicts in ${listSome(conflicts, 8)}`,
        fix: `resolve it, then: ${UNTANGLE_COMMAND}`,
      }
    : { id: 'join', message: 'its lane is not merged yet', fix: JOIN_COMMAND };
}

export const laneLines = (session: Session, home: string): string[] =>
  batchesAt(session, 'working').map(
    (batch) => `${titleOf(batch)}: ${commandIn(folderOf(home, batch.lane), 'elves next')}`,
  );
