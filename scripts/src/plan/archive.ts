import fs from 'node:fs';
import path from 'node:path';
import { badInput, refusal } from '../system/errors';
import { isInside, readState, repoPath, SESSION_FILE } from '../system/layout';
import { listSome } from '../system/strings';
import { numberOf } from './batch-number';
import { linkPhase, phasesOf } from './prd';
import { archiveFolderOf, archivesIn, isArchive } from './prompt-files';
import { isFolder, leadsFolder } from './sources';
import type { Plan } from './types';

const HOLDS_PLANS = /^(?:.*plans?|specs|changes|active)$/i;

/** A plan that has a folder to itself moves with all that is in it. */
function partsOf(root: string, plan: Plan): { from: string; parts: string[] } {
  const folder = path.dirname(plan.path);
  if (isFolder(plan.path)) return { from: folder, parts: [plan.path] };
  const ownsFolder = leadsFolder(plan.path) && folder !== root && HOLDS_PLANS.test(path.basename(path.dirname(folder)));
  return ownsFolder ? { from: path.dirname(folder), parts: [folder] } : { from: folder, parts: plan.files };
}

function refuseUnfinished(root: string, plan: Plan, force: boolean): void {
  const name = repoPath(root, plan.path);
  const running = readState<{ plan_path?: unknown }>(path.join(root, SESSION_FILE))?.plan_path;
  const open = plan.batches.filter(({ status }) => status !== 'complete').map(numberOf);
  const missing = [
    ...(running === name ? [{ id: 'run' as const, message: 'a run is using it', fix: 'elves finish' }] : []),
    ...(open.length > 0 && !force
      ? [
          {
            id: 'batches' as const,
            message: `these batches are not finished: ${listSome(open, 8)}`,
            fix: 'Finish them, or add --force.',
          },
        ]
      : []),
  ];
  if (missing.length > 0) throw refusal(`${name} was not archived`, missing);
}

/** An archive that exists is used, beside the plan or beside its folder, as in plans/active and plans/archived. */
function findArchive(root: string, from: string): string {
  const usual = from === root ? path.join(root, 'docs/plans') : from;
  const isActive = /^(?:active|current|in[-_]progress|pending|todo)$/i.test(path.basename(from));
  const places = [from, usual, ...(isActive ? [path.dirname(from)] : [])];
  return places.filter(isFolder).flatMap(archivesIn)[0] ?? archiveFolderOf(places.at(-1) ?? from);
}

/** Moves a finished plan to the archive beside it and fixes its PRD's link. Paths in the answer are repo-relative. */
export async function archivePlan(
  root: string,
  plan: Plan,
  force: boolean,
): Promise<{ path: string; changed: string[] }> {
  if (!isInside(root, plan.path)) throw badInput(`${plan.path} is not in this repository.`);
  refuseUnfinished(root, plan, force);
  const { from, parts } = partsOf(root, plan);
  if (isArchive(from)) throw badInput(`${repoPath(root, plan.path)} is already archived.`);
  const archive = findArchive(root, from);
  const moved = (file: string): string => path.join(archive, path.relative(from, file));
  const taken = parts.map(moved).find((file) => fs.existsSync(file));
  if (taken) throw badInput(`${repoPath(root, taken)} already exists.`, 'Rename the plan first.');
  const phases = await phasesOf(root, plan);
  for (const part of parts) {
    fs.mkdirSync(path.dirname(moved(part)), { recursive: true });
    fs.renameSync(part, moved(part));
  }
  const changed = phases
    .filter((phase) => linkPhase(phase, moved(plan.path)))
    .map(({ prd }) => repoPath(root, prd.file));
  return { path: repoPath(root, moved(plan.path)), changed };
}
