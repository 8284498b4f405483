import fs from 'node:fs';
import path from 'node:path';
import { badInput } from '../system/errors';
import { repoPath } from '../system/layout';
import { shellWord } from '../system/strings';
import { findFile } from '../system/text';
import { ignoreBadInput } from './overview';
import { readPlan } from './read';
import { hasPhaseFiles, isFolder, mainFileIn } from './sources';
import type { Plan } from './types';

const PLAN_FOLDERS = [
  'docs/plans',
  'plans',
  'docs/superpowers/plans',
  'docs/exec-plans',
  'thoughts/shared/plans',
  '.claude/plans',
  '.claude/PRPs/plans',
  '.kiro/specs',
  'specs',
  'openspec/changes',
];
const LOOSE_PLAN = /^(?:(?:.*[-_.])?plan\.(?:md|json|ya?ml)|tasks\.md)$/i;
const PLAN_FILE = /\.(?:md|json|ya?ml)$/i;
const NOT_CURRENT =
  /^(?:completed?|done|archived?|reports?|research|templates?|readme\.md)$|(?:survival-guide|execution-log|learnings|template|[-.]spec)\.md$/i;

function candidatesIn(folder: string, depth: number): string[] {
  return fs
    .readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const file = path.join(folder, name);
      if (NOT_CURRENT.test(name)) return [];
      if (!isFolder(file)) return PLAN_FILE.test(name) ? file : [];
      return mainFileIn(file) ?? (hasPhaseFiles(file) ? file : depth > 0 ? candidatesIn(file, depth - 1) : []);
    });
}

function candidatesOf(root: string): string[] {
  const existing = (names: string[]): string[] =>
    names
      .flatMap((name) => findFile(root, name) ?? [])
      .map((name) => path.join(root, name))
      .filter(isFolder);
  const loose = [root, ...existing(['docs'])].flatMap((folder) =>
    fs
      .readdirSync(folder)
      .filter((name) => LOOSE_PLAN.test(name))
      .map((name) => path.join(folder, name)),
  );
  return [...loose, ...existing(PLAN_FOLDERS).flatMap((folder) => candidatesIn(folder, 1))];
}

/** The absolute path of the one plan in the usual places. Finished plans count only when there is no other. */
export async function findPlan(root: string, project = '.'): Promise<string> {
  const plans: Plan[] = [];
  const own = project === '.' ? [] : candidatesOf(path.join(root, project));
  for (const file of own.length > 0 ? own : candidatesOf(root)) {
    const plan = await readPlan(file).catch(ignoreBadInput);
    if (plan) plans.push(plan);
  }
  const parts = new Set(plans.flatMap(({ files }) => files.slice(1)));
  const whole = plans.filter((plan) => !parts.has(plan.path));
  const open = whole.filter(({ batches }) => batches.some(({ status }) => status !== 'complete'));
  const matches = (open.length > 0 ? open : whole).map((plan) => plan.path);
  if (matches.length === 1) return matches[0] as string;
  if (matches.length === 0) {
    throw badInput(
      `No plan was found in the root, docs or ${PLAN_FOLDERS.join(', ')}.`,
      'Give its path, or begin one: elves plan new NAME',
    );
  }
  const names = matches.map((file) => repoPath(root, file));
  throw badInput(
    `There are ${names.length} plans:\n${names.map((name) => `  ${name}`).join('\n')}`,
    `Name one, as in: elves plan ${shellWord(names[0] ?? '')}`,
  );
}
