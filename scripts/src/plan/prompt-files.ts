// A prompt file, prompts/phase-N-*.md, joins the brief of batch N and is archived afterwards.
import fs from 'node:fs';
import path from 'node:path';
import { repoPath } from '../system/layout';
import { findProject } from '../system/project';
import { findFile } from '../system/text';
import { isFile, isFolder } from './sources';

const ARCHIVES = ['completed', 'archive', 'archived', 'done'];
const PROMPT_FILE = /^phase-0*(\d+(?:\.\d+)*[a-z]?|[a-z])(?:-.*)?\.md$/i;

/** The repo-relative prompt file of the batch with that label: beside the plan, in its project, or at the root. */
export function promptFileFor(root: string, planFile: string, label: string): string | undefined {
  const beside = repoPath(root, path.dirname(planFile));
  const projects = [findProject(root, path.dirname(planFile)), '.'];
  const names = [beside, ...projects.flatMap((project) => [`${project}/docs`, project])].map((from) =>
    path.posix.join(from, 'prompts'),
  );
  const wanted = label.toLowerCase().replace(/^0+(?=\d)/, '');
  for (const folder of new Set(names.flatMap((name) => findFile(root, name) ?? []))) {
    const files = isFolder(path.join(root, folder)) ? fs.readdirSync(path.join(root, folder)).sort() : [];
    const name = files.find((one) => PROMPT_FILE.exec(one)?.[1]?.toLowerCase() === wanted);
    if (name) return `${folder}/${name}`;
  }
  return undefined;
}

export const isArchive = (folder: string): boolean => ARCHIVES.includes(path.basename(folder).toLowerCase());

export const isWaiting = (root: string, file: string): boolean =>
  isFile(path.join(root, file)) && !isArchive(path.dirname(file));

export const archivesIn = (folder: string): string[] =>
  ARCHIVES.flatMap((name) => findFile(folder, name) ?? [])
    .map((name) => path.join(folder, name))
    .filter(isFolder);

/** Where a folder keeps what is finished: under its own name for that if it has one, or else `completed`. */
export const archiveFolderOf = (folder: string): string => archivesIn(folder)[0] ?? path.join(folder, 'completed');

/** Moves a prompt file to the archive beside it, never over another, and returns its new repo-relative path. */
export function archivePromptFile(root: string, file: string): string {
  const { dir, name, ext } = path.parse(path.resolve(root, file));
  const folder = archiveFolderOf(dir);
  let target = path.join(folder, name + ext);
  for (let n = 2; fs.existsSync(target); n++) target = path.join(folder, `${name}-${n}${ext}`);
  fs.mkdirSync(folder, { recursive: true });
  fs.renameSync(path.resolve(root, file), target);
  return repoPath(root, target);
}
