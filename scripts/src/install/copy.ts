// The installed copy of the skill. A manifest of what was put there tells the person's edits from our old files.
import fs from 'node:fs';
import path from 'node:path';
import { version } from '../../../package.json';
import { isRecord } from '../system/data';
import { badInput } from '../system/errors';
import { sha256 } from '../system/hash';
import { isInside, readState } from '../system/layout';
import { writeFile, writeJson } from '../system/text';
import type { SkillFiles } from './skill-files';

const MANIFEST = '.elves-install.json';
const BUILT = 'scripts/dist/';
const CODE_CACHE = 'scripts/dist.cache';

const hashOf = (file: string): string | undefined => (fs.existsSync(file) ? sha256(fs.readFileSync(file)) : undefined);

/** The hash of each file as it was installed. */
function installedIn(target: string): Map<string, unknown> {
  const files = readState<{ files?: unknown }>(path.join(target, MANIFEST))?.files;
  const entries = Object.entries(isRecord(files) ? files : {});
  return new Map(entries.filter(([name]) => isInside(target, path.resolve(target, name))));
}

/** Removes `folder` and then those above it, for as long as they are empty, stopping short of `top`. */
export function removeEmptyFolders(folder: string, top: string): void {
  if (folder === top || !isInside(top, folder)) return;
  const stat = fs.lstatSync(folder, { throwIfNoEntry: false });
  if (stat && (!stat.isDirectory() || fs.readdirSync(folder).length > 0)) return;
  if (stat) fs.rmdirSync(folder);
  removeEmptyFolders(path.dirname(folder), top);
}

/** Returns the files that stay because they were edited. */
function removeUnedited(target: string, installed: [string, unknown][]): string[] {
  const kept: string[] = [];
  for (const [name, hash] of installed) {
    const file = path.resolve(target, name);
    if (name.startsWith(BUILT) || [hash, undefined].includes(hashOf(file))) fs.rmSync(file, { force: true });
    else kept.push(name);
    fs.rmSync(`${file}.new`, { force: true });
    removeEmptyFolders(path.dirname(file), target);
  }
  return kept;
}

export const isInstalledCopy = (target: string): boolean => fs.existsSync(path.join(target, MANIFEST));

export function refuseStranger(target: string): void {
  const isFile = fs.statSync(target, { throwIfNoEntry: false })?.isFile();
  if (!isFile && (isInstalledCopy(target) || !fs.existsSync(path.join(target, 'SKILL.md')))) return;
  throw badInput(
    `${target} holds something that elves install did not put there.`,
    'Move it away and run this again. If it is a clone of this Elves, run its own scripts/elves install.',
  );
}

/** Copies the files in, and returns those that were left as the person edited them. */
export function copySkill(files: SkillFiles, target: string): string[] {
  const installed = installedIn(target);
  const manifest = (hashes: Iterable<[string, unknown]>): void =>
    writeJson(path.join(target, MANIFEST), { version, files: Object.fromEntries(hashes) });
  // Written first, so that an install which is cut short can be run again.
  if (!isInstalledCopy(target)) manifest([]);
  const kept: string[] = [];
  const hashes = [...files].map(([name, { bytes, executable }]): [string, string] => {
    const file = path.join(target, name);
    const [now, next] = [hashOf(file), sha256(bytes)];
    if (name.startsWith(BUILT) || [undefined, next, installed.get(name)].includes(now)) {
      if (now !== next) writeFile(file, bytes);
      if (executable) fs.chmodSync(file, 0o755);
    } else {
      kept.push(name);
      if (next !== installed.get(name)) writeFile(`${file}.new`, bytes);
    }
    return [name, next];
  });
  const dropped = removeUnedited(
    target,
    [...installed].filter(([name]) => !files.has(name)),
  );
  manifest(hashes);
  return [...kept, ...dropped];
}

/** Removes what was installed, and returns what is left: the person's settings and edits. */
export function removeSkill(target: string): string[] {
  fs.rmSync(path.join(target, CODE_CACHE), { recursive: true, force: true });
  // An edited SKILL.md is kept under a name that the host does not load.
  if (removeUnedited(target, [...installedIn(target)]).includes('SKILL.md')) {
    fs.renameSync(path.join(target, 'SKILL.md'), path.join(target, 'SKILL.edited.md'));
  }
  fs.rmSync(path.join(target, MANIFEST));
  const names = fs.readdirSync(target, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => !fs.lstatSync(path.join(target, name)).isDirectory());
}
