// Code that only a real grammar reads rightly, and the rewordings of formatters and upgrade tools.
import { CHANGED, edits, FOCUSED, NOTHING, REMOVED, SKIPPED, UNREACHABLE } from './edits';

const counts = "it('counts', () => { expect(count()).toBe(3); });";
const before = (code) => [SKIPPED, counts, `${code}\n${counts.replace('it(', 'it.skip(')}`];

edits('a.test.jsx', `${counts}\n`, [
  before('const pick = a ? function () {} : b;'),
  before('const hint = <p>Accepts image/* files</p>;'),
  before("const hint = <p>A `tick, a ' and a ( on their own</p>;"),
  before('if (a) /[/*`]/.test(b);'),
  before('const half = (a) / 2; const quote = "/";'),
  before('function typed(a: ?string): Array<number> {}'),
  [NOTHING, counts, `const pick = a ? function () {} : b;\n${counts}`],
  [SKIPPED, 'it(', "const onWindows = os === 'win' ? it : it.skip;\nonWindows("],
  [SKIPPED, 'it(', 'const later = it.skip;\nlater('],
  [SKIPPED, 'it(', '(onCi ? it.skip : it)('],
  [SKIPPED, 'it(', 'itOnLinux('],
  [SKIPPED, 'it(', 'testIf(isLinux)('],
  [FOCUSED, 'it(', 'const just = it.only;\njust('],
  [NOTHING, 'it(', 'const withCart = test.extend({ cart });\nwithCart('],
  [UNREACHABLE, 'expect(', 'if (onCi) return\nexpect('],
  [NOTHING, '{ expect(', '{ switch (a) { case 1: b(); break; default: c() }\nexpect('],
]);

edits('b.test.js', "it('greets', () => { expect(greet()).toBe('Hello, ' + user.name + '!'); });", [
  // biome-ignore-start lint/suspicious/noTemplateCurlyInString: these are source text
  [NOTHING, "'Hello, ' + user.name + '!'", '`Hello, ${ user.name }!`'],
  [CHANGED, "'Hello, ' + user.name + '!'", '`Hello, ${user.id}!`'],
  // biome-ignore-end lint/suspicious/noTemplateCurlyInString: these are source text
]);

const formatted = '"<h1>{0}: {n:>3}</h1>".format(name, n=total)';
edits(
  'test_page.py',
  `def test_title():\n    assert ${formatted} in page()\n    assert f"{url('a')}{ b+1 }" == link()\n`,
  [
    [NOTHING, formatted, 'f"<h1>{name}: {total:>3}</h1>"'],
    [NOTHING, `f"{url('a')}{ b+1 }"`, 'f"""{url("a")}{b + 1}"""'],
    [CHANGED, formatted, 'f"<h1>{total}: {name:>3}</h1>"'],
    [CHANGED, "url('a')", "url('b')"],
    [SKIPPED, 'def test', 'posix = pytest.mark.skipif(WIN, reason="a")\n@posix\ndef test'],
    [NOTHING, 'def test', 'slow = pytest.mark.slow\n@slow\ndef test'],
  ],
);

edits(
  'test_old.py',
  'OLD = version < 3\n@pytest.mark.skipif(OLD)\ndef test_a():\n    assert "%s of %r" % (a, b) == f()\n',
  [
    [NOTHING, '"%s of %r" % (a, b)', 'f"{a} of {b!r}"'],
    [NOTHING, 'OLD =', 'IS_OLD =', '(OLD)', '(IS_OLD)'],
    [SKIPPED, 'OLD = version < 3', 'IS_OLD = version < 99', '(OLD)', '(IS_OLD)'],
  ],
);

edits(
  'job_test.go',
  'package job\nfunc TestRun(t *testing.T) {\n\trequire.Error(t, Run(context.Background(), "bad"))\n}',
  [
    [NOTHING, 'context.Background()', 't.Context()'],
    [CHANGED, 'context.Background()', 'cancelled()'],
    [CHANGED, 'context.Background(), "bad"', 't.Context(), "worse"'],
  ],
);

edits(
  'a_spec.rb',
  `it 'a' do\n  expect(f("#{g("end")}", <<~A, <<~B)).to eq(:a => 1)\n    do {\n  A\n    it's\n  B\n  expect(g).to eq 2\nend\n`,
  [
    [NOTHING, ':a => 1', 'a: 1'],
    [CHANGED, "it's", 'its'],
    [REMOVED, '  expect(g).to eq 2\n', ''],
    [UNREACHABLE, 'eq 2', 'eq 2 if fast?'],
  ],
);

edits('test_parts.py', 'def test_a():\n    assert [part for part in parts()] == [1]\n', [
  [NOTHING, '[part for part in parts()]', 'list(parts())'],
  [CHANGED, 'in parts()]', 'in parts() if part]'],
]);

const project = '[project]\nname = "a"\n';
edits('pyproject.toml', project, [
  [NOTHING, project, `${project}[tool.ruff.lint]\nselect = ["E", "F"]\nignore = ["E501"]\n`],
  ['gate-weakened', project, `${project}[tool.ruff.lint]\nignore = ["F401"]\n`],
]);
edits('ruff.toml', '[lint]\nselect = ["E"]\n', [
  [NOTHING, '"E"]', '"E", "D"]\nignore = ["D100"]'],
  ['gate-weakened', '"E"]', '"E", "D"]\nignore = ["E501"]'],
]);
