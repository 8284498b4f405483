// Where a lane is, and which commands belong outside it.
import fs from 'node:fs';
import path from 'node:path';
import type { Lane } from '../../schemas/branch';
import type { Session } from '../../schemas/session';
import { type ElvesError, refusal } from '../../system/errors';
import { laneOf, lanesFolder } from '../../system/layout';
import { shellWord } from '../../system/strings';
import { LANE_BRANCHES, NO_BATCH } from './lane-stage';

interface Place {
  home: string;
  lane?: number;
}

export const folderOf = (home: string, { branch }: Lane): string =>
  path.join(lanesFolder(home), branch.slice(LANE_BRANCHES.length));

export const hasWorktree = (home: string, lane: Lane): boolean =>
  fs.existsSync(path.join(folderOf(home, lane), '.git'));

/** Found by the lane's branch each time, since a split or an edit of the plan changes the ids. */
export function batchIdAt(root: string, session: Session): number | undefined {
  const marker = laneOf(root);
  return marker && (session.batches.find(({ lane }) => lane && lane.branch === marker.branch)?.id ?? NO_BATCH);
}

export const commandIn = (folder: string, command: string): string => `cd ${shellWord(folder)} && ${command}`;

export const notInLane = (home: string, command: string): ElvesError =>
  refusal('That is not done in a lane', [
    {
      id: 'lane',
      message: "this worktree holds one batch's work, not the run's branch",
      fix: commandIn(home, command),
    },
  ]);

export function requireHome({ home, lane }: Place, command: string): void {
  if (lane) throw notInLane(home, command);
}
