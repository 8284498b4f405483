import fs from 'node:fs';
import path from 'node:path';
import type { Node } from 'jsonc-parser';
import { childOf, entriesOf, itemsOf, stringOf } from '../json';
import type { Tracker } from './read';

const CITING_KEY = /^(?:(?:source_|test_|implementation_)?files?|tests?|implemented_in)$/;
const PLACE_IN_FILE = /::.*|:\d.*|#.*| \(.*/s;
const FROM_WILDCARD = /[^/]{0,200}[*?{].*/s;
const LIKE_A_PATH = /^(?!\w+:\/\/)(?:[^\s]*[/.][^\s]*|.*\/.*\.\w{1,6})$/s;

const citedBy = (node: Node | undefined): string[] =>
  entriesOf(node)
    .filter(([key]) => CITING_KEY.test(key))
    .flatMap(([, value]) =>
      [value, ...itemsOf(value)].flatMap((item) => (item.type === 'string' ? (stringOf(item) ?? []) : [])),
    );

/** The cited files and tests that are not there. Work that has not started may cite files that are still to come. */
export function missingFiles({ features }: Tracker, bases: string[]): { code: string; file: string }[] {
  const exists = (file: string): boolean =>
    [file, file.replace(FROM_WILDCARD, '')].some((form) => bases.some((base) => fs.existsSync(path.join(base, form))));
  return features
    .filter(({ status }) => status === 'complete' || status === 'partial' || status === 'in_progress')
    .flatMap(({ code, node }) =>
      [...citedBy(node), ...citedBy(childOf(node, 'implementation'))]
        .map((cited) => cited.slice(0, 500).replace(PLACE_IN_FILE, '').replaceAll('\\', '/'))
        .filter((file) => LIKE_A_PATH.test(file) && !exists(file))
        .map((file) => ({ code, file })),
    );
}
