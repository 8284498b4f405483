import path from 'node:path';
import { expect, test } from 'vitest';
import validateVerdicts from '../../scripts/src/generated/validate-verdicts';
import { readInput } from '../../scripts/src/system/data';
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
