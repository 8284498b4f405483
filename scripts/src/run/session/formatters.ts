// With bookkeeping on the branch: keeps the run's files from turning a format check red, here or in CI.
import fs from 'node:fs';
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { SESSION_FILE, STATE_FOLDER } from '../../system/layout';
import { IGNORE_BLOCK } from '../../system/masks';
import { writeFile } from '../../system/text';

export const PRETTIER_IGNORE = '.prettierignore';

/** Bytes as Latin-1, which gives them back unchanged whatever they encode. */
function bytesOf(root: string, name: string): string {
  const file = path.join(root, name);
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file, 'latin1') : '';
}

/** The files suit Prettier's defaults as they are; only a project with settings of its own needs them ignored. */
function configuresPrettier(root: string): boolean {
  const manifest = bytesOf(root, 'package.json');
  if (fs.readdirSync(root).some((name) => /^(\.prettierrc|prettier\.config\.)/.test(name))) return true;
  return (
    /"prettier"\s*:\s*(\{|"[@a-z.])|prettier .*--(tab|use|print|config)/.test(manifest) ||
    (manifest.includes('prettier') && bytesOf(root, '.editorconfig') !== '')
  );
}

export function ignoreRunFiles(root: string, session: Session): void {
  const before = bytesOf(root, PRETTIER_IGNORE);
  if (before.includes(IGNORE_BLOCK.start) || !configuresPrettier(root)) return;
  const files = [STATE_FOLDER, SESSION_FILE, session.survival_guide_path, session.execution_log_path];
  const block = [IGNORE_BLOCK.start, ...files.map((file) => `/${file}`), IGNORE_BLOCK.end, ''].join('\n');
  writeFile(path.join(root, PRETTIER_IGNORE), Buffer.concat([Buffer.from(block), Buffer.from(before, 'latin1')]));
}

export function unignoreRunFiles(root: string): void {
  const lines = bytesOf(root, PRETTIER_IGNORE).split(/(?<=\n)/);
  const start = lines.findIndex((line) => line.startsWith(IGNORE_BLOCK.start));
  const end = lines.findIndex((line) => line.startsWith(IGNORE_BLOCK.end));
  if (start < 0 || end < start) return;
  const rest = lines.toSpliced(start, end - start + 1).join('');
  if (rest === '') fs.rmSync(path.join(root, PRETTIER_IGNORE));
  else writeFile(path.join(root, PRETTIER_IGNORE), Buffer.from(rest, 'latin1'));
}
