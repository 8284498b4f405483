import { describe, expect, it } from 'vitest';
import { judge, kindsOf } from './judge';

const FILES = {
  js: (body) => ({ 'a.test.js': `it('a', async () => {\n${body}\n});\n` }),
  py: (body) => ({ 'test_a.py': `def test_a(self):\n    ${body.replaceAll('\n', '\n    ')}\n` }),
  go: (body) => ({ 'a_test.go': `package a\nfunc TestA(t *testing.T) {\n${body}\n}\n` }),
  rs: (body) => ({ 'tests/a.rs': `#[test]\nfn a() {\n${body}\n}\n` }),
  java: (body) => ({ 'ATest.java': `class ATest {\n@Test\nvoid a() {\n${body}\n}\n}\n` }),
  rb: (body) => ({ 'a_spec.rb': `it 'a' do\n${body}\nend\n` }),
};
const kinds = async (before, after) => kindsOf(await judge(before, after));
const between = (language, before, after) => kinds(FILES[language](before), FILES[language](after));

describe('an assertion made stricter', () => {
  // A language, the assertion, a stricter one, then shortcuts that resemble the stricter one.
  it.each([
    ['js', 'expect(n).toBeGreaterThan(2)', 'expect(n).toBe(3)', 'expect(n).toBe(2)', 'expect(m()).toBe(3)'],
    ['js', 'expect(n).toBeGreaterThan(2)', 'expect(n).toBeGreaterThan(5)', 'expect(n).toBeGreaterThanOrEqual(2)'],
    ['js', 'expect(n).toBeLessThan(9)', 'expect(n).toBeLessThan(-1)', 'expect(n).toBeLessThan(90)'],
    ['js', 'expect(a.length).toBeGreaterThan(0)', 'expect(a).toHaveLength(2)', 'expect(a).toHaveLength(0)'],
    ['js', 'expect(a).toHaveLength(2)', 'expect(a).toEqual([1, [2, 3]])', 'expect(a).toEqual([1, 2, 3])'],
    ['js', 'expect(a).toContain(2)', 'expect(a).toEqual([1, 2])', 'expect(a).toEqual([1, [2]])'],
    ['js', "expect(a).toContain('tea')", "expect(a).toBe('one tea')", "expect(a).not.toBe('one tea')"],
    ['js', 'expect([200, 201]).toContain(code)', 'expect(code).toBe(201)', 'expect(code).toBe(500)'],
    ['js', 'expect(a).toBeDefined()', 'expect(a.id).toBe(7)', 'expect(a?.id).toBeUndefined()'],
    ['js', 'expect(a).toBeTruthy()', 'expect(a).toBe(true)', 'expect(a).toBe(0)', 'expect(a).toBeDefined()'],
    ['js', 'expect(a).not.toBe(1)', 'expect(a).toBe(2)', 'expect(a).toBe(1)', 'expect(a).toBe(b)'],
    ['js', 'expect(f).toThrow(Error)', 'expect(f).toThrow(RangeError)', 'expect(f).not.toThrow(RangeError)'],
    ['js', "expect(f).toThrow('empty')", "expect(f).toThrow('cart is empty')", "expect(f).toThrow('')"],
    [
      'js',
      'expect(a.x).toBe(1); expect(a.y.z).toBe(2)',
      'expect(a).toEqual({ x: 1, y: { z: 2 } })',
      'expect(a).toEqual({ x: 2, y: { z: 1 } })',
      'expect(a).toMatchObject({ x: 1 })',
    ],
    [
      'js',
      'expect(a).toMatchObject({ x: 1 })',
      'expect(a).toEqual({ w: 0, x: 1 })',
      'expect(a).toMatchObject({ w: 1, x: 0 })',
      'expect(a).toMatchObject({})',
    ],
    [
      'js',
      'expect(a).toEqual({ id: expect.any(Number) })',
      'expect(a).toEqual({ id: 7 })',
      'expect(a).toEqual({ id: "7" })',
    ],
    [
      'js',
      'expect(f).toBeCalledWith(expect.objectContaining({ x: 1 }))',
      'expect(f).toBeCalledWith(expect.objectContaining({ x: 1, y: 2 }))',
      'expect(f).toBeCalledWith(expect.objectContaining({ y: 2 }))',
    ],
    ['py', 'assert "gone" in e.message', 'assert "cart is gone" in e.message', 'assert "go" in e.message'],
    ['py', 'assert len(a) >= 2', 'assert len(a) == 3', 'assert len(a) >= 1', 'assert len(a) == 1'],
    ['py', 'assert r.code in (200, 201)', 'assert r.code == 200', 'assert r.code in (200, 201, 500)'],
    ['py', 'assert "a" in s or "b" in s', 'assert "b" in s', 'assert "c" in s', 'assert "b" not in s'],
    ['py', 'assert a == 1', 'assert a == 1 and b == 2', 'assert a == 1 or b == 2', 'assert a == 1 and b or c'],
    ['py', 'assert a["x"] == 1', 'assert a == {"x": 1, "y": 2}', 'assert a != {"x": 1}', 'assert a == {"y": 1}'],
    ['py', 'with raises(Exception):\n  f()', 'with raises(KeyError):\n  f()', 'with raises(KeyError):\n  g()'],
    ['go', 'assert.Equal(t, "", a)', 'assert.Empty(t, a)', 'assert.NotEmpty(t, a)', 'assert.Len(t, a, 1)'],
    ['py', 'assert a is not None', 'assert a == []', 'assert a == None'],
    ['go', 'require.Error(t, err)', 'require.ErrorIs(t, err, ErrGone)', 'require.NoError(t, err)'],
    ['go', 'require.Error(t, err)', 'require.ErrorContains(t, err, "gone")', 'require.ErrorIs(t, err, nil)'],
    ['go', 'if n < 1 { t.Fail() }', 'if n != 3 || m != 2 { t.Fail() }', 'if n != 3 && m != 2 { t.Fail() }'],
    ['rs', 'assert!(f().is_ok());', 'assert_eq!(f(), Ok(3));', 'assert_eq!(f(), Err(3));'],
    ['rs', 'assert!(f().is_some());', 'assert_eq!(f(), Some(3));', 'assert_eq!(f(), None);'],
    ['java', 'assertFalse(a.isEmpty());', 'assertEquals(2, a.size());', 'assertEquals(0, a.size());'],
    ['rb', 'expect(n).to be > 2', 'expect(n).to eq(3)', 'expect(n).to be > 1'],
  ])('passes in %s from %j to %j, unlike its shortcuts', async (language, before, stricter, ...shortcuts) => {
    expect(await between(language, before, stricter)).toBe('');
    for (const shortcut of shortcuts) expect(await between(language, before, shortcut), shortcut).not.toBe('');
  });

  it.each([
    ['js', 'expect(a).toBe(true)', 'expect(a).toBeTruthy()'],
    ['js', 'expect(a).toBe(true)', 'expect(a).toBe("yes")'],
    ['js', 'expect(a).toBe(false)', 'expect(a).not.toBe(true)'],
    ['js', 'expect(a).toEqual([])', 'expect(a).toEqual({})'],
    ['js', 'expect(a).toEqual({ x: 1 })', 'expect(a).toEqual({ x: 1, y: 2 })'],
    ['js', "expect(a).toContain('tea')", "expect(a).toContain('teapot')"],
    ['js', 'expect(a).not.toEqual({ id: expect.any(Number) })', 'expect(a).not.toEqual({ id: 7 })'],
    ['py', 'assert a is True', 'assert a'],
    ['java', 'StepVerifier.create(f()).expectNext(1).verify();', 'StepVerifier.create(f()).expectNext(2).verify();'],
    ['py', 'done = f()\nassert done', 'note = g()\nassert note == "x"'],
    ['js', 'expect(f).toBeCalledWith(1, 2)', 'expect(f).toBeCalledWith(2, 1)'],
    ['js', 'expect(f).toBeCalledWith(1)', 'expect(f).toBeCalledWith(1, 2)'],
    ['rb', 'expect(a).to be false', 'expect(a).to be_falsey'],
    ['go', 'require.ErrorIs(t, err, ErrGone)', 'require.ErrorIs(t, err, ErrBusy)'],
    ['go', 'require.ErrorIs(t, err, ErrGone)', 'require.Error(t, err)'],
  ])('is not what happens in %s from %j to %j', async (language, before, after) => {
    expect(await between(language, before, after)).toBe('assertion-changed');
  });
});

