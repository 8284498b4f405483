// The settings before a run has begun. `gates list`, `preflight` and `start` all take them from here, and so agree.
import fs from 'node:fs';
import path from 'node:path';
import type { Plan } from '../../plan/types';
import { badInput } from '../../system/errors';
import { findRoot, isInside, repoPath } from '../../system/layout';
import { findProject } from '../../system/project';
import { slug } from '../../system/strings';
import { type LoadedSettings, loadSettings } from './settings';

const GENERIC_NAME = /^(plan|tasks?|summary|readme|index|todo)$/i;

function nameOf(root: string, plan: Plan | undefined): string {
  const { name, dir } = path.parse(plan?.path ?? 'plan');
  const isNamedByFolder =
    plan && GENERIC_NAME.test(name) && dir !== root && !/^(docs?|plans?)$/i.test(path.basename(dir));
  return slug(isNamedByFolder ? path.basename(dir) : name) || 'plan';
}

/** `docs/plans`, by its real path. Where that is no plain folder of this repository, the root serves. */
export function documentPath(root: string, name: string): string {
  const nearest = ['docs/plans', 'docs'].find((folder) => fs.existsSync(path.join(root, folder)));
  if (!nearest) return `docs/plans/${name}`;
  const real = fs.realpathSync.native(path.join(root, nearest));
  if (!fs.statSync(real).isDirectory() || findRoot(real) !== root) return name;
  return repoPath(root, path.join(real, nearest === 'docs' ? 'plans' : '', name));
}

const GUIDE_ENDING = '-survival-guide.md';

/** The names of the guides that were written beforehand. One with a log beside it is left from an earlier run. */
function preparedGuides(root: string): string[] {
  const folder = path.join(root, path.dirname(documentPath(root, 'x')));
  const files = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  const names = files.filter((file) => file.endsWith(GUIDE_ENDING)).map((file) => file.slice(0, -GUIDE_ENDING.length));
  return names.filter((name) => !files.includes(`${name}-execution-log.md`));
}

export interface SettingsBefore extends LoadedSettings {
  root: string;
  plan?: Plan;
  /** A short name for the run, from the plan's file. */
  name: string;
  /** The survival guide's path from the root, whether or not it exists yet. */
  guide: string;
}

/** The settings that a run of this plan would have. With no plan, a prepared guide counts if it is the only one. */
export async function prepareSettings(root: string, planPath?: string, headings?: string): Promise<SettingsBefore> {
  const plan =
    planPath === undefined
      ? undefined
      : await (await import('../../plan/read')).readPlan(
          fs.existsSync(planPath) ? fs.realpathSync.native(planPath) : planPath,
          { headings },
        );
  const outside = plan?.files.find((file) => !isInside(root, file));
  if (outside)
    throw badInput(
      `${outside} is outside the repository, and a run commits its plan.`,
      'Copy it to docs/plans/ and start from there.',
    );
  const guides = plan ? [] : preparedGuides(root);
  const name = (guides.length === 1 && guides[0]) || nameOf(root, plan);
  const guide = documentPath(root, name + GUIDE_ENDING);
  const loaded = await loadSettings(root, {
    project: findProject(root, plan ? path.dirname(plan.files[0] ?? plan.path) : process.cwd()),
    guide: path.join(root, guide),
    batchSizing: plan?.batch_sizing,
  });
  return { ...loaded, root, plan, name, guide };
}
