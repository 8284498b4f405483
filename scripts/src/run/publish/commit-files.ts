// Making one commit of exactly the given files, through the project's own hooks.

import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE, SECOND } from '../../system/clock';
import { ElvesError, outsideFailure, refusal } from '../../system/errors';
import { git, slowGit, splitNul } from '../../system/git';
import { writableStatePath } from '../../system/layout';
import type { Missing } from '../../system/missing';
import { redact } from '../../system/redact';
import { oneLine, shorten } from '../../system/strings';
import { gitFolder, isMerging, PATHS_FROM_INPUT, pathsAsInput, stagePaths } from '../../system/worktree';
import { type CommitStyle, type CommitText, formatCommit } from '../session/commit-format';
import type { Run } from '../session/store';
import { requireNoStagedSecret } from './secrets';

const HOOK_TIME = 15 * MINUTE;
const INDEX_WAIT = 30 * SECOND;

/** Git outlives a killed Elves command, so the next one may find it still at work. */
export async function waitForIndex(root: string): Promise<void> {
  const lock = path.join(gitFolder(root), 'index.lock');
  for (const limit = performance.now() + INDEX_WAIT; fs.existsSync(lock); await sleep(50)) {
    if (performance.now() > limit)
      throw outsideFailure(
        `Git's index is locked by ${lock}.`,
        'If no git is running, delete that file and call again.',
      );
  }
}

export const commitStyleOf = ({ settings, session }: Run): CommitStyle => session.commit_style ?? settings.commit.style;

export const messageFor = (run: Run, text: Omit<CommitText, 'branch'>): string =>
  formatCommit(commitStyleOf(run), { ...text, branch: run.session.branch });

/** Returns whether there was anything to commit. `removals` are in the index already, and stay as they are there. */
export async function commitFiles(
  run: Run,
  files: string[],
  message: string,
  removals: string[] = [],
): Promise<boolean> {
  const { root } = run;
  await waitForIndex(root);
  stagePaths(root, files);
  const wanted = new Set([...files, ...removals]);
  const staged = splitNul(git(root, ['diff-index', '--cached', '--name-only', '--no-renames', '-z', 'HEAD']));
  const ours = staged.filter((file) => wanted.has(file));
  const merging = isMerging(root);
  if (ours.length === 0 && !merging) return false;
  requireNoStagedSecret(run, merging ? staged : ours);
  const messageFile = writableStatePath(root, 'commit-message.txt');
  fs.writeFileSync(messageFile, `${message}\n`);
  const isPartial = !merging && ours.length < staged.length;
  const args = [
    'commit',
    '--quiet',
    '--cleanup=whitespace',
    '--file',
    messageFile,
    ...(isPartial ? ['--only', ...PATHS_FROM_INPUT] : []),
  ];
  const { code, stdout, stderr, timedOut } = await slowGit(root, args, {
    timeoutMs: HOOK_TIME,
    ...(isPartial && pathsAsInput(ours.filter((file) => !removals.includes(file)))),
  });
  if (code === 0) return true;
  const output = timedOut ? 'it ran out of time' : redact(`${stdout}${stderr}`).trim().slice(-2000);
  const fix =
    'fix what the hook reports and give the same command again; where it wants Conventional Commits: elves config set commit.style conventional --local';
  throw refusal('Git did not make the commit. The changes are all still there', [
    { id: 'hook', message: output || `git commit ended with ${code}`, fix },
  ]);
}

/** For commands that must end whatever a hook says: what it said, or undefined if the commit was made. */
export async function hookObjection(commit: Promise<unknown>): Promise<string | undefined> {
  try {
    await commit;
    return undefined;
  } catch (error) {
    const [missing] = (error instanceof ElvesError && (error.data.missing as Missing[] | undefined)) || [];
    if (missing?.id === 'secret') return `The last commit was not made: ${missing.message}`;
    if (missing?.id !== 'hook') throw error;
    return `A commit hook refused the last commit, whose files are left staged: ${shorten(oneLine(missing.message), 300)}`;
  }
}
