import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Host } from '../hosts/host';
import { badInput } from '../system/errors';
import { findRoot } from '../system/layout';
import { skillPath } from '../system/skill';
import { copySkill, isInstalledCopy, refuseStranger, removeEmptyFolders, removeSkill } from './copy';
import { applyEdits, installEdits, uninstallEdits } from './edits';
import { withToolsQuieted } from './quiet-tools';
import { skillFiles } from './skill-files';

export interface Changes {
  host: Host['name'];
  skill: string;
  /** Whether the skill's files were copied in, or removed. A clone that is already in place is neither. */
  files: boolean;
  /** The files outside the skill's folder that changed. */
  changed: string[];
  /** The person's own files in the skill's folder, which were left. */
  kept: string[];
}

/** The project that an install is for. From inside a clone in a project's skills folder, it is that project. */
export function projectRoot(cwd = process.cwd()): string | undefined {
  const root = findRoot(cwd);
  const isSkillClone = root && /[\\/]\.(claude|agents|codex)[\\/]skills[\\/]elves$/.test(root);
  return isSkillClone ? findRoot(path.dirname(root)) : root;
}

/** The root to install into: the project's, or none for a global install. */
export function scopeOf(global: boolean): string | undefined {
  const root = global ? undefined : projectRoot();
  if (global || root) return root;
  throw badInput(`${process.cwd()} is not in a git repository.`, 'Change to your project, or add --global.');
}

export function install(host: Host, root?: string): Changes {
  const [skill] = host.places(root).skills;
  const isInPlace = fs.existsSync(skill) && fs.realpathSync(skill) === fs.realpathSync(skillPath());
  if (!isInPlace) refuseStranger(skill);
  const edits = installEdits(host, root);
  const files = skillFiles(skillPath());
  const kept = isInPlace ? [] : copySkill(root ? withToolsQuieted(files) : files, skill);
  return { host: host.name, skill, files: !isInPlace, changed: applyEdits(edits), kept };
}

export function uninstall(hosts: Host[], root?: string): Changes[] {
  // Hosts share the exclude file, so edits are made one host at a time, once all of them are known to be possible.
  for (const host of hosts) uninstallEdits(host, root);
  return hosts.map((host) => {
    const {
      skills: [skill],
      settings: [settings],
    } = host.places(root);
    const changed = applyEdits(uninstallEdits(host, root));
    // A link leads to a copy that other projects may be using.
    const files = isInstalledCopy(skill) && !fs.lstatSync(skill).isSymbolicLink();
    const kept = files ? removeSkill(skill) : [];
    if (files) removeEmptyFolders(skill, root ?? os.homedir());
    if (root && changed.includes(settings)) removeEmptyFolders(path.dirname(settings), root);
    return { host: host.name, skill, files, changed, kept };
  });
}
