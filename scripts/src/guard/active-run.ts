// Finds the run that a hook was called in. Every hook pays for this, so it starts no process and validates nothing.
import fs from 'node:fs';
import path from 'node:path';
import { laneOf, SESSION_FILE, statePath } from '../system/layout';

export interface ActiveRun {
  /** The worktree that is worked in: `home`, or a lane. */
  root: string;
  home: string;
  branch: string;
  defaultBranch: string;
  /** Whether a person is there to answer. */
  attended: boolean;
  constitution?: string;
  proved?: string;
}

const ENDED: unknown[] = ['stopped', 'finished'];
const ENDED_BY_HAND = /^(?:complete|done|finished)/i;
const FIRST_KEY = /^\{(\n[ \t]+")/;

function readBytes(file: string): Buffer | undefined {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file) : undefined;
}

/** One top-level value of JSON as Elves indents it, which spares parsing a whole night's session. */
function peek(bytes: Buffer, key: string): unknown {
  const indent = FIRST_KEY.exec(bytes.toString('latin1', 0, 20))?.[1];
  if (!indent) return undefined;
  const label = `${indent}${key}": `;
  const start = bytes.indexOf(label);
  if (start < 0) return undefined;
  const end = bytes.indexOf(indent, start + 1);
  try {
    return JSON.parse(
      bytes.toString('utf8', start + label.length, end < 0 ? bytes.lastIndexOf('}') : end).replace(/,\s*$/, ''),
    );
  } catch {
    return undefined;
  }
}

type Reader = (key: string) => unknown;

/** Undefined for a file that is missing or damaged. Only a whole, sound file is believed when it says that the run is over. */
function readerOf(file: string): Reader | undefined {
  const bytes = readBytes(file);
  const state = bytes && peek(bytes, 'state');
  if (bytes && state !== undefined && !ENDED.includes(state)) return (key) => peek(bytes, key);
  try {
    const session = bytes && JSON.parse(bytes.toString().trimStart());
    return session ? (key) => session[key] : undefined;
  } catch {
    return undefined;
  }
}

/** A session written by hand has a `status` in place of our `state`, and is often left behind when its run is over. */
function isOver(read: Reader): boolean {
  const state = read('state');
  return state === undefined ? ENDED_BY_HAND.test(String(read('status'))) : ENDED.includes(state);
}

/** A checkout of another branch may take the session file away, so the copy in `.elves/` stands in for it. */
function runAt(root: string): ActiveRun | undefined {
  const home = laneOf(root)?.home ?? root;
  const file = path.join(home, SESSION_FILE);
  const sound = readerOf(file);
  const read = sound ?? readerOf(statePath(home, 'last-good.json'));
  const isDamaged = !sound && fs.existsSync(file);
  if (!isDamaged && (!read || isOver(read))) return undefined;
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  return {
    root,
    home,
    branch: text(read?.('branch')) ?? '',
    defaultBranch: text(read?.('default_branch')) ?? 'main',
    attended: read?.('guided') === true || read?.('state') === 'paused',
    proved: /^[\da-f]+$/.exec(text((read?.('proved') as { commit?: unknown } | undefined)?.commit) ?? '')?.[0],
    constitution: text((read?.('constitution') as { path?: unknown } | null | undefined)?.path),
  };
}

/** The run in the worktree that holds `from`, or in one further up, as from a submodule. */
export function findActiveRun(from: string): ActiveRun | undefined {
  for (let folder = path.resolve(from); ; folder = path.dirname(folder)) {
    const run = fs.existsSync(path.join(folder, '.git')) ? runAt(folder) : undefined;
    if (run || folder === path.dirname(folder)) return run;
  }
}
