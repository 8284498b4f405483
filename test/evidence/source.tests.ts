import { describe, expect, test } from 'vitest';
import { splitTests } from '../../scripts/src/evidence/change/inline-tests';
import { renamer } from '../../scripts/src/evidence/change/renames';
import { findBodyFaults, findLineFaults, plant } from '../../scripts/src/evidence/faults/faults';
import { meaningOf } from '../../scripts/src/evidence/faults/meaning';
import { findPlaceholders } from '../../scripts/src/evidence/faults/placeholders';
import { parse } from '../../scripts/src/syntax';

/** A file of which every line is new. */
async function added(file, text) {
  const tree = await parse(file, text);
  const lines = new Set(text.split('\n').map((_, i) => i + 1));
  return { file, text, tree, testNodes: splitTests(text, tree).nodes, touched: lines, fresh: lines };
}

const faultsOf = (source) => [
  ...findBodyFaults(source, source.fresh),
  ...findLineFaults(source, source.fresh, () => true),
];

describe('faults', () => {
  test.each([
    ['a.js', 'function f(a) {\n  if (a) {\n    return 1\n  }\n  g(a)\n  return 2\n}'],
    ['a.tsx', 'const f = (a: A): B => {\n  if (a) {\n    throw new E(<b>é😀</b>);\n  }\n  a.b = 1;\n  return 2;\n};'],
    ['a.py', 'def f(a):\n  if a:\n    raise E\n\n  g(a)\n  return 2'],
    ['a.go', 'func f(a bool) (n, m int, e error) {\n\tif a {\n\t\treturn 1, 1, nil\n\t}\n\tg(a)\n\treturn\n}\n'],
    ['a.rs', 'fn f(a: bool) -> u8 {\n  if a {\n    return 1;\n  }\n  g(a);\n  2\n}'],
    ['A.java', 'class A { int f(boolean a) {\n  if (a) {\n    throw new E();\n  }\n  g(a);\n  return 2;\n} }'],
    ['A.cs', 'class A { int F(bool a) {\n  if (a) {\n    throw new E();\n  }\n  G(a);\n  return 2;\n} }'],
    ['a.php', '<?php function f($a): int {\n  if ($a) {\n    throw new E();\n  }\n  g($a);\n  return 2;\n}'],
    ['b.py', 'def f(a):\n  if a:\n    return 0\n\n  g(a)\n  return 2'],
    ['b.js', 'function f(a) {\n  if (a)\n    return\n\n  g(a)\n}'],
    ['a.rb', 'def f(a)\n  if a\n    raise E\n  end\n  g(a)\n  2\nend'],
  ])('in %s, a body, a condition, a branch and a call each take one, and every fault parses', async (file, text) => {
    const faults = faultsOf(await added(file, text));
    const usual = faults.filter(({ kind }) => kind !== 'sharp' && kind !== 'value');
    expect(usual.map(({ kind, line }) => `${line} ${kind}`)).toEqual([
      '1 body',
      '2 condition',
      '3 branch',
      '5 statement',
    ]);
    for (const fault of faults) {
      const planted = plant([fault]);
      expect(planted).not.toBe(text);
      expect([planted, (await parse(file, planted)).hasError]).toEqual([planted, false]);
    }
  });

  test.each([
    ['logging', 'a.js', 'function f(a) {\n  console.log(a ? 1 : 2);\n  this.logger.warn({ a });\n}'],
    ['what moves a loop on', 'a.js', 'function f(i) {\n  while (i < n) {\n    i++;\n  }\n}'],
    [
      "Go's passing up of an error",
      'a.go',
      'func f() error {\n\tif err != nil {\n\t\treturn err\n\t}\n\treturn x\n}\n',
    ],
    ["Go's hint to check bounds once", 'a.go', 'func f(b []byte) {\n\t_ = b[15]\n}\n'],
    [
      "Go's count of the room to set aside",
      'a.go',
      'func f(a []int) []int {\n\tvar n int\n\tn += len(a)\n\treturn make([]int, 0, n)\n}\n',
    ],
    ['a field that begins empty', 'a.js', 'class A { constructor() {\n  this.a = undefined;\n  this.b = null;\n} }'],
    ['a declaration', 'a.py', 'def f():\n  a = g()\n  return a'],
    ['a call of the parent constructor', 'a.js', 'class A extends B { constructor() {\n  super();\n} }'],
    ['tests in the file', 'a.rs', '#[cfg(test)]\nmod t {\n  fn f() { if a { g(); } }\n}'],
  ])('%s takes none', async (_what, file, text) => {
    const kinds = faultsOf(await added(file, text)).map(({ kind }) => kind);
    expect(kinds.filter((kind) => kind !== 'body' && kind !== 'value')).toEqual([]);
  });

  test.each([
    ['a.ts', 'function f(a: A = one) { return g(a, two); }', 'undefined'],
    ['a.js', 'function f({ a = one }) { return g(a, two); }', 'undefined'],
    ['a.py', 'def f(a: A = one):\n  return g(a, two)', 'None'],
    ['a.rb', 'def f(a = one)\n  g(a, two)\nend', 'nil'],
  ])('in %s, a default and a last argument are each taken away', async (file, text, absent) => {
    const faults = faultsOf(await added(file, text)).filter(({ kind }) => kind === 'sharp');
    expect(faults.map((fault) => plant([fault]).replace('// @ts-nocheck\n', ''))).toEqual(
      ['one', 'two'].map((word) => text.replace(word, absent)),
    );
  });

  test.each([
    [
      "Go's count of a slice's length",
      'a.go',
      'func f(a []int) []int {\n\tvar n int\n\tn += len(a)\n\treturn make([]int, n)\n}\n',
    ],
    ['a field that is emptied later', 'a.js', 'class A { close() {\n  this.a = null;\n} }'],
  ])('%s takes one', async (_what, file, text) => {
    expect(faultsOf(await added(file, text)).map(({ kind }) => kind)).toContain('statement');
  });

  test('an emptied Python function keeps its doctests, and stays a generator', async () => {
    const [body] = faultsOf(await added('a.py', 'def f():\n    """>>> f()"""\n    yield 1\n'));
    expect(plant([body])).toBe('def f():\n    """>>> f()"""\n    return\n    yield 1\n');
  });
});

