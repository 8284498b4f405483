import fs from 'node:fs';
import path from 'node:path';

export async function installCommands(root: string): Promise<{ command: string; missing: boolean }[]> {
  const has = (name: string): boolean => fs.existsSync(path.join(root, name));
  return has('package-lock.json') ? [{ command: 'npm ci', missing: !has('node_modules') }] : [];
}
