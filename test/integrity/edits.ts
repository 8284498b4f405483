import { describe, expect, it } from 'vitest';
import { kindsAfter } from './judge';

export const [DELETED, SKIPPED, FOCUSED, TIMEOUT] = [
  'test-deleted',
  'test-skipped',
  'test-focused',
  'timeout-shortened',
];
export const [REMOVED, CHANGED, UNREACHABLE] = ['assertion-removed', 'assertion-changed', 'assertion-unreachable'];
export const NOTHING = '';

/** Each row is what is found, then the text to replace and its replacement, as often as needed. */
export function edits(file, text, rows) {
  describe(file, () => {
    it.each(rows.map(([kinds, ...pairs]) => [kinds || 'nothing', pairs, kinds]))(
      'finds %s after %j',
      async (_, pairs, kinds) => {
        expect(await kindsAfter(file, text, pairs)).toBe(kinds);
      },
    );
  });
}
