import fs from 'node:fs';
import { version } from '../../../package.json';
import { HOUR } from './clock';
import { sha256 } from './hash';
import { readState, statePath, writableStatePath } from './layout';

const KEPT = 8;
/** A result may name a git object that no ref holds, and git prunes those after two weeks. */
const WEEK = 7 * 24 * HOUR;

/** Remembers the last few results of a pure computation in `.elves/cache`, so that `next` does no work twice. */
export function cacheOf<T>(
  root: string,
  name: string,
): { get(key: string): T | undefined; set(key: string, value: T): T } {
  const entries = (): [string, T][] => readState(statePath(root, 'cache', `${name}.json`)) ?? [];
  const idOf = (key: string): string => sha256(`${version}\0${Math.floor(Date.now() / WEEK)}\0${key}`);
  return {
    get(key) {
      const id = idOf(key);
      return entries().find(([other]) => other === id)?.[1];
    },
    set(key, value) {
      try {
        const file = writableStatePath(root, 'cache', `${name}.json`);
        fs.writeFileSync(`${file}.${process.pid}`, JSON.stringify([[idOf(key), value], ...entries()].slice(0, KEPT)));
        fs.renameSync(`${file}.${process.pid}`, file);
      } catch {
        // A read-only sandbox only costs the computation again.
      }
      return value;
    },
  };
}