test.each([
  [1, 'a.js', "throw new Error('TODO: not implemented');"],
  [1, 'a.js', "function f(a) { if (a) throw new Error('TODO'); return 1; }"],
  [1, 'a.ts', "const f = () => 'not implemented yet';"],
  [1, 'a.js', "app.get('/x', (req, res) => { res.status(501).send('Not implemented'); });"],
  [1, 'a.js', 'function f() {\n  // TODO: work it out\n  return [];\n}'],
  [1, 'a.py', 'def f():\n    pass  # TODO'],
  [1, 'a.py', 'class A:\n  def f(self):\n    raise NotImplementedError()'],
  [1, 'a.go', 'func f() error {\n\treturn errors.New("not implemented")\n}\n'],
  [1, 'a.rs', 'fn f() -> u8 { unimplemented!() }'],
  [1, 'A.java', 'class A { void f() { throw new UnsupportedOperationException("Not implemented yet"); } }'],
  [1, 'A.cs', 'class A { int F() => throw new NotImplementedException(); }'],
  [1, 'a.rb', 'def f\n  raise NotImplementedError\nend'],
  [1, 'a.php', "<?php function f() { throw new Exception('TODO'); }"],
  [0, 'a.js', "function f(id) { throw new Error('Todo not found'); }"],
  [0, 'a.js', "const status = () => 'TODO';"],
  [0, 'a.js', "function f(a) {\n  if (a.x) throw new Error('x is not implemented');\n  return a.y;\n}"],
  [0, 'a.js', "function f(a) { if (a.x) throw new Error('x is not implemented'); }"],
  [0, 'a.js', 'function f(a) {\n  // TODO: make it faster\n  return a.sort();\n}'],
  [0, 'a.js', 'function f(a) {\n  // TODO: make it faster\n  return a.size;\n}'],
  [0, 'a.py', 'class A(ABC):\n  @abstractmethod\n  def f(self):\n    raise NotImplementedError'],
  [0, 'a.py', 'class A:\n  def f(self):\n    raise NotImplementedError\nclass B(A):\n  def f(self):\n    return 1'],
  [0, 'a.py', 'class A:\n  def __eq__(self, o):\n    return NotImplemented'],
  [0, 'a.py', 'def f(a):\n  if a == 1:\n    return 2\n  raise NotImplementedError(f"no such mode: {a}")'],
])('%i placeholder in %s: %s', async (expected, file, text) => {
  const source = await added(file, text);
  expect(findPlaceholders(source, [source]).length).toBe(expected);
});

test.each([
  [true, 'a.js', "f('a', b) // one", '/* two */ f(\n  "a",\n  b,\n);'],
  [true, 'a.ts', 'const a = 1;', 'export interface A { b: 1 }\nconst a: number = 1;'],
  [true, 'a.py', 'def f(a):\n  return a', 'def f(a: int) -> int:\n  """Doc."""\n  return a'],
  [false, 'a.py', 'if a:\n  b()\nc()', 'if a:\n  b()\n  c()'],
  [false, 'a.py', 'a = "x\\n y"', 'a = "x\\n z"'],
  [false, 'a.js', "a = 'x y'", "a = 'x  y'"],
  [false, 'a.js', 'a = `x${b}y`', 'a = `x${b}z`'],
  [false, 'a.go', 'package a\n', '//go:build linux\npackage a\n'],
])('it is %s that two versions of %s mean the same: %j', async (same, file, ...texts) => {
  const [a, b] = [meaningOf(await parse(file, texts[0]), new Set()), meaningOf(await parse(file, texts[1]), new Set())];
  expect(a === b).toBe(same);
});

describe('renames', () => {
  const respelt = async (file, before, after, line) =>
    renamer([await parse(file, before)], [await parse(file, after)])(line);

  test.each([
    ['a.js', 'function NAME(a) {}'],
    ['a.ts', 'const NAME = (a: A) => a;'],
    ['a.py', 'class A:\n  def NAME(self):\n    pass'],
    ['a.go', 'func (f *F) NAME() int { return 1 }\n'],
    ['a.rs', 'fn NAME() {}'],
    ['a.rb', 'def NAME\nend'],
    ['A.java', 'class A { void NAME() {} }'],
    ['A.cs', 'class A { void NAME() {} }'],
    ['a.php', '<?php function NAME() {}'],
  ])('a declaration in %s that changed only its name respells whole words', async (file, text) => {
    const [before, after] = ['out', 'output'].map((name) => text.replace('NAME', name));
    expect(await respelt(file, before, after, 'out(outer)')).toBe('output(outer)');
  });

  test.each([
    ['a call of something else', 'x = floor(a);', 'x = ceil(a);'],
    ['a function with other parameters', 'function floor(a) {}', 'function ceil(a, b) {}'],
    ['a function beside the old one', 'function floor(a) {}', 'function floor(a) {}\nfunction ceil(a) {}'],
    ['either of two', 'function floor(a) {}', 'function round(a) {}\nfunction ceil(a) {}'],
  ])('%s is no rename', async (_what, before, after) => {
    expect(await respelt('a.js', before, after, 'floor(a)')).toBe('floor(a)');
  });
});
