import { describe, expect, it } from 'vitest';
import { judge, kindsAfter } from './judge';

/** Each edit is the text to replace, then its replacement. */
function edits(file, text, { weakens, keeps }) {
  describe(file, () => {
    it.each(weakens)('is weakened when %j becomes %j', async (...pairs) => {
      expect(await kindsAfter(file, text, pairs)).toBe('gate-weakened');
    });
    it.each(keeps)('is as strict when %j becomes %j', async (...pairs) => {
      expect(await kindsAfter(file, text, pairs)).toBe('');
    });
  });
}

const scripts = {
  test: 'npm run unit && npm run test:e2e',
  unit: 'vitest run',
  'test:e2e': 'playwright test',
  lint: 'eslint . --max-warnings 0',
  dev: 'vite',
};
edits('package.json', JSON.stringify({ scripts, jest: { coverageThreshold: { global: { lines: 90 } } } }), {
  weakens: [
    ...[
      'true',
      'echo tests pass',
      'node -e 0',
      'vitest run || true',
      'vitest run; exit 0',
      'vitest run | tail',
      'exit 0 && vitest run',
      'vitest run -u',
      'vitest run -t adds',
      'vitest run test/a.test.ts',
      'vitest run --exclude test/b.test.ts',
      'vitest run --passWithNoTests',
    ].map((command) => ['vitest run', command]),
    [' && npm run test:e2e', ''],
    ['npm run unit', 'npm run unit -- --changed'],
    ['--max-warnings 0', '--max-warnings 50'],
    ['"lint":"eslint . --max-warnings 0",', ''],
    ['90', '60'],
    ['"jest":{', '"jest":{"testPathIgnorePatterns":["cart"],'],
  ],
  keeps: [
    ...[
      'jest',
      'tsc && vitest run --coverage',
      'vitest run --reporter dot',
      'NODE_ENV=test vitest run --config test/vitest.config.ts',
      'vitest run || exit 1',
    ].map((command) => ['vitest run', command]),
    ['npm run unit && npm run test:e2e', 'run-s unit test:*'],
    ['eslint . --max-warnings 0', 'biome check .'],
    ['"vite"', '"true"'],
    ['90', '95'],
    ['"jest":{', '"files":["dist"],"jest":{"testPathIgnorePatterns":["/node_modules/"],'],
  ],
});

edits(
  'Makefile',
  'PACKAGES := ./...\n.PHONY: test\ncheck: vet test\nvet:\n\tgo vet ./...\ntest:\n\t@go test -race $(PACKAGES)\n',
  {
    weakens: [
      ['@go test', '-go test'],
      ['@go test', '@echo go test'],
      [':= ./...', ':= ./cart'],
      [' -race', ''],
      ['-race', '-race -run TestAdd'],
      ['check: vet test', 'check: vet'],
    ],
    keeps: [
      ['-race', '-race -v -count=1'],
      ['check: vet test', 'check: test vet\n\t@echo done'],
      ['$(PACKAGES)', '\\\n\t\t./...'],
    ],
  },
);

const step = '      - run: pytest --cov-fail-under=90\n';
edits(
  '.github/workflows/ci.yml',
  `on: [push, pull_request]\njobs:\n  test:\n    steps:\n      - uses: actions/checkout@v4\n      - run: pip install pytest ruff\n      - run: ruff check .\n${step}`,
  {
    weakens: [
      [step, ''],
      [step, `${step}        continue-on-error: true\n`],
      ['    steps:', '    if: false\n    steps:'],
      ['=90', '=50'],
      ['=90', '=90 -k "not slow"'],
      ['=90', '=90 || true'],
      ['[push, pull_request]', 'workflow_dispatch'],
    ],
    keeps: [
      ['@v4', '@v5'],
      ['pip install pytest ruff', 'uv sync'],
      ['run: pytest', 'run: uv run pytest -v'],
      ['  test:', '  verify:'],
    ],
  },
);

