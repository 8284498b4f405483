import path from 'node:path';
import { isInside, repoPath } from '../../system/layout';
import { readTextIfPresent } from '../../system/text';
import { filesIn, isFolder } from '../files';

export const MARKDOWN = /\.(?:md|mdx|markdown)$/i;

const FOLDER_NAME =
  '(?:adrs?|decisions|(?:architectur(?:e|al)[-_])?decision[-_](?:records?|log)|architectur(?:e|al)[-_]decisions)';
const TOP_FOLDERS = new RegExp(`^(?:\\.?docs?|documentation|architecture|design|\\.github|\\.?${FOLDER_NAME})$`, 'i');
const IN_ADR_FOLDER = new RegExp(`^(.*?(?:^|/)\\.?${FOLDER_NAME})/`, 'i');
const NAMED_AS_ADR = /^(.*)\/adr[-_]?\d[^/]*$/i;
const LOG4BRAINS_FOLDER = /^\s{0,8}adrFolder:\s*["']?([^"'\n#]+)/m;

/** What adr-tools' `.adr-dir` or Log4brains' settings say. */
function declaredFolder(root: string): string | undefined {
  const log4brains = LOG4BRAINS_FOLDER.exec(readTextIfPresent(path.join(root, '.log4brains.yml')) ?? '')?.[1];
  const folder = (readTextIfPresent(path.join(root, '.adr-dir')) ?? log4brains)?.trim();
  const full = path.resolve(root, folder ?? '');
  return folder && isInside(root, full) && isFolder(full) ? repoPath(root, full) || '.' : undefined;
}

/** The project's folders of decision records: the declared one, then the fullest. */
export function adrFolders(root: string): string[] {
  const sizes = new Map<string, number>();
  for (const file of filesIn(root, TOP_FOLDERS, 4).filter((name) => MARKDOWN.test(name))) {
    const folder = (IN_ADR_FOLDER.exec(file) ?? NAMED_AS_ADR.exec(file))?.[1];
    if (folder) sizes.set(folder, (sizes.get(folder) ?? 0) + 1);
  }
  const found = [...sizes].sort(([, a], [, b]) => b - a).map(([folder]) => folder);
  const all = [...new Set([declaredFolder(root) ?? [], found].flat())];
  return all.filter((folder) => !all.some((outer) => folder.startsWith(`${outer}/`)));
}

export const keepsAdrs = (root: string): boolean => adrFolders(root).length > 0;
