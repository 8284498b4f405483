import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

function findSkillRoot(): string {
  let folder = path.dirname(fileURLToPath(import.meta.url));
  while (!fs.existsSync(path.join(folder, 'scripts/launch.cjs')) && folder !== path.dirname(folder)) {
    folder = path.dirname(folder);
  }
  return folder;
}

const skillRoot = findSkillRoot();

/** A path in this copy of Elves: the folder that holds SKILL.md. */
export const skillPath = (...parts: string[]): string => path.join(skillRoot, ...parts);
