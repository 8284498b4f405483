import { format } from 'prettier';
import { expect, test } from 'vitest';
import { createAdr } from '../../scripts/src/records/adr/create';
import { addGaps, resolveGaps } from '../../scripts/src/records/gaps';
import { folder, read, write } from '../helpers/repo';

const FILE = 'docs/v1.0.0/known-gaps.md';
const gap = { kind: 'DF', title: 'Exports to a | b, 日本語', reason: 'There was no time left for it' } as const;
const pretty = (text) => format(text, { parser: 'markdown', endOfLine: 'auto' });
const expectPretty = async (dir, file) => expect(read(dir, file)).toBe(await pretty(read(dir, file)));

test('a new known-gaps file is as Prettier would leave it, and stays so', async () => {
  const dir = folder();
  await addGaps(dir, FILE, [gap]);
  await expectPretty(dir, FILE);
  await resolveGaps(dir, ['DF-1'], { where: 'The second batch' });
  await expectPretty(dir, FILE);
});

test('an aligned table widens and narrows with its rows, in the line ends of its file', async () => {
  const text = await pretty('## Open\r\n\r\n| ID | Title | Reason |\r\n|-|:-:|-:|\r\n| DF-1 | a | b |\r\n');
  const dir = write(folder(), { [FILE]: text });
  await addGaps(dir, FILE, [gap]);
  await expectPretty(dir, FILE);
  await resolveGaps(dir, ['DF-2'], { where: 'Batch 2' });
  await expectPretty(dir, FILE);
  expect(read(dir, FILE).startsWith(text)).toBe(true);
});

test('a decision record and its index stay aligned', async () => {
  const dir = write(folder(), {
    'adr/001-a.md': await pretty('# A\n\n| Status | Date |\n|-|-|\n| Superseded | 2021-03-04 |\n'),
    'adr/README.md': await pretty('| No | Title |\n|-|-|\n| [001](001-a.md) | A |\n'),
  });
  const { file } = createAdr(dir, { title: 'A much longer title' });
  expect(read(dir, 'adr/README.md')).toContain('A much longer title');
  await expectPretty(dir, 'adr/README.md');
  await expectPretty(dir, file);
});
