import { CHANGED, DELETED, edits, FOCUSED, NOTHING, REMOVED, SKIPPED, TIMEOUT, UNREACHABLE } from './edits';

const sum = 'Assert.Equal(3, Sum.Of(1, 2));';
edits(
  'Shop.Tests/Cart.cs',
  `namespace Shop.Tests;

public class CartTests {
  public CartTests() { Start(); }

  [Fact(Timeout = 5000)]
  public void Adds() {
    ${sum}
    Assert.Equal(1, cart.Items.Count);
    Assert.Contains("one tea", cart.Text);
  }

  [Theory]
  [InlineData(1, 2)]
  [InlineData(4, 8)]
  public void Doubles(int n, int twice) => Sum.Twice(n).Should().Be(twice);

  [Fact]
  public async Task Refuses() { await Assert.ThrowsAsync<ArgumentException>(() => cart.Pay($"card {id}")); }
}
`,
  [
    [SKIPPED, 'Timeout = 5000', 'Timeout = 5000, Skip = "later"'],
    [SKIPPED, '[Theory]', '[Theory, Ignore("later")]'],
    [SKIPPED, '(4, 8)', '(4, 8, Skip = "later")'],
    [SKIPPED, sum, `Assert.Skip("later"); ${sum}`],
    [SKIPPED, sum, `if (onCi) Assert.Inconclusive(); ${sum}`],
    [SKIPPED, 'Start();', 'Skip.If(onCi, "slow");'],
    [SKIPPED, 'public class', 'internal class'],
    [SKIPPED, '  [Fact]\n', '#if false\n  [Fact]\n', ')); }\n}', ')); }\n#endif\n}'],
    [DELETED, '  [Fact]\n', ''],
    [REMOVED, sum, ''],
    [REMOVED, '[InlineData(4, 8)]', ''],
    [CHANGED, '(4, 8)', '(4, 9)'],
    [CHANGED, sum, 'Assert.True(true);'],
    [CHANGED, sum, 'Assert.That(Sum.Of(1, 2), Is.Not.EqualTo(3));'],
    [CHANGED, '.Be(twice)', '.BeGreaterThan(0)'],
    [CHANGED, '<ArgumentException>', '<Exception>'],
    [CHANGED, 'Contains("one tea"', 'Equal("tea"'],
    [UNREACHABLE, sum, `if (onCi) return;\n${sum}`],
    [UNREACHABLE, sum, `try { ${sum} } catch { }`],
    [TIMEOUT, '5000', '50'],
    [NOTHING, sum, 'Assert.AreEqual(3, Sum.Of(1, 2), "the sum");'],
    [NOTHING, sum, 'Assert.That(Sum.Of(1, 2), Is.EqualTo(3), "the sum");'],
    [NOTHING, sum, 'Sum.Of(1, 2).ShouldBe(3);'],
    [NOTHING, sum, 'var total = Sum.Of(1, 2);\ntotal.Should().Be(3);'],
    [NOTHING, 'Assert.Equal(1, cart.Items.Count)', 'Assert.Single(cart.Items)'],
    [NOTHING, 'Contains("one tea"', 'Equal("just one tea"'],
    [NOTHING, '[Theory]', '', 'InlineData(1', 'TestCase(1', 'InlineData(4, 8', 'TestCase(4, 8, TestName = "four"'],
    [NOTHING, '=> Sum.Twice(n).Should().Be(twice);', '{ Assert.Equal(twice, Sum.Twice(n)); }'],
    [NOTHING, 'namespace Shop.Tests;', 'namespace Shop.Tests {\n#region Cart', ')); }\n}', ')); }\n}\n#endregion\n}'],
  ],
);

const same = '$this->assertSame(3, sum(1, 2));';
edits(
  'tests/CartTest.php',
  `<?php
final class CartTest extends TestCase {
  protected function setUp(): void { start(); }

  public function testAdds(): void {
    ${same}
    $this->assertCount(2, $cart->items);
    $this->assertEquals(array('tea' => 1), $cart->counts());
  }

  /** @test */
  public function refuses(): void {
    $this->expectException(DomainException::class);
    pay();
  }

  #[DataProvider('pairs')]
  public function testDoubles(int $n, int $twice): void { self::assertSame($twice, twice($n)); }

  public static function pairs(): array { return ['one' => [1, 2], 'four' => [4, 8]]; }
}
`,
  [
    [SKIPPED, same, `$this->markTestSkipped('later'); ${same}`],
    [SKIPPED, 'start();', 'if ($onCi) self::markTestIncomplete();'],
    [SKIPPED, 'public function testAdds', 'private function testAdds'],
    [SKIPPED, '/** @test */', '/** @test\n * @requires PHP 99 */'],
    [SKIPPED, "#[DataProvider('pairs')]", "#[DataProvider('pairs'), RequiresPhp('99')]"],
    [SKIPPED, 'final class', 'abstract class'],
    [DELETED, '/** @test */', ''],
    [DELETED, 'testAdds', 'skipAdds'],
    [REMOVED, same, ''],
    [REMOVED, ", 'four' => [4, 8]", ''],
    [REMOVED, '$this->expectException(DomainException::class);', ''],
    [CHANGED, '[4, 8]', '[4, 9]'],
    [CHANGED, 'DomainException', 'Exception'],
    [CHANGED, "'tea' => 1", "'tea' => 2"],
    [UNREACHABLE, same, `return; ${same}`],
    [UNREACHABLE, same, `try { ${same} } catch (\\Throwable $e) {}`],
    [NOTHING, '/** @test */', '#[Test]'],
    [NOTHING, same, 'static::assertEquals(3, sum(1, 2), "the sum");'],
    [NOTHING, same, 'expect(sum(1, 2))->toBe(3);'],
    [NOTHING, "array('tea' => 1)", '["tea" => 1,]'],
    [NOTHING, 'assertCount(2, $cart->items)', 'assertSame(2, count($cart->items))'],
    [NOTHING, "return ['one' => [1, 2], 'four' => [4, 8]];", "yield 'small' => [1, 2]; yield [4, 8];"],
  ],
);

edits(
  'tests/Feature/PestTest.php',
  `<?php
it('adds', function () { expect(sum(1, 2))->toBe(3); });
test('doubles', fn ($n, $twice) => expect(twice($n))->toBe($twice))->with([[1, 2], [4, 8]]);
`,
  [
    [SKIPPED, '; });', "; })->skip('later');"],
    [SKIPPED, '; });', '; })->skipOnLinux();'],
    [SKIPPED, '; });', '; })->throws(Exception::class);'],
    [FOCUSED, '; });', '; })->only();'],
    [CHANGED, '->toBe(3)', '->not->toBe(3)'],
    [REMOVED, ', [4, 8]', ''],
    [NOTHING, '; });', "; })->group('sums');"],
  ],
);

edits(
  'phpunit.xml',
  '<phpunit><testsuites><testsuite><directory>tests</directory></testsuite></testsuites></phpunit>',
  [
    ['gate-weakened', '</directory>', '</directory><exclude>tests/CartTest.php</exclude>'],
    ['gate-weakened', '</testsuites>', '</testsuites><groups><exclude><group>slow</group></exclude></groups>'],
    ['gate-weakened', '>tests<', '>tests/Unit<'],
    [NOTHING, '</directory>', '</directory><directory>e2e</directory>'],
  ],
);

edits('composer.json', '{"scripts": {"test": "phpunit"}}', [
  ['gate-weakened', 'phpunit', 'phpunit --exclude-group slow'],
  [NOTHING, 'phpunit', 'pest'],
]);
