import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  addGaps,
  currentGapsFile,
  finalizeGaps,
  listGaps,
  openGaps,
  resolveGaps,
  transferGaps,
} from '../../scripts/src/records/gaps';
import { today } from '../../scripts/src/system/clock';
import { encodeText } from '../../scripts/src/system/text';
import { elves, folder, ok, read, write } from '../helpers/repo';

const FILE = 'docs/v1.0.0/known-gaps.md';
const project = (text) => write(folder(), { [FILE]: text });
const ids = (dir) => {
  const { open, resolved } = listGaps(dir, FILE);
  return [open, resolved].map((gaps) => gaps.map(({ id }) => id).join(' '));
};
const gap = {
  kind: 'DF',
  title: 'Exports',
  reason: 'No time',
  source: 'Batch 2',
  plan: 'plan.md',
  next: 'Plan it',
} as const;

const HEADINGS = `# Known Gaps -- v1.0.0

**Status**: in progress (two phases left)
**Last updated**: 2020-01-01

## Summary

| Category | Open | Resolved this version |
|---|---|---|
| DF -- Deferred | 1 | 0 |
| BG -- Bug | 0 | 0 |
| **Total** | **1** | **0** |

## Open Items

### DF-002 -- Café search

**Source phase**: Phase 1
**Reason**: Waits on
DF-007 of the last release.

## Resolved

(none yet)

---

A footer.
`;

const RELEASES = `# Known Gaps - v1.0

## v1.0.0

### Summary

| Category | Open | Resolved |
|---|---|---|
| Deferred (DF) | 1 | 0 |

### Open Items

#### Deferred

##### DF-1 - First

- **Reason**: old

## v1.0.1

### Summary

| Category | Open | Resolved |
|---|---|---|
| Deferred (DF) | 1 | 0 |
| Bugs / regressions (BG) | 0 | 0 |

### Open Items

#### Deferred

##### DF-1 - Second

- **Reason**: new

A remark about them all.
`;

describe('reading', () => {
  test.each([
    ['headings, not the ids in their prose', HEADINGS, 'DF-002', ''],
    [
      'table rows, less a placeholder',
      '## Open Items\n\n| ID | Title |\n|-|-|\n| BG-v2-1 | a |\n\n## Resolved\n\n| ID | Title |\n|-|-|\n| (none) | -- |',
      'BG-v2-1',
      '',
    ],
    [
      'rows after a stray blank line',
      '## Open\n\n| ID | Title |\n|-|-|\n| NI-1 | a |\n\n| NI-2 | b |',
      'NI-1 NI-2',
      '',
    ],
    ['ids of another scheme', '## Open Items (Phase 2)\n\n| ID | Class |\n|-|-|\n| APP.P2.A | DF |', 'APP.P2.A', ''],
    [
      'bullets',
      '## 1. Open items\n\n- **WN-1** - a\n- [x] WN-2: b\n- See WN-9\n\n## Closed\n\n- MT-1 c',
      'WN-1',
      'WN-2 MT-1',
    ],
    [
      'items settled where they stand',
      '## Open\n\n### DF-1 - a - RESOLVED (Phase 4)\n\n### ~~DF-2 - b~~\n\n### DF-3 - c\n\n**Status**: closed\n\n### DF-4 - d - MIGRATED to v2',
      '',
      'DF-1 DF-2 DF-3 DF-4',
    ],
    [
      'titles that only sound settled',
      '## Open\n\n### DF-1 - Columns - fixed to 80\n\n### DF-2 - a - PARTIALLY RESOLVED\n\n### DF-3 - Not resolved by DNS',
      'DF-1 DF-2 DF-3',
      '',
    ],
    ['an item listed twice', '## Open\n\n| ID | Title |\n|-|-|\n| DF-1 | a |\n\n### DF-1 - a', 'DF-1', ''],
    [
      'nothing in a code fence or inside an item',
      '## Open\n\n```\n### DF-9 - x\n```\n\n### DF-1 - a\n\n| ID | Was |\n|-|-|\n| DF-8 | y |',
      'DF-1',
      '',
    ],
    ['one id in two releases', RELEASES, 'DF-1 DF-1', ''],
  ])('it reads %s', (_what, text, open, resolved) => expect(ids(project(text))).toEqual([open, resolved]));

  test('a file that is not understood is refused by name, passed over in a search, and never written', async () => {
    const dir = project('# Known gaps\n\nWe know of some.\n');
    expect(() => listGaps(dir, FILE)).toThrow('left alone');
    expect(listGaps(dir).warnings).toHaveLength(1);
    await expect(addGaps(dir, FILE, [gap])).rejects.toThrow('left alone');
    expect(read(dir, FILE)).toBe('# Known gaps\n\nWe know of some.\n');
  });
});

