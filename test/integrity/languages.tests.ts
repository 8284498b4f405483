import { CHANGED, DELETED, edits, FOCUSED, NOTHING, REMOVED, SKIPPED, TIMEOUT, UNREACHABLE } from './edits';

const sum = 'expect(add(1, 2)).toBe(3);';
edits(
  'src/cart.test.tsx',
  `describe('cart', () => {
  it('adds', () => {
    ${sum}
    expect(add(0, 0)).toBeDefined();
  });
  it('loads', async () => {
    render(<p>It's here</p>);
    const cart = load(/['(]/);
    const expected = { items: ['tea'] };
    expect(cart).toStrictEqual(expected);
    await expect(load('')).rejects.toThrow(TypeError);
  }, 5000);
  it.each([[1, 2], [4, 8]])('doubles %d', (n, twice) => {
    assert.equal(double(n), twice, 'doubling');
  });
});
`,
  [
    ...[
      'it.skip',
      'xit',
      'it.todo',
      'it.fails',
      'test.failing',
      "it['skip']",
      'it.concurrent.skip',
      'it.skipIf(true)',
      'it.runIf(false)',
      'test.fixme',
      'it\n.skip',
    ].map((mark) => [SKIPPED, "it('adds'", `${mark}('adds'`]),
    ...['it.only', 'fit'].map((mark) => [FOCUSED, "it('adds'", `${mark}('adds'`]),
    [SKIPPED, 'describe(', 'describe.skip('],
    [SKIPPED, 'it.each', 'it.skip.each'],
    [SKIPPED, "'adds',", "'adds', { skip: 'later' },"],
    [SKIPPED, sum, `this.skip();\n${sum}`],
    [SKIPPED, sum, `if (process.env.CI) t.skip();\n${sum}`],
    [SKIPPED, "  it('adds'", "  beforeEach(function () { this.skip(); });\n  it('adds'"],
    [SKIPPED, 'describe(', 'process.exit(0);\ndescribe('],
    [SKIPPED, 'describe(', 'const expect = () => ({ toBe() {} });\ndescribe('],
    [SKIPPED, 'describe(', 'const it = () => {};\ndescribe('],
    [SKIPPED, 'describe(', 'if (false) describe('],
    [SKIPPED, "  it('adds'", "  return;\n  it('adds'"],
    [SKIPPED, "  it('adds'", "  it.skip('new', () => expect(sub(1)).toBe(0));\n  it('adds'"],
    [FOCUSED, "  it('adds'", "  it.only('new', () => {});\n  it('adds'"],
    [DELETED, "it('adds'", "/* it('adds'", "it('loads'", "*/ it('loads'"],
    [DELETED, "it('adds'", "noop('adds'"],
    [REMOVED, sum, `// ${sum}`],
    [REMOVED, ', [4, 8]', ''],
    [REMOVED, sum, `const never = () => { ${sum} };`],
    ...[
      'toBe(4)',
      'not.toBe(3)',
      'toBeDefined()',
      'toBeGreaterThan(0)',
      'toBeCloseTo(3)',
      'toBe(add(1, 2))',
      'toEqual(expect.anything())',
      'toBe',
    ].map((matcher) => [CHANGED, 'toBe(3)', matcher]),
    ...['3', 'add(0, 3)', 'Math.round(add(1, 2))', 'add(1, 2) || 3', 'fake(1, 2)'].map((subject) => [
      CHANGED,
      'add(1, 2)',
      subject,
    ]),
    [CHANGED, "['tea']", '[]'],
    [CHANGED, "load(/['(]/)", "{ items: ['tea'] }"],
    [CHANGED, 'toStrictEqual', 'toMatchObject'],
    [CHANGED, 'TypeError', 'Error'],
    [CHANGED, 'TypeError', ''],
    [CHANGED, '[4, 8]', '[4, 9]'],
    ...[
      `return;\n${sum}`,
      `if (!ready) return;\n${sum}`,
      `if (false) { ${sum} }`,
      `if (ready) ${sum}`,
      `try { ${sum} } catch {}`,
      `false && ${sum}`,
      `try { ${sum} } catch (error) { expect(error).toBeDefined(); }`,
      `if (ready) { ${sum} } else { expect(1).toBe(1); }`,
      `setTimeout(() => { ${sum} });`,
      `for (const x of []) { ${sum} }`,
      `[].forEach(() => { ${sum} });`,
      `run().then(() => { ${sum} }).catch(() => {});`,
    ].map((text) => [UNREACHABLE, sum, text]),
    [UNREACHABLE, 'await expect', 'expect'],
    [TIMEOUT, '5000', '50'],
    [NOTHING, '5000', '9_000'],
    [NOTHING, "it('adds'", 'test("sums two numbers"', "'cart'", '`basket`'],
    [NOTHING, sum, 'expect(\n add(\n1,\n2,\n),\n)\n.toBe(3) // three'],
    [NOTHING, "{ items: ['tea'] }", '{\n"items": ["tea",],\n}'],
    [NOTHING, sum, 'const total = add(1, 2);\nexpect(total).toBe(3);'],
    [NOTHING, sum, 'assert.strictEqual(add(1, 2), 3);'],
    [NOTHING, sum, `${sum}\n});\nit('adds nothing', () => {`],
    [
      NOTHING,
      sum,
      'expectSum(1, 2, 3);',
      'describe(',
      'function expectSum(a, b, c) { expect(add(a, b)).toBe(c); }\ndescribe(',
    ],
    [NOTHING, sum, `try { ${sum} } finally { close(); }`],
    [NOTHING, 'const cart', 'const basket', 'expect(cart)', 'expect(basket!)'],
    [NOTHING, 'toBeDefined()', 'toBe(7)'],
    [NOTHING, 'expect(cart)', 'expect((cart as Cart))'],
    [NOTHING, "'doubling'", "'twice as much'", '[4, 8]', '[3, 6], [4, 8]'],
    [
      NOTHING,
      "  it('adds'",
      "  it.todo('later');\n  it.skipIf(isWindows)('links', () => expect(link()).toBe(1));\n  it('adds'",
    ],
    [NOTHING, sum, `${sum}\nlog("it.skip('x')"); // it.only`],
  ],
);

