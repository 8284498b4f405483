// A PRD's phase table: which phase is next, which plan carries it out, and how it stands.
import fs from 'node:fs';
import path from 'node:path';
import { badInput, refusal } from '../system/errors';
import { isInside, repoPath } from '../system/layout';
import { type Edit, editColumn, tablesOf } from '../system/markdown/tables';
import { findProject } from '../system/project';
import { findFile } from '../system/text';
import { type Document, readDocument } from './entries';
import { keyOf } from './numbering';
import { frontMatterOf, ignoreBadInput } from './overview';
import { type PhaseRow, phaseTables } from './phase-table';
import { readPlan } from './read';
import { isFile, isFolder, linkTarget } from './sources';
import { saveEdits, statusEdits } from './tick';
import type { Plan, PlanBatch } from './types';

export interface Phase {
  prd: Document;
  row: PhaseRow;
}

const PRD_FOLDERS = ['docs/prds', 'docs/prd', 'prds', '.claude/PRPs/prds', 'docs/blueprint/prds'];
const PLAN_HEADER = /\bplan\b/i;

const rowsOf = (prd: Document): PhaseRow[] => phaseTables(prd.entries).find(([row]) => row?.progress) ?? [];

function planCell({ entry }: PhaseRow): string | undefined {
  const cell = entry.cells?.[entry.header?.findIndex((name) => PLAN_HEADER.test(name)) ?? -1];
  return cell && /\.md\b|\//.test(cell + entry.links.join()) ? cell : undefined;
}

/** The named phase, or else the first that is pending, has no other plan and waits for nothing. */
export async function pickPhase(
  file: string,
  label: string | undefined,
  planFile: string,
): Promise<Phase & { batch: PlanBatch }> {
  const { batches, path: main } = await readPlan(file);
  const prd = readDocument(main);
  const phases = rowsOf(prd).flatMap((row) => {
    const batch = batches.find((one) => keyOf(one.label) === keyOf(row.label));
    return batch ? { prd, row, batch } : [];
  });
  if (phases.length === 0)
    throw badInput(`${file} has no phase table with a Status column.`, 'elves plan new NAME --kind prd');
  const obstacle = ({ row, batch }: (typeof phases)[number]): string | undefined => {
    const waits = batch.depends_on
      .map((id) => batches[id - 1] as PlanBatch)
      .find(({ status }) => status !== 'complete');
    if (batch.status !== 'pending') return `is ${batch.status.replace('_', ' ')}`;
    if (planCell(row) && planCell(row) !== path.basename(planFile)) return `already has the plan ${planCell(row)}`;
    return waits && `waits for phase ${waits.label}`;
  };
  const phase = phases.find((one) => (label ? keyOf(one.row.label) === keyOf(label) : !obstacle(one)));
  if (phase) return phase;
  if (label) throw badInput(`${file} has no phase ${label}.`);
  const fix = 'Finish the phases under way, or choose one with --phase.';
  const reasons = phases.map((one) => `${one.row.label} ${obstacle(one)}`).join('; ');
  throw refusal(`No phase of ${file} is ready for a plan`, [{ id: 'phase', message: reasons, fix }]);
}

/** Points the phase's Plan cell at a plan. A table without that column is left alone. */
export function linkPhase({ prd, row }: Phase, planFile: string): boolean {
  const table = tablesOf(prd.lines).findLast(({ first }) => first < row.entry.line);
  const column = table?.rows[0]?.findIndex((name) => PLAN_HEADER.test(name)) ?? -1;
  const url = encodeURI(repoPath(path.dirname(prd.file), planFile)).replace(
    /[()#]/g,
    (char) => `%${char.charCodeAt(0).toString(16)}`,
  );
  const link = `[${path.basename(planFile).replace(/[[\]|]/g, '\\$&')}](${url})`;
  const edits: Edit[] = table
    ? editColumn(prd.lines, table, column, (_, index) => (index === row.entry.line - 1 ? link : undefined))
    : [];
  return saveEdits(prd, edits);
}

function prdsOf(root: string, plan: Plan): Document[] {
  const projects = [...new Set([findProject(root, path.dirname(plan.path)), '.'])];
  const folders = projects
    .flatMap((project) => PRD_FOLDERS.flatMap((name) => findFile(root, path.posix.join(project, name)) ?? []))
    .map((name) => path.join(root, name));
  const usual = folders
    .filter(isFolder)
    .flatMap((folder) => fs.readdirSync(folder).map((name) => path.join(folder, name)));
  const named = plan.implements.flatMap((name) =>
    [root, path.dirname(plan.path)].map((from) => path.resolve(from, name)),
  );
  const files = [...new Set([...named, ...usual])].filter(
    (file) => /\.md$/i.test(file) && file !== plan.path && isInside(root, file) && isFile(file),
  );
  return files.flatMap((file) => {
    try {
      return readDocument(file);
    } catch (error) {
      // Somebody else's unreadable file must not stop a run.
      return ignoreBadInput(error) ?? [];
    }
  });
}

/** The phases that link to the plan, or that its front matter names with `implements` and `phase`. */
export async function phasesOf(root: string, plan: Plan): Promise<Phase[]> {
  const phases: Phase[] = [];
  const names = (from: string, name: string, file: string): boolean =>
    [root, path.dirname(from)].some((folder) => path.resolve(folder, name) === file);
  for (const prd of prdsOf(root, plan)) {
    const { id } = await frontMatterOf(prd);
    const isImplemented = plan.implements.some((name) => name === String(id) || names(plan.path, name, prd.file));
    const row = rowsOf(prd).find(
      ({ label, entry }) =>
        entry.links.some((link) => names(prd.file, linkTarget(link), plan.path)) ||
        (isImplemented && keyOf(label) === keyOf(plan.phase ?? '')),
    );
    if (row) phases.push({ prd, row });
  }
  return phases;
}

/** Sets the status of the plan's phase in its PRD, and returns the repo-relative files that changed. */
export async function setPrdStatus(root: string, plan: Plan, status: 'in_progress' | 'complete'): Promise<string[]> {
  return (await phasesOf(root, plan))
    .filter(({ prd, row }) => saveEdits(prd, statusEdits(prd, row.entry.line, status)))
    .map(({ prd }) => repoPath(root, prd.file));
}
