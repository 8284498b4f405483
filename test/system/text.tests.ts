import { expect, test } from 'vitest';
import { redact } from '../../scripts/src/system/redact';
import { markdownCode, markdownProse, markdownText } from '../../scripts/src/system/strings';
import { decodeText, encodeText } from '../../scripts/src/system/text';

const text = '# Café – “naïve”\r\n- [ ] 5 €\r\n';
const windows = Buffer.from('# Caf\xe9 \x96 \x93na\xefve\x94\r\n- [ ] 5 \x80\r\n', 'latin1');

test.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a BOM', Buffer.from(`\ufeff${text}`)],
  ['UTF-16 LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16 with no BOM', Buffer.from(text, 'utf16le')],
  ['Windows-1252', windows],
])('%s is read, and written back byte for byte', (_name, bytes) => {
  const file = decodeText(bytes, 'plan.md');
  expect([file.text, file.eol]).toEqual([text, '\r\n']);
  expect(encodeText(file)).toEqual(bytes);
});

test.each([
  ['a mixture of encodings', Buffer.concat([windows, Buffer.from('é')]), 'plan.md, line 3: the text is neither'],
  ['Cyrillic in a code page', Buffer.from('# A\n\xcf\xeb\xe0\xed', 'latin1'), 'plan.md, line 2'],
  ['two Chinese characters in GBK', Buffer.from('# A\n\xb4\xce\xc0\xb1', 'latin1'), 'plan.md, line 2'],
  ['one Korean syllable in CP949', Buffer.from('# A\n- \xb0\xa1 b', 'latin1'), 'plan.md, line 2'],
  ['katakana in CP932', Buffer.from('# A\n\x83Z\x83L', 'latin1'), 'plan.md, line 2'],
  ['a heading in terminal colours', Buffer.from('# A\n\x1b[32m## Batch 1\x1b[0m'), 'line 2: a terminal colour'],
  ['a row in terminal colours', Buffer.from('| a |\n|-|\n\x1b[1;31m| b |'), 'line 3: a terminal colour'],
  ['a picture', Buffer.from([0x47, 0x49, 0x46, 0, 0, 0, 0, 1]), 'not a text file'],
])('%s is refused with its cause', (_name, bytes, message) => {
  expect(() => decodeText(bytes, 'plan.md')).toThrow(message);
});

test.each([
  [`token ghp_${'a1B'.repeat(12)}`, 'token [redacted]'],
  ['https://me:pa55word@example.com/repo.git', 'https://[redacted]@example.com/repo.git'],
  ['Authorization: Bearer abc.def-12345', 'Authorization: Bearer [redacted]'],
  ['the key is s3cr3t-value', 'the key is [redacted]'],
  ['psql postgres', 'psql postgres'],
  ['sk-learn-is-a-library-for-python and task-12', 'sk-learn-is-a-library-for-python and task-12'],
  ['ssh://git@example.com:22/repo.git', 'ssh://git@example.com:22/repo.git'],
])('%s is redacted as %s', (before, after) => {
  expect(redact(before, { SERVICE_TOKEN: 's3cr3t-value', SHORT_TOKEN: 'is', DB_PASSWORD: 'postgres' })).toBe(after);
});

test('text stays text in Markdown', () => {
  expect(markdownText('# <b>x</b>\n[a](b) *c* snake_case _d_ |')).toBe(
    '\\# \\<b>x\\</b> \\[a\\](b) \\*c\\* snake_case \\_d\\_ \\|',
  );
  expect(markdownProse('Keep `a_*b` and <i>, ``x`` too')).toBe('Keep `a_*b` and \\<i>, \\`\\`x\\`\\` too');
  expect(markdownCode('echo `date`')).toBe('`` echo `date` ``');
});

test.each([
  'informação, créée',
  'þú og þjóð',
  '«\u00a0été\u00a0» «à»',
  '§§ 3–5, größer',
  '“É”—¿Él? 5\u00a0€, 20\u00a0°C',
])('Western text is still read as Windows-1252: %s', (words) => {
  const bytes = encodeText({ text: words, encoding: 'windows-1252', bom: false, eol: '\n' });
  expect(decodeText(bytes, 'plan.md').text).toBe(words);
});

test('colour codes in a fence, or inside a line, hide nothing and are let be', () => {
  const pasted = '```\n\x1b[31m- removed\n```\n- [ ] Print \x1b[31mred\n';
  expect(decodeText(Buffer.from(pasted), 'plan.md').text).toBe(pasted);
});
