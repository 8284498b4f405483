// Gives the copy what git does not hold: installed dependencies, build output, local settings and submodules.
import fs from 'node:fs';
import path from 'node:path';
import { git, splitNul } from '../../system/git';
import { isInside, STATE_FOLDER } from '../../system/layout';
import type { Imports } from '../change/imports';

/** For one ignored folder, and for all that is copied. */
const MOST_ENTRIES = 30_000;
const MOST_BYTES = 2 ** 30;
const LONGEST_SCRIPT = 2 ** 20;

/** Caches may answer for the original's code, and the rest is no input of a test. */
const LEFT_BEHIND =
  /^(?:\.git|__pycache__|\.\w+_cache|\.cache|\.vite(?:-temp|st)?|\.turbo|\.nx|\.tox|\.nox|\.nyc_output|\.stryker-tmp|htmlcov|.*\.(?:pyc|tsbuildinfo))$/;
/** What an editable install leaves among the packages, with the project's path in it. */
const POINTER = /\.(?:pth|egg-link)$|^__editable__|^_.*_editable\.py$/;

interface Places {
  original: string;
  copy: string;
}

/** Text with the original's path made the copy's. A longer name that starts the same is another folder. */
export function redirect(text: string, { original, copy }: Places): string {
  const escaped = original.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return text.replace(new RegExp(`(?<![\\w.-])${escaped}(?![\\w.-])`, 'g'), () => copy);
}

const entriesOf = (folder: string): fs.Dirent[] =>
  fs.readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !LEFT_BEHIND.test(name));

const twinOf = (from: string, { original, copy }: Places): string => path.join(copy, path.relative(original, from));

/** A link into the project, as a workspace has, leads into the copy. */
function copyLink(from: string, places: Places): void {
  const target = path.resolve(path.dirname(from), fs.readlinkSync(from));
  fs.symlinkSync(isInside(places.original, target) ? twinOf(target, places) : target, twinOf(from, places), 'junction');
}

function copyFile(from: string, places: Places, { redirected = false } = {}): void {
  const to = twinOf(from, places);
  const { atime, mtime, size, mode } = fs.statSync(from);
  const bytes = redirected && size < LONGEST_SCRIPT ? fs.readFileSync(from) : undefined;
  if (bytes && !bytes.includes(0)) fs.writeFileSync(to, redirect(bytes.toString(), places), { mode });
  else fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
  // Build output must stay older than the sources, so that it is built again.
  fs.utimesSync(to, atime, mtime);
}

function isEditableRecord(folder: string, { original }: Places): boolean {
  const record = path.join(folder, 'direct_url.json');
  return fs.existsSync(record) && fs.readFileSync(record, 'utf8').includes(path.basename(original));
}

/** A real folder of links to the installed packages, so that what a tool adds or removes there stays in the copy. */
function linkPackages(folder: string, places: Places, isScripts = false): void {
  fs.mkdirSync(twinOf(folder, places), { recursive: true });
  for (const entry of entriesOf(folder)) {
    const from = path.join(folder, entry.name);
    const isBin = /^(?:\.?bin|Scripts)$/.test(entry.name);
    const isShelf = isBin || /^(?:@.*|[lL]ib(?:64)?|(?:python|pypy)\d[\d.t]*|site-packages)$/.test(entry.name);
    if (entry.isSymbolicLink()) copyLink(from, places);
    else if (entry.isFile()) copyFile(from, places, { redirected: isScripts || POINTER.test(entry.name) });
    else if (!entry.isDirectory()) continue;
    else if (isShelf || (entry.name.endsWith('.dist-info') && isEditableRecord(from, places)))
      linkPackages(from, places, isBin);
    else fs.symlinkSync(from, twinOf(from, places), 'junction');
  }
}

const holdsPackages = (folder: string): boolean =>
  path.basename(folder) === 'node_modules' || fs.existsSync(path.join(folder, 'pyvenv.cfg'));

/** CMake's build folder names the original by its whole path, and would build that. */
const isTiedToOriginal = (folder: string): boolean => fs.existsSync(path.join(folder, 'CMakeCache.txt'));

/** What to do for each thing under `top`, or undefined if there is too much. */
function planCopy(top: string, places: Places, room: { bytes: number }): (() => void)[] | undefined {
  const actions: (() => void)[] = [];
  const waiting = [top];
  let bytes = 0;
  for (const from of waiting) {
    const stat = fs.lstatSync(from, { throwIfNoEntry: false });
    bytes += stat?.size ?? 0;
    if (waiting.length > MOST_ENTRIES || bytes > room.bytes) return undefined;
    if (stat?.isSymbolicLink()) actions.push(() => copyLink(from, places));
    else if (stat?.isFile()) actions.push(() => copyFile(from, places));
    else if (!stat?.isDirectory() || isTiedToOriginal(from)) continue;
    else if (holdsPackages(from)) actions.push(() => linkPackages(from, places));
    else {
      actions.push(() => fs.mkdirSync(twinOf(from, places), { recursive: true }));
      for (const { name } of entriesOf(from)) waiting.push(path.join(from, name));
    }
  }
  room.bytes -= bytes;
  return actions;
}

/** Whether a path can be made in the copy without going through a link, which could lead out of it. */
function makeWayFor(to: string, copy: string): boolean {
  for (let folder = path.dirname(to); folder !== copy; folder = path.dirname(folder))
    if (fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) return false;
  fs.mkdirSync(path.dirname(to), { recursive: true });
  const present = fs.lstatSync(to, { throwIfNoEntry: false });
  return !present || (present.isDirectory() && fs.readdirSync(to).length === 0);
}

export function bringUntracked(
  original: string,
  copy: string,
  files: Imports['files'],
  extras: string[],
): { brought: string[]; leftOut: string[] } {
  const places = { original, copy };
  const ignored = splitNul(
    git(original, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']),
  );
  const submodules = [...files].flatMap(([file, { mode }]) => (mode === '160000' ? file : []));
  const room = { bytes: MOST_BYTES };
  const result = { brought: [] as string[], leftOut: [] as string[] };
  for (const name of [...ignored, ...submodules, ...extras].map((each) => each.replace(/\/$/, ''))) {
    const parts = name.split('/');
    if (parts[0] === STATE_FOLDER || parts.some((part) => LEFT_BEHIND.test(part))) continue;
    if (result.brought.some((done) => name.startsWith(`${done}/`))) continue;
    try {
      if (!makeWayFor(path.join(copy, name), copy)) continue;
      const actions = planCopy(path.join(original, name), places, room);
      result[actions ? 'brought' : 'leftOut'].push(name);
      for (const action of actions ?? []) action();
    } catch {
      // What cannot be read is named if the copy then fails its control.
      result.leftOut.push(name);
    }
  }
  return result;
}
