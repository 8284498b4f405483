import { shortId } from '../system/hash';
import { MAX_TEXT_BYTES } from '../system/text';
import { type Change, readChanges } from './changes';
import { compareGates, definesGates } from './gates/compare';
import { isTestPath, languageOf } from './languages';
import { compareSnapshots, SNAPSHOT_FILE } from './snapshots';
import { compareTests } from './tests/compare';
import type { Finding, Weakening } from './types';

const OTHER_PEOPLES = /(?:^|\/)(?:node_modules|vendor|third_party|site-packages)\//;

const needsText = (file: string): boolean =>
  !OTHER_PEOPLES.test(file) && (languageOf(file) !== undefined || SNAPSHOT_FILE.test(file) || definesGates(file));

/** Tests that cannot be compared are reported, since passing over them would be a way round the check. */
function isUnreadable({ file, before, after }: Change): boolean {
  const language = languageOf(file);
  const isTooLarge = [before, after].some((version) => version && version.text === undefined);
  return before !== undefined && isTooLarge && language !== undefined && isTestPath(file, language);
}

function withIds(weakenings: Weakening[]): Finding[] {
  const seen = new Map<string, number>();
  return weakenings
    .sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1))
    .map(({ kind, file, line, message, identity }) => {
      const first = shortId(kind, file, ...identity);
      const repeats = seen.get(first) ?? 0;
      seen.set(first, repeats + 1);
      return { id: repeats === 0 ? first : shortId(first, String(repeats)), kind, file, line, message };
    });
}

export async function judgeChanges(changes: Change[]): Promise<Finding[]> {
  const own = changes.filter(({ file }) => !OTHER_PEOPLES.test(file));
  const unreadable = own.filter(isUnreadable).map(({ file, after }): Weakening => {
    const message = `changed, and is too large to compare (over ${MAX_TEXT_BYTES / 2 ** 20} MB)`;
    return { kind: 'unreadable', file, line: 1, message, identity: [after?.blob ?? ''] };
  });
  const readable = own.filter((change) => !isUnreadable(change));
  return withIds([...unreadable, ...compareTests(readable), ...compareSnapshots(own), ...(await compareGates(own))]);
}

/** The ways in which the tests and gates of `head` prove less than those of `base`. Each is a commit or a tree. */
export async function findWeakenings(root: string, base: string, head: string): Promise<Finding[]> {
  return judgeChanges(readChanges(root, base, head, needsText));
}
