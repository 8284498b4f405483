// What is known before a run begins: the plan, where the run's files will be, and the settings.

import path from 'node:path';
import { badInput } from '../../system/errors';
import { findDefaultBranch, pushRemote } from '../../system/git';
import { repoPath } from '../../system/layout';
import { readWorktreeStatus } from '../../system/worktree';
import { askDefaultBranch } from '../publish/branch';
import { fileStamp, type RunPaths, runFiles } from '../session/bookkeeping';
import { documentPath, prepareSettings, type SettingsBefore } from '../session/settings-before';

const MAX_SET_ASIDE = 500;

export interface Prepared extends Omit<SettingsBefore, 'guide'> {
  paths: RunPaths;
  remote?: string;
  defaultBranch: string;
}

export function setAside(root: string, own: string[]): Record<string, string> {
  const files = readWorktreeStatus(root).untracked.filter((file) => !own.includes(file));
  if (files.length > MAX_SET_ASIDE) {
    throw badInput(
      `There are ${files.length} untracked files, such as ${files[0]}; a run allows ${MAX_SET_ASIDE}.`,
      'Commit them, or add them to .gitignore.',
    );
  }
  return Object.fromEntries(files.map((file) => [file, fileStamp(path.join(root, file))]));
}

export async function prepareRun(
  root: string,
  planPath?: string,
  headings?: string,
  noPush = false,
): Promise<Prepared> {
  const { guide, ...loaded } = await prepareSettings(root, planPath, headings);
  const { plan, name } = loaded;
  const files = {
    plan_files: (plan?.files ?? []).map((file) => repoPath(root, file)),
    survival_guide_path: guide,
    execution_log_path: documentPath(root, `${name}-execution-log.md`),
    set_aside: {},
  };
  const paths = { ...files, set_aside: setAside(root, [...files.plan_files, ...runFiles(files)]) };
  const remote = pushRemote(root);
  return {
    ...loaded,
    paths,
    remote,
    defaultBranch:
      loaded.settings.default_branch ??
      (noPush ? findDefaultBranch(root, remote) : await askDefaultBranch(root, remote)),
  };
}
