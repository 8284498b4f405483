// A checkout of the run's own, beside the person's, so that neither is in the other's way.
import fs from 'node:fs';
import path from 'node:path';
import { installDependencies } from '../run/batch/lanes/dependencies';
import type { StartOptions } from '../run/lifecycle/start';
import { askDefaultBranch } from '../run/publish/branch';
import { findLastFinishedRun } from '../run/session/archive';
import { PROJECT_CONFIG } from '../run/session/settings';
import { prepareSettings, type SettingsBefore } from '../run/session/settings-before';
import { inspectSession } from '../run/session/store';
import { MINUTE } from '../system/clock';
import { outsideFailure } from '../system/errors';
import { findDefaultBranch, pushRemote, resolveCommit, slowGit, tryGit } from '../system/git';
import { shortId } from '../system/hash';
import { findRoot, isInside, repoPath, statePath, writableStatePath } from '../system/layout';
import { checkedOutBranch } from '../system/worktree';
import { TO_THE_END } from './own-steps';

/** Written last, so that a checkout which a kill left half made is finished next time. */
const READY = 'checkout-ready';

/** Where the person stands, unless that is on another night's branch and they did not ask to build on it. */
async function chooseBase({ root, settings }: SettingsBefore, { buildOn, noPush }: StartOptions): Promise<string> {
  const branch = checkedOutBranch(root) ?? '';
  if (buildOn || !(inspectSession(root) || findLastFinishedRun(root)?.branch === branch)) return 'HEAD';
  const remote = pushRemote(root);
  const base = settings.default_branch ?? (await (noPush ? findDefaultBranch : askDefaultBranch)(root, remote));
  return resolveCommit(root, `refs/heads/${base}`) ?? resolveCommit(root, `refs/remotes/${remote}/${base}`) ?? 'HEAD';
}

async function addWorktree({ root }: SettingsBefore, folder: string, base: string): Promise<void> {
  // Twice, for a folder that the person deleted and git still lists.
  const args = ['worktree', 'add', '--quiet', '--detach', '--force', '--force', folder, base];
  const { code, stderr } = await slowGit(root, args, { timeoutMs: 30 * MINUTE });
  if (code !== 0) throw outsideFailure(`git could not make a checkout in ${folder}: ${stderr.trim()}`);
}

/** The plan as it is on the disk, committed or not, and what belongs with it that the checkout lacks. */
function copyPlan({ root, plan, project }: SettingsBefore, folder: string): void {
  const configs = ['.', project].map((each) => path.join(root, each, PROJECT_CONFIG));
  const own = plan?.files ?? [];
  for (const file of [...own, ...(plan?.sibling_files ?? []), ...configs]) {
    const copy = path.join(folder, repoPath(root, file));
    if (!isInside(root, file) || !fs.existsSync(file) || (fs.existsSync(copy) && !own.includes(file))) continue;
    fs.mkdirSync(path.dirname(copy), { recursive: true });
    fs.copyFileSync(file, copy);
  }
}

export interface Checkout {
  folder: string;
  /** The same options, with the plan's path in the checkout. */
  start: StartOptions;
}

/** The same plan and branch always give the same folder, so the same command carries on. */
export async function openCheckout(home: string, start: StartOptions, say: (text: string) => void): Promise<Checkout> {
  const before = await prepareSettings(home, start.plan, start.headings);
  const plan = repoPath(home, fs.realpathSync.native(start.plan));
  const folder = path.join(`${home}.runs`, `${before.name}-${shortId(plan, start.branch ?? '').slice(0, 4)}`);
  const isThere = findRoot(folder) === folder && tryGit(folder, ['rev-parse', 'HEAD']) !== undefined;
  if (!isThere) await addWorktree(before, folder, await chooseBase(before, start));
  say(`${plan} runs in ${folder}`);
  if (!fs.existsSync(statePath(folder, READY))) {
    copyPlan(before, folder);
    const trouble = await installDependencies(
      { ...before, root: folder, home },
      { ...TO_THE_END, occasion: 'checkout' },
    );
    if (trouble) say(trouble);
    fs.writeFileSync(writableStatePath(folder, READY), '');
  }
  return { folder, start: { ...start, plan: path.join(folder, plan) } };
}
