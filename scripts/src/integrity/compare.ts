import { shortId } from '../system/hash';
import { type Change, readChanges } from './changes';
import { compareGates, definesGates } from './gates/compare';
import { conventionsOf } from './languages';
import { compareSnapshots, SNAPSHOT_FILE } from './snapshots';
import { compareTests } from './tests/compare';
import { readTestFiles } from './tests/files';
import type { Comparison, Finding, Weakening } from './types';

const OTHER_PEOPLES = /(?:^|\/)(?:node_modules|vendor|third_party|site-packages)\//;

const needsText = (file: string): boolean =>
  !OTHER_PEOPLES.test(file) && (conventionsOf(file) !== undefined || SNAPSHOT_FILE.test(file) || definesGates(file));

function withIds(weakenings: Weakening[]): Finding[] {
  const seen = new Map<string, number>();
  return weakenings
    .sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1))
    .map(({ kind, nature = 'weakened', file, identity, ...rest }) => {
      const first = shortId(kind, file, ...identity);
      const repeats = seen.get(first) ?? 0;
      seen.set(first, repeats + 1);
      return { id: repeats === 0 ? first : shortId(first, String(repeats)), kind, nature, file, ...rest };
    });
}

export async function compareChanges(changes: Change[]): Promise<Comparison> {
  const own = changes.filter(({ file }) => !OTHER_PEOPLES.test(file));
  const { before, after, findings, unread } = await readTestFiles(own);
  const tests = await compareTests(before, after, own);
  return {
    findings: withIds([...findings, ...tests, ...compareSnapshots(own, tests), ...(await compareGates(own))]),
    unread: unread.filter(({ file }) => conventionsOf(file) || !(SNAPSHOT_FILE.test(file) || definesGates(file))),
  };
}

/** The ways in which the tests and gates of `head` prove less than those of `base`. Each is a commit or a tree. */
export const compareVersions = (root: string, base: string, head: string): Promise<Comparison> =>
  compareChanges(readChanges(root, base, head, needsText));

export const findWeakenings = async (root: string, base: string, head: string): Promise<Finding[]> =>
  (await compareVersions(root, base, head)).findings;