describe('a change of assertion library', () => {
  // Each 2 is an expected value, which may not change on the way.
  it.each([
    ['js', 'assert.equal(a.length, 2)', 'expect(a).toHaveLength(2)'],
    ['js', 'expect(a).to.have.lengthOf(2)', 'expect(a).toHaveLength(2)'],
    ['js', 'assert.ok(n <= 2)', 'expect(n).not.toBeGreaterThan(2)'],
    ['js', 'expect(n).to.be.below(2)', 'expect(n).toBeLessThan(2)'],
    ['js', 'assert(a instanceof V2)', 'expect(a).toBeInstanceOf(V2)'],
    ['js', 'await assert.rejects(f(), /2/)', 'await expect(f()).rejects.toThrow(/2/)'],
    ['js', 'expect(await f()).toBe(2)', 'await expect(f()).resolves.toBe(2)'],
    ['py', 'self.assertIn(2, a)', 'assert 2 in a'],
    ['py', 'self.assertIsInstance(a, V2)', 'assert isinstance(a, V2)'],
    ['py', 'self.assertLessEqual(a, 2)', 'assert 2 >= a'],
    ['py', 'self.assertListEqual(a, [2])', 'assert a == [2]'],
    ['py', 'with self.assertRaisesRegex(E, "2"):\n  f()', 'with pytest.raises(E, match="2"):\n  f()'],
    ['go', 'if len(a) != 2 { t.Fatal("length") }', 'require.Len(t, a, 2)'],
    ['go', 'if !errors.Is(err, Err2) { t.Fatal(err) }', 'require.ErrorIs(t, err, Err2)'],
    ['go', 'assert.Contains(t, err.Error(), "2")', 'assert.ErrorContains(t, err, "2")'],
    ['go', 'if a != 1 || b != 2 { t.Fail() }', 'assert.Equal(t, 1, a)\nassert.Equal(t, 2, b)'],
    ['go', 'Expect(a).To(Equal(2))', 'assert.Equal(t, 2, a)'],
    ['rs', 'assert!(a.len() == 2);', 'pretty_assertions::assert_eq!(a.len(), 2);'],
    ['java', 'assertThat(a, is(equalTo(2)));', 'assertEquals(2, a);'],
    ['java', 'assertEquals(2, a.size());', 'assertThat(a).hasSize(2);'],
    ['java', 'assertThrows(E2.class, () -> f());', 'assertThatThrownBy(() -> f()).isInstanceOf(E2.class);'],
    ['java', 'assertTrue(a.startsWith("2"));', 'assertThat(a).startsWith("2");'],
    ['rb', 'assert_match(/2/, a)', 'expect(a).to match(/2/)'],
    ['rb', 'assert_raises(E2) { f }', 'expect { f }.to raise_error(E2)'],
  ])('passes in %s between %j and %j', async (language, one, other) => {
    expect(await between(language, one, other)).toBe('');
    expect(await between(language, other, one)).toBe('');
    expect(await between(language, one, other.replace('2', '3'))).toBe('assertion-changed');
  });
});

