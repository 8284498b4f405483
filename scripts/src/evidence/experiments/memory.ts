// Faults that were noticed before, so that a fix runs again only what it touched.
import fs from 'node:fs';
import { sha256 } from '../../system/hash';
import { readState, statePath, writableStatePath } from '../../system/layout';
import { testsAmong } from '../change/imports';
import { diffBlobs } from '../change/lines';
import { isDocument, roleOf } from '../change/roles';
import type { Fault } from '../faults/faults';
import type { Context } from './context';

const FILE = ['evidence', 'noticed.json'];
const KEPT = 500;

/** For each fault in its surroundings: the test files that noticed it, with their blobs. */
type Noticed = [key: string, tests: [file: string, blob: string][]][];

const ADDS_A_TEST = /^\s*(?:(?:test|it|describe)[(.]|(?:async )?def test|class Test|func Test|#\[test|@|import |from )/;
const MAY_SILENCE = /\bonly\b|\bmock\b|autouse|^\s*@.*(?:skip|xfail)/im;

/** Whether a test file has only gained whole tests, and so still notices all that it did. */
function hasOnlyGrown(root: string, before: string, after: string): boolean {
  try {
    return diffBlobs(root, before, after).every(({ added, removed }) => {
      const text = added.join('\n').trim();
      return removed.length === 0 && (text === '' || ADDS_A_TEST.test(text)) && !MAY_SILENCE.test(text);
    });
  } catch {
    return false;
  }
}

export function openMemory({ root, imports, order, isFresh }: Context) {
  const stored = readState<Noticed>(statePath(root, ...FILE));
  const noticed = new Map(!isFresh && Array.isArray(stored) ? stored : []);
  const blobsOf = (files: string[]): [string, string][] =>
    files.map((file) => [file, imports.files.get(file)?.blob ?? '']);
  const paths = [...imports.files.keys()];
  const shared = paths.filter((file) => roleOf(file) === 'support' || (roleOf(file) === 'other' && !isDocument(file)));
  const common = sha256(JSON.stringify([order.suites.map(({ command }) => command), blobsOf(shared)]));

  /** The fault, and the code between it and the tests. Where no import leads to a test, that is all the code. */
  function keyOf({ source, edit }: Fault): string {
    const users = imports.usersOf(source.file);
    const between = (testsAmong(users).length > 0 ? users : paths).filter((file) => roleOf(file) === 'code');
    return sha256(JSON.stringify([common, edit ?? order.base, blobsOf([source.file, ...between])]));
  }
  return {
    has: (fault: Fault): boolean =>
      noticed.get(keyOf(fault))?.every(([file, blob]) => {
        const now = imports.files.get(file)?.blob;
        return now === blob || (now !== undefined && hasOnlyGrown(root, blob, now));
      }) ?? false,
    /** Without `tests`, any test may have been the one. */
    add(fault: Fault, tests = testsAmong(paths)): void {
      noticed.set(keyOf(fault), blobsOf(tests));
      fs.writeFileSync(writableStatePath(root, ...FILE), JSON.stringify([...noticed].slice(-KEPT)));
    },
  };
}
