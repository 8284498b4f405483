// ESLint 9 reads only the project's settings, so nothing inside the skill's folder can make it pass that by.
import fs from 'node:fs';
import path from 'node:path';
import { readState } from '../system/layout';
import { readTextFile, writeTextFile } from '../system/text';

export const ESLINT_CONFIG = /^eslint\.config\.[cm]?[jt]s$/;
/** Up to the bracket that opens the exported list, or the call that makes it, and the space after that. */
const LIST_OPENS = /^(?:export default|module\.exports\s*=)\s*(?:\[|(?:defineConfig|[\w.]+\.config)\((?:\s*\[)?)(\s*)/m;
const EXPORTED_NAME = /^(?:export default|module\.exports\s*=)\s*(\w+);?\s*$/m;

/** The settings file of an ESLint 9 that would read `folder`. */
export function findEslintThatReads(root: string, folder: string): string | undefined {
  const config = fs.readdirSync(root).find((name) => ESLINT_CONFIG.test(name));
  const version = readState<{ version?: string }>(path.join(root, 'node_modules/eslint/package.json'))?.version ?? '9';
  if (!config || Number.parseInt(version, 10) > 9) return undefined;
  const text = fs.readFileSync(path.join(root, config), 'utf8');
  const above = folder.split('/').map((_, i, parts) => parts.slice(0, i + 1).join('/'));
  const patterns = [...text.matchAll(/['"`](?:\*\*\/)?([^'"`\n*]+?)(?:\/\**(?:\/\*)?)?['"`]/g)];
  return patterns.some(([, named = '']) => above.includes(named)) ? undefined : config;
}

/** The settings with `folder` ignored, in their own quotes and layout. Undefined where they have some other shape. */
export function withIgnored(text: string, folder: string): string | undefined {
  const name = EXPORTED_NAME.exec(text)?.[1];
  const opens = name ? new RegExp(LIST_OPENS.source.replace('export default', `const ${name}\\s*=`), 'm') : LIST_OPENS;
  const quote = /['"]/.exec(text.replace(/^\s*(?:\/\/|\/?\*).*/gm, ''))?.[0] ?? "'";
  const entry = `{ ignores: [${quote}${folder}/${quote}] }`;
  return opens.test(text) ? text.replace(opens, (opening, space) => `${opening}${entry},${space || ' '}`) : undefined;
}

export function ignoreInEslint(file: string, folder: string): boolean {
  const before = readTextFile(file);
  const text = withIgnored(before.text, folder);
  if (text) writeTextFile(file, { ...before, text });
  return text !== undefined;
}
