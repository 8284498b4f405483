import { expect, test } from 'vitest';
import { resolveGates } from '../../scripts/src/gates/resolve';
import { folder, write } from '../helpers/repo';

async function commands(files, more = {}) {
  const { gates } = await resolveGates({
    root: write(folder(), files),
    project: '.',
    layers: [],
    timeout_seconds: 60,
    ...more,
  });
  return gates.map(({ command }) => command);
}

/** JSON is YAML. A step is its script, or its keys. */
const ci = (steps, job = {}, workflow = {}, name = 'ci') => ({
  [`.github/workflows/${name}.yml`]: {
    on: ['pull_request'],
    jobs: { check: { steps: steps.map((step) => (typeof step === 'string' ? { run: step } : step)), ...job } },
    ...workflow,
  },
});
const PYTHON = {
  'pyproject.toml': '[tool.ruff]\n[tool.pytest.ini_options]\n',
  'src/a.py': '',
  'tests/unit/a.py': '',
  'tests/api/a.py': '',
};
const CMAKE = 'cmake -S . -B build && cmake --build build';
const expression = (name) => `$\{{ ${name} }}`;

// biome-ignore format: a case a line
test.each([
  ['Laravel', { 'composer.json': { scripts: { test: ['Composer\\Config::disableProcessTimeout', '@php artisan test'], lint: 'pint' } }, 'package.json': { scripts: { build: 'vite build' } } }, ['npm run build', 'composer test']],
  ['PHP with no scripts', { 'composer.json': {}, 'phpunit.xml.dist': '', 'phpcs.xml': '' }, ['vendor/bin/phpcs', 'vendor/bin/phpunit']],
  ['a .NET solution beside a project', { 'A.sln': '"tests\\A.Tests.csproj"', 'A.csproj': '', 'src/B/B.csproj': '' }, ['dotnet build A.sln', 'dotnet test A.sln']],
  ['.NET with no tests', { 'A.csproj': '<Project/>' }, ['dotnet build']],
  ['Swift, and not its CMake build', { 'Package.swift': '.testTarget(', 'CMakeLists.txt': 'project(a)' }, ['swift build', 'swift test']],
  ['Dart', { 'pubspec.yaml': 'name: a', 'test/a_test.dart': '' }, ['dart analyze', 'dart test']],
  ["Flutter's Makefile", { 'pubspec.yaml': 'dependencies: {flutter: {sdk: flutter}}', Makefile: 'fmt:\n\tdart format .\nanalyze:\n\tflutter analyze\nrunTests:\n\tflutter test\n' }, ['make analyze', 'make runTests']],
  ['Elixir', { 'mix.exs': '', '.formatter.exs': '' }, ['mix format --check-formatted', 'mix compile', 'mix test']],
  ['CMake', { 'CMakeLists.txt': 'project(a)\nenable_testing()' }, [CMAKE, `${CMAKE} && ctest --test-dir build --output-on-failure`]],
  ['CMake with its tests off, and no CTest', { 'CMakeLists.txt': 'project(a)\noption(A_BUILD_TESTS "x" OFF)\noption(A_FUZZ_TESTS "x" OFF)', 'test/CMakeLists.txt': 'add_executable(tests a.c)' }, ['cmake -S . -B build -DA_BUILD_TESTS=ON && cmake --build build', 'cmake -S . -B build -DA_BUILD_TESTS=ON && cmake --build build && build/test/tests']],
  ['another stack, by its build file', { 'build.sbt': '' }, ['sbt test']],
  ['any stack, from its CI', ci(['frob fmt --check .', `frob test all -O${expression('matrix.mode')}`, 'frob build']), ['frob fmt --check .', 'frob build', 'frob test all']],
  ["CI's scope, in our environment and without its reports", { ...PYTHON, ...ci(['ruff check src --output-format=github', 'pytest -x tests/unit \\\n --cov src --junitxml=out.xml']) }, ['ruff check src', 'python3 -m pytest tests/unit']],
  ['tests that CI runs in parts', { ...PYTHON, ...ci(['pytest tests/unit', 'pytest tests/api']) }, ['ruff check .', 'python3 -m pytest']],
  ['a build that only CI names', { 'package.json': { scripts: { test: 'jest', 'build:prod': 'webpack' } }, ...ci(['npm ci', 'npm run build:prod']) }, ['npm run build:prod', 'npm test']],
  ["a job's folder", { 'a/b/c/package.json': { scripts: { test: 'jest' } }, ...ci(['npm test'], { defaults: { run: { 'working-directory': expression('env.dir') } } }, { env: { dir: './a/b/c' } }) }, ['cd a/b/c && npm test']],
  ['a script of its own', { 'ci/run-tests.sh': 'prove t\n', ...ci(['sh ci/run-tests.sh']) }, ['sh ci/run-tests.sh']],
  ['a plain command over a target that drives containers', { 'composer.json': {}, 'phpunit.xml': '', Makefile: 'test:\n\tdocker compose run app composer test\n', ...ci(['vendor/bin/phpunit']) }, ['vendor/bin/phpunit']],
  ['GitLab', { '.gitlab-ci.yml': { unit: { script: ['frob test'] }, ship: { stage: 'deploy', script: ['frob build'] } } }, ['frob test']],
  ['instructions for agents', { 'AGENTS.md': 'Never run `frob build`.\n\n```sh\n$ frob test -k one\n$ frob test  # all\n```\n\n## Release\n\n`frob lint`\n' }, ['frob test']],
  ['a workflow that is not YAML', { '.github/workflows/ci.yml': '{[', 'build.sbt': '' }, ['sbt test']],
])('discovery: %s', async (_, files, expected) => {
  expect(await commands(files)).toEqual(expected);
});

