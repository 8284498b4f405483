import path from 'node:path';
import { expect, test } from 'vitest';
import validateVerdicts from '../../scripts/src/generated/validate-verdicts';
import { parseData, readInput } from '../../scripts/src/system/data';
import { validated } from '../../scripts/src/system/validate';
import { folder, write } from '../helpers/repo';

const verdicts = [{ intention: 'I1', verdict: 'PASS', reason: 'It Holds' }];
const json = JSON.stringify({ verdicts });
const readBack = async (text) =>
  validated(validateVerdicts, await readInput(path.join(write(folder(), { input: text }), 'input')), 'It');

test.each([
  ['in a code fence', `\`\`\`json\r\n${json}\r\n\`\`\`\r\n`],
  ['with null for an optional key', json.replace('"reason"', '"answer":null,"reason"')],
  ['with a no-break space', json.replace(' ', '\u00a0')],
  ['in another letter case', 'Verdicts:\n  - INTENTION: I1\n    Verdict: pass\n    Reason: It Holds\n'],
])('input %s means the same', async (_how, text) => {
  expect(await readBack(text)).toEqual({ verdicts });
});

test('a word that is not on the list is still refused', async () => {
  await expect(readBack(json.replace('PASS', 'passed'))).rejects.toThrow('must be one of PASS');
});

const nested = (depth, open = '[', close = ']') => `${open.repeat(depth)}1${close.repeat(depth)}`;

test.each([
  ['JSON just past the limit', nested(101)],
  ['JSON', nested(100_000, '{"a":', '}')],
  ['JSON with a comment', `// Deep\n${nested(100_000)}`],
  ['JSON that is never closed', '['.repeat(100_000)],
  ['YAML in brackets', `a: ${nested(20_000)}`],
  ['YAML lists', `${'- '.repeat(20_000)}1`],
  ['YAML by indentation', Array.from({ length: 200 }, (_, i) => `${' '.repeat(i)}a:`).join('\n')],
  ['a YAML alias that holds itself', 'a: &loop [*loop, *loop]'],
])('deep nesting in %s is refused by name', async (_how, text) => {
  await expect(parseData(text, 'in.yaml')).rejects.toMatchObject({
    code: 2,
    message: 'in.yaml is nested more than 100 levels deep.',
  });
});

test('nesting at the limit is read', async () => {
  expect(JSON.stringify(await parseData(nested(100), 'in.json'))).toBe(nested(100));
});
