// What a lane proves, and how that bears on the joined content.
import type { Landmark, Lane } from '../../schemas/batch';
import type { Missing } from '../../system/errors';
import { changedPaths } from '../../system/git';
import { listSome, shellWord } from '../../system/strings';
import { runFiles } from '../books';
import type { Run } from '../store';
import type { LaneBatch } from './stage';

/** A lane's copies of the run files are stale, so a change to one must not be merged into the home's. */
export function strayRunFiles({ root, session }: Run, { lane }: LaneBatch, head: string): Missing[] {
  const files = changedPaths(root, lane.fork, head).filter((file) => runFiles(session).includes(file));
  const names = files.map(shellWord).join(' ');
  const fix = `git checkout ${lane.fork} -- ${names} && git commit -m "Put the run's files back"`;
  return files.length > 0 ? [{ id: 'lane', message: `the lane has committed ${listSome(files)}`, fix }] : [];
}

/** A proved lane has had every fall in its test counts waived. */
export function laneProof({ base }: LaneBatch, { commit, content, tests_run: now }: Landmark): Lane['proof'] {
  const lost = Object.entries(base?.tests_run ?? {}).map(
    ([key, before]) => [key, before - (now[key] ?? before)] as const,
  );
  return { commit, content, tests_lost: Object.fromEntries(lost.filter(([, fall]) => fall > 0)) };
}

/** What the joined content is measured from: the branch as last proved, less the tests that the lane was let drop. */
export function joinBase(proved: Landmark, { proof }: Lane): Landmark {
  const counts = Object.entries(proved.tests_run).map(([key, count]) => [key, count - (proof?.tests_lost[key] ?? 0)]);
  return { ...proved, tests_run: Object.fromEntries(counts) };
}
