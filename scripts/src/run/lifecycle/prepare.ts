// What is known before a run begins: the plan, where the run's files will be, and the settings.

import fs from 'node:fs';
import path from 'node:path';
import { readPlan } from '../../plan/read';
import type { Plan } from '../../plan/types';
import { badInput } from '../../system/errors';
import { pushRemote } from '../../system/git';
import { findRoot, isInside, repoPath } from '../../system/layout';
import { slug } from '../../system/strings';
import { readWorktreeStatus } from '../../system/worktree';
import { askDefaultBranch } from '../publish/branch';
import { fileStamp, type RunPaths, runFiles } from '../session/bookkeeping';
import { type LoadedSettings, loadSettings } from '../session/settings';

const MAX_SET_ASIDE = 500;
const GENERIC_NAME = /^(plan|tasks?|summary|readme|index|todo)$/i;

export interface Prepared extends LoadedSettings {
  root: string;
  plan?: Plan;
  /** A short name for the run, from the plan's file. */
  name: string;
  paths: RunPaths;
  remote?: string;
  defaultBranch: string;
}

function nameOf(root: string, plan: Plan | undefined): string {
  const { name, dir } = path.parse(plan?.path ?? 'plan');
  const isNamedByFolder =
    plan && GENERIC_NAME.test(name) && dir !== root && !/^(docs?|plans?)$/i.test(path.basename(dir));
  return slug(isNamedByFolder ? path.basename(dir) : name) || 'plan';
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

/** `docs/plans`, by its real path. Where that is no plain folder of this repository, the root serves. */
function documentPath(root: string, name: string): string {
  const nearest = ['docs/plans', 'docs'].find((folder) => fs.existsSync(path.join(root, folder)));
  if (!nearest) return `docs/plans/${name}`;
  const real = fs.realpathSync(path.join(root, nearest));
  if (!fs.statSync(real).isDirectory() || findRoot(real) !== root) return name;
  return repoPath(root, path.join(real, nearest === 'docs' ? 'plans' : '', name));
}

export async function prepareRun(root: string, planPath?: string, headings?: string): Promise<Prepared> {
  const plan =
    planPath === undefined
      ? undefined
      : await readPlan(fs.existsSync(planPath) ? fs.realpathSync(planPath) : planPath, { headings });
  const outside = plan?.files.find((file) => !isInside(root, file));
  if (outside)
    throw badInput(
      `${outside} is outside the repository, and a run commits its plan.`,
      'Copy it to docs/plans/ and start from there.',
    );
  const name = nameOf(root, plan);
  const files = {
    plan_files: (plan?.files ?? []).map((file) => repoPath(root, file)),
    survival_guide_path: documentPath(root, `${name}-survival-guide.md`),
    execution_log_path: documentPath(root, `${name}-execution-log.md`),
    set_aside: {},
  };
  const paths = { ...files, set_aside: setAside(root, [...files.plan_files, ...runFiles(files)]) };
  const loaded = await loadSettings(root, {
    guide: path.join(root, paths.survival_guide_path),
    batchSizing: plan?.batch_sizing,
  });
  const remote = pushRemote(root);
  return {
    ...loaded,
    root,
    plan,
    name,
    paths,
    remote,
    defaultBranch: loaded.settings.default_branch ?? (await askDefaultBranch(root, remote)),
  };
}