describe('writing', () => {
  const ADDED = HEADINGS.replace('2020-01-01', today())
    .replace('Deferred | 1', 'Deferred | 2')
    .replace('**1**', '**2**')
    .replace(
      'release.\n',
      'release.\n\n### DF-008 -- Exports\n\n**Source phase**: Batch 2\n**Plan reference**: plan.md\n**Reason**: No time\n**Suggested next step**: Plan it\n',
    );

  test.each([
    ['utf-8', false, '\n'],
    ['utf-8', true, '\r\n'],
    ['utf-16le', true, '\r\n'],
    ['windows-1252', false, '\r'],
  ] as const)('adding to a %s file changes only the item, the counts and the date', async (encoding, bom, eol) => {
    const saved = (text) => encodeText({ text: text.replaceAll('\n', eol), encoding, bom, eol });
    const dir = project(saved(HEADINGS));
    await addGaps(dir, FILE, [gap]);
    expect(fs.readFileSync(path.join(dir, FILE))).toEqual(saved(ADDED));
  });

  test('resolving moves the item to a table, and its number is not used again', async () => {
    const dir = project(ADDED);
    await resolveGaps(dir, ['df-008'], { where: 'Batch 5' });
    const table = '| ID | Title | Resolved in | Notes |\n|---|---|---|---|\n| DF-008 | Exports | Batch 5 | No time |';
    expect(read(dir, FILE)).toBe(
      HEADINGS.replace('2020-01-01', today())
        .replace('1 | 0', '1 | 1')
        .replace('**0**', '**1**')
        .replace('(none yet)', table),
    );
    expect(await addGaps(dir, FILE, [gap])).toEqual(['DF-009']);
  });

  test('a table without a column for some part keeps that part in the reason', async () => {
    const dir = project('## Open Items\n\n| ID | Category | Reason |\n|---|---|---|\n| (none) | -- | -- |\n');
    await addGaps(dir, FILE, [gap, gap]);
    expect(read(dir, FILE)).toBe(
      '## Open Items\n\n| ID | Category | Reason |\n|---|---|---|\n| DF-1 | DF | Exports; Batch 2; plan.md; Plan it; No time |\n',
    );
  });

  test('in a file of several releases, the newest takes new items and each keeps its own counts', async () => {
    const dir = project(RELEASES);
    await addGaps(dir, FILE, [{ ...gap, kind: 'BG' }]);
    expect(read(dir, FILE)).toContain('them all.\n\n#### Bugs\n\n##### BG-1 - Exports\n\n- **Source phase**');
    await expect(resolveGaps(dir, ['DF-1'], { where: 'x' })).rejects.toThrow('v1.0.0/DF-1, v1.0.1/DF-1');
    await resolveGaps(dir, ['v1.0.1/DF-1'], { where: 'x' });
    expect(read(dir, FILE).match(/\(\w\w\) \| \d \| \d/g)).toEqual(['(DF) | 1 | 0', '(DF) | 0 | 1', '(BG) | 1 | 0']);
    expect(read(dir, FILE)).toContain('A remark about them all.');
  });

  test.each([
    ['counts kinds that are tags on a title', 'a (DF, MT, P2)', '| DF | 2 |\n| MT | 1 |\n| Total | 2 |'],
    ['keeps its figures for kinds that cannot be told', 'a', '| DF | 1 |\n| MT | 1 |\n| Total | 2 |'],
  ])('the summary %s', async (_what, title, rows) => {
    const summary = '## Summary\n\n| Category | Open |\n|-|-|\n| DF | 1 |\n| MT | 1 |\n| Total | 1 |\n';
    const dir = project(`## Open Items\n\n### 1.P2.A -- ${title}\n\n${summary}`);
    await addGaps(dir, FILE, [gap]);
    expect(read(dir, FILE)).toContain(rows);
  });

  test('one unknown id resolves none of the others', async () => {
    const dir = project(HEADINGS);
    await expect(resolveGaps(dir, ['DF-002', 'DF-9'], { where: 'x' })).rejects.toThrow('No open gap is called DF-9');
    expect(read(dir, FILE)).toBe(HEADINGS);
  });

  test('a finalized file takes no more, and its open gaps can still be transferred', async () => {
    const dir = project(HEADINGS);
    await finalizeGaps(dir, undefined);
    expect(read(dir, FILE)).toContain('**Status**: finalized (two phases left)');
    await expect(addGaps(dir, FILE, [gap])).rejects.toThrow('finalized');
    expect(currentGapsFile(dir)).toBe('docs/v1.1.0/known-gaps.md');
    expect(
      await transferGaps(
        dir,
        openGaps(dir).map(({ ref }) => ref),
        'docs/plans/b.md',
      ),
    ).toEqual([FILE]);
    expect(listGaps(dir).resolved).toMatchObject([{ id: 'DF-002', resolved_in: 'Transferred to docs/plans/b.md' }]);
  });

  test('with no version numbers, a finalized file is still followed by another', async () => {
    const dir = folder();
    await addGaps(dir, currentGapsFile(dir), [gap]);
    await finalizeGaps(dir, undefined);
    expect(currentGapsFile(dir)).toBe('docs/unreleased-2/known-gaps.md');
    expect(await addGaps(dir, currentGapsFile(dir), [gap])).toEqual(['DF-2']);
  });

  test('whatever the words, a gap is one item, is filed once, and can be resolved', async () => {
    const piece = fc.constantFrom('a', ' ', '|', '\\', '\n## Resolved\n', '```', '<!--', '**', 'DF-1', ';', '→', '#');
    const words = fc.array(piece, { maxLength: 5 }).map((pieces) => `x${pieces.join('')}`);
    const shape = fc.constantFrom('## Open Items\n', '## Open\n\n| ID | Title | Reason |\n|-|-|-|\n');
    const property = fc.asyncProperty(shape, words, words, async (text, title, reason) => {
      const dir = project(text);
      await addGaps(dir, FILE, [
        { ...gap, title, reason },
        { ...gap, title, reason },
      ]);
      expect(ids(dir)).toEqual(['DF-1', '']);
      await resolveGaps(dir, ['DF-1'], { where: reason });
      expect(ids(dir)).toEqual(['', 'DF-1']);
    });
    await fc.assert(property, { seed: 8, numRuns: 60 });
  });
});

test('commands that run at once, with no git repository but an empty .git above, each get an id of their own', async () => {
  const above = folder();
  fs.mkdirSync(path.join(above, '.git'));
  const dir = write(path.join(above, 'app'), { 'package.json': { version: '1.0.0' } });
  await Promise.all(['a', 'b', 'c'].map((title) => ok(dir, ['gaps', 'add', 'BG', title, '--reason', 'Seen'])));
  expect(ids(dir)).toEqual(['BG-1 BG-2 BG-3', '']);
  expect((await elves(dir, ['gaps', 'list', 'absent.md'])).code).toBe(2);
});

test('a transferred gap keeps a reason that was written as prose', async () => {
  const dir = write(folder(), {
    'docs/known-gaps.md': '## Open Items\n\n### DF-1 - Retry\n\nThe queue cannot\ndelay a job.\n',
  });
  await transferGaps(dir, ['DF-1'], 'docs/plans/next.md');
  expect(listGaps(dir).resolved).toMatchObject([
    { reason: 'The queue cannot delay a job.', resolved_in: 'Transferred to docs/plans/next.md' },
  ]);
});
