// A job's machine is about to be thrown away, so work that cannot be committed or pushed has to leave it some other way.
import { pushBranches, sendLane } from '../run/batch/lanes/remote';
import { keepWork } from '../run/batch/undo';
import { commitUnfinished } from '../run/lifecycle/unfinished';
import { findUnpushedSecrets } from '../run/publish/secrets';
import { batchNamed, titleOf } from '../run/session/batches';
import { addEvent } from '../run/session/events';
import { LANE_BRANCHES, type LaneBatch } from '../run/session/lane-stage';
import { enterPhase } from '../run/session/pacing';
import { type Run, updateSession } from '../run/session/store';
import { ElvesError, EXIT } from '../system/errors';
import { git, resolveCommit, slowGit } from '../system/git';
import { writeTree } from '../system/git-trees';
import { describeSecret } from '../system/secrets';
import { oneLine, shorten } from '../system/strings';

const PATCH = 'work.patch';
const MAY_IT_PUSH = 'May the token push this? A change to a workflow needs ELVES_TOKEN with the workflows permission.';

/** Nothing may carry a secret out, even at the price of the work. */
function describeSecretIn({ home, session }: Run, ref: string): string | undefined {
  const [secret] = findUnpushedSecrets({ root: home, session }, ref);
  return secret && `The work was not kept: ${describeSecret(secret)}`;
}

/**
 * GitHub refuses a change to a workflow from a token without that permission, and takes a patch of it, which runs nothing.
 * Returns where the work is, in a sentence.
 */
export async function pushAsPatch(run: Run, remote: string, ref: string): Promise<string> {
  const { home, session } = run;
  const withheld = describeSecretIn(run, ref);
  if (withheld) return withheld;
  const tip = git(home, ['rev-parse', ref]);
  const pushed = resolveCommit(home, `refs/remotes/${remote}/${session.branch}`) ?? session.base_commit;
  const from = git(home, ['merge-base', pushed, tip]);
  const { stdout: patch } = await slowGit(home, ['diff-tree', '--patch', '--binary', from, tip]);
  const tree = writeTree(home, new Map([[PATCH, patch]]));
  const commit = git(home, ['commit-tree', '--no-gpg-sign', tree], { input: `Keep work that applies to ${from}\n` });
  const branch = `${LANE_BRANCHES}patch-${commit.slice(0, 8)}`;
  await pushBranches(home, remote, [`${commit}:refs/heads/${branch}`]);
  return `The work is kept as a patch: git fetch ${remote} ${branch} && git show FETCH_HEAD:${PATCH} | git apply --3way`;
}

/** What a commit hook refuses goes to a branch of its own. */
export async function saveUnfinished(run: Run, remote: string): Promise<void> {
  try {
    await commitUnfinished(run);
  } catch (error) {
    if (!(error instanceof ElvesError)) throw error;
    const ref = keepWork(run, 'job');
    const branch = `${LANE_BRANCHES}kept-${ref.split('/').at(-1)}`;
    const place =
      describeSecretIn(run, ref) ??
      (await pushBranches(run.home, remote, [`${ref}:refs/heads/${branch}`]).then(
        () => `It is on ${branch}`,
        () => pushAsPatch(run, remote, ref),
      ));
    await updateSession(run, (session) =>
      addEvent(session, 'stalled', `Unfinished work could not be committed. ${place}`, run.lane),
    );
  }
}

/** A lane that the remote refuses twice would be refused in every later job, so its batch is blocked. */
export async function sendOrBlock(run: Run, remote: string, { id, lane }: LaneBatch): Promise<void> {
  try {
    await sendLane(run, remote, lane).catch(() => sendLane(run, remote, lane));
  } catch (error) {
    if (!(error instanceof ElvesError)) throw error;
    const kept = await pushAsPatch(run, remote, `refs/heads/${lane.branch}`);
    await updateSession(run, (session) => {
      const batch = batchNamed(session, id);
      const why = [batch.status !== 'in_progress' && batch.reason, shorten(oneLine(error.message), 400), kept]
        .filter(Boolean)
        .join('\n');
      if (batch.status === 'in_progress') enterPhase(batch, 'ended');
      const question = batch.question ?? (error.code === EXIT.outside ? MAY_IT_PUSH : undefined);
      Object.assign(batch, { status: 'blocked', reason: why, question });
      addEvent(session, 'block', `${titleOf(batch)} was blocked`, id, { why });
    });
    await sendLane(run, remote, lane, { recordOnly: true });
  }
}
