// The run's line to its pull request.
import type { GitHub } from '../../../github/client';
import { GitHubError } from '../../../github/failure';
import { inert, withProgress } from '../../../github/markup';
import { openPullRequest, setBody } from '../../../github/pull-request';
import { readPullRequest, type Snapshot } from '../../../github/snapshot';
import { renderMarkdown } from '../../../report/markdown';
import type { Session } from '../../../schemas/session';
import { buildReport } from '../../report/build';
import { type Run, updateSession } from '../../session/store';

const buildProgress = ({ home, session }: Run): string => renderMarkdown(buildReport(home, session));

/** Opens the pull request, or adopts the branch's own. */
export async function attach(run: Run, github: GitHub): Promise<void> {
  const { branch, default_branch: base, title, state } = run.session;
  const body = withProgress('', buildProgress(run));
  const wanted = { branch, base, title: inert(title), body, draft: run.settings.pull_request.draft };
  const { number, url, ...place } = await openPullRequest(github, wanted);
  const record = (session: Session): Session =>
    Object.assign(session, { pr_node: place, pr_number: number, pr_url: url });
  // `finish` has removed the session's file by now, and archives what it has in hand.
  if (state === 'finishing') record(run.session);
  else await updateSession(run, record);
}

export function readSnapshot({ session }: Run, github: GitHub): Promise<Snapshot> {
  const { pr_node: place, pr_number: number, base_commit: start } = session;
  if (!place || !number) throw new GitHubError('refused', 'The run has no open pull request');
  return readPullRequest(github, { ...place, number, start });
}

export async function showProgress(run: Run, github: GitHub, pull: Snapshot): Promise<void> {
  const body = withProgress(pull.body, buildProgress(run));
  if (body !== pull.body) await setBody(github, pull.id, body);
}