test.each([
  'mix deps.get --only test',
  'frob install test',
  'frob publish build',
  'mvn install',
  'docker build .',
  'gcloud builds submit test',
  'sudo frob test',
  'dropdb test',
  'mkdir build',
  'rm -rf build',
  'rake db:test:prepare',
  './deploy.sh test',
  './ship-test.sh',
  'make test',
  'task test',
  'npm run missing',
  'frob fmt',
  'frob test || true',
  'frob test | tee log',
  'frob test "$SHARD"',
  'if [ -n "$X" ]; then\n  frob test\nfi',
  'cat <<END\nfrob test\nEND',
  'cd "$ELSEWHERE"\nfrob test',
])('a step of CI is no gate: %s', async (step) => {
  const files = {
    'deploy.sh': 'frob up\n',
    'ship-test.sh': 'frob test\nrsync -a . host:\n',
    Makefile: 'test:\n\tfrob test\n\tnpm publish\n',
    'Taskfile.yml': { tasks: { test: { deps: ['up'], cmds: ['frob test'] }, up: { cmds: ['kubectl apply -f .'] } } },
  };
  expect(await commands({ ...files, ...ci([step]) })).toEqual([]);
});

test.each([
  ['a release workflow', ci(['frob test'], {}, { on: ['push'] }, 'release')],
  ['a workflow for tags', ci(['frob test'], {}, { on: { push: { tags: ['v*'] } } })],
  ['a scheduled workflow', ci(['frob test'], {}, { on: ['schedule'] })],
  ['a job that deploys', ci(['frob build'], { environment: 'production' })],
  ['a step that needs a secret', ci([{ run: 'frob test', env: { KEY: expression('secrets.KEY') } }])],
  ['a step that may fail', ci([{ run: 'frob test', 'continue-on-error': true }])],
])('%s gives no gate', async (_, files) => {
  expect(await commands(files)).toEqual([]);
});

test("a project in a subfolder takes its own jobs from the repository's CI", async () => {
  const steps = [
    { run: 'frob lint', 'working-directory': 'shop' },
    'cd shop && frob test',
    'cd blog && frob build',
    'frob build',
  ];
  expect(await commands({ 'shop/a': '', 'blog/a': '', ...ci(steps) }, { project: 'shop' })).toEqual([
    'cd shop && frob lint',
    'cd shop && frob test',
  ]);
});

test('a run keeps the usual command that it began with', async () => {
  const files = { ...PYTHON, ...ci(['ruff check src']) };
  expect(await commands(files, { begunWith: ['ruff check .'] })).toEqual(['ruff check .', 'python3 -m pytest']);
});
