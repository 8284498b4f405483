// The run's line to its pull request.
import type { GitHub } from '../../../github/client';
import { GitHubError } from '../../../github/failure';
import { ownKeys } from '../../../github/feedback';
import { anotherRunsReport, folded, inert, signed, withProgress } from '../../../github/markup';
import { addComment, openPullRequest, setBody } from '../../../github/pull-request';
import { readPullRequest } from '../../../github/read-pull-request';
import type { Snapshot } from '../../../github/snapshot';
import { renderMarkdown } from '../../../report/markdown';
import type { Session } from '../../../schemas/session';
import { shortId } from '../../../system/hash';
import { oneLine } from '../../../system/strings';
import { buildReport } from '../../report/build';
import { type Run, updateSession } from '../../session/store';

const buildProgress = ({ home, session }: Run): string => renderMarkdown(buildReport(home, session));

export async function recordInSession(run: Run, fields: Partial<Session>): Promise<void> {
  // `finish` may have removed the session's file by now, and archives what it has in hand.
  if (run.session.state === 'finishing') Object.assign(run.session, fields);
  else await updateSession(run, (session) => Object.assign(session, fields));
}

/** Opens the pull request, or adopts the branch's own. There is none while the branch has no commit of its own. */
export async function attach(run: Run, github: GitHub): Promise<void> {
  const { branch, default_branch: base, title } = run.session;
  const body = withProgress('', buildProgress(run), run.session.session_id);
  const wanted = { branch, base, title: inert(oneLine(title)), body, draft: run.settings.pull_request.draft };
  const pull = await openPullRequest(github, wanted);
  if (!pull) return;
  const { number, url, ...place } = pull;
  await recordInSession(run, { pr_node: place, pr_number: number, pr_url: url });
}

export function readSnapshot({ session }: Run, github: GitHub): Promise<Snapshot> {
  const { pr_node: place, pr_number: number, base_commit: start } = session;
  if (!place || !number) throw new GitHubError('refused', 'The run has no open pull request');
  return readPullRequest(github, { ...place, number, start });
}

const MAX_SHARED_BODY = 25_000;

/** Another run's report is never replaced: it is folded away below, or moved to a comment if it leaves too little room. */
async function keepEarlierReport({ session }: Run, github: GitHub, pull: Snapshot): Promise<string> {
  const report = anotherRunsReport(pull.body, session.session_id);
  if (!report) return pull.body;
  if (pull.body.length <= MAX_SHARED_BODY) return `${pull.body}\n\n${folded(report)}`;
  const key = `report:${shortId(report)}`;
  if (!pull.comments.some((comment) => ownKeys(comment)?.includes(key)))
    await addComment(github, pull.id, signed(`An earlier report:\n\n${report}`, [key]));
  return pull.body;
}

export async function showProgress(run: Run, github: GitHub, pull: Snapshot): Promise<void> {
  const body = withProgress(await keepEarlierReport(run, github, pull), buildProgress(run), run.session.session_id);
  if (body !== pull.body) await setBody(github, pull.id, body);
}
