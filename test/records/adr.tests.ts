import { describe, expect, test } from 'vitest';
import { createAdr } from '../../scripts/src/records/adr/create';
import { readDate } from '../../scripts/src/records/adr/dates';
import { isInForce, listAdrs } from '../../scripts/src/records/adr/list';
import { readAdr } from '../../scripts/src/records/adr/read';
import { today } from '../../scripts/src/system/clock';
import { elves, folder, read, write } from '../helpers/repo';

const SECTIONS = '## Context\n\nStatus: rejected, said nobody.\n\n## Decision\n\nQueues.\n';
const EMPTY = '## Context\n\n## Decision\n';

// Each style: a file's name, its head, and the name and head of the record that follows it.
const STYLES = [
  [
    '0007-use-queues.md',
    '# 7. Use queues\n\nDate: 4 Mar 2021\n\n## Status\n\nAccepted',
    '0008-drop-cron.md',
    '# 8. Drop cron\n\nDate: DAY\n\n## Status\n\nProposed',
  ],
  [
    '0007-use-queues.md',
    '# Use queues\n\n* Status: accepted\n* Deciders: A\n* Date: 2021-03-04',
    '0008-drop-cron.md',
    '# Drop cron\n\n* Status: proposed\n* Date: DAY',
  ],
  [
    '0007-use-queues.md',
    '---\nstatus: "accepted"\ndate: 2021-03-04\nby: @a\n---\n\n# Use queues',
    '0008-drop-cron.md',
    '---\nstatus: "proposed"\ndate: DAY\n---\n\n# Drop cron',
  ],
  [
    'ADR-007-use-queues.md',
    '---\nid: ADR-007\nstatus: Accepted # so far\ncreated: 2021-03-04\n---\n\n# ADR-007: Use queues',
    'ADR-008-drop-cron.md',
    '---\nid: ADR-008\nstatus: Proposed\ncreated: DAY\n---\n\n# ADR-008: Drop cron',
  ],
  [
    '007-use-queues.md',
    '# ADR 007 — Use queues\n\n**Status:** ✅ ACCEPTED (again)\n**Date**: 04.03.2021',
    '008-drop-cron.md',
    '# ADR 008 — Drop cron\n\n**Status:** PROPOSED\n**Date**: DAY',
  ],
  [
    '007-use-queues.md',
    '| Status | Date | By |\n|-|-|-|\n| Accepted | 2021-03-04 | A |',
    '008-drop-cron.md',
    '| Status | Date | By |\n|-|-|-|\n| Proposed | DAY |   |',
  ],
  [
    '7_use_queues.md',
    '# Use queues\n\n| | |\n|-|-|\n| Date | 2021/03/04 |\n| Status | Accepted |',
    '8_drop_cron.md',
    '# Drop cron\n\n| | |\n|-|-|\n| Date | DAY |\n| Status | Proposed |',
  ],
];

describe.each(STYLES)('%s, style %#', (name, head, nextName, nextHead) => {
  test('its facts are read', () => {
    expect(readAdr(name, `${head}\n\n${SECTIONS}`).adr).toMatchObject({
      number: 7,
      title: 'Use queues',
      status: 'accepted',
      date: '2021-03-04',
    });
  });

  test('the next record follows it', () => {
    const dir = write(folder(), { [`docs/decisions/${name}`]: `${head}\n\n${SECTIONS}` });
    expect(createAdr(dir, { title: 'Drop cron' }).file).toBe(`docs/decisions/${nextName}`);
    expect(read(dir, `docs/decisions/${nextName}`)).toBe(`${nextHead.replace('DAY', today())}\n\n${EMPTY}`);
  });
});