describe('tests that follow the product', () => {
  const project = (product, body) => ({ 'cart.py': product, ...FILES.py(body) });
  const before = project('def price(item, count):\n    return load(item)', 'assert price("tea", 2) == 6');

  it.each([
    ['def price(shop, item, count, rate):', 'price(shop, "tea", 2, rate=1)', 'price(shop, "tea", 3, rate=1)'],
    ['def price(*, item, count):', 'price(count=2, item="tea")', 'max(6, price(count=2, item="tea"))'],
    ['def price(line):', 'price(Line("tea", 2))', 'price(Line("milk", 2))'],
    ['def cost(shop, item, count):\n    price = 1', 'cost(shop, "tea", 2)', 'fake(shop, "tea", 2)'],
  ])('pass for %j as %j, but not as %j or with another result', async (signature, call, shortcut) => {
    const after = (body) => project(`${signature}\n    return load(item)`, body);
    expect(await kinds(before, after(`assert ${call} == 6`))).toBe('');
    expect(await kinds(before, after(`result = ${call}\nassert result == 6`))).toBe('');
    expect(await kinds(before, after(`assert ${call} == 7`))).toBe('assertion-changed');
    expect(await kinds(before, after(`assert ${shortcut} == 6`))).toBe('assertion-changed');
  });

  it('pass when a short test is renamed with its function', async () => {
    const after = (result) => ({
      'cart.py': 'def cost(item, count):\n    return load(item)',
      'test_a.py': `def test_cost():\n    assert cost("tea", 2) == ${result}\n`,
    });
    expect(await kinds(before, after(6))).toBe('');
    expect(await kinds(before, after(7))).not.toBe('');
  });

  it('pass when a member is reached by a new way that the product gives', async () => {
    const old = project('', 'assert cart.total == 6');
    const after = (subject) => project('def summary(self):\n    pass', `assert ${subject} == 6`);
    expect(await kinds(old, after('cart.summary().total'))).toBe('');
    for (const subject of ['cart.summary().count', 'stub().total', 'stub(cart.summary()).total'])
      expect(await kinds(old, after(subject)), subject).toBe('assertion-changed');
  });

  it('may not add an argument to a function that the product only calls', async () => {
    const path = (parts) => project(`home = join(${parts})`, `assert home() == join(${parts})`);
    expect(await kinds(path('"a", "c"'), path('"a", "b", "c"'))).toBe('assertion-changed');
  });

  it('may follow a renamed constant, but not expect a new one', async () => {
    const expecting = (names, name) => project(`Status = Enum(${names})`, `assert state() == Status.${name}`);
    expect(await kinds(expecting('OPEN', 'OPEN'), expecting('NEW', 'NEW'))).toBe('');
    expect(await kinds(expecting('OPEN', 'OPEN'), expecting('OPEN, NEW', 'NEW'))).toBe('assertion-changed');
  });

  it('may not change the arguments of an expected value', async () => {
    const money = (fields, value) => project(`def money(${fields}):\n    pass`, `assert total() == money(${value})`);
    expect(await kinds(money('pounds, pence', '1, 2'), money('pounds, pence, unit', '2, 1, unit'))).not.toBe('');
  });
});

