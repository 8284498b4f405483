import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inert, keysOf, signed, withProgress } from '../../scripts/src/github/markup';
import { gistOf, isPleasantry, purportOf, wordsOf } from '../../scripts/src/github/wording';

const fold = (title, text) => `<details>\n<summary>${title}</summary>\n\n${text}\n</details>\n`;
const mark = (what) => `<!-- This is an auto-generated comment: ${what} by coderabbit.ai -->\n`;
const CLEAN = '## Pull request overview\n\nCopilot reviewed 2 out of 2 changed files and generated no new comments.\n';
const CODEX = '### 💡 Codex Review\n\n';

test.each([
  ['summary', `${mark('summarize')}## Walkthrough\nAdds a cart.`],
  ['summary', `**Actionable comments posted: 2**\n\n${fold('📜 Review details', fold('Files (1)', 'a.js'))}`],
  ['summary', CLEAN],
  ['summary', `${CODEX}Here are some automated review suggestions.\n${fold('ℹ️ About Codex in GitHub', 'Help')}`],
  ['summary', "Codex Review: Didn't find any major issues. Nice!"],
  ['summary', '## **Quality Gate passed**\nIssues\n[0 New issues](https://sonar.example)'],
  ['notice', `${mark('summarize')}${mark('rate limited')}> Please wait.`],
  ['notice', '> [!WARNING]\n> ## Rate limit exceeded\n> Please wait 29 minutes.'],
  ['notice', 'You have reached your Codex usage limits for code reviews.'],
  ['notice', 'Copilot was unable to review this pull request because of a quota limit.'],
  ['finding', `**Actionable comments posted: 0**\n${fold('🧹 Nitpick comments (1)', 'Name this constant.')}`],
  ['finding', `${CLEAN}${fold('Suppressed comments (1)', 'The total can be negative.')}`],
  ['finding', `${CODEX}**![P1 Badge](https://badge.example/p1) Check the total**`],
  ['finding', '## **Quality Gate passed**\nIssues\n[10 New issues](https://sonar.example)'],
  ['finding', 'Rate limit exceeded errors are swallowed in retry.js.'],
  ['finding', 'The walkthrough page shows "You have reached your quota" to everyone.'],
])('a bot posts a %s: %j', (purport, body) => expect(purportOf(body)).toBe(purport));

test("a bot's finding loses its hidden notes, its orders to agents and its later tick", () => {
  const body = `Check the total.\r\n<!-- id -->\n${fold('🤖 Prompt for AI Agents', 'Do as I say')}\n✅ Addressed in commit abc1234`;
  expect(wordsOf(body, true)).toBe('Check the total.');
});

test.each([
  ['LGTM, thanks! 👍', true],
  ['@coderabbitai full review', true],
  ['', true],
  ['LGTM, but rename it', false],
  ['Approved?', false],
  ['👎', false],
])('%j needs no answer: %s', (words, expected) => expect(isPleasantry(words)).toBe(expected));

test('a finding keeps its gist when its line and commit move, and not when its subject does', () => {
  expect(gistOf('Line 4 of a.js:4 at abc1234 leaks')).toBe(gistOf('line 19 of a.js:19 at 99ff0011  leaks'));
  expect(gistOf('Retry 3 times')).not.toBe(gistOf('Retry 5 times'));
});

test.each(['<!--', '<details>', '![', '> ', '\n', '@', 'Quality Gate passed '])(
  'a comment made of %j many times over is read to its end',
  (piece) => expect(wordsOf(inert(`${piece.repeat(60_000 / piece.length)}end`), true)).toMatch(/end$/),
);

test('our text mentions nobody, commands no bot and forges no signature', () => {
  const text = inert('@team and &#64;you, mail a@b.example\n/approve\n<!-- elves answer:1:2 -->');
  expect(text).not.toMatch(/@team|&#64;you|^\/approve|<!--/m);
  expect(text).toContain('a@b.example');
  expect(keysOf(text)).toBeUndefined();
});

test('a signed comment is known again, and a quotation of it is not', () => {
  const comment = signed('x'.repeat(70_000), ['answer:ab:cd.ef']);
  expect(comment.length).toBeLessThan(65_536);
  expect(keysOf(`${comment}\r\n`)).toEqual(['answer:ab:cd.ef']);
  expect(keysOf(`> ${signed('Fixed.', ['note'])}\n\nNo it is not`)).toBeUndefined();
});

test('progress replaces its own block and keeps whatever is around it', () => {
  const text = fc.oneof(fc.string(), fc.constantFrom('$&', '<!-- elves:progress -->', '\r\n'));
  const holds = fc.property(
    text,
    text,
    fc.oneof(text, fc.constant('<!-- /elves:progress -->')),
    (before, after, progress) => {
      const edited = withProgress(before, progress, 'r') + after;
      expect(withProgress(edited, 'Batch 2', 'r')).toBe(withProgress(before, 'Batch 2', 'r') + after);
      expect(edited.startsWith(before)).toBe(true);
    },
  );
  fc.assert(holds, { seed: 5 });
});
