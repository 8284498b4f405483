import { expect, test } from 'vitest';
import { languageOf, parse, tryParse } from '../../scripts/src/syntax';

const FUNCTIONS = [
  ['a.cjs', 'const g = a ? function () {} : b;\nfunction f() {}', 'function_declaration'],
  ['a.ts', 'const g = <T>(x as T);\nfunction f(): void {}', 'function_declaration'],
  ['a.tsx', 'const g = <p>image/*</p>;\nfunction f() {}', 'function_declaration'],
  ['a.py', 'import os\ndef f():\n    pass\n', 'function_definition'],
  ['a.go', 'package a\nfunc f() {}', 'function_declaration'],
  ['a.rs', 'use a;\nfn f() {}', 'function_item'],
  ['A.java', 'class A {\nvoid f() {} }', 'method_declaration'],
  ['a.rb', 'require "a"\ndef f\nend', 'method'],
  ['A.cs', 'class A {\nvoid f() {} }', 'method_declaration'],
  ['a.php', '<?php\nfunction f() {}', 'function_definition'],
];

test('every grammar reads its language, also when all are asked for at once', async () => {
  const trees = await Promise.all(FUNCTIONS.map(([file, text]) => parse(file, text)));
  const found = trees.map((tree, i) => {
    const [node] = tree.rootNode.descendantsOfType(FUNCTIONS[i][2]);
    return [tree.hasError, node.childForFieldName('name').text, node.line];
  });
  expect(found).toEqual(FUNCTIONS.map(() => [false, 'f', 2]));
});

test('offsets count as JavaScript strings do, and lines survive CRLF and a byte order mark', async () => {
  const text = '\uFEFFconst é = "😀";\r\n// why\r\nf(\r\n1)\r\n';
  const { rootNode, hasError } = await parse('a.js', text);
  const [call] = rootNode.descendantsOfType('call_expression');
  expect([hasError, call.startIndex, call.line, call.endLine]).toEqual([false, text.indexOf('f('), 3, 4]);
  expect(rootNode.namedChildren.map(({ type }) => type)).toEqual(['lexical_declaration', 'expression_statement']);
});

test('broken code has a tree that says so', async () => {
  expect((await parse('a.js', 'function ( {')).hasError).toBe(true);
});

test('what is nested too deeply is cut short, and what follows is still read', async () => {
  const { rootNode, hasError } = await parse('a.js', `${'['.repeat(50_000)}${']'.repeat(50_000)};\nf();`);
  expect([hasError, rootNode.descendantsOfType('array').length, rootNode.children[1].text]).toEqual([
    true,
    499,
    'f();',
  ]);
});

test('a file with no tree has a reason, and the next file is still read', async () => {
  expect(languageOf('a.kt')).toBeUndefined();
  expect(await tryParse('a.kt', 'fun f() {}')).toBe('no-grammar');
  expect(await tryParse('a.js', ' '.repeat(3_000_000))).toBe('too-large');
  expect((await parse('a.js', '')).rootNode.children).toEqual([]);
});
