import path from 'node:path';
import { badInput } from '../../system/errors';
import { readState } from '../../system/layout';
import { byName, filesIn } from '../files';

const GAPS_FILE = /(?:^|\/)known[-_]gaps\.md$/i;
const FOLDER_NAME = /^\w[\w.+-]{0,60}$/;
const VERSION = /^v?(\d+)\.(\d+)(\.\d+)?/;

/** The name of the folder that holds the file. */
export const releaseOf = (file: string): string => path.basename(path.dirname(file));

export const isVersioned = (file: string): boolean => /^v?\d/.test(releaseOf(file));

/** The project's known-gaps files, as paths from the root, oldest release first and unnumbered ones last. */
export function gapsFiles(root: string): string[] {
  const number = (file: string): string => releaseOf(file).replace(/^v/, '');
  return filesIn(root, /^docs?$/i, 3)
    .filter((file) => GAPS_FILE.test(file))
    .sort((a, b) => byName(number(a), number(b)));
}

export const keepsGaps = (root: string): boolean => gapsFiles(root).length > 0;

/** A project with no version numbers may have finalized its `unreleased` file already. */
function unusedRelease(files: string[]): string {
  const taken = new Set(files.map(releaseOf));
  let name = 'unreleased';
  for (let n = 2; taken.has(name); n++) name = `unreleased-${n}`;
  return name;
}

/** Where a new file goes: the package's version, or the minor version after the newest file's. */
export function nextGapsFile(root: string, files: string[]): string {
  const declared = readState<{ version?: unknown }>(path.join(root, 'package.json'))?.version;
  const packaged = VERSION.exec(String(declared))?.[0];
  const [newest, major, minor, patch] = VERSION.exec(releaseOf(files.findLast(isVersioned) ?? '')) ?? [];
  const isAhead = packaged && (!newest || byName(packaged, `${major}.${minor}${patch ?? '.999'}`) > 0);
  const following = newest ? `v${major}.${Number(minor) + 1}${patch ? '.0' : ''}` : unusedRelease(files);
  return `docs/${isAhead ? `v${packaged}` : following}/known-gaps.md`;
}

export function releaseFile(root: string, release: string): string {
  if (!FOLDER_NAME.test(release)) throw badInput(`"${release}" cannot name a folder.`, 'For example: --release v1.2.0');
  const bare = (name: string): string => name.replace(/^v/, '');
  return gapsFiles(root).find((file) => bare(releaseOf(file)) === bare(release)) ?? `docs/${release}/known-gaps.md`;
}