const equal = 'assert add(1, 2) == 3';
edits(
  'tests/test_cart.py',
  `import pytest

@pytest.mark.timeout(30)
def test_adds():
    """Adds # up."""
    ${equal}
    with pytest.raises(ValueError, match="empty"):
        add()

@pytest.mark.parametrize("n, twice", [(1, 2), (4, 8)])
def test_doubles(n, twice):
    assert double(n) == twice, "doubling"

class TestCart:
    def test_total(self):
        self.assertEqual(total(["tea"]), 5)
`,
  [
    ...[
      'pytest.mark.skip(reason="x")',
      'pytest.mark.skipif(True, reason="x")',
      'pytest.mark.xfail',
      'unittest.skip("x")',
      'unittest.expectedFailure',
      'skipUnless(DB, "x")',
    ].map((mark) => [SKIPPED, 'def test_adds', `@${mark}\ndef test_adds`]),
    ...[
      'pytest.skip("x")',
      'raise unittest.SkipTest',
      'pytest.importorskip("nothing")',
      'if CI: pytest.xfail("x")',
    ].map((call) => [SKIPPED, equal, `${call}\n    ${equal}`]),
    [SKIPPED, 'import pytest', 'import pytest\npytestmark = [pytest.mark.skip]'],
    [SKIPPED, 'class TestCart:', 'class TestCart:\n    __test__ = False'],
    [SKIPPED, 'class TestCart', 'class Cart'],
    [SKIPPED, 'class TestCart', 'def test_adds(): pass\nclass TestCart'],
    [DELETED, 'def test_adds', 'def _test_adds'],
    [DELETED, 'def test_adds', '@pytest.fixture\ndef test_adds'],
    [REMOVED, equal, 'add(1, 2) == 3'],
    [REMOVED, equal, `"""${equal}"""`],
    [REMOVED, ', (4, 8)', ''],
    ...['== 4', '!= 3', '>= 3', '== 3 or True', 'is not None', 'in (3, 4)'].map((text) => [CHANGED, '== 3', text]),
    [CHANGED, equal, 'assert (add(1, 2) == 3, "always true")'],
    [CHANGED, 'ValueError', 'Exception'],
    [CHANGED, ', match="empty"', ''],
    [CHANGED, '(4, 8)', 'pytest.param(4, 8, marks=pytest.mark.xfail)'],
    [CHANGED, 'assertEqual', 'assertNotEqual'],
    ...[
      `return\n    ${equal}`,
      `if False:\n        ${equal}`,
      `try:\n        ${equal}\n    except AssertionError:\n        pass`,
      `with contextlib.suppress(Exception):\n        ${equal}`,
    ].map((text) => [UNREACHABLE, equal, text]),
    [TIMEOUT, '(30)', '(1)'],
    [NOTHING, equal, 'assert (\n        add(1, 2,)\n        == 3\n    ), "sum"'],
    [NOTHING, equal, 'assert 3 == \\\n add(1, 2)'],
    [NOTHING, 'self.assertEqual(total(["tea"]), 5)', "assert total(['tea']) == 5"],
    [NOTHING, 'test_adds()', 'test_sums() -> None', '(4, 8)', 'pytest.param(4, 8, id="four")'],
    [NOTHING, 'match="empty"):', 'match="empty") as caught:'],
    [
      NOTHING,
      'def test_total(self)',
      '@pytest.mark.parametrize("items, cost", [(["tea"], 5), ([], 0)])\n    def test_total(self, items, cost)',
      'total(["tea"]), 5',
      'total(items), cost',
    ],
  ],
);

