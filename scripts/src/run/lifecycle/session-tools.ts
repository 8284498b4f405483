// `elves session`: reading the session, setting what holds no proof, and fixing it.

import fs from 'node:fs';
import path from 'node:path';
import sessionSchema from '../../../../schemas/session.schema.json';
import type { Session } from '../../schemas/session';
import { badInput, outsideFailure, refusal } from '../../system/errors';
import { git, tryGit } from '../../system/git';
import { SESSION_FILE, writableStatePath } from '../../system/layout';
import { redactAll } from '../../system/redact';
import { checkedOutBranch } from '../../system/worktree';
import { hasObject } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { findOpenRecord } from '../session/run-ref';
import { completeSession, soundSession } from '../session/session-file';
import {
  inspectSession,
  lastGoodSession,
  noRun,
  type Run,
  updateSession,
  withSessionLock,
  writeSession,
} from '../session/store';

const SETTABLE = ['title', 'pr_number', 'pr_url'];
const HISTORY_SEARCHED = 50;

/** `batches.0.name` or `batches[0].name` */
const partsOf = (key: string): string[] => key.split(/[.[\]]/).filter(Boolean);

export function valueAt(session: object, key: string): unknown {
  return partsOf(key).reduce<unknown>((value, part) => {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, part))
      throw badInput(`The session has no "${key}".`, 'elves session get');
    return (value as Record<string, unknown>)[part];
  }, session);
}

/** Everything that Elves itself keeps is proof or bears on it, but for a few labels. Keys of one's own are free. */
export function setValue(run: Run, key: string, value: unknown): Promise<void> {
  const [top = '', ...deeper] = partsOf(key);
  if (Object.hasOwn(sessionSchema.properties, top) && !SETTABLE.includes(key)) {
    throw refusal('The session was not changed', [
      { id: 'proof', message: `${key} is kept by the tools, and holds or bears on proof`, fix: 'elves next' },
    ]);
  }
  if (deeper.length > 0 || !/^[a-z][\w-]*$/i.test(top) || top in Object.prototype)
    throw badInput(`"${key}" is not a top-level key.`, 'For example: elves session set pr_number 42');
  return updateSession(run, (session) => {
    completeSession(Object.assign(session, { [top]: redactAll(value) }));
  });
}

function findNewestInHistory(home: string): Session | undefined {
  const commits = git(home, ['log', `-${HISTORY_SEARCHED}`, '--format=%H', 'HEAD', '--', SESSION_FILE])
    .split('\n')
    .filter(Boolean);
  for (const commit of commits) {
    const session = soundSession(tryGit(home, ['cat-file', 'blob', `${commit}:${SESSION_FILE}`]));
    if (session) return session;
  }
  return undefined;
}

/** False once the branch's run has finished. A session that was only deleted is still a run's, and can be repaired. */
export function hasOpenRun(home: string): boolean {
  return Boolean(inspectSession(home) ?? findOpenRecord(home) ?? hasObject(home, `HEAD:${SESSION_FILE}`));
}

/** Brings back the last good session. The damaged file is kept, and its path returned. */
export function repairSession(home: string): Promise<{ repaired: boolean; damaged_copy?: string }> {
  return withSessionLock(home, () => {
    const found = inspectSession(home);
    const file = path.join(home, SESSION_FILE);
    if (!hasOpenRun(home)) throw noRun(home);
    if (found && found.kind !== 'damaged') return { repaired: false };
    const copy = lastGoodSession(home);
    const session =
      copy && copy.branch === checkedOutBranch(home)
        ? copy
        : (findOpenRecord(home)?.session ?? findNewestInHistory(home));
    if (!session)
      throw outsideFailure(
        "No good session is left, in .elves/ on the run's ref or in the history of the branch.",
        `Move ${SESSION_FILE} away, then: elves start PLAN`,
      );
    const kept = fs.existsSync(file) ? writableStatePath(home, 'damaged', `${Date.now()}.json`) : undefined;
    if (kept) fs.copyFileSync(file, kept);
    addEvent(session, 'repair', `The session was repaired: ${found?.why ?? 'it was deleted'}`);
    writeSession(home, session);
    return { repaired: true, damaged_copy: kept };
  });
}
