import { connectFrom, currentBackoff } from '../../../github/client';
import { ElvesError } from '../../../system/errors';
import { lastReading } from '../../requirements/pull-request-reading';
import type { Run } from '../../session/store';
import { describeFailure } from './describe';
import { attach, readSnapshot, showProgress } from './link';
import { keepReading, pollOnce, pushedTip, readingAtTip } from './poll';

/** The run is over, so nothing is left to answer: only the body changes. */
async function showEnding(run: Run): Promise<string> {
  try {
    const github = await connectFrom(run.root);
    if (!run.session.pr_node && lastReading(run)?.failure?.kind !== 'ended') await attach(run, github);
    if (run.session.pr_node) await showProgress(run, github, await readSnapshot(run, github));
    return '';
  } catch (error) {
    if (!(error instanceof ElvesError)) throw error;
    if (!run.session.pr_node) return '';
    return `The pull request does not show how the run ended. ${error.message}`;
  }
}

/** Opens the pull request if need be, shows the progress there, and polls. Returns any new trouble, in words. */
export async function afterPush(run: Run): Promise<string> {
  if (!pushedTip(run)) return '';
  if (run.session.state === 'finishing') return showEnding(run);
  const known = lastReading(run)?.failure;
  const isBackingOff = known && currentBackoff(run.root);
  const { failure } = isBackingOff
    ? await keepReading(run, readingAtTip(run, true))
    : await pollOnce(run, { pushed: true, work: ({ github, pull }) => showProgress(run, github, pull) });
  return failure && failure.kind !== known?.kind ? describeFailure(failure) : '';
}