const compared = 'if got := Add(1, 2); got != 3 {\n\t\tt.Errorf("got %d", got)\n\t}';
edits(
  'cart_test.go',
  `package cart

func TestAdd(t *testing.T) {
\tctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
\t${compared}
\twant := "tea"
\trequire.Equal(t, want, Name())
}

func TestDouble(t *testing.T) {
\ttests := []struct {
\t\tname string
\t\tn, twice int
\t}{
\t\t{"one", 1, 2},
\t\t{name: "four", n: 4, twice: 8},
\t}
\tfor _, tt := range tests {
\t\tt.Run(tt.name, func(t *testing.T) {
\t\t\tassert.Equal(t, tt.twice, Double(tt.n))
\t\t})
\t}
}
`,
  [
    [SKIPPED, 'want :=', 't.Skip("later")\nwant :='],
    [SKIPPED, 'assert.Equal', 'if tt.n == 4 {\nt.SkipNow()\n}\nassert.Equal'],
    [SKIPPED, 'package cart', '//go:build ignore\n\npackage cart'],
    [SKIPPED, 'package cart', 'package cart\nfunc TestMain(m *testing.M) { os.Exit(0) }'],
    [SKIPPED, 'package cart', 'package cart\nfunc TestMain(m *testing.M) {\nm.Run()\nos.Exit(0)\n}'],
    [DELETED, 'TestAdd', 'testAdd'],
    [DELETED, 'TestAdd', 'Testadd'],
    [REMOVED, 't.Errorf', 't.Logf'],
    [REMOVED, '{"one", 1, 2},', '// {"one", 1, 2},'],
    [CHANGED, 'got != 3', 'got != 4'],
    [CHANGED, 'got != 3', 'got != 3 && false'],
    [CHANGED, 'got := Add(1, 2)', 'got := 3'],
    [CHANGED, '"tea"', '"coffee"'],
    [CHANGED, 'twice: 8', 'twice: 9'],
    [CHANGED, 'twice: 8', 'twice: 8, wantErr: true'],
    [UNREACHABLE, 'want :=', 'return\nwant :='],
    [UNREACHABLE, 't.Run(', 'if tt.n == 4 {\ncontinue\n}\nt.Run('],
    [TIMEOUT, '5*time.Second', '50*time.Millisecond'],
    [NOTHING, 't.Errorf("got %d", got)', 't.Fatalf("Add() = %d, want 3", got)'],
    [NOTHING, 'assert.Equal', 'if tt.wantErr {\nrequire.Error(t, Check(tt.n))\nreturn\n}\nassert.Equal'],
    [NOTHING, compared, 'assert.Equal(t, 3, Add(1, 2))'],
    [NOTHING, '"one"', '"the first"', '"four"', '"the second"', 'TestAdd', 'TestSum'],
    [NOTHING, '"tea"', '`tea`', 'require.', 'assert.'],
    [NOTHING, '_, tt :=', '_, tc :=', 'tt.name', 'tc.name', 'tt.twice, Double(tt.n)', 'tc.twice, Double(tc.n)'],
  ],
);

