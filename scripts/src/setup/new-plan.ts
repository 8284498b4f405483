// A new plan, spec or PRD, with what earlier nights leave to it.
import fs from 'node:fs';
import path from 'node:path';
import { linkPhase, pickPhase } from '../plan/prd';
import { readPlan } from '../plan/read';
import { DOCUMENT_FOLDERS, type DocumentKind, type Inheritance, scaffold } from '../plan/scaffold';
import { recordsFolder } from '../records/files';
import { type ListedGap, openGaps, transferGaps } from '../records/gaps';
import { keepsGaps } from '../records/gaps/find';
import { archivedRuns } from '../run/session/archive';
import { badInput } from '../system/errors';
import { repoPath } from '../system/layout';
import { slug } from '../system/strings';
import { findFile, readTextIfPresent, writeFile } from '../system/text';

export interface NewDocument {
  name: string;
  kind: DocumentKind;
  prd?: string;
  phase?: string;
  extends?: string;
  implements: string[];
  gaps: string[];
}

export interface Created {
  path: string;
  phase?: { label: string; title: string };
  /** The other files that changed: the PRD and the known gaps. */
  changed: string[];
  transferred: string[];
  open_gaps: ListedGap[];
}

const MAX_INHERITED = 60;

const distinct = (items: string[]): string[] => [...new Set(items)].slice(0, MAX_INHERITED);

/** A run's record says what was really done. In a clone that lacks it, the plan says what was meant. */
async function inheritanceOf(root: string, given: string): Promise<Inheritance> {
  const earlier = await readPlan(given);
  const plan = repoPath(root, fs.realpathSync.native(earlier.path));
  const unarchived = plan.replace(/\/(?:completed|archived?|done)\//, '/');
  const run = archivedRuns(root).find(({ plan_path }) => plan_path === plan || plan_path === unarchived);
  if (!run)
    return { plan, files: distinct(earlier.batches.flatMap(({ files }) => files)), patterns: [], decisions: [] };
  const batches = run.batches.filter(({ status }) => status === 'complete');
  return {
    plan,
    files: distinct(batches.flatMap(({ proof }) => proof?.files ?? [])),
    patterns: distinct(batches.flatMap(({ contract }) => contract?.build_on ?? [])),
    decisions: distinct(run.notes.filter(({ kind }) => kind === 'decision').map(({ text }) => text)),
  };
}

function chooseGaps(open: ListedGap[], wanted: string[]): ListedGap[] {
  const names = wanted.flatMap((word) => word.split(',')).filter(Boolean);
  if (names.includes('all')) return open;
  const chosen = names.map((name) => {
    const gap = open.find(({ ref }) => ref.toLowerCase() === name.toLowerCase());
    if (!gap) throw badInput(`No open gap is called ${name}.`, 'elves gaps list');
    return gap;
  });
  return [...new Set(chosen)];
}

function pathOf(root: string, project: string, { name, kind }: NewDocument, id: string): string {
  if (id === '') throw badInput(`"${name}" has no letter or digit to name a file by.`, 'elves plan new payments');
  const folder = path.posix.join(project, DOCUMENT_FOLDERS[kind]);
  const file = `${findFile(root, folder) ?? folder}/${id}.md`;
  return findFile(root, file) ?? file;
}

export async function createDocument(root: string, wanted: NewDocument, project = '.'): Promise<Created> {
  if (wanted.kind !== 'plan' && (wanted.prd || wanted.extends || wanted.gaps.length > 0)) {
    throw badInput('--prd, --extends and --gaps are for a plan, not a spec or a PRD.');
  }
  if (wanted.phase && !wanted.prd) throw badInput('--phase needs --prd.');
  const title = wanted.name.replace(/\.md$/i, '');
  const id = slug(title);
  const file = pathOf(root, project, wanted, id);
  const before = readTextIfPresent(path.join(root, file));
  const picked = wanted.prd
    ? await pickPhase(
        fs.existsSync(wanted.prd) ? fs.realpathSync.native(wanted.prd) : wanted.prd,
        wanted.phase,
        path.join(root, file),
      )
    : undefined;
  const earlier = wanted.extends ? await inheritanceOf(root, wanted.extends) : undefined;
  const gapsRoot = recordsFolder(root, project, keepsGaps);
  const open = wanted.kind === 'plan' ? openGaps(gapsRoot) : [];
  const gaps = chooseGaps(open, wanted.gaps);
  const prds = picked ? [repoPath(root, picked.prd.file)] : [];
  const named = wanted.implements.map((name) =>
    fs.existsSync(name) ? repoPath(root, fs.realpathSync.native(name)) : name,
  );
  const seed = { id, title, implements: [...prds, ...named], phase: picked?.batch, earlier };
  // Gaps are offered once the plan is written, so a scaffold that nobody has edited may be written again to take them.
  if (before !== undefined && (gaps.length === 0 || before !== scaffold(wanted.kind, { ...seed, gaps: [] }))) {
    throw badInput(`${file} already exists.`, 'Edit it, or choose another name.');
  }

  // The plan is written first, so that no gap is marked as taken by a plan that does not exist.
  writeFile(path.join(root, file), scaffold(wanted.kind, { ...seed, gaps }));
  const transferred = gaps.map(({ ref }) => ref);
  const changed = await (gaps.length > 0
    ? transferGaps(gapsRoot, transferred, path.join(root, file))
    : Promise.resolve([])
  ).catch((error) => {
    if (before === undefined) fs.rmSync(path.join(root, file));
    else writeFile(path.join(root, file), before);
    throw error;
  });
  const isLinked = picked !== undefined && linkPhase(picked, path.join(root, file));
  return {
    path: file,
    phase: picked && { label: picked.batch.label, title: picked.batch.title },
    changed: [...(isLinked ? prds : []), ...changed.map((one) => repoPath(root, path.join(gapsRoot, one)))],
    transferred,
    open_gaps: open.filter((gap) => !gaps.includes(gap)),
  };
}