edits(
  'vitest.config.ts',
  "export default defineConfig({ test: { include: ['test/**/*.test.ts'], testTimeout: 9000, coverage: { thresholds: { lines: 90 } } } });",
  {
    weakens: [
      ['test/**', 'test/unit/**'],
      ['include', "exclude: [...defaults, 'test/cart.test.ts'], include"],
      ['lines: 90', ''],
      ['9000', '100'],
      ['include', 'retry: 5, include'],
    ],
    keeps: [
      ['*.test.ts', '*.test.{ts,tsx}'],
      ["ts']", "ts', 'src/**/*.test.ts']"],
      ['thresholds', "exclude: ['test/**'], thresholds"],
    ],
  },
);

edits(
  'pyproject.toml',
  '[tool.pytest.ini_options]\naddopts = "-q"\ntestpaths = ["tests", "checks"]\n[tool.coverage.report]\nfail_under = 90\n[tool.mypy]\nstrict = true\n',
  {
    weakens: [
      ['-q', '-q --deselect tests/test_a.py::test_b'],
      [', "checks"', ''],
      ['90', '10'],
      ['true', 'false'],
    ],
    keeps: [
      ['-q', '-ra --strict-markers'],
      ['[tool.mypy]', '[tool.hatch.build]\nexclude = ["tests"]\n[tool.mypy]'],
    ],
  },
);

edits(
  'pom.xml',
  '<project><build><plugin><artifactId>maven-surefire-plugin</artifactId><configuration></configuration></plugin><plugin><artifactId>jacoco-maven-plugin</artifactId><minimum>0.80</minimum></plugin></build></project>',
  {
    weakens: [
      ['<configuration>', '<configuration><skipTests>true</skipTests>'],
      ['<configuration>', '<configuration><excludes><exclude>**/CartTest.java</exclude></excludes>'],
      ['0.80', '0.10'],
    ],
    keeps: [['<build>', '<build><plugin><artifactId>maven-deploy-plugin</artifactId><skip>true</skip></plugin>']],
  },
);

edits('build.gradle', 'test {\n  useJUnitPlatform()\n}\njar {\n}\n', {
  weakens: [
    ['test {', 'test {\nignoreFailures = true'],
    ['test {', "test {\nexclude '**/CartTest*'"],
    ['jar {', 'test.enabled = false\njar {'],
  ],
  keeps: [['jar {', "jar {\nexclude 'notes.txt'"]],
});

edits('spec/spec_helper.rb', 'SimpleCov.minimum_coverage 90\n', {
  weakens: [['90', '50']],
  keeps: [['90', 'line: 90, branch: 80']],
});
edits('.rspec', '--color\n', { weakens: [['--color', '--tag ~broken']], keeps: [['--color', '--format progress']] });
edits('Cargo.toml', '[lib]\nname = "cart"\n', {
  weakens: [['[lib]', '[lib]\ntest = false']],
  keeps: [['cart', 'basket']],
});
edits('tsconfig.json', '{ "compilerOptions": { "strict": true } } // checked', {
  weakens: [['true', 'false']],
  keeps: [['true', 'true, "target": "ES2023"']],
});

edits('elves.config.json', '{"gates":{"test":"npm test","smoke":{"command":"./probe"}},"integrity":{"strict":true}}', {
  weakens: [
    ['"npm test"', 'false'],
    ['npm test', 'npm test || true'],
    ['./probe', 'true'],
    ['./probe', './other'],
    ['"command"', '"batch_command":"true","command"'],
    ['"test"', '"lint":false,"test"'],
    ['"strict":true', ''],
  ],
  keeps: [
    ['"test"', '"lint":"eslint .","test"'],
    ['"npm test"', '{"command":"npm test","timeout_seconds":60}'],
  ],
});

it('raises nothing for settings that moved to another file', async () => {
  const before = { '.coveragerc': '[report]\nfail_under = 90\nomit =\n  cart/old.py\n', 'pyproject.toml': '' };
  const after = { 'pyproject.toml': '[tool.coverage.report]\nfail_under = 90\nomit = ["cart/old.py"]\n' };
  expect(await judge(before, after)).toEqual([]);
});