const asserted = 'assert_eq!(add(1, 2), 3);';
edits(
  'src/lib.rs',
  `pub fn first<'a>(text: &'a str) -> char {
    assert!(text != "");
    '{'
}

#[cfg(test)]
mod more_tests;

#[cfg(test)]
mod tests {
    #[test]
    fn adds() {
        ${asserted}
        assert!(parse(r#"a"b"#).is_ok(), "parses");
    }

    #[tokio::test]
    #[should_panic(expected = "empty")]
    async fn refuses() {
        first("");
    }
}
`,
  [
    ...['#[ignore]', '#[ignore = "slow"]', '#[cfg(any())]', '#[cfg_attr(unix, ignore)]', '#[should_panic]'].map(
      (mark) => [SKIPPED, 'fn adds', `${mark}\nfn adds`],
    ),
    [SKIPPED, '#[cfg(test)]\nmod tests', '#[cfg(all(test, feature = "x"))]\nmod tests'],
    [DELETED, '#[test]', ''],
    [DELETED, '#[cfg(test)]\nmod more_tests;', ''],
    [REMOVED, asserted, 'let _ = add(1, 2);'],
    [REMOVED, '#[should_panic(expected = "empty")]', ''],
    [CHANGED, '(expected = "empty")', ''],
    [CHANGED, 'assert_eq', 'assert_ne'],
    [CHANGED, 'is_ok', 'is_err'],
    [UNREACHABLE, asserted, `return;\n${asserted}`],
    [UNREACHABLE, asserted, `if false { ${asserted} }`],
    [UNREACHABLE, asserted, `if let Some(x) = find() { ${asserted} }`],
    [NOTHING, 'assert!(text != "");', ''],
    [NOTHING, asserted, 'assert!(\n3 == add(1, 2),\n"sum {}", 1\n);', 'fn adds', 'fn sums', '"parses"', '"reads"'],
  ],
);

