// A prompt file, docs/prompts/phase-N-*.md, joins the brief of batch N and is archived afterwards.
import fs from 'node:fs';
import path from 'node:path';
import { repoPath } from '../system/layout';
import { findFile } from '../system/text';

const PROMPTS_FOLDER = 'docs/prompts';
const PROMPT_FILE = /^phase-0*(\d+(?:\.\d+)*[a-z]?|[a-z])(?:-.*)?\.md$/i;

/** The repo-relative prompt file of the batch with that label. */
export function promptFileFor(root: string, label: string): string | undefined {
  const folder = findFile(root, PROMPTS_FOLDER);
  if (!folder || !fs.statSync(path.join(root, folder)).isDirectory()) return undefined;
  const wanted = label.toLowerCase().replace(/^0+(?=\d)/, '');
  const names = fs.readdirSync(path.join(root, folder)).sort();
  const name = names.find((one) => PROMPT_FILE.exec(one)?.[1]?.toLowerCase() === wanted);
  return name && `${folder}/${name}`;
}

/** Where a folder keeps what is finished: under its own name for that if it has one, or else `completed`. */
export function archiveFolderOf(folder: string): string {
  const own = ['completed', 'archive', 'archived', 'done'].map((name) => findFile(folder, name)).find(Boolean);
  return path.join(folder, own ?? 'completed');
}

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
