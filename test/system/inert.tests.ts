import { expect, test } from 'vitest';
import { inertLine, inertText } from '../../scripts/src/system/inert';

// What GitHub's documentation says it acts on.
const CLOSES = /\b(close[sd]?|fix(e[sd])?|resolve[sd]?):?\s+(\S*#|GH-|https:\S+\/issues\/)\d/i;
const SKIPS = /\[(skip ci|ci skip|no ci|skip actions|actions skip)\]|^skip-checks: ?true/im;
const MENTIONS = /(^|\W)@\w/;
const isLive = (text) => [CLOSES, SKIPS, MENTIONS].some((phrase) => phrase.test(text));

test.each([
  'Fixes #12',
  'This CLOSES: acme/app#7 at last',
  'resolved GH-3',
  'close https://github.com/acme/app/issues/9',
  'fix\n#12',
  'Tidy [skip ci]',
  '[CI SKIP] [no ci] [skip actions] [actions skip]',
  'skip-checks: true',
  'Ask @octocat and (@acme/team)',
])('%j reads the same and does nothing', (text) => {
  expect(isLive(text)).toBe(true);
  expect([isLive(inertText(text)), isLive(inertLine(text))]).toEqual([false, false]);
  expect(inertText(text).replaceAll('\u200b', '')).toBe(text);
  expect(inertText(inertText(text))).toBe(inertText(text));
});

test.each([
  ['a reference after a prefix', `fix: ${inertLine('#12 in the cart')}`],
  ['a phrase that an escape had split', inertLine('Fi\u001b[0mxes #1 [skip\u0007 ci] @\u0000me')],
  ['a phrase that two lines had split', inertLine('[skip\r\nci]')],
])('%s does not come alive', (_what, text) => expect(isLive(text)).toBe(false));

test('escapes and marks that reorder text go whole', () => {
  expect(inertLine('\u001b[31mRed\u001b[0m \u001b]0;title\u0007and \u202eplain\u009b')).toBe('Red and plain');
});

test.each(['See #12 for the prefix', 'Mail a@b.example', 'Fix the [cart] in src/cart.ts', 'Añadir 日本語 🎉'])(
  '%j stays as it is',
  (text) => expect(inertLine(text)).toBe(text),
);
