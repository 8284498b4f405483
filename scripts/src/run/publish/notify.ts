// Notifications, with the pull request as one of the channels.
import { connectFrom, type GitHub } from '../../github/client';
import { signed } from '../../github/markup';
import { addComment, findPullRequest } from '../../github/pull-request';
import type { Notification } from '../../notify/message';
import { type Delivery, sendNotification } from '../../notify/send';
import { readCurrentBranch } from '../../system/git';
import { findRoot } from '../../system/layout';
import { usesPullRequest } from '../requirements/pull-request-reading';
import { loadSettings } from '../session/settings';
import { openRunIfAny, type Run } from '../session/store';

async function commentOn(github: GitHub, id: string, markdown: string): Promise<boolean> {
  await addComment(github, id, signed(markdown, ['note']));
  return true;
}

/** Under `--no-push` nothing leaves the machine, so no channel is set but the terminal. */
function notifyAbout(run: Run, notification: Notification, isPrinted = false): Promise<Delivery> {
  const { root, settings, session } = run;
  const id = usesPullRequest(run) && session.pr_node?.id;
  const comment = id ? async (markdown: string) => commentOn(await connectFrom(root), id, markdown) : undefined;
  return sendNotification(
    { ...notification, url: notification.url ?? session.pr_url ?? undefined },
    { root, settings, comment, isPrinted, env: session.no_push ? {} : undefined },
  );
}

/** Tells the person about the run. It never fails. */
export const notifyPerson = (run: Run, title: string, body: string, isPrinted?: boolean): Promise<Delivery> =>
  notifyAbout(run, { title, body }, isPrinted);

async function commentOnBranch(root: string, markdown: string): Promise<boolean> {
  const branch = readCurrentBranch(root);
  const github = branch && (await connectFrom(root).catch(() => undefined));
  const pull = github && (await findPullRequest(github, branch));
  return pull ? commentOn(github, pull.id, markdown) : false;
}

/** From anywhere. A damaged run or broken settings are just what the person may need to hear of, so neither stops it. */
export async function notifyFrom(cwd: string, notification: Notification): Promise<Delivery> {
  const root = findRoot(cwd);
  const run = root && (await openRunIfAny(root).catch(() => undefined));
  if (run) return notifyAbout(run, notification);
  const { settings } = await loadSettings(root ?? cwd).catch(() => ({
    settings: { notification: { each_batch: false } },
  }));
  const comment = root ? (markdown: string) => commentOnBranch(root, markdown) : undefined;
  return sendNotification(notification, { root: root ?? cwd, settings, comment });
}