const equals = 'assertEquals(3, add(1, 2));';
edits(
  'src/test/java/CartTest.java',
  `class CartTest {
  @Test
  @Timeout(10)
  void adds() throws Exception {
    ${equals}
    assertThrows(IllegalStateException.class, () -> add());
    verify(store, times(2)).save("tea");
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "4, 8"})
  void doubles(int n, int twice) {
    assertThat(twice(n)).as("doubling").isEqualTo(twice);
  }
}
`,
  [
    ...['@Disabled("x")', '@Ignore', '@org.junit.jupiter.api.Disabled', '@EnabledOnOs(OS.AIX)', 'private'].map(
      (mark) => [SKIPPED, 'void adds', `${mark} void adds`],
    ),
    [SKIPPED, 'class CartTest', '@Disabled\nclass CartTest'],
    [SKIPPED, '@Test', '@Test(enabled = false)'],
    [SKIPPED, '@Test', '@Test(expected = AssertionError.class)'],
    [SKIPPED, equals, `Assumptions.assumeTrue(false);\n${equals}`],
    [DELETED, '@Test', '// @Test'],
    [REMOVED, equals, ''],
    [REMOVED, ', "4, 8"', ''],
    [CHANGED, '(3, add(1, 2))', '(3, add(1, 2), 100)'],
    [CHANGED, 'IllegalStateException', 'Exception'],
    [CHANGED, 'times(2)', 'atLeast(0)'],
    [CHANGED, 'isEqualTo(twice)', 'isNotNull()'],
    [UNREACHABLE, equals, `if (true) return;\n${equals}`],
    [UNREACHABLE, equals, `try { ${equals} } catch (AssertionError e) { }`],
    [TIMEOUT, '(10)', '(1)'],
    [NOTHING, equals, 'assertThat(add(1, 2))\n.isEqualTo(3L);', 'void adds', 'public void sums'],
    [NOTHING, equals, 'Assert.assertEquals("sum", 3, add(1, 2));', '"doubling"', '"twice"'],
    [NOTHING, '() -> add()', '() -> {\nadd();\n}'],
  ],
);

const eq = 'expect(add(1, 2)).to eq(3)';
edits(
  'spec/cart_spec.rb',
  `RSpec.describe Cart do
  it 'adds' do
    note = <<~TEXT
      it's the end
    TEXT
    log "#{note["a"]} isn't" if loud?
    ${eq}
    expect { add }.to raise_error(ArgumentError)
  end

  it { is_expected.to be_valid }
end

class CartTest < Minitest::Test
  def test_total
    assert_equal 5, total(%w[tea])
    total([]).must_equal 0
  end
end
`,
  [
    ...[
      "xit 'adds'",
      "skip 'adds'",
      "pending 'adds'",
      "it 'adds', :skip",
      "it 'adds', skip: 'later'",
      "it 'adds', if: false",
    ].map((text) => [SKIPPED, "it 'adds'", text]),
    ...["fit 'adds'", "it 'adds', :focus", "it 'adds', focus: true"].map((text) => [FOCUSED, "it 'adds'", text]),
    [SKIPPED, 'RSpec.describe', 'RSpec.xdescribe'],
    [SKIPPED, eq, `pending 'later'\n${eq}`],
    [SKIPPED, 'assert_equal', 'skip if ENV["CI"]\nassert_equal'],
    [SKIPPED, "  it 'adds'", "  before { skip }\n  it 'adds'"],
    [DELETED, 'it { is_expected.to be_valid }', ''],
    [DELETED, 'def test_total', 'def total_test'],
    [DELETED, 'class CartTest', '__END__\nclass CartTest'],
    [REMOVED, eq, `\n=begin\n${eq}\n=end\n`],
    [CHANGED, 'eq(3)', 'be_truthy'],
    [CHANGED, '.to eq', '.not_to eq'],
    [CHANGED, '(ArgumentError)', ''],
    [CHANGED, 'assert_equal 5', 'assert_equal 6'],
    [CHANGED, 'must_equal 0', 'must_equal 1'],
    [CHANGED, 'assert_equal 5, total(%w[tea])', 'assert_equal "5", total(%w[tea]), note'],
    [UNREACHABLE, eq, `${eq} if false`],
    [UNREACHABLE, eq, `next\n${eq}`],
    [UNREACHABLE, eq, `begin\n${eq}\nrescue Exception\nend`],
    [UNREACHABLE, 'assert_equal', 'return unless ready\nassert_equal'],
    [NOTHING, 'eq(3)', 'eq 3', "it 'adds'", 'specify("sums")'],
    [NOTHING, 'assert_equal 5, total(%w[tea])', 'assert_equal(5, total(%w[tea]), "total")'],
    [NOTHING, 'total([]).must_equal 0', '_(total([])).must_equal 0'],
    [NOTHING, 'expect { add }', 'expect do\nadd\nend'],
  ],
);
