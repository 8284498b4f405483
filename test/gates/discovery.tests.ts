import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { installCommands } from '../../scripts/src/gates/install';
import { resolveGates } from '../../scripts/src/gates/resolve';
import { exists, folder, write } from '../helpers/repo';

const resolve = async (root, gates = {}) => {
  const layers = [{ origin: 'project', source: 'elves.config.json', folder: '.', gates }];
  return (await resolveGates({ root, project: '.', layers, timeout_seconds: 60 })).gates;
};
const commands = async (files, gates?) => (await resolve(write(folder(), files), gates)).map(({ command }) => command);
const npm = (scripts, more = {}) => ({ 'package.json': { scripts, ...more } });
const GO = { 'go.mod': 'module x\n' };
const GO_GATES = ['go vet ./...', 'go build ./...', 'go test ./... -v'];
const PYTEST = '[tool.pytest.ini_options]\n';

describe('discovery', () => {
  // biome-ignore format: a case a line
  test.each([
    ['nothing in an empty folder', {}, []],
    ['nothing in a broken manifest', { 'package.json': '{"scripts": [', 'pyproject.toml': '[tool' }, []],
    ['checks under other names', npm({ lint: 'eslint --fix .', 'lint:check': 'eslint .', 'test:types': 'tsc', format: 'prettier -c .' }), ['npm run format', 'npm run lint:check', 'npm run test:types']],
    ['the declared manager over a stray lock file', { ...npm({ test: 'jest' }, { packageManager: 'yarn@4.1.0' }), 'pnpm-lock.yaml': '' }, ['yarn test']],
    ["Bun's script, not its runner", { ...npm({ test: 'vitest run' }), 'bun.lock': '', 'package-lock.json': '' }, ['bun run test']],
    ['the script that runs once', npm({ test: 'vitest', 'test:run': 'vitest run' }), ['npm run test:run']],
    ['a checking form of a script that watches', npm({ test: 'jest --watchAll' }, { devDependencies: { jest: '1' } }), ['npx --no-install jest']],
    ['what a general name turns out to check', npm({ check: 'svelte-kit sync && svelte-check' }), ['npm run check']],
    ['tests that exist only in parts', npm({ 'test:api': 'jest api', 'test:web': 'jest web', 'test:debug': 'jest' }), ['npm run test:api', 'npm run test:web']],
    ['a folder called server', npm({ lint: 'eslint server', test: 'mocha --ui tdd' }), ['npm run lint', 'npm test']],
    ['a test script that commits to a scratch repository', { ...npm({ test: 'sh t.sh' }), 't.sh': 'git init x; git commit -m y\n' }, ['npm test']],
    ['a manifest saved as UTF-16', { 'package.json': Buffer.from('\ufeff{"scripts":{"test":"jest"}}', 'utf16le') }, ['npm test']],
    ['a Makefile with a comment in another code page', { Makefile: Buffer.from('# \xf2\xe5\xf1\xf2\ntest:\n\t./check\n', 'latin1') }, ['make test']],
    ['one command for a uniform workspace', { 'package.json': {}, 'pnpm-workspace.yaml': 'packages: [libs/*]', 'libs/a/package.json': { scripts: { test: 'jest' } } }, ['pnpm -r run test']],
    ['only the fit members of a workspace', { ...npm({}, { workspaces: ['libs/*'] }), 'libs/a/package.json': { scripts: { test: 'jest' } }, 'libs/b/package.json': { scripts: { test: 'jest --watch' } } }, ['cd libs/a && npm test']],
    ['Go beside a package for the docs', { ...GO, ...npm({ build: 'vitepress build docs', test: 'echo "Error: no test specified" && exit 1' }) }, GO_GATES],
    ['Make in place of what it wraps', { ...GO, Makefile: 'GO ?= go\ntest:\n\t@$(GO) test ./...\nfmt:\n\tgofmt -s -w .\n' }, ['go vet ./...', 'go build ./...', 'make test']],
    ['past a target whose prerequisite rewrites', { ...GO, Makefile: 'test: tidy\n\tgo test ./...\ntidy:\n\tgo fmt ./...\n' }, GO_GATES],
    ['past a build for every platform', { ...GO, Makefile: 'build: linux darwin\nlinux darwin:\n\tgo build\n' }, GO_GATES],
    ['past pattern rules', { ...GO, Makefile: 'test-%:\n\tgo test -tags $*\nbuild-%:\n\tgo build\n' }, GO_GATES],
    ['Deno beside a package.json that runs no tests', { ...npm({}), 'deno.json': { tasks: { test: 'deno test' } } }, ['deno fmt --check', 'deno lint', 'deno task test']],
    ['past a recipe that cannot fail', { ...npm({ test: 'jest' }), justfile: 'test:\n  @echo Testing\n  @npm test || echo "No tests yet"\ntest-all: test\nci: test-all\n' }, ['npm test']],
    ['a recipe that forgives only its tidying', { Makefile: 'test:\n\tpytest\n\trm .cache || true\n' }, ['make test']],
    ['a Rake task in a file of its own', { Gemfile: '', Rakefile: '', 'tasks/test.rake': 'Rake::TestTask.new' }, ['bundle exec rake test']],
    ["GNU's make check", { Makefile: 'check: all\n\t./run-tests\n' }, ['make check']],
    ['recipes that need no arguments', { justfile: 'test *args:\n  pytest {{args}}\nlint path:\n  ruff check {{path}}\n' }, ['just test']],
    ['Deno tasks, then its own tools', { 'deno.jsonc': '{ // x\n"tasks": {"test": "deno test -A"}}' }, ['deno fmt --check', 'deno lint', 'deno task test']],
    ['uv, with the extra that holds the tool', { 'uv.lock': '', 'pyproject.toml': '[project.optional-dependencies]\ndev = ["pytest>=8"]\n' }, ['uv run --extra dev pytest']],
    ['Poetry, with ruff kept from fixing', { 'poetry.lock': '', 'pyproject.toml': `${PYTEST}[tool.ruff]\nfix = true\n` }, ['poetry run ruff check --no-fix .', 'poetry run pytest']],
    ['Make inside the environment that it expects', { 'poetry.lock': '', 'pyproject.toml': '', Makefile: 'test:\n\tpytest\n' }, ['poetry run make test']],
    ['the folder for mypy that holds Python', { 'pyproject.toml': '[tool.mypy]\n', 'src/lib.rs': '', 'app/a.py': '' }, ['mypy app']],
    ['tox', { 'tox.ini': '[testenv]\ncommands = pytest\n[testenv:lint]\ncommands =\n  flake8\n' }, ['tox -e lint', 'tox -e py']],
    ['plain unittest', { 'tests/test_a.py': 'class A(unittest.TestCase): pass' }, ['python3 -m unittest discover -s tests']],
    ['a Cargo workspace', { 'Cargo.toml': '[workspace]\n', 'crates/a/Cargo.toml': '' }, ['cargo fmt --all --check', 'cargo clippy --workspace --all-targets', 'cargo build --workspace', 'cargo test --workspace --no-fail-fast']],
    ['Maven with no wrapper', { 'pom.xml': '<project/>' }, ['mvn -B package -DskipTests', 'mvn -B test']],
    ['a Gradle wrapper that lost its mode', { 'build.gradle': '', gradlew: '' }, ['sh ./gradlew assemble', 'sh ./gradlew test']],
    ['Ruby', { Gemfile: '', '.rspec': '', '.rubocop.yml': '' }, ['bundle exec rubocop', 'bundle exec rspec']],
    ['the parts of a mixed repository', { 'backend/pyproject.toml': PYTEST, 'web app/package.json': { scripts: { test: 'jest' } }, 'examples/package.json': { scripts: { test: 'jest' } } }, ['cd backend && python3 -m pytest', "cd 'web app' && npm test"]],
    ['only the part that Make leaves out', { Makefile: 'test:\n\tcd api && pytest\n', 'api/pyproject.toml': PYTEST, 'web/package.json': { scripts: { test: 'jest' } } }, ['make test', 'cd web && npm test']],
  ])('finds %s', async (_, files, expected) => {
    expect(await commands(files)).toEqual(expected);
  });

  test.each([
    'jest --watch',
    'tsc -w',
    'cross-env A=1 nodemon x.js',
    'yarn vite',
    'dotenv -e .env -- next dev',
    'prettier -w .',
    'jest -u',
    'pnpm -r publish',
    'pnpm changeset publish',
    'npm run style -- --fix',
    'run-s "tidy:*"',
    'concurrently "npm:tidy:js" jest',
    'pnpm run "/^tidy:/"',
    'turbo run mend',
    'npm run hooked',
    'make tidy',
    'bash tidy.sh',
    'npm run build',
  ])('never picks a script that runs %s', async (build) => {
    const others = { style: 'eslint .', 'tidy:js': 'biome check --write', hooked: 'tsc', posthooked: 'git push' };
    const files = {
      ...npm({ build, ...others }, { workspaces: ['a'] }),
      'a/package.json': { scripts: { mend: 'eslint --fix' } },
      Makefile: 'tidy:\n\tblack .\n',
      'tidy.sh': 'if true; then\n  ${BIN}ruff format .\nfi\n',
    };
    expect(await commands(files)).toEqual([]);
  });

  test('says where each gate came from, and leaves nothing behind', async () => {
    const root = write(folder(), { ...npm({ test: 'jest' }), 'pyproject.toml': PYTEST });
    expect((await resolve(root)).map(({ name, source }) => [name, source])).toEqual([
      ['test', 'package.json: scripts.test'],
      ['test:python', 'pyproject.toml: tool.pytest'],
    ]);
    expect(exists(root, '.elves')).toBe(false);
  });

  test('a script that hides its failures is marked', async () => {
    const [gate] = await resolve(write(folder(), npm({ test: 'jest 2>&1 | tee log.txt' })));
    expect(gate).toMatchObject({ cannot_fail: true, source: expect.stringContaining('cannot fail') });
  });

  test('what is remembered gives way to a changed or new file', async () => {
    const root = write(folder(), npm({ test: 'jest' }));
    fs.mkdirSync(path.join(root, '.elves'));
    const now = async () => (await resolve(root)).map(({ command }) => command);
    expect([await now(), await now()]).toEqual([['npm test'], ['npm test']]);
    write(root, { 'yarn.lock': '' });
    expect(await now()).toEqual(['yarn test']);
    write(root, npm({ test: 'jest -u' }));
    expect(await now()).toEqual([]);
  });
});

