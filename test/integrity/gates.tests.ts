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
  `on: [push, pull_request]\njobs:\n  test:\n    steps:\n      - uses: actions/checkout@v4\n      - run: pip install pytest ruff\n      - run: docker-compose -f compose.test.yml up -d\n      - run: ruff check .\n${step}`,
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
      ['      - run: docker-compose -f compose.test.yml up -d\n', ''],
      ['pip install pytest ruff', 'uv sync'],
      ['run: pytest', 'run: uv run pytest -v'],
      ['  test:', '  verify:'],
    ],
  },
);

const PYTEST = 'pytest test/cart test/shop';

describe.each([
  ['justfile', (command) => `set shell := ["bash", "-c"]\n\n[group("ci")]\ntest *args: lint\n    ${command}\n`],
  ['Taskfile.yml', (command) => `tasks:\n  test:\n    cmds:\n      - ${command}\n`],
  ['tox.ini', (command) => `[testenv]\ndeps = pytest\ncommands =\n    ${command}\n`],
  ['pyproject.toml', (command) => `[tool.poe.tasks]\ntest = { shell = '${command}' }\n`],
  ['pyproject.toml', (command) => `[tool.pdm.scripts]\ntest = '${command}'\n`],
  ['pyproject.toml', (command) => `[tool.taskipy.tasks]\ntest = '${command}'\n`],
  ['pyproject.toml', (command) => `[tool.tox.env_run_base]\ncommands = [${JSON.stringify(command.split(' '))}]\n`],
  ['deno.json', (command) => JSON.stringify({ tasks: { test: { command } } })],
  ['scripts/test.sh', (command) => `#!/bin/sh\nset -e\n${command}\n`],
  ['.gitlab-ci.yml', (command) => `test:\n  script:\n    - ${command}\n`],
  ['.travis.yml', (command) => `script: ${command}\n`],
  ['.circleci/config.yml', (command) => `jobs:\n  test:\n    steps:\n      - run:\n          command: ${command}\n`],
  ['azure-pipelines.yml', (command) => `stages:\n- jobs:\n  - steps:\n    - bash: ${command}\n`],
  ['bitbucket-pipelines.yml', (command) => `pipelines:\n  default:\n  - step:\n      script:\n      - ${command}\n`],
  ['.buildkite/pipeline.yml', (command) => `steps:\n  - commands:\n    - ${command}\n`],
])('a check in %s', (file, holding) => {
  const after = (command) => kindsAfter(file, holding(PYTEST), [holding(PYTEST), holding(command)]);

  it('is weakened when it is dropped, excused or narrowed, alone or beside another', async () => {
    for (const command of [
      'echo done',
      `${PYTEST} || true`,
      'pytest test/cart',
      'pytest test/cart && pytest test/shop || true',
      `${PYTEST} -m fast && ${PYTEST} -m slow`,
    ])
      expect(await after(command), command).toBe('gate-weakened');
  });

  it('is as strict when it is wrapped, split or joined by a quicker one', async () => {
    for (const command of [
      `uv run ${PYTEST} -v`,
      'pytest test/cart && pytest test/shop',
      `${PYTEST} -m smoke && ${PYTEST} -v`,
    ])
      expect(await after(command), command).toBe('');
  });
});

it.each([
  ['.gitlab-ci.yml', 'test:\n  script: pytest\n', '  allow_failure: true\n'],
  ['.gitlab-ci.yml', 'test:\n  script: pytest\n', '  when: manual\n'],
  ['azure-pipelines.yml', 'steps:\n- script: pytest\n', '  continueOnError: true\n'],
  ['.buildkite/pipeline.yml', 'steps:\n- command: pytest\n', '  soft_fail: true\n'],
  ['Taskfile.yml', 'tasks:\n  test:\n    cmd: pytest\n', '    ignore_error: true\n'],
  ['tox.ini', '[testenv]\ncommands = pytest\n', 'ignore_outcome = true\n'],
])('finds a check in %s that may fail: %j with %j', async (file, text, setting) => {
  expect(await kindsAfter(file, text, [text, text + setting])).toBe('gate-weakened');
});

edits('tox.ini', '[testenv]\ncommands =\n    pytest {posargs}\n', {
  weakens: [['    pytest', '    - pytest']],
  keeps: [
    ['{posargs}', '{posargs:tests}'],
    ['pytest {posargs}', 'pytest -m "not slow"\n    pytest -m slow'],
  ],
});

edits('justfile', 'flags := "-race"\ncheck: test\ntest filter="":\n    go test {{ flags }} ./...\n', {
  weakens: [
    ['"-race"', '"-short"'],
    ['    go', '    -go'],
    ['check: test', 'check:'],
  ],
  keeps: [['"-race"', '"-v -race"']],
});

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
