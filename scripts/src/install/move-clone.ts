// A clone holds sources and settings that a project's tools would read. An installed copy does the same job without them.
import fs from 'node:fs';
import path from 'node:path';
import { git } from '../system/git';
import { skillPath } from '../system/skill';
import { copySkill } from './copy';
import { withToolsQuieted } from './quiet-tools';
import { skillFiles } from './skill-files';

function freeName(stem: string): string {
  for (let n = 1; ; n++) {
    const name = n === 1 ? stem : `${stem}-${n}`;
    if (!fs.existsSync(name)) return name;
  }
}

/** Puts an installed copy where `skill` is, and returns where the clone now is: whole, in git's own folder. */
export function moveClone(root: string, skill: string): string {
  const gitFolder = path.resolve(root, git(root, ['rev-parse', '--git-common-dir']));
  const isLink = fs.lstatSync(skill).isSymbolicLink();
  const clone = isLink ? fs.realpathSync(skill) : freeName(path.join(gitFolder, 'elves-clone'));
  const draft = freeName(`${skill}.new`);
  const source = fs.existsSync(path.join(skill, 'scripts/dist/cli.cjs')) ? skill : skillPath();
  try {
    copySkill(withToolsQuieted(skillFiles(source)), draft);
    const settings = path.join(skill, 'config.json');
    if (fs.existsSync(settings)) fs.copyFileSync(settings, path.join(draft, 'config.json'));
    if (isLink) fs.unlinkSync(skill);
    else fs.renameSync(skill, clone);
  } catch (error) {
    fs.rmSync(draft, { recursive: true, force: true });
    throw error;
  }
  fs.renameSync(draft, skill);
  return clone;
}
