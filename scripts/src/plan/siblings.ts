// The documents that say what a plan is for: Kiro's requirements.md and design.md, Spec Kit's spec.md and the like.
import fs from 'node:fs';
import path from 'node:path';
import { isFile, isFolder, leadsFolder } from './sources';

const KINDS = 'requirements|spec|design|proposal|prd|data-model|bugfix';
const IN_OWN_FOLDER = new RegExp(`^(?:${KINDS})\\.md$`, 'i');
const ENDING = new RegExp(`[-_.](?:${KINDS})\\.md$`, 'i');
const DATED = /^\d{4}-\d\d-\d\d-./;
const MAX_SIBLINGS = 20;

const namesIn = (folder: string): string[] => (isFolder(folder) ? fs.readdirSync(folder).sort() : []);

/** "search-design.md" belongs with "search-plan.md". Where both begin with one date, a longer name will do for the plan. */
function isDocumentOf(stem: string, name: string): boolean {
  const its = name.replace(ENDING, '');
  return its !== name && (its === stem || (DATED.test(its) && stem.startsWith(`${its}-`)));
}

/** From plans/, or from a folder in it such as plans/active/. */
function foldersBesidePlans(folder: string): string[] {
  const up = ['.', '..'].find((way) => path.basename(path.join(folder, way)) === 'plans');
  return up ? ['specs', 'designs'].map((name) => path.join(up, '..', name)) : [];
}

/** In a folder that many plans share, a document is known by its name. Superpowers keeps them in ../specs. */
export function findSiblingFiles(main: string): string[] {
  const folder = isFolder(main) ? main : path.dirname(main);
  const ownsFolder = folder === main || leadsFolder(main);
  const stem = path.parse(main).name.replace(/[-_.](?:implementation(?:[-_]plan)?|plan|tasks|tasklist)$/i, '');
  const beside = namesIn(folder).filter((name) => (ownsFolder ? IN_OWN_FOLDER.test(name) : isDocumentOf(stem, name)));
  const across = (ownsFolder ? [] : foldersBesidePlans(folder)).flatMap((other) =>
    namesIn(path.join(folder, other)).flatMap((name) => (isDocumentOf(stem, name) ? path.join(other, name) : [])),
  );
  // OpenSpec keeps a change's requirements in specs/CAPABILITY/spec.md.
  const below = beside.includes('proposal.md') ? namesIn(path.join(folder, 'specs')) : [];
  return [...beside, ...across, ...below.map((name) => path.join('specs', name, 'spec.md'))]
    .map((name) => path.join(folder, name))
    .filter((file) => file !== main && isFile(file))
    .slice(0, MAX_SIBLINGS);
}
