// What a lane proves, and how that bears on the joined content.

import type { ProvedPoint } from '../../schemas/batch';
import type { Lane } from '../../schemas/branch';
import { diffPaths } from '../../system/git';
import { runFiles } from '../session/bookkeeping';
import type { LaneBatch } from '../session/lane-stage';
import type { Run } from '../session/store';

/** A lane's copies of the run files are stale, so a change to one must not be merged into the home's. */
export const findStrayRunFiles = ({ root, session }: Run, { lane }: LaneBatch, head: string): string[] =>
  diffPaths(root, lane.fork, head).filter((file) => runFiles(session).includes(file));

/** A proved lane has had every fall in its test counts waived. */
export function laneProof({ base }: LaneBatch, { commit, content, tests_run: now }: ProvedPoint): Lane['proof'] {
  const lost = Object.entries(base?.tests_run ?? {}).map(
    ([key, before]) => [key, before - (now[key] ?? before)] as const,
  );
  return { commit, content, tests_lost: Object.fromEntries(lost.filter(([, fall]) => fall > 0)) };
}

/** What the joined content is measured from: the branch as last proved, less the tests that the lane was let drop. */
export function joinBase(proved: ProvedPoint, { proof }: Lane): ProvedPoint {
  const counts = Object.entries(proved.tests_run).map(([key, count]) => [key, count - (proof?.tests_lost[key] ?? 0)]);
  return { ...proved, tests_run: Object.fromEntries(counts) };
}