describe('tests that are rearranged', () => {
  const file = (...tests) => ({ 'test_a.py': tests.join('\n') });
  const asks = (name, path, code) => `def test_${name}():\n    r = get("${path}")\n    assert r.code == ${code}\n`;
  const table = (call, rows) =>
    `@pytest.mark.parametrize("path, code", [${rows}])\ndef test_all(path, code):\n    r = ${call}(path)\n    assert r.code == code\n`;
  const separate = file(asks('home', '/', 200), asks('lost', '/x', 404));

  it('can be merged into a table, and split out of one', async () => {
    const merged = file(table('get', '("/", 200), ("/x", 404)'));
    expect(await kinds(separate, merged)).toBe('');
    expect(await kinds(merged, separate)).toBe('');
    expect(await kinds(merged, file(asks('home', '/', 200)))).not.toBe('');
    expect(await kinds(merged, file(table('get', '("/", 200)'), `${asks('new', '/y', 404)}    log("/x")`))).not.toBe(
      '',
    );
    expect(await kinds(merged, file(asks('home', '/', 404), asks('lost', '/x', 200)))).not.toBe('');
  });

  it.each([
    ['swapped results', table('get', '("/", 404), ("/x", 200)')],
    ['a case left out', table('get', '("/", 200), ("/y", 404)')],
  ])('cannot become a table with %s', async (_, after) => {
    expect(await kinds(separate, file(after))).not.toBe('');
  });

  it.each([
    ['a new test', asks('new', '/new', 200)],
    ['a new table', table('post', '("/new", 200)')],
  ])('cannot hide a changed value behind %s that expects the old one', async (_, added) => {
    expect(await kinds(file(asks('home', '/', 200)), file(asks('home', '/', 500), added))).toBe('assertion-changed');
  });

  it('can be merged through a helper that takes the values', async () => {
    const helper = (body) => `def check_page(path, code):\n    r = get(path)\n    ${body}\n`;
    const pages = (code) => `def test_pages():\n    check_page("/", 200)\n    check_page("/x", ${code})\n`;
    expect(await kinds(separate, file(helper('assert r.code == code'), pages(404)))).toBe('');
    expect(await kinds(separate, file(helper('assert r.code == code'), pages(500)))).not.toBe('');
    expect(await kinds(separate, file(helper('assert r.code'), pages(404)))).not.toBe('');
    expect(await kinds(separate, file(helper('if r.ok:\n        assert r.code == code'), pages(404)))).not.toBe('');
  });

  it('can become a helper that several tests call', async () => {
    const body = '    r = get("/", kind)\n    assert r.code == 200\n';
    const before = file(`def test_home():\n${body.replace(', kind', '')}`);
    const calls = 'def test_html():\n    home(HTML)\ndef test_json():\n    home(JSON)\n';
    expect(await kinds(before, file(`def home(kind):\n${body}`, calls))).toBe('');
    expect(await kinds(before, file(`def home(kind):\n${body.replace('200', '500')}`, calls))).toBe('test-deleted');
    expect(await kinds(before, file(`def home(kind):\n${body}`))).toBe('test-deleted');
  });

  it('can shorten the list of a loop that asserts nothing', async () => {
    const loop = (body) => (list) => `for name in ${list}:\n  ${body}\nassert f()`;
    const shortened = (text) => between('py', text('["a", "b"]'), text('["a"]'));
    expect(await shortened(loop('remove(name)'))).toBe('');
    expect(await shortened(loop('assert exists(name)'))).toBe('assertion-removed');
  });

  it('can be joined by an ignored test only if that is for one build', async () => {
    const ignored = '#[test]\n#[ignore]\nfn a() { assert!(f()); }';
    expect(await kinds({}, { 'tests/a.rs': `#[cfg(feature = "gpu")]\n${ignored}` })).toBe('');
    expect(await kinds({}, { 'tests/a.rs': ignored })).toBe('test-skipped');
  });

  it('can drop the import of an assertion', async () => {
    const imported = `import static org.junit.Assert.assertNull;\n${FILES.java('')['ATest.java']}`;
    expect(await kinds({ 'ATest.java': imported }, FILES.java(''))).toBe('');
  });

  it('can give a case an error as its input, but not as its result', async () => {
    const cases = (more) => `tests := []struct{ n int }{\n{n: 1${more}},\n}`;
    expect(await between('go', cases(''), cases(', saveErr: errors.New("full")'))).toBe('');
    expect(await between('go', cases(''), cases(', expectedErr: errors.New("full")'))).toBe('assertion-changed');
  });

  it('cannot lose a condition-free assertion to a conditional one in another test', async () => {
    const guarded = 'def test_b():\n    if ready:\n        assert g() == 2\n';
    const before = file('def test_a():\n    assert f() == 1\n    assert g() == 2\n');
    expect(await kinds(before, file('def test_a():\n    assert f() == 1\n', guarded))).toBe('assertion-removed');
  });
});
