// What the step machine needs to know of lanes. Pure.
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import type { MissingProof } from '../../system/missing';
import { listSome, shellWord } from '../../system/strings';
import { titleOf } from '../session/batches';
import { commandIn, folderOf } from '../session/lane-place';
import { batchesAt } from '../session/lane-stage';
import type { Facts } from './facts';

export const JOIN_COMMAND = 'elves batch join';
export const UNTANGLE_COMMAND = 'elves commit "Join the batch"';

/** A join whose merge is not yet a commit. */
export function missingMerge({ conflicts = [] }: Facts): MissingProof {
  return conflicts.length > 0
    ? {
        id: 'join-conflict',
        message: `joining the lane conflicts in ${listSome(conflicts, 8)}`,
        fix: `resolve it, then: ${UNTANGLE_COMMAND}`,
        command: UNTANGLE_COMMAND,
      }
    : { id: 'join', message: 'its lane is not merged yet', fix: JOIN_COMMAND };
}

export function missingLaneRepair({ lane }: Batch, { strayRunFiles: files = [] }: Facts): MissingProof[] {
  if (!lane || files.length === 0) return [];
  const fix = `git checkout ${lane.fork} -- ${files.map(shellWord).join(' ')} && git commit -m "Put the run's files back"`;
  return [{ id: 'lane', message: `the lane has committed ${listSome(files)}`, fix }];
}

export const laneLines = (session: Session, home: string): string[] =>
  batchesAt(session, 'working').map(
    (batch) => `${titleOf(batch)}: ${commandIn(folderOf(home, batch.lane), 'elves next')}`,
  );