describe('configured gates', () => {
  const files = { ...npm({ lint: 'eslint .', test: 'jest' }), 'api/pyproject.toml': PYTEST };
  const api = 'cd api && python3 -m pytest';

  test.each([
    [{ test: 'mine' }, ['npm run lint', 'mine']],
    [{ unit: 'mine' }, ['npm run lint', 'mine']],
    [{ 'test:api': 'mine' }, ['npm run lint', 'mine', 'npm test']],
    [{ test: false }, ['npm run lint']],
    [{ 'test:api': false, lint: '' }, ['npm test']],
    [{ smoke: 'last', audit: 'mine' }, ['npm run lint', 'npm test', api, 'mine', 'last']],
  ])('%j gives %j', async (gates, expected) => {
    expect(await commands(files, gates)).toEqual(expected);
  });

  test('keep their details and their source', async () => {
    const gates = { suite: { command: 'x', kind: 'test', timeout_seconds: 5, batch_command: 'y' } };
    expect(await resolve(folder(), gates)).toEqual([
      { name: 'suite', source: 'elves.config.json', origin: 'project', ...gates.suite },
    ]);
  });
});

const DEPENDS = { devDependencies: { jest: '1' } };

test.each([
  [npm({}), []],
  [{ ...npm({}, DEPENDS), 'package-lock.json': '' }, [['npm ci', true]]],
  [{ ...npm({}, DEPENDS), 'yarn.lock': '', '.yarnrc.yml': '', '.pnp.cjs': '' }, [['yarn install --immutable', false]]],
  [{ ...npm({}, DEPENDS), ...GO }, [['npm install --no-package-lock', false]]],
  [{ 'api/pyproject.toml': '', 'api/uv.lock': '' }, [['cd api && uv sync --frozen', true]]],
])('the dependencies of %j are installed by %j', async (files, expected) => {
  const installs = await installCommands(write(folder(), files));
  expect(installs.map(({ command, missing }) => [command, missing])).toEqual(expected);
});
