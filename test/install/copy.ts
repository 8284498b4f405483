import fs from 'node:fs';
import path from 'node:path';
import { folder, project } from '../helpers/repo';

/** A built Elves outside the checkout, with no source and no node_modules. */
export function builtCopy(target = path.join(folder(), 'elves')) {
  const isSource = (file) => /^scripts\/(src|build|dist\.lock)$/.test(path.relative(project, file));
  for (const name of ['SKILL.md', 'references', 'scripts']) {
    fs.cpSync(path.join(project, name), path.join(target, name), {
      recursive: true,
      filter: (file) => !isSource(file),
    });
  }
  return { dir: target, bin: path.join(target, 'scripts/elves') };
}