test.each([
  ['Accepted\n\n* Superseded by [ADR 9](9.md)', 'accepted', false],
  ['Accepted\n\nSuperceded by [9. Other](9.md)', 'accepted', false],
  ['Accepted\n\nSupersedes [ADR 2](2.md)', 'accepted', true],
  ['~~Accepted~~ Superseded by ADR 9', 'superseded', false],
  ['- [ ] Proposed\n- [x] Approved', 'approved', true],
  ['*On hold* since May', 'on hold', false],
  ['{proposed | accepted | rejected}', null, false],
  ['', null, false],
])('a Status section of %j is %s', (section, status, inForce) => {
  const { adr } = readAdr('0001-a.md', `# 1. A\n\n## Status\n\n${section}\n\n${SECTIONS}`);
  expect([adr.status, isInForce(adr)]).toEqual([status, inForce]);
});

test.each([
  ['Sept 2nd, 2024', ['2024-09-02']],
  ['2024-09-02T10:00:00Z; revised 2025-01-01', ['2024-09-02']],
  ['25/12/2024', ['2024-12-25']],
  ['12/25/2024', ['2024-12-25']],
  ['01/02/2024', ['2024-02-01', '2024-01-02']],
  ['December 2024', ['2024-12']],
  ['2024-02-30', []],
  ['YYYY-MM-DD', []],
])('the date %s reads as %j', (words, readings) => expect(readDate(words)).toEqual(readings));

test('a record named by date has no number, and the next takes the date of today', () => {
  const dir = write(folder(), {
    '.log4brains.yml': 'project:\n  adrFolder: ./notes\n',
    'notes/20200102-a.md': '# A\n\n- Status: accepted\n',
  });
  expect(listAdrs(dir).adrs).toMatchObject([{ number: null, date: '2020-01-02' }]);
  expect(createAdr(dir, { title: 'B' }).file).toBe(`notes/${today().replaceAll('-', '')}-b.md`);
});

test.each([
  [
    'a table',
    '| No | Title | Status |\r\n|---|---|---|\r\n| [001](./001-a.md) | A | Accepted |\r\n\r\nEnd',
    'Accepted |\r\n',
    'Accepted |\r\n| [003](./003-c-d.md) | C \\| D | Proposed |\r\n',
  ],
  [
    'a list',
    '- [ADR-001](001-a.md) - A\n- [ADR-002](002-b.md) - B\n',
    '- B\n',
    '- B\n- [ADR-003](003-c-d.md) - C | D\n',
  ],
  [
    'a list with the newest first',
    '* [2. B](002-b.md)\n* [1. A](001-a.md)\n',
    '* [2',
    '* [3. C | D](003-c-d.md)\n* [2',
  ],
  ['advice that cites a record, which is left alone', '* Link to records by path, as in [this](001-a.md).\n', '', ''],
])('a new record and an index that is %s', (_what, index, before, after) => {
  const dir = write(folder(), { 'adr/001-a.md': '# A\n', 'adr/002-b.md': '# B\n', 'adr/README.md': index });
  createAdr(dir, { title: 'C | D' });
  expect(read(dir, 'adr/README.md')).toBe(index.replace(before, after));
});

test('the list is a table with counts, less templates and indexes, and names what it could not read', async () => {
  const dir = write(folder(), {
    'doc/adr/0001-use-a-template.md': '# 1. A | B\n\nStatus: accepted\nDomain: data\nDate: 01/02/2024\n',
    'doc/adr/0002-binary.md': Buffer.from([1, 0, 0, 2]),
    'doc/adr/0000-template.md': '# Title\n\nStatus: proposed\n',
    'doc/adr/README.md': '# Decisions\n',
  });
  const { out } = await elves(dir, ['adr', 'list']);
  expect(out).toContain('| 1 | A \\| B | accepted |  | data |\n\n1 record in doc/adr: 1 accepted.');
  expect(out).toMatch(/2024-02-01 or 2024-01-02.*\n.*0002-binary.md is not a text file/);
  expect(createAdr(dir, { title: 'Next' }).file).toBe('doc/adr/0003-next.md');
});

test('a project with no records gets its first in docs/adr', () => {
  const dir = folder();
  createAdr(dir, { title: 'Keep records', status: 'Accepted', domain: 'process' });
  expect(listAdrs(dir).adrs).toMatchObject([
    { file: 'docs/adr/0001-keep-records.md', status: 'accepted', date: today(), domain: 'process' },
  ]);
});
