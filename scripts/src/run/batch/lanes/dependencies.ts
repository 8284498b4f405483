// Makes a new worktree fit to run the gates in.

import fs from 'node:fs';
import path from 'node:path';
import { installCommands } from '../../../gates/install';
import type { Gate } from '../../../gates/types';
import { MINUTE, SECOND } from '../../../system/clock';
import { git, splitNul } from '../../../system/git';
import { dropExclusions, excludePaths } from '../../../system/git-hide';
import { shortId } from '../../../system/hash';
import { lanesFolder, readState, writableStatePath } from '../../../system/layout';
import { runProgram } from '../../../system/process';
import { shellWord } from '../../../system/strings';
import { writeJson } from '../../../system/text';
import { PATHS_FROM_INPUT, pathsAsInput, readWorktreeStatus } from '../../../system/worktree';
import { standingBookkeeping } from '../../session/bookkeeping';
import type { Run } from '../../session/store';
import { awaitGates, type WaitOptions } from '../../steps/await-gates';

const SET_UP = 'made by a set-up command';
const INSTALL_TIME = 30 * MINUTE;
const SHARED_PYTHON = /(^|&& )python3 -m pip /;
const DEPENDENCY_FILE =
  /(^|\/)(package(-lock)?\.json|pnpm-lock\.yaml|bun\.lockb|[\w-]+\.lock|[\w-]*requirements[\w-]*\.txt|\.gitmodules)$/;

export interface InstallOptions extends WaitOptions {
  /** Names this install, which is done once in a worktree. */
  occasion: string;
  /** Nothing is installed on this machine yet, not even what all worktrees share. */
  isBareMachine?: boolean;
}

type Place = Pick<Run, 'root' | 'home' | 'settings' | 'project'>;

export const changesDependencies = (files: string[]): boolean => files.some((file) => DEPENDENCY_FILE.test(file));

/** Gates are found by what is there, so a lane needs the same Python environment as its home to have the same gates. */
async function copyEnvironments({ root, home }: Place): Promise<void> {
  for (const name of ['.venv', 'venv']) {
    const python = path.join(home, name, 'bin', 'python');
    if (fs.existsSync(python) && !fs.existsSync(path.join(root, name, 'bin', 'pip')) && root !== home)
      await runProgram(python, ['-m', 'venv', name], { cwd: root });
  }
}

async function commandsFor(place: Place, { isBareMachine }: InstallOptions): Promise<string[]> {
  const { root, settings } = place;
  if (settings.lanes.setup) return [settings.lanes.setup];
  await copyEnvironments(place);
  const found = (await installCommands(root, place.project)).map(({ command }) => command);
  return [
    ...(fs.existsSync(path.join(root, '.gitmodules')) ? ['git submodule update --init --recursive'] : []),
    ...found.filter((command) => isBareMachine || !SHARED_PYTHON.test(command)),
  ];
}

interface Changes {
  edited: string[];
  /** A folder stands for all that is in it. */
  added: string[];
}

function readChanges(root: string): Changes {
  const { changed, untracked } = readWorktreeStatus(root);
  const flags = ['-z', '--others', '--exclude-standard', '--directory', '--no-empty-directory'];
  return {
    edited: changed.filter((file) => !untracked.includes(file)),
    added: splitNul(git(root, ['ls-files', ...flags])),
  };
}

/** What a set-up command made is no part of the work: a link to node_modules escapes the rule `node_modules/`. */
function disownWhatWasMade(root: string, before: Changes): void {
  const { edited, added } = readChanges(root);
  excludePaths(
    root,
    SET_UP,
    added.filter((name) => !before.added.includes(name)),
  );
  const rewritten = edited.filter((file) => !before.edited.includes(file));
  if (rewritten.length > 0) git(root, ['restore', '--worktree', ...PATHS_FROM_INPUT], pathsAsInput(rewritten));
}

/** For the end of a run. While any lane's worktree is left, its files stay hidden. */
export function forgetSetUpFiles(home: string): void {
  if (!fs.existsSync(lanesFolder(home))) dropExclusions(home, SET_UP);
}

/**
 * Returns what went wrong, if anything did: that is for an agent to fix, as a red gate is.
 * The gate runner does the work, so that an install which outlasts a host's shell call goes on.
 */
export async function installDependencies(place: Place, options: InstallOptions): Promise<string | undefined> {
  const { root, home } = place;
  const mark = writableStatePath(root, 'installed.json');
  if (readState(mark) === options.occasion) return undefined;
  // Kept on disk, since a long install takes several calls.
  const beforeFile = writableStatePath(root, 'before-install.json');
  const before = readState<Changes>(beforeFile) ?? readChanges(root);
  const commands = await commandsFor(place, options);
  if (commands.length === 0) return undefined;
  writeJson(beforeFile, before);
  // A receipt for the same content must not stand in for the install, so the occasion is part of the command.
  const variables = `export ELVES_HOME=${shellWord(home)} ELVES_INSTALL=${shortId(options.occasion)}`;
  const gate: Gate = {
    name: 'install',
    kind: 'custom',
    command: [variables, ...commands.map((command) => `(${command}\n)`)].join(' && '),
    source: 'lanes.setup',
    timeout_seconds: INSTALL_TIME / SECOND,
  };
  const [result] = (await awaitGates(root, [gate], standingBookkeeping(root), { wait: options.wait })).results;
  disownWhatWasMade(root, before);
  writeJson(mark, options.occasion);
  fs.rmSync(beforeFile);
  return result?.status === 'failed' ? `The dependencies did not install in ${root} (log: ${result.log})` : undefined;
}
